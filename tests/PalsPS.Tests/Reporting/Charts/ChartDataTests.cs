using PalsPS.Analysis.Intervals;
using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Plots;
using PalsPS.Spectra.Features;
using PalsPS.Steering;

namespace PalsPS.Tests;

/// <summary>What a chart shows, whatever draws it.</summary>
public class ChartDataTests
{
    /// <summary>The groups alternate. Row d has a warning, e has one component less, and f is not determined.</summary>
    private const string Series = """
        Name | Metal | T (K) | Tau1 | Tau2 | Tau2Error | Tau3 | Warnings
        a    | Cu    | 100   | 0.1  | 0.21 | 0.01      | 2    |
        b    | Al    | 100   | 0.1  | 0.32 | 0.02      | 2    | Spike
        c    | Cu    | 200   | 0.1  | 0.23 | 0.03      | 2    |
        d    | Al    | 200   | 0.1  | 0.34 | 0.04      | 2    | PoorFit
        e    | Cu    | 300   | 0.1  | 0.45 | 0.05      |      |
        f    | Al    | 300   | 0.1  | 90   | Infinity  | 2    | Degenerate
        """;

    private static readonly PalsFit ExactFit = Fitter.Fit(Exact(Config(TwoLifetimes)), Config(TwoLifetimes));

    [Fact]
    public void A_grouped_trend_is_the_expected_one() =>
        Expected.Matches("trend.txt", Described(Trend(Series, "T", "Tau2", groupBy: "Metal")));

    [Fact]
    public void Groups_stand_side_by_side_in_a_category()
    {
        Chart chart = Trend("Kind|G|Y\nfilm|1|5\nfilm|2|6\nbulk|1|7", "Kind", "Y", groupBy: "G");
        Expected.Matches("categories.txt", Described(chart));
    }

    [Theory]
    [InlineData("2024-05-03 06:00", "2024-05-04 18:00", "Hours after 2024-05-03 06:00", 0, 36)]
    [InlineData("2024-05-03 06:00", "2024-05-13 18:00", "Days after 2024-05-03", 0.25, 10.75)]
    public void Dates_count_from_the_first(string early, string late, string label, double first, double second)
    {
        Chart chart = Trend($"Day|Y\n{late}|1\n{early}|2", "Day", "Y");
        Assert.Equal(label, chart.X.Label);
        Assert.Equal([second, first], chart.Panels[0].Series.Single().X);
    }

    [Theory]
    [InlineData("Name|T|Y\na|5 keV|1", false, "a: it has no number named 'T'*'5 keV'*")]
    [InlineData("Name|T|Y\na|1|", false, "a: it has no number named 'Y'*Add-PalsProperty*")]
    [InlineData("T|Y\n1|0", true, "an input: it has no positive number named 'Y'*")]
    [InlineData("Name|T|Y|YError\na|1|2|some", false, "a: it has no number named 'YError'*")]
    [InlineData("T (K)|T (°C)|Y\n77||1\n|25|2", false, "T: it is given in different units (K, °C)*")]
    public void A_point_without_a_place_is_refused(string rows, bool logY, string message) =>
        Like(message, Refusal(() => Trend(rows, "T", "Y", logY: logY)));

    [Fact]
    public void On_a_logarithmic_axis_a_bar_that_reaches_zero_has_no_lower_end()
    {
        Chart chart = Trend("T|Y|YError\n1|29|82\n2|30|20\n3|40|30", "T", "Y", logY: true);
        Frame frame = new ChartLayout(chart, new Lettering(embedded: false)).Frames[0];
        (float Top, float Bottom)[] bars = Trace.Of(frame.Series[0], frame).Bars;
        Assert.True(bars[0].Bottom > frame.Area.Bottom + frame.Area.Height);
        Near(frame.Down(1), bars[1].Bottom, 0.01);
        Assert.InRange(frame.Y.View[0], 1, 2.9);
    }

    [Fact]
    public void A_label_in_a_corner_plot_is_broken_and_not_cut() =>
        Assert.Equal(
            ["Background", "(counts)"],
            new Lettering(embedded: false).Label("Background (counts)", 105).Lines
        );

    [Fact]
    public void Distributions_are_the_expected_ones()
    {
        PalsPeak peak = new(
            Tau: 2,
            TauError: 0.01,
            Width: 0.3,
            WidthError: 0.02,
            Intensity: 0.25,
            IntensityError: 0.003
        );
        PalsWarning[] edge = [new PalsWarning("EdgePeak", "Widen it.").Of("b")];
        PalsDistribution[] both =
        [
            new("a", "MaxEnt", [0.1, 1, 10], [0, 2, 1], [peak], 1, 1, []),
            new("b", "MaxEnt", [0.2, 2, 20], [1, 5, 0], [], 1, 1, edge),
        ];
        string[] labels = DistributionChart.Labels([.. both.Select(one => (one.Name, one.Method))]);
        PalsSizeDistribution sizes = new(
            "a",
            "MaxEnt",
            "Cube",
            300,
            [1, 2, 3, 4],
            [1, 2, 5, 9],
            [],
            [0, 4, 1, 0.001],
            [],
            edge
        );
        string text =
            Described(DistributionChart.Of(both, labels)) + "\n" + Described(DistributionChart.Of([sizes], ["a"]));
        Expected.Matches("distributions.txt", text);
        Assert.Equal(["MaxEnt", "Smooth"], DistributionChart.Labels([("a", "MaxEnt"), ("a", "Smooth")]));
        Assert.Equal(["a, MaxEnt", "b, Smooth"], DistributionChart.Labels([("a", "MaxEnt"), ("b", "Smooth")]));
        Assert.Equal(["a, MaxEnt"], DistributionChart.Labels([("a", "MaxEnt")]));
    }

    [Fact]
    public void Profiles_and_a_corner_plot_are_the_expected_ones()
    {
        PalsInterval Interval(string name, double value) =>
            new(ExactFit, PalsParameter.Derived(name, value, 0.1), "Profile", 0.6826894921, value - 0.1, value + 0.2)
            {
                Profile = new([new ProfilePoint(value - 0.1, 1), new(value, 0), new(value + 0.2, 1)]),
                Warnings = [new("OpenInterval", "It is open.")],
            };
        PalsInterval[] profiles = [Interval("Tau1", 0.3), Interval("Intensity1", 0.7)];
        PalsInterval[] samples =
        [
            profiles[0] with
            {
                Samples = [0.2, 0.31, 0.31, 0.4],
            },
            profiles[1] with
            {
                Samples = [0.6, 0.71, 0.8, 0.71],
            },
        ];
        Expected.Matches(
            "intervals.txt",
            Described(IntervalChart.Of(profiles)) + "\n" + Described(IntervalChart.Of(samples))
        );
        Like("*of one fit, by one method*", Refusal(() => IntervalChart.Of([profiles[0], samples[1]])));
        Like("*of one fit, by one method*", Refusal(() => IntervalChart.Of([profiles[0], profiles[0]])));
    }

    [Fact]
    public void A_fit_shows_its_own_curve_and_parts()
    {
        PalsConfig config = Config(
            TwoLifetimes,
            "source.fraction = 0.1",
            "source.tau = 0.38",
            "window.exclude = 300-309"
        );
        PalsFit fit = FitOwn(config) with { Warnings = [new("PoorFit", "Poor."), new("Spike", "Passed over.")] };
        Chart chart = FitChart.Of(fit);
        PalsCurvePoint[] used = [.. fit.Curve.Where(point => !point.Excluded)];
        Dictionary<string, IEnumerable<double>> expected = new()
        {
            ["Counts"] = used.Select(point => point.Counts),
            ["Excluded"] = fit.Spectrum.Values[299..309],
            ["τ₁ = 0.* ns, I₁ = 0.*"] = fit.Curve.Select(point => point.Components[0]),
            ["τ₂ = *(*) ns, I₂ = 0.*"] = fit.Curve.Select(point => point.Components[1]),
            ["Source"] = fit.Curve.Select(point => point.Source),
            ["Background"] = fit.Curve.Select(point => point.Background),
            [$"Fit, χ²/ν = {Numbers.Fixed(fit.ReducedChiSquare, 3)}"] = fit.Curve.Select(point => point.Fit),
        };
        Assert.Equal(expected.Count, chart.Named.Length);
        foreach ((Series series, (string name, IEnumerable<double> values)) in chart.Named.Zip(expected))
        {
            Like(name, series.Name);
            Assert.Equal(values, series.Y);
        }

        Assert.Equal(used.Select(point => point.Time), chart.Panels[1].Series[0].X);
        Assert.Equal(used.Select(point => point.Residual), chart.Panels[1].Series[0].Y);
        Assert.Equal(["PoorFit: Poor."], chart.Warnings);
        Assert.Equal("Spike: Passed over.", chart.Remarks[^1]);
        Assert.Equal(2 * fit.Spectrum.Values.Max(), chart.Panels[0].Y.View[1]);
        Assert.InRange(chart.Panels[0].Y.View[0], 0.9, 1.3);
    }

    /// <summary>
    /// The long component, 0.3·10⁶·0.01/2·exp(−t/2), falls to half the background's noise at 13.7 ns.
    /// </summary>
    [Fact]
    public void The_view_of_a_fit_ends_a_quarter_after_its_decay_has_faded()
    {
        PalsConfig config = Config(TwoLifetimes, "simulation.counts = 1e6");
        Chart chart = FitChart.Of(Fitter.Fit(Exact(config), config));
        double faded = 2 * Math.Log(1500 / (0.5 * Math.Sqrt(10)));
        Near(-0.295 + 1.25 * (faded + 0.295), chart.X.View[1], 0.03);
        Near(-0.295 - 0.015 * 1.25 * (faded + 0.295), chart.X.View[0], 0.002);
        Assert.Equal([-4.5, 4.5], chart.Panels[1].Y.View);
        Assert.InRange(FitChart.Of(ExactFit, points: 100).Panels[0].Series[0].X.Length, 100, 250);
    }

    [Fact]
    public void The_legend_of_a_fit_has_the_kind_of_error_that_was_asked_for()
    {
        PalsParameter tau = ExactFit.Find("Tau1");
        PalsFit fit = ExactFit with
        {
            Rivals =
            [
                new(
                    "other",
                    1,
                    ["Tau1"],
                    [tau.Value + 0.05],
                    [
                        [0],
                    ]
                ),
            ],
        };
        Like("τ₁ = 0.300(50) ns*", FitChart.Of(fit).Named[1].Name);
        Like(
            $"τ₁ = {Numbers.WithError(tau.Value, tau.Error)} ns*",
            FitChart.Of(fit, shown: new(Units.Plain, Statistical: true)).Named[1].Name
        );
    }

    [Fact]
    public void Options_replace_what_they_name_and_nothing_else()
    {
        Chart plain = Trend(Series, "T", "Tau1,Tau2");
        Assert.Equal(Described(plain), Described(new ChartOptions(null, null, null, null, null, null).ApplyTo(plain)));

        Chart chart = new ChartOptions("Title", "", "Up", [1, 2], [3, 4, 5, 6], IsWide: true).ApplyTo(plain);
        Assert.Equal(("Title", " ", true), (chart.Title, chart.X.Label, chart.IsWide));
        Assert.Equal(["Up", "τ₂ (ns)"], chart.Panels.Select(panel => panel.Y.Label));
        Assert.Equal([1, 2, 3, 4, 5, 6], chart.X.View.Concat(chart.Panels.SelectMany(panel => panel.Y.View)));
    }

    [Theory]
    [InlineData(false, "-YRange: give two ends*2 panel*", new[] { 1.0, 2, 3 })]
    [InlineData(false, "-YRange: give two ends*", new[] { 1.0, 2, 3, 4, 5, 6 })]
    [InlineData(false, "-YRange: the range must rise*", new[] { 2.0, 2 })]
    [InlineData(true, "-YRange: the range must rise*", new[] { 0.0, 2 })]
    public void A_range_that_cannot_be_is_refused(bool logY, string message, double[] range)
    {
        var options = new ChartOptions(null, null, null, null, range, null);
        Like(message, Refusal(() => options.ApplyTo(Trend(Series, "T", "Tau1,Tau2", logY: logY))));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Panels_with_axes_of_their_own_take_no_label_or_range(int given)
    {
        T Only<T>(int place, T value) => place == given ? value : default;
        var chart = new Chart("", new Axis(""), [new Panel(new Axis("y"), []) { X = new Axis("x") }, null]);
        var options = new ChartOptions(
            null,
            Only(0, "x"),
            Only(1, "y"),
            Only<double[]>(2, [1, 2]),
            Only<double[]>(3, [1, 2]),
            null
        );
        Like("Export-PalsPlot: each interval has axes of its own*", Refusal(() => options.ApplyTo(chart)));
        Assert.Null(new ChartOptions("Title", null, null, null, null, null).ApplyTo(chart).Panels[1]);
    }

    [Fact]
    public void A_range_replaces_a_charts_own_view_and_may_start_below_zero_on_a_linear_axis()
    {
        Chart fit = FitChart.Of(ExactFit);
        Assert.Equal([-1, 2], new ChartOptions(null, null, null, [-1, 2], null, null).ApplyTo(fit).X.View);
        Assert.Equal([1, 9], new ChartOptions(null, null, null, null, [1, 9], null).ApplyTo(fit).Panels[0].Y.View);
        Assert.Equal(fit.X.View, new ChartOptions(null, "t", null, null, null, null).ApplyTo(fit).X.View);
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(3, 3, 0.5)]
    [InlineData(4, 2, 0.5)]
    public void Profiles_stand_in_rows_of_up_to_three_and_reach_twice_their_level(int count, int columns, double height)
    {
        PalsInterval Interval(int k) =>
            new(ExactFit, PalsParameter.Derived($"Tau{k}", 1, 0.1), "Profile", 0.9544997361, 0.8, 1.2)
            {
                Profile = new([new ProfilePoint(1, 0)]),
            };

        Chart chart = IntervalChart.Of([.. Enumerable.Range(1, count).Select(Interval)]);
        Assert.Equal((columns, height), (chart.Columns, chart.Panels[0].Height));
        Near(1.1 * 2 * 4, chart.Panels[0].Y.View[1], 1e-6);
        Assert.All(chart.Panels.Index(), one => Assert.Equal(one.Index % columns == 0, one.Item.Y.Label.Length > 0));
    }

    [Fact]
    public void A_corner_plot_thins_its_dots_and_leaves_far_samples_out_of_its_histograms()
    {
        PalsInterval Interval(int k) =>
            new(ExactFit, PalsParameter.Derived($"Tau{k}", 1, 0.1), "Mcmc", 0.68, 0.8, 1.2)
            {
                Samples = [-1e6, .. Enumerable.Range(0, 1598).Select(i => k == 3 ? 5.0 : i), 1e6],
            };

        Chart chart = IntervalChart.Of([Interval(1), Interval(2), Interval(3)]);
        Assert.Equal(2 * 1598, chart.Panels[0].Series[2].Y.Sum());
        Assert.Equal(800, chart.Panels[3].Series[0].X.Length);
        Assert.Equal(("τ₃ (ns)", ""), (chart.Panels[6].Y.Label, chart.Panels[7].Y.Label));
        Assert.Equal([4.5, 5.5], chart.Panels[6].Y.View.Select(end => Math.Round(end, 9)));
    }

    [Theory]
    [InlineData("1|5|0", false, 4.65, 5.35)]
    [InlineData("1|0|0", false, -0.07, 0.07)]
    [InlineData("1|10|9.9\n2|10|9.9", true, 0.8111, 24.53)]
    [InlineData("1|0|0.9\n2|0|0\n3|0|0\n4|0|0.1\n5|0|0.01", false, -0.57, 0.57)]
    public void A_view_shows_the_points_and_their_usual_bars(string rows, bool logY, double from, double to)
    {
        double[] view = Views.Resolved(Trend($"T|Y|YError\n{rows}", "T", "Y", logY: logY)).Panels[0].Y.View;
        Near(from, view[0], 1e-3);
        Near(to, view[1], 1e-2);
    }

    [Fact]
    public void Labels_come_from_a_property_that_every_row_has()
    {
        Row[] rows = [new() { ["Name"] = "a", ["Kind"] = "film" }, new() { ["Name"] = "b" }];
        var points = new TrendPoints(rows, Units.Plain, statistical: false);
        Assert.Equal((true, false), (points.AllHave("Name"), points.AllHave("Kind")));
        Like("b: it has no value named 'Kind'*", Refusal(() => points.Texts("Kind")));
        Like("*no number named 'T'*", Refusal(() => Trend("T|Y\ncold|1\n0 K|2\n9 K|3", "T", "Y")));
    }

    [Fact]
    public void Every_series_of_the_palette_has_a_colour_of_its_own()
    {
        string[] colours = [.. Enumerable.Range(0, 7).Select(Palette.Nth)];
        Assert.Distinct(colours);
        Assert.All(colours, colour => Assert.Matches("^#[0-9a-f]{6}$", colour));
    }

    private static Chart Trend(string rows, string x, string y, string groupBy = null, bool logY = false)
    {
        var points = new TrendPoints([.. Expected.Rows(rows).Rows], Units.Plain, statistical: false);
        string[] groups = groupBy is null ? [.. points.Rows.Select(_ => "")] : points.Texts(groupBy);
        return new TrendChart(points, x, logX: false, groups).Of(y.Split(','), logY);
    }

    internal static string Described(Chart chart)
    {
        static string List(IEnumerable<double> values) =>
            string.Join(' ', values.Select(value => Numbers.Short(value)));
        static string OfAxis(Axis axis)
        {
            string names = string.Join(' ', axis.Categories ?? []);
            return $"'{axis.Label}'{(axis.Logarithmic ? " log" : "")} from {List(axis.View)} {names}".TrimEnd();
        }

        chart = Views.Resolved(chart);
        List<string> lines = [$"{(chart.IsWide ? "wide" : "narrow")}, {chart.Columns} across, x {OfAxis(chart.X)}"];
        foreach (Panel panel in chart.Panels.OfType<Panel>())
        {
            string across = panel.X is null ? "" : $", x {OfAxis(panel.X)}";
            lines.Add($"panel of height {Numbers.Short(panel.Height)}, y {OfAxis(panel.Y)}{across}");
            foreach (Series one in panel.Series)
            {
                string errors = one.Errors is null ? "" : $" ± {List(one.Errors)}";
                lines.Add($"  '{one.Name}' {one.Mark} {one.Style}: x {List(one.X)}; y {List(one.Y)}{errors}");
            }
        }

        lines.AddRange([.. chart.Table.Select(row => string.Join(" | ", row)), .. chart.Remarks, .. chart.Warnings]);
        return string.Join('\n', lines) + "\n";
    }
}
