using PalsPS.Common;
using PalsPS.Reporting.Columns;

namespace PalsPS.Reporting.Charts;

/// <summary>A mark on an axis, at its place there. A minor one has no label.</summary>
internal readonly record struct Tick(double Place, string? Label);

/// <summary>Round values along an axis, labelled with the same number of decimals.</summary>
internal static class Ticks
{
    /// <summary>Up to this many decades, 2 and 5 are labelled too, and labels are written out.</summary>
    private const double FewDecades = 2.6;

    private const int MostPower = 300;

    // Numbers outside this range are written with a power of ten.
    private const double LeastPlain = 1e-3;
    private const double MostPlain = 1e5;

    /// <summary>The numbers of a second scale are this part of the axis apart, so that they never touch.</summary>
    private const double LeastApart = 0.125;

    /// <summary>A second scale that starts at zero gets numbers down to this part of its end.</summary>
    private const double LeastPart = 1e-4;

    private static readonly int[] Steps = [1, 2, 5];

    /// <summary>At most about <paramref name="most"/> of the ticks have a label.</summary>
    public static Tick[] Of(Axis axis, int most)
    {
        most = Math.Max(most, 2);
        double from = axis.Place(axis.View![0]);
        double to = axis.Place(axis.View[1]);
        IEnumerable<Tick> ticks = axis switch
        {
            { Categories: { } names } => names.Select(
                (name, i) => new Tick(i, i % ((names.Count + most - 1) / most) == 0 ? name : null)
            ),
            { Logarithmic: true } when to - from >= 1 => Decades(from, to, most),
            _ => Round(axis.View[0], axis.View[1], most).Select(tick => tick with { Place = axis.Place(tick.Place) }),
        };
        double rounding = 1e-9 * (to - from);
        if (axis.Break?.Select(Math.Log10).ToArray() is [double zero, double start])
            ticks =
            [
                new(zero, "0"),
                new((zero + start) / 2, "//"),
                .. Decades(start, Math.Max(to, start + 1), most).Select(OnlyIfDecade),
            ];
        return [.. ticks.Where(tick => tick.Place >= from - rounding && tick.Place <= to + rounding)];
    }

    /// <summary>The round values of an axis' second scale, at their places along the axis.</summary>
    public static Tick[] Above(Axis axis)
    {
        SecondScale scale = axis.Above!;
        double[] ends = [.. axis.View!.Select(scale.FromAxis).Order()];
        if (!(ends[1] > ends[0]) || !double.IsFinite(ends[1] - ends[0]))
            return [];
        double room = LeastApart * (axis.Place(axis.View![1]) - axis.Place(axis.View[0]));
        bool AreApart(Tick one, Tick other) => Math.Abs(one.Place - other.Place) >= room;
        Tick At(double value) => new(axis.Place(scale.ToAxis(value)), Numbers.Short(value, 6).Replace('-', '−'));
        if (!scale.SpansDecades)
        {
            Tick[] AtMost(int most) =>
                [
                    .. Of(new Axis("", View: ends), most)
                        .Where(tick => tick.Label is not null)
                        .Select(tick => At(tick.Place)),
                ];
            IEnumerable<Tick[]> densestFirst = Enumerable.Range(2, (int)(1 / LeastApart)).Reverse().Select(AtMost);
            return densestFirst.FirstOrDefault(ticks => ticks.Zip(ticks.Skip(1), AreApart).All(isSo => isSo), []);
        }

        // From the largest down, each round value that has room.
        double least = Math.Max(ends[0], LeastPart * ends[1]);
        bool IsShown(double value) => value >= least && value <= ends[1];
        List<Tick> kept = [];
        foreach (Tick tick in RoundFrom(least, decades: 6).Select(Size).Where(IsShown).Reverse().Select(At))
        {
            if (kept.Count == 0 || AreApart(kept[^1], tick))
                kept.Add(tick);
        }

        return [.. kept];
    }

    /// <summary>1, 2, 5, 10 and so on, from the power of ten at or below a value.</summary>
    private static IEnumerable<(int Digit, int Power)> RoundFrom(double value, int decades) =>
        Enumerable
            .Range((int)Math.Floor(Math.Log10(value)), decades)
            .SelectMany(_ => Steps, (ten, digit) => (digit, ten));

    private static double Size((int Digit, int Power) step) => step.Digit * Math.Pow(10, step.Power);

    /// <summary>Beside a break there is no room for the labels at 2 and 5.</summary>
    private static Tick OnlyIfDecade(Tick tick) =>
        Math.Abs(tick.Place - Math.Round(tick.Place)) < 1e-9 ? tick : tick with { Label = null };

    private static IEnumerable<Tick> Round(double from, double to, int most)
    {
        (int Digit, int Power)[] steps = [.. RoundFrom((to - from) / most / 10, decades: 3)];
        double Count((int, int) step) => Math.Floor(to / Size(step)) - Math.Ceiling(from / Size(step)) + 1;

        // A single number gives no scale, so then the next finer step is taken.
        int chosen = Math.Max(0, Array.FindIndex(steps, step => Count(step) <= most));
        (int digit, int power) = steps[Count(steps[chosen]) < 2 && chosen > 0 ? chosen - 1 : chosen];

        double largest = Math.Max(Math.Abs(from), Math.Abs(to));
        int common = largest is < LeastPlain or >= MostPlain ? (int)Math.Floor(Math.Log10(largest)) : 0;
        string Label(double value)
        {
            string digits = Numbers.Fixed(value / Math.Pow(10, common), Math.Max(0, common - power)).Replace('-', '−');
            if (common == 0)
                return digits;
            return value == 0 ? "0" : $"{digits}×{Symbols.PowerOfTen(common)}";
        }

        int parts = digit == 5 ? 5 : 2;
        double minor = Size((digit, power)) / parts;
        double first = Math.Ceiling(from / minor);
        for (int k = 0; k <= (most + 2) * 3 * parts && (first + k) * minor <= to + minor / 2; k++)
            yield return new Tick((first + k) * minor, (first + k) % parts == 0 ? Label((first + k) * minor) : null);
    }

    private static IEnumerable<Tick> Decades(double from, double to, int most)
    {
        double decades = to - from;
        bool few = decades < FewDecades;
        int stride = (int)Math.Ceiling(decades / most);
        for (int power = (int)Math.Max(Math.Floor(from), -MostPower); power <= Math.Min(to, MostPower); power++)
        {
            for (int digit = 1; digit <= (stride > 1 ? 1 : 9); digit++)
            {
                double value = digit * Math.Pow(10, power);
                bool plain = (few && value is >= LeastPlain and < MostPlain) || power is 0 or 1;
                bool labelled = digit == 1 ? power % stride == 0 : few && digit is 2 or 5 && 3 * decades <= most + 1;
                string label = plain
                    ? Numbers.Short(value)
                    : (digit > 1 ? $"{digit}×" : "") + Symbols.PowerOfTen(power);
                yield return new Tick(Math.Log10(value), labelled ? label : null);
            }
        }
    }
}
