using PalsPS.Analysis.Pores;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Tables;
using static PalsPS.Reporting.Methods.Wording;

namespace PalsPS.Reporting.Methods;

/// <summary>How results were derived from fits, in sentences.</summary>
internal static class DerivedMethod
{
    public static string Of(PalsTrend trend)
    {
        string law = trend.Formula is { } formula ? $"The formula {formula}" : $"The law {trend.Law}";
        string how =
            trend.Method == PalsTrend.Counts
                ? $"to the counts of {SpectraCount(trend.Points.Count)}"
                : Invariant($"to {trend.Points.Count} values by generalised least squares");
        string Result(PalsEstimate one)
        {
            Symbol symbol = TrendColumns.Of(one, trend);
            return double.IsFinite(one.Error)
                ? ShownAs.Usual.Equation(symbol, one.Value, one.Error, one.TotalError)
                    + (one.Error == 0 ? " (fixed)" : "")
                : $"{symbol.Bare} not determined";
        }

        string group = trend.Name.Contains(trend.Y, StringComparison.Ordinal) ? "" : $" in {trend.Name}";
        string layers = trend.Layers is null ? "" : $" The layers were: {trend.Layers}.";
        string quality = trend.ReducedChiSquare is { } chi ? $", with a reduced χ² of {Range([chi])}" : "";
        return $"{law} for {TrendColumns.YOf(trend).Bare} against {trend.X}{group} was fitted {how}.{layers} "
            + $"It gave {Listed(trend.Parameters.Select(Result))}{quality}.{Marks(trend.Warnings)}";
    }

    public static string Of(PalsPoreSize[] pores)
    {
        static string ModelOf(PalsPoreSize pore) =>
            pore.Geometry switch
            {
                PoreSizes.Sphere => "the Tao–Eldrup model",
                PoreSizes.ThermalSphere => "the thermal states of a sphere",
                PoreSizes.Cylinder => "the thermal states of a cylinder",
                _ => $"the rectangular Tao–Eldrup model for a {pore.Geometry.ToLowerInvariant()}",
            };
        static string With(string words, IEnumerable<double?> values, string unit) =>
            values.Any(value => value is not null) ? $", {words} {Range(values.OfType<double>(), 4)} {unit}" : "";
        return $"Sizes of holes followed from lifetimes of {Range(pores.Select(pore => pore.Tau))} ns "
            + $"by {Listed(pores.Select(ModelOf))}"
            + With("at", pores.Select(pore => pore.ModelTemperature), "K")
            + With("with an electron layer of", pores.Select(pore => pore.ElectronLayer), "nm")
            + ".";
    }

    public static string Of(PalsTrapping[] rates)
    {
        static string WayOf(PalsTrapping one) =>
            one.Origin?.Command?.ToParameters().ContainsKey("BulkTau") == true
                ? "the mean lifetime and given lifetimes"
                : "the fitted lifetimes and intensities";
        return $"Trapping rates followed by the standard trapping model from {Kinds(rates.Select(WayOf))}."
            + Marks(rates.SelectMany(one => one.Warnings));
    }

    public static string Of(PalsInterval[] intervals) =>
        "Intervals were found by "
        + Listed(intervals.Select(one => $"the method {one.Method} at {Range([100 * one.Level])}%"))
        + ".";

    public static string Of(PalsDistribution[] distributions) =>
        $"Distributions of lifetimes were found by the method {Listed(distributions.Select(one => one.Method))}.";

    private static string Marks(IEnumerable<PalsWarning> warnings) =>
        string.Concat(warnings.Where(one => one.IsSerious).Select(one => $" {Footnotes.Of(one.Code)}").Distinct());
}
