using System.Runtime.CompilerServices;

namespace PalsPS;

/// <summary>
/// Where a spectrum's peak is and what shape it has. Positions are indices from 0, at the channels' centres.
/// </summary>
internal sealed record Prompt
{
    // Converters keep times and totals in this many channels at either end.
    private const int Bookkeeping = 4;

    public int Peak { get; private init; }
    public double Total { get; private init; }

    /// <summary>The level that the peak stands on, and the peak's height above it.</summary>
    public double Floor { get; private init; }
    public double Height { get; private init; }

    /// <summary>Where the rising edge passes half the height.</summary>
    public double Edge { get; private init; }

    /// <summary>The channels it takes to rise from 20 to 80%: about 1.2σ of the resolution.</summary>
    public double Rise { get; private init; }

    /// <summary>False if nothing stands out from the noise.</summary>
    public bool Found { get; private init; }

    /// <summary>Set if this does not look like a lifetime spectrum with time running forwards.</summary>
    public PalsWarning? Warning { get; private init; }

    public static Prompt Find(double[] counts)
    {
        if (counts.Length < Limits.MinChannels)
            return new Prompt();
        using var sums = new RunningSums(counts);
        double floor = LowerQuartile(sums);
        (int peak, int radius, double significance) = Locate(counts, sums, floor);

        // Twice: the edge tells how much to smooth the top, and where to measure the level before the peak.
        double height = 0;
        double edge = peak;
        for (int pass = 0; pass < 2; pass++)
        {
            height = sums.Mean(peak - radius, peak + radius + 1) - floor;
            edge = Crossing(counts, peak, -1, floor + height / 2, radius);
            int half = (int)Math.Ceiling(Math.Max(peak - edge, 1));
            if (pass == 1)
                break;
            if (edge - 3 * half > Bookkeeping)
                floor = Math.Min(floor, sums.Mean(Math.Max((int)edge - 8 * half, Bookkeeping), (int)edge - 2 * half));
            radius = Math.Max(radius, half / 5);
            peak = Highest(
                sums,
                Math.Max(peak - half, Bookkeeping),
                Math.Min(peak + half, counts.Length - Bookkeeping - 1),
                radius,
                1
            );
        }

        double rise =
            Crossing(counts, peak, -1, floor + 0.8 * height, radius)
            - Crossing(counts, peak, -1, floor + 0.2 * height, radius);
        var prompt = new Prompt
        {
            Peak = peak,
            Total = sums.Sum(0, counts.Length),
            Floor = floor,
            Height = height,
            Edge = edge,
            Rise = Math.Max(rise, 0.5),
            Found = significance > 5,
        };
        return prompt with { Warning = prompt.Judge(counts, sums, radius) };
    }

    /// <summary>
    /// Where the counts cross a level, going one way from the peak. It is the point at which the sum of (counts −
    /// level) is largest, which noise cannot trip as it would the first channel below the level.
    /// </summary>
    public static double Crossing(double[] counts, int peak, int direction, double level, int radius = 0)
    {
        double sum = 0;
        double best = 0;
        int at = peak;
        for (
            int i = peak + direction;
            i >= 0 && i < counts.Length && Math.Abs(i - at) < Math.Abs(at - peak) + 4 * radius + 8;
            i += direction
        )
        {
            sum += Math.Min(counts[i], 2 * counts[peak] + level) - level;
            if (sum > best)
            {
                best = sum;
                at = i;
            }
        }
        int next = at + direction;
        return next >= 0 && next < counts.Length && counts[at] > level && counts[next] <= level
            ? at + direction * (counts[at] - level) / (counts[at] - counts[next])
            : at;
    }

    /// <summary>The lower quartile of the means of 64 stretches, leaving out dead ones.</summary>
    private static double LowerQuartile(RunningSums sums)
    {
        Span<double> means = stackalloc double[64];
        int width = (sums.Length + 63) / 64;
        int count = 0;
        for (int from = 0; from < sums.Length; from += width)
        {
            if (sums.Sum(from, from + width) > 0)
                means[count++] = sums.Mean(from, from + width);
        }
        means[..count].Sort();

        // If nearly all is empty, the zeros are the background and not dead channels.
        return count < 16 ? 0 : means[count / 4];
    }

    /// <summary>The highest place, at the least smoothing that lifts it clearly out of the noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Peak, int Radius, double Significance) Locate(double[] counts, RunningSums sums, double floor)
    {
        // The least of three neighbours ignores a spike of one or two channels.
        (int Peak, double Height) top = (Bookkeeping, 0);
        for (int i = Bookkeeping + 1; i < counts.Length - Bookkeeping - 1; i++)
        {
            if (counts[i] > top.Height && counts[i - 1] > top.Height && counts[i + 1] > top.Height)
                top = (i, Math.Min(counts[i], Math.Min(counts[i - 1], counts[i + 1])));
        }

        (int Peak, int Radius, double Significance) best = (
            top.Peak,
            0,
            (top.Height - floor) / Math.Sqrt(Math.Max(top.Height, 1))
        );
        for (int radius = 1; best.Significance < 15 && radius < counts.Length / 16; radius *= 2)
        {
            int peak = Highest(
                sums,
                Bookkeeping + radius,
                counts.Length - Bookkeeping - radius - 1,
                radius,
                Math.Max(1, radius / 4)
            );
            int width = 2 * radius + 1;
            double sum = sums.Sum(peak - radius, peak + radius + 1);
            double significance = (sum - floor * width) / Math.Sqrt(Math.Max(sum, 1));
            if (significance > 1.15 * best.Significance)
                best = (peak, radius, significance);
        }
        return best;
    }

    private static int Highest(RunningSums sums, int first, int last, int radius, int step)
    {
        (int Index, double Sum) best = (first, -1);
        for (int i = first; i <= last; i += step)
        {
            double sum = sums.Sum(
                Math.Max(i - radius, Bookkeeping),
                Math.Min(i + radius + 1, sums.Length - Bookkeeping)
            );
            if (sum > best.Sum)
                best = (i, sum);
        }
        return best.Index;
    }

    /// <summary>A decay makes the peak wider after its top than before it.</summary>
    private PalsWarning? Judge(double[] counts, RunningSums sums, int radius)
    {
        if (!Found)
        {
            return new(
                "NotLifetime",
                "No peak stands out from the noise, so this may not be a lifetime spectrum. "
                    + "Check the file, and -Curve if it has several columns."
            );
        }
        double noise = Math.Sqrt(Math.Max(Floor + 0.03 * Height, 1));
        if (Height < 20 * noise)
            return null;

        double level = Floor + Math.Max(0.03 * Height, noise);
        double left = Crossing(counts, Peak, -1, level, radius);
        double right = Crossing(counts, Peak, 1, level, radius);
        double top =
            (
                Crossing(counts, Peak, -1, Floor + 0.7 * Height, radius)
                + Crossing(counts, Peak, 1, Floor + 0.7 * Height, radius)
            ) / 2;
        double skew = (right - top + 0.5) / (top - left + 0.5);
        if (skew < 0.8)
        {
            return new(
                "Reversed",
                "The peak rises slowly and falls fast, so time seems to run backwards. "
                    + "Pass -Reverse, or set spectrum.reverse = yes."
            );
        }

        int width = (int)(right - left) + 1;
        double before = sums.Mean(Math.Max((int)left - 3 * width, Bookkeeping), (int)left - width);
        double after = sums.Mean((int)right + width, (int)right + 3 * width);
        bool stepsDown =
            left > 3 * width
            && right + 3 * width < counts.Length
            && before > 1.3 * after + 5 * Math.Sqrt(before / width);
        return skew < 1.2 && (stepsDown || skew < 1.02)
            ? new(
                "NotLifetime",
                "No decay follows the peak, so this looks like an energy spectrum or a prompt curve and not a "
                    + "lifetime spectrum. Check the file."
            )
            : null;
    }
}
