namespace PalsPS.Spectra.Events;

/// <summary>Tells a list of events from a spectrum, and from a list that is too coarse for its channels.</summary>
internal static class EventSigns
{
    public const string Remedy =
        "To count a list of times into channels, use Import-PalsSpectrum -Format events -ChannelWidth (ns).";

    /// <summary>So many values show their order, their scatter and their finest step beyond doubt.</summary>
    public const int Enough = 200;

    /// <summary>
    /// In a list without any order, neighbours differ by as much as distant values do. In a spectrum with a peak they
    /// differ by far less than this part of that.
    /// </summary>
    private const double Unordered = 0.75;

    /// <summary>Channels that differ by this part of their width spoil a fit of a million counts.</summary>
    private const double MostUneven = 0.01;

    /// <summary>
    /// True if a column has no order along it, and cannot be flat counting noise either. That would be whole and not
    /// negative, and would differ from one channel to the next by about the root of its mean.
    /// </summary>
    public static bool IsList(int rows, Func<int, double> at)
    {
        if (rows < Enough)
            return false;
        double[] first = [.. Enumerable.Range(0, Enough).Select(at)];
        int strangers = first
            .Zip(first[1..])
            .Count(pair => Math.Abs(pair.First - pair.Second) > 2 * Math.Sqrt(pair.First + pair.Second));
        bool mayBeCounts = first.All(value => value >= 0 && value % 1 == 0) && 3 * strangers < Enough;
        return !mayBeCounts && !HasOrder(rows, at);
    }

    /// <summary>True if a column may be a spectrum. One that only rises, as a clock does, is none.</summary>
    public static bool HasShape(int rows, Func<int, double> at) =>
        HasOrder(rows, at) && Enumerable.Range(1, rows - 1).Any(row => at(row) < at(row - 1));

    /// <summary>
    /// The step in which some times are written or measured, if channels of this width hold unequal numbers of such
    /// steps. Otherwise null.
    /// </summary>
    public static double? UnevenStep(List<double> times, double width)
    {
        double[] distinct = [.. times.Select(time => Math.Round(time, 9)).Distinct().Order()];
        if (distinct.Length < 2 || times.Count < Enough)
            return null;

        // Times that fall on a grid repeat, and their smallest difference is its step.
        double step = distinct.Zip(distinct[1..], (earlier, later) => later - earlier).Min();
        double steps = width / step;
        bool isWhole = steps > 0.5 && Math.Abs(steps - Math.Round(steps)) < MostUneven;
        return distinct.Length < times.Count && !isWhole && 1 / steps > MostUneven ? step : null;
    }

    /// <summary>Half of the last decimal that these times are printed with.</summary>
    public static double Rounding(List<double> times)
    {
        const int MostDecimals = 9;
        bool HaveNoMore(int decimals) => times.TrueForAll(time => Math.Abs(time - Math.Round(time, decimals)) < 1e-10);
        return 0.5 * Math.Pow(10, -Enumerable.Range(0, MostDecimals).FirstOrDefault(HaveNoMore, MostDecimals));
    }

    private static bool HasOrder(int rows, Func<int, double> at)
    {
        double near = 0;
        double far = 0;
        for (int row = 0; row < rows; row++)
        {
            near += Math.Abs(at(row) - at((row + 1) % rows));
            far += Math.Abs(at(row) - at((row + rows / 2) % rows));
        }

        return near < Unordered * far;
    }
}
