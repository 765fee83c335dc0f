using PalsPS.Analysis.Laws;
using PalsPS.Analysis.Trends;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Columns;
using PalsPS.Steering;

namespace PalsPS.Tests;

/// <summary>The figures of fitted laws, and figures in other units.</summary>
public class LawChartTests
{
    private static readonly ShownAs InPicoseconds = new(new Units(Picoseconds: true, Percent: true));

    /// <summary>Made up, so that each number of its figure can be checked by eye. Its second point is marked.</summary>
    private static readonly PalsTrend Made = new(
        "made",
        nameof(Line),
        "T",
        "K",
        "Tau1",
        "ns",
        "τ₁",
        [new("Intercept", 0.1, 0.002) { TotalError = 0.004 }, new("Slope", 0.001, 2e-5)],
        ChiSquare: 17,
        DegreesOfFreedom: 2,
        [new("a", 100, 0.21, 0.02, 0.01, 0.2, 1, false, null), new("b", 200, 0.26, 0.02, 0.01, 0.3, -4, true, null)],
        [new(100, 0.2, 0.003, 0.005, null), new(200, 0.3, 0.006, 0.008, null)],
        [new("PoorFit", "It is poor."), new("LeftOut", "Left out c.")],
        ["Fitted 2 points."]
    );

    [Fact]
    public void A_law_in_picoseconds_is_the_expected_one() =>
        Expected.Matches(
            "law.txt",
            ChartDataTests.Described(InPicoseconds.Converted(new LawChart([Made], InPicoseconds).Of([""])))
        );

    [Fact]
    public void Two_laws_with_statistical_errors_are_the_expected_ones()
    {
        PalsTrend other = Made with { Name = "other", Warnings = [], Points = [Made.Points[0]] };
        // Beside a poor fit, the errors would be total ones.
        PalsTrend made = Made with { Warnings = [new("NoKink", "It is poor."), Made.Warnings[1]] };
        var chart = new LawChart([made, other], new ShownAs(Units.Plain, Statistical: true), logX: true, logY: true);
        Expected.Matches("laws.txt", ChartDataTests.Described(chart.Of(["Cu", "Al"])));
    }

    [Theory]
    [InlineData("K", 0, "250 300 350 400 450 500")]
    [InlineData("°C", 273.15, "0 100 200")]
    public void An_Arrhenius_plot_has_the_temperature_above(string unit, double zero, string labels)
    {
        Observation[] points = Trends.Points([250, 300, 400, 500], t => Trends.Arrhenius(t, 0.1, 100), 0.01);
        points = [.. points.Select(point => point with { X = point.X - zero })];
        PalsTrend trend = new TrendFitter(new("", new Arrhenius(), "T", "Y") { XUnit = unit }).Fit(points);
        Chart chart = Views.Resolved(new LawChart([trend], ShownAs.Usual).Of([""]));

        Assert.Equal(
            ("1000/T (1/K)", $"T ({unit})", true),
            (chart.X.Label, chart.X.Above.Label, chart.Panels[0].Y.Logarithmic)
        );
        Assert.Equal([4, 3.333, 2.5, 2], chart.Panels[1].Series[1].X.Select(x => Math.Round(x, 3)));
        Tick[] ticks = Ticks.Above(chart.X);
        Assert.Subset(labels.Split(' ').ToHashSet(), ticks.Select(tick => tick.Label).ToHashSet());
        Assert.InRange(ticks.Length, 3, 6);
        Assert.All(ticks, tick => Near(1000 / (NumberOf(tick.Label) + zero), tick.Place, 1e-9));
    }

    [Fact]
    public void A_depth_scan_has_the_depth_above_unless_its_materials_differ()
    {
        Observation[] points = Trends.Points([0.5, 2, 5, 10, 20], keV => Trends.Depth(keV, 2, 100, 0.4, 0.2), 0.01);
        PalsTrend trend = Trends.Fit(new Depth(2), points);
        Chart chart = Views.Resolved(new LawChart([trend], ShownAs.Usual).Of([""]));

        // These depths lie at 17.8, 11.5, 7.5, 4.2 and 1 keV. 100 and 50 nm would come within 2.8 keV of 200.
        Tick[] ticks = Ticks.Above(chart.X);
        Assert.Equal(["2000", "1000", "500", "200", "20"], ticks.Select(tick => tick.Label));
        Assert.All(ticks, tick => Near(NumberOf(tick.Label), 20 * Math.Pow(tick.Place, 1.6), 1e-6));
        Assert.Null(new LawChart([trend, Trends.Fit(new Depth(3), points)], ShownAs.Usual).Of(["a", "b"]).X.Above);
    }

    [Fact]
    public void An_undetermined_result_is_said_to_be_so()
    {
        PalsTrend open = Made with
        {
            Parameters = [Made.Parameters[0], new("Slope", 5, double.PositiveInfinity)],
            DegreesOfFreedom = 0,
        };
        string[] names = [.. new LawChart([open], ShownAs.Usual).Of([""]).Named.Select(series => series.Name)];
        Assert.Equal(["Slope not determined", "Intercept = 0.1000(40) ns", "Serious warning"], names);
    }

    [Fact]
    public void What_cannot_share_an_axis_or_lie_on_it_is_refused()
    {
        static string Refused(bool logX, bool logY, params PalsTrend[] trends) =>
            Refusal(() => new LawChart(trends, ShownAs.Usual, logX, logY).Of(["", ""]));
        PalsTrend atZero = Made with { Points = [Made.Points[0] with { X = 0, Y = 0 }, Made.Points[1]] };

        Like("b: it needs other axes than made*", Refused(false, false, Made, Made with { Name = "b", XUnit = "°C" }));
        Like("b: it needs other axes*", Refused(false, false, Made, Made with { Name = "b", Y = "Tau2" }));
        Like(
            "-LogX: a point is not above zero*",
            Refused(true, false, Made with { Points = [Made.Points[0] with { X = -1 }] })
        );
        Like("-LogY: a point is not above zero*", Refused(false, true, Made, atZero));
    }

    [Theory]
    [InlineData("ns", 0.1436, 0.0035, "143.6(3.5) ps")]
    [InlineData("1/ns", 1.234e5, 1.7e4, "1.23(17)×10⁵ /ns")]
    [InlineData("nm³/K", -1.69e-4, 1.5e-5, "−1.69(15)×10⁻⁴ nm³/K")]
    public void A_result_is_written_with_its_unit(string unit, double value, double error, string text) =>
        Assert.Equal(text, InPicoseconds.Text(new Symbol("Y", Unit: unit), value, error / 2, error));

    [Fact]
    public void A_panels_own_axis_takes_the_units_too()
    {
        Series points = new("", [0.2], [0.3], Mark.Dots, Palette.Ink);
        var panel = new Panel(Axis.Of(Symbols.Intensity, view: [0, 1]) with { Label = "" }, [points])
        {
            X = Axis.Of(Symbols.Lifetime),
        };
        Panel converted = InPicoseconds.Converted(new Chart("", new Axis(""), [null, panel])).Panels[1];
        Assert.Equal(("τ (ps)", "", 100), (converted.X.Label, converted.Y.Label, converted.Y.View[1]));
        Assert.Equal((200, 30), (converted.Series[0].X[0], converted.Series[0].Y[0]));
    }

    [Fact]
    public void The_features_of_a_spectrum_are_marked_where_they_lie()
    {
        PalsSpectrum spiked = WindowTests.Spiked(Exact(Config(TwoLifetimes)), 1500, width: 1, 5000);
        PalsSpectrum spectrum = spiked with
        {
            Values = [.. spiked.Values.Select((count, i) => i is < 50 or >= 1900 ? 0 : count)],
        };
        Dictionary<string, double[]> marks = FeatureMarks
            .Of(spectrum, index => index)
            .ToDictionary(one => one.Name, one => one.X);
        ChannelRange window = Spectra.WindowFinder.Auto(spectrum, fromFoot: true).Channels;

        Assert.Equal(["Peak", "Window", "Spike", "Edge of dead channels"], marks.Keys);
        Assert.Equal([spectrum.PeakChannel - 1], marks["Peak"]);
        Assert.Equal([window.First - 1, window.Last - 1], marks["Window"]);
        Near(1500, marks["Spike"].Single(), 1);
        Assert.Equal([50, 1900], marks["Edge of dead channels"]);
    }

    private static double NumberOf(string label) =>
        Common.Numbers.TryParse(label, out double number) ? number : double.NaN;
}
