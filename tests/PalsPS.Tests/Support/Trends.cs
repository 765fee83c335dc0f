using PalsPS.Analysis;
using PalsPS.Analysis.Laws;
using PalsPS.Analysis.Trends;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Summaries;
using PalsPS.Reporting.Trends;

namespace PalsPS.Tests;

/// <summary>Trends through fits and through made-up points, and the laws as the method writes them.</summary>
internal static class Trends
{
    private const double K = 8.617333e-5;

    public static double Kink(double x, double transition, double level, double below, double above) =>
        level + (x < transition ? below : above) * (x - transition);

    public static double Arrhenius(double t, double energy, double prefactor) =>
        prefactor * Math.Exp(-energy / (K * t));

    public static double Vacancy(double t, double enthalpy, double midpoint, double bulk, double trapped)
    {
        double q = Math.Exp(-enthalpy / K * (1 / t - 1 / midpoint));
        return (bulk + trapped * q) / (1 + q);
    }

    /// <summary>The share that returns is the integral of Makhov's profile times exp(−z/L).</summary>
    public static double Depth(double keV, double density, double length, double surface, double bulk)
    {
        double z0 = 40 * Math.Pow(keV, 1.6) / density / MathNet.Numerics.SpecialFunctions.Gamma(1.5);
        double end = Math.Min(7 * z0, 40 * length);
        double Returning(double z) => 2 * z / (z0 * z0) * Math.Exp(-z * z / (z0 * z0) - z / length);
        return bulk + (surface - bulk) * MathNet.Numerics.Integrate.GaussLegendre(Returning, 0, end, 128);
    }

    public static double[] Steps(double from, double step, int count) =>
        [.. Enumerable.Range(0, count).Select(i => from + i * step)];

    /// <summary>Without a seed the points lie on the law.</summary>
    public static Observation[] Points(double[] x, Func<double, double> law, double error, int? seed = null)
    {
        var noise = new MathNet.Numerics.Distributions.Normal(0, error, new Random(seed ?? 0));
        return
        [
            .. x.Select(
                (at, i) => new Observation($"p{i}", at, law(at) + (seed is null ? 0 : noise.Sample()), error, error)
            ),
        ];
    }

    public static PalsTrend Fit(Law law, Observation[] points, params (string Name, double Value)[] held)
    {
        var request = new TrendRequest("trend", law, "T", "Y")
        {
            XUnit = law.Name == nameof(Depth) ? "keV" : "K",
            YUnit = "ns",
            Held = TrendFitter.Held(
                law,
                held,
                [
                    .. law
                        .Parameters.Select(one => one.Name)
                        .Except(held.Select(one => one.Name), StringComparer.OrdinalIgnoreCase),
                ]
            ),
        };
        return new TrendFitter(request).Fit(points);
    }

    public static PalsTrend Through(
        Law law,
        PalsFit[] fits,
        double[] x,
        string y,
        bool asRows = false,
        (string, double)[] held = null
    )
    {
        TrendRow RowOf(PalsFit fit, double at)
        {
            Row row = ResultRows.Of(fit, new Dictionary<string, object> { ["X"] = at });
            return new TrendRow(row, asRows ? null : Origin.Of(fit, y), fit.Name);
        }

        var input = new TrendInput(
            law,
            "X",
            y,
            TrendFitter.Held(law, held ?? []),
            law.Name == nameof(Depth) ? null : "K",
            xRange: null
        );
        return input.Fit([.. fits.Zip(x, RowOf)], name: null);
    }

    /// <summary>Y against T, from lines whose cells stand between bars.</summary>
    public static PalsTrend OfRows(string lines, Law law, string xUnit = null, double[] xRange = null, string y = "Y")
    {
        TrendRow[] rows =
        [
            .. Expected.Rows(lines).Rows.Select(row => new TrendRow(row, null, row.Text("Name") ?? "a row")),
        ];
        return new TrendInput(law, "T", y, TrendFitter.Held(law, []), xUnit, xRange).Fit(rows, name: null);
    }

    public static PalsEstimate Get(this PalsTrend trend, string name) =>
        trend.Parameters.Single(one => one.Name == name);

    public static string[] Serious(this PalsTrend trend) =>
        [.. trend.Warnings.Where(warning => warning.IsSerious).Select(warning => warning.Code).Distinct()];
}
