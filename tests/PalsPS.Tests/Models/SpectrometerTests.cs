using PalsPS.Analysis.Distributions;
using PalsPS.Analysis.Intervals;
using PalsPS.Common;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Fitting;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Storage;
using PalsPS.Models;
using PalsPS.Models.Columns;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Tests;

/// <summary>Tails, a slope and a period.</summary>
public class SpectrometerTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private const string Start = """
        [spectrum]
        zero_channel = 81
        [window]
        first = 1
        last = 512
        [sample]
        tau = 0.25, 1.8
        [resolution]
        fwhm = 0.25
        [fit]
        method = trf
        """;

    private static readonly Dictionary<string, (Events Truth, string Settings)> Cases = new()
    {
        ["tails"] = (
            new()
            {
                LeftTail = 0.08,
                RightTail = 0.08,
                Count = 300_000,
            },
            "resolution.left_tail = 0.05|resolution.right_tail = 0.05|ties.LeftTail1 = RightTail1"
        ),
        ["slope"] = (new() { Slope = -0.8 }, "background.slope = 0"),
        ["period"] = (
            new()
            {
                Taus = [0.3, 5],
                Period = 12.8,
                Count = 300_000,
            },
            "spectrum.period = 12.8|sample.tau = 0.25, 4"
        ),
    };

    [Theory]
    [Trait(Coverage.Kind, Coverage.Study)]
    [InlineData("tails")]
    [InlineData("slope")]
    [InlineData("period")]
    public void Spectra_drawn_event_by_event_return_the_truth_within_their_errors(string name)
    {
        (Events truth, string settings) = Cases[name];
        PalsConfig config = Config(Start, LayerTests.Split(settings));
        PalsFit[] fits = Workers.Map(Coverage.Repeats, -1, seed => Fitter.Fit(truth.Draw(seed), config), default);
        (string, double)[] values =
        [
            ("Tau1", truth.Taus[0]),
            ("Tau2", truth.Taus[1]),
            ("Intensity1", truth.FirstIntensity),
            ("Fwhm1", truth.Fwhm),
            ("Shift1", 0),
            ("LeftTail1", truth.LeftTail),
            ("Background", truth.Background),
            ("BackgroundSlope", truth.Slope),
        ];

        foreach ((string parameter, double value) in values.Where(pair => fits[0].Find(pair.Item1) is not null))
            output.WriteLine($"{name} {Coverage.Holds(parameter, value, fits)}");
    }

    [Theory]
    [InlineData(0.3, 0.05, 0.08)]
    [InlineData(0.3, 0.05, 0)]
    [InlineData(0.3, 0, 0.08)]
    [InlineData(0.05, 0.2, 0.3)]
    [InlineData(0.1, 0.1, 0.1)]
    [InlineData(0.1, 0.04, 0.1000001)]
    [InlineData(0.1, 0.04, 0.10019)]
    [InlineData(0.1, 0.04, 0.10021)]
    [InlineData(0.3, 1e-4, 1e-4)]
    [InlineData(0.3, 1e-6, 2e-7)]
    public void Tails_match_a_numerical_convolution(double tau, double left, double right)
    {
        Block block = new(-1.5, 0.02, 250);
        double[] Response(double l, double r, double shift)
        {
            PalsModel model = Model(
                FormattableString.Invariant($"sample.tau = {tau}"),
                "resolution.fwhm = 0.2",
                FormattableString.Invariant($"resolution.left_tail = {l}"),
                FormattableString.Invariant($"resolution.right_tail = {r}")
            );
            model = model.Map((parameter, _) => parameter.Held());
            double[] state = [.. model.ToState().Select(value => double.IsNaN(value) ? 0 : value)];
            state[model.Layout[Quantity.Intensity]] = state[model.Layout[Quantity.Weight]] = 1;
            state[model.Layout[Quantity.Shift]] = shift;
            return new SignalModel(model).Responses(state, [block])[0];
        }

        // The two tails together delay an event by x with the density exp(−x/r) / (l + r), or exp(x/l) / (l + r) for x
        // < 0.
        double[] expected = new double[block.Count];
        foreach (double side in new[] { -left, right }.Where(side => side != 0))
        {
            var rule = new MathNet.Numerics.Integration.GaussLegendreRule(0, 30, 200);
            for (int node = 0; node < rule.Order; node++)
            {
                double x = rule.GetAbscissa(node);
                Vectors.AddTo(
                    expected,
                    rule.GetWeight(node) * Math.Exp(-x) * Math.Abs(side) / (left + right),
                    Response(0, 0, x * side)
                );
            }
        }

        Assert.All(expected.Zip(Response(left, right, 0)), pair => Near(pair.First, pair.Second, 1e-10));
    }

    [Fact]
    public void A_period_adds_the_pulses_before_and_after()
    {
        string[] truth =
        [
            "sample.tau = 0.3, 9",
            "sample.sigma = 0, 2",
            "resolution.left_tail = 0.1",
            "resolution.right_tail = 0.1",
            "background.level = 0",
        ];
        double[] pulsed = Exact(Config(TwoLifetimes, [.. truth, "spectrum.period = 7"])).Values;
        double[] single = Exact(
            Config(TwoLifetimes, [.. truth, "simulation.channels = 70000", "spectrum.zero_channel = 900"])
        ).Values;
        double[] folded =
        [
            .. Enumerable.Range(0, 2048).Select(i => Enumerable.Range(0, 100).Sum(k => single[i % 700 + 700 * k])),
        ];
        double scale = pulsed.Sum() / folded.Sum();
        Assert.All(folded.Zip(pulsed), pair => Near(scale * pair.First, pair.Second, 1e-8 * pair.Second));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("dual-annealing")]
    public void Everything_together_is_found_without_start_values_and_can_be_stored(string method)
    {
        string[] instrument =
        [
            "resolution.left_tail = 0.06",
            "resolution.right_tail = 0.09",
            "background.slope = -0.2",
            "spectrum.period = 19",
            "simulation.counts = 2e7",
        ];
        PalsSpectrum spectrum = Exact(Config(TwoLifetimes, instrument));
        PalsConfig open = Config(
            "",
            "sample.components = 2",
            "resolution.left_tail = auto",
            "resolution.right_tail = auto",
            "background.slope = auto",
            "spectrum.period = 19",
            $"fit.method = {method}"
        );
        PalsFit fit = Fitter.Fit(spectrum, open);
        MatchesTruth(fit, 0.05);

        PalsFit stored = FitFile.Parse(FitFile.Write(fit), "fit.json").Fit;
        Assert.Equal((19, fit.Curve[99].Fit), (stored.Model.Period, stored.Curve[99].Fit));
        SameResult(fit, Fitter.Fit(spectrum, stored.Config with { Method = "trf" }), 0.02);
    }

    [Fact]
    public void They_work_in_joint_fits_intervals_and_distributions()
    {
        PalsConfig config = Config(
            TwoLifetimes,
            "resolution.left_tail = 0.06",
            "background.slope = -0.2",
            "spectrum.period = 19"
        );
        PalsFit[] joint = Jointly([.. Bench.Repeats(config, 2).Select(spectrum => (spectrum, config))], ["*Tail*"], 1);
        Assert.Equal(["LeftTail1"], joint[0].Joint.Shared);
        MatchesTruth(joint[1], 4);

        PalsFit fit = FitOwn(config);
        foreach (
            PalsInterval interval in IntervalStudy
                .Create(fit, new IntervalOptions("Profile", Parameters: ["LeftTail1", "BackgroundSlope"]))
                .Run()
        )
        {
            Near(interval.Error, (interval.Upper - interval.Lower) / 2, 0.05 * interval.Error, interval.Name);
        }

        Near(2, new Inversion(fit, null, null).Run("MaxEnt", null).Peaks.Last(peak => peak.Intensity > 0.1).Tau, 0.03);
    }

    [Theory]
    [InlineData("resolution.left_tail = -0.01", "*left_tail is -0.01, and must lie between 0 and*")]
    [InlineData("resolution.right_tail = 44", "*RightTail1 starts at 44*Times are in ns*")]
    [InlineData("spectrum.period = 10", "*period is 1000 channels, shorter than the window 170-2048*")]
    [InlineData("spectrum.period = 38000", "*period is 38000*Times are in ns*")]
    [InlineData(
        "background.slope = 0|background.level =|background.range = 1-9",
        "*not the level of a sloping background*"
    )]
    public void Bad_input_is_refused_with_its_cause(string changes, string message) =>
        Like(
            message,
            Refusal(() => Fitter.Fit(Simulate(Config(TwoLifetimes)), Config(TwoLifetimes, LayerTests.Split(changes))))
        );

    [Theory]
    [InlineData("Background*", "Background")]
    [InlineData("*Tail*", "LeftTail1 RightTail1")]
    [InlineData("*t1", "Weight1 Shift1")]
    public void A_wildcard_asks_for_a_tail_or_a_slope_only_if_it_matches_nothing_else(string pattern, string expected)
    {
        PalsModel model = Model("sample.tau = 1");
        bool[] chosen = ParameterNames.Select(model, [pattern], "-Free");
        Assert.Equal(expected, string.Join(' ', model.Layout.Names.Where((_, i) => chosen[i])));
    }
}
