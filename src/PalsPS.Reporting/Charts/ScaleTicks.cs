using PalsPS.Common;

namespace PalsPS.Reporting.Charts;

/// <summary>The round values of a second scale, at their places along the axis.</summary>
internal static class ScaleTicks
{
    /// <summary>
    /// Two numbers are at least this part of the axis apart, so that they never touch in a journal's column.
    /// </summary>
    private const double LeastApart = 0.125;

    /// <summary>A scale that starts at zero gets numbers over at most this many decades.</summary>
    private const double MostDecades = 4;

    private static readonly int[] Digits = [1, 2, 5];

    /// <param name="axis">With its view, and with a second scale.</param>
    public static (double Value, string Label)[] Of(Axis axis)
    {
        SecondScale scale = axis.Above!;
        double[] ends = [.. axis.View!.Select(scale.FromAxis).Order()];
        if (!(ends[1] > ends[0]) || !double.IsFinite(ends[1] - ends[0]))
            return [];

        double width = axis.Place(axis.View![1]) - axis.Place(axis.View[0]);
        bool AreApart(double one, double other) =>
            Math.Abs(axis.Place(scale.ToAxis(one)) - axis.Place(scale.ToAxis(other))) >= LeastApart * width;

        double[] values = scale.SpansDecades ? Decades(ends[0], ends[1], AreApart) : Steps(ends[0], ends[1], AreApart);
        return Array.ConvertAll(values, value => (scale.ToAxis(value), Numbers.Short(value, 6).Replace('-', '−')));
    }

    /// <summary>1, 2, 5, 10 and so on, from the power of ten at or below a value.</summary>
    private static IEnumerable<double> RoundFrom(double value)
    {
        for (double power = Math.Floor(Math.Log10(value)); ; power++)
        {
            foreach (int digit in Digits)
                yield return digit * Math.Pow(10, power);
        }
    }

    /// <summary>From the largest down, each round value that has room.</summary>
    private static double[] Decades(double least, double most, Func<double, double, bool> areApart)
    {
        least = Math.Max(least, most / Math.Pow(10, MostDecades));
        List<double> kept = [];
        foreach (
            double value in RoundFrom(least).TakeWhile(value => value <= most).Where(value => value >= least).Reverse()
        )
        {
            if (kept.Count == 0 || areApart(kept[^1], value))
                kept.Add(value);
        }

        return [.. kept];
    }

    /// <summary>The multiples of the finest round step at which all have room.</summary>
    private static double[] Steps(double least, double most, Func<double, double, bool> areApart)
    {
        double[] Multiples(double step)
        {
            double first = Math.Ceiling(least / step);
            int count = (int)(Math.Floor(most / step) - first) + 1;
            return [.. Enumerable.Range(0, count).Select(k => (first + k) * step)];
        }

        return RoundFrom(LeastApart * (most - least))
            .Select(Multiples)
            .First(values => values.Zip(values.Skip(1), areApart).All(isSo => isSo));
    }
}
