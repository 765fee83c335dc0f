using PalsPS.Common;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Columns;

namespace PalsPS.Reporting.Plots;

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

    /// <summary>Beside a break there is no room for the labels at 2 and 5.</summary>
    private static Tick OnlyIfDecade(Tick tick) =>
        Math.Abs(tick.Place - Math.Round(tick.Place)) < 1e-9 ? tick : tick with { Label = null };

    private static IEnumerable<Tick> Round(double from, double to, int most)
    {
        int power = (int)Math.Floor(Math.Log10((to - from) / most)) - 1;
        (int Digit, int Power)[] steps =
        [
            .. Enumerable.Range(power, 3).SelectMany(_ => Steps, (ten, digit) => (digit, ten)),
        ];
        double Size((int Digit, int Power) step) => step.Digit * Math.Pow(10, step.Power);
        double Count((int, int) step) => Math.Floor(to / Size(step)) - Math.Ceiling(from / Size(step)) + 1;

        // A single number gives no scale, so then the next finer step is taken.
        int chosen = Math.Max(0, Array.FindIndex(steps, step => Count(step) <= most));
        (int digit, power) = steps[Count(steps[chosen]) < 2 && chosen > 0 ? chosen - 1 : chosen];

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
