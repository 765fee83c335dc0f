using PalsPS.Analysis.Distributions;
using PalsPS.Analysis.Intervals;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Search;
using PalsPS.Fitting.Storage;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;
using PalsPS.Spectra.Readers;

namespace PalsPS.Tests;

/// <summary>A prompt curve or a reference spectrum as the resolution.</summary>
public class MeasuredCurveTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private const string Start =
        "spectrum.zero_channel = 81|window.first = 40|window.last = 512|sample.tau = 0.25, 1.8|fit.method = trf";

    // No sum of a few Gaussians: a narrow core with unequal tails.
    private static readonly Events Sample = new()
    {
        LeftTail = 0.09,
        RightTail = 0.04,
        Fwhm = 0.18,
        Count = 300_000,
    };

    private static readonly PalsSpectrum Prompt = (Sample with { Taus = [0], Background = 2 }).Draw(-1);

    [Theory]
    [Trait(Coverage.Kind, Coverage.Study)]
    [InlineData(0, 300_000)]
    [InlineData(0, 30_000)]
    [InlineData(0.18, 300_000)]
    [InlineData(0.18, 30_000)]
    public void Spectra_drawn_event_by_event_return_the_truth_within_their_errors(double tau, int counts)
    {
        Events curve = Sample with
        {
            Taus = [tau],
            Count = counts,
            Background = Sample.Background * counts / Sample.Count,
        };
        PalsFit[] fits = Workers.Map(
            Coverage.Repeats,
            -1,
            seed => Fitter.Fit(Sample.Draw(seed), With(curve.Draw(100_000 + seed), tau)),
            default
        );

        foreach (
            (string name, double truth) in new[]
            {
                ("Tau1", 0.3),
                ("Tau2", 2),
                ("Intensity1", 0.7),
                ("MeanLifetime", 0.81),
            }
        )
        {
            output.WriteLine($"tau {tau}, {counts} counts, {Coverage.Holds(name, truth, fits, bias: 0.1)}");
        }

        Assert.InRange(fits.Count(fit => fit.Warnings.Count > 0), 0, 1 + 0.02 * fits.Length);
    }

    [Theory]
    [InlineData(0, 0.001)]
    [InlineData(0, 0.05)]
    [InlineData(0.2, 0.006)]
    [InlineData(0.2, 0.05)]
    public void A_curve_without_noise_gives_the_truth_at_any_channel_width(double tau, double width)
    {
        string[] scale =
        [
            $"spectrum.channel_width = {Numbers.Exact(width)}",
            "window.first =",
            "window.last =",
            "spectrum.zero_channel =",
            $"simulation.channels = {(int)(20 / width)}",
            "resolution.left_tail = 0.05",
        ];
        PalsSpectrum curve = Exact(
            Config(
                TwoLifetimes,
                [
                    .. scale,
                    $"sample.tau = {Numbers.Exact(Math.Max(tau, 1e-5))}",
                    "sample.tau.fit = no",
                    "sample.intensity =",
                    "resolution.shift = 0.3137",
                ]
            )
        );
        MatchesTruthOfSample(
            Fitter.Fit(Exact(Config(TwoLifetimes, scale)), With(curve, tau, "sample.components = 2")),
            0.2
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("spectrum.period = 12|sample.sigma = 0, 0.4|sample.sigma.fit = no, yes")]
    public void Every_derivative_matches_finite_differences(string more)
    {
        var data = new FitData(Sample.Draw(1), With((Sample with { Taus = [0.2] }).Draw(2), 0.2, $"{Start}|{more}"));
        var objective = SpectrumObjective.Of(data.Config.Model, data.Full);
        var problem = new FitProblem([objective], [StartValues.For(data, objective.Space)], new Budget(null, default));
        double[] x = [.. problem.Start.Select((value, k) => value + 0.01 * Math.Sin(k))];
        double[] gradient = new double[x.Length];
        NormalMatrix matrix = problem.CreateMatrix();
        problem.Expand(x, gradient, matrix);

        for (int k = 0; k < x.Length; k++)
        {
            double error = 1 / Math.Sqrt(matrix.Blocks[0][k * x.Length + k]);
            double At(double errors) =>
                problem.Value([.. x.Select((value, j) => j == k ? value + errors * error : value)]);
            Near((At(0.01) - At(-0.01)) / 0.04, gradient[k] * error, 1e-4, $"unknown {k}");
        }
    }

    [Fact]
    public void The_curve_travels_with_the_fit_and_with_its_settings()
    {
        PalsFit fit = Fitter.Fit(Sample.Draw(1), With(Prompt));
        Assert.Equal(
            ["Tau1", "Tau2", "Intensity1", "Intensity2", "TimeZero", "Background"],
            fit.Parameters.Select(parameter => parameter.Name)
        );
        Assert.Equal(("events", 0, 0), (fit.Model.ResolutionCurve, fit.Model.ResolutionTau, fit.Model.Gaussians));
        Assert.Equal(473 - 6, fit.DegreesOfFreedom);

        string json = FitFile.Write(fit);
        PalsFit stored = FitFile.Parse(json, "fit.json").Fit;
        Assert.Equal(fit.Curve.Select(point => point.Fit), stored.Curve.Select(point => point.Fit));
        SameResult(fit, Fitter.Fit(fit.Spectrum, ConfigReader.Parse(fit.Config.ToString(), "pals_used.ini")));
    }

    [Fact]
    public void It_works_in_searches_joint_fits_intervals_distributions_and_simulations()
    {
        PalsFit chosen = Fitter.Fit(Sample.Draw(1), With(Prompt, changes: ""));
        Assert.Equal(2, chosen.Model.Components);
        Near(0.81, chosen.MeanLifetime, 4 * chosen.MeanLifetimeError);

        PalsFit[] joint = Jointly([(Sample.Draw(1), With(Prompt)), (Sample.Draw(2), With(Prompt))], ["Tau2"], 1);
        Assert.Equal(["Tau2"], joint[0].Joint.Shared);
        Assert.Equal(joint[0].State[^3], joint[1].State[^3]);
        Near(
            joint[1].MeanLifetime,
            Fitter.Fit(joint[1].Spectrum, ConfigReader.Parse(joint[1].Config.ToString(), "pals_used.ini")).MeanLifetime,
            1e-5
        );

        PalsFit fit = Fitter.Fit(Sample.Draw(1), With((Sample with { Taus = [0], Count = 5000 }).Draw(3)));
        foreach (string method in new[] { "Profile", "Bootstrap" })
        {
            PalsInterval interval = IntervalStudy
                .Create(fit, new IntervalOptions(method, Samples: 300, Parameters: ["Tau1"]))
                .Run()[0];
            Near(interval.Error, (interval.Upper - interval.Lower) / 2, 0.15 * interval.Error, method);
        }

        Near(2, new Inversion(fit, null, null).Run("MaxEnt", null).Peaks.Last(peak => peak.Intensity > 0.1).Tau, 0.06);
        PalsConfig truth = With(
            Prompt,
            changes: $"{Start}|spectrum.channel_width = 0.025|sample.intensity = 0.6, 0.4|background.level = 5"
        );
        MatchesTruth(Fitter.Fit(Exact(truth), truth), 0.02);
    }

    [Fact]
    public void A_curve_from_other_settings_is_in_conflict_with_the_counts()
    {
        PalsSpectrum wider = (Sample with { Taus = [0], Fwhm = 0.22, Count = 30_000 }).Draw(1);
        Assert.Contains(WarningCodes.PriorConflict, Codes(Fitter.Fit(Sample.Draw(1), With(wider))));
    }

    [Fact]
    public void A_higher_layer_replaces_one_kind_of_resolution_with_the_other()
    {
        Settings curve = ConfigWriter.ToSettings(With(Prompt).Model, "curve");
        Settings gaussians = Typed(
            "resolution.fwhm = 0.2, 0.3",
            "resolution.time_zero.fit = no",
            "ties.Fwhm2 = 2 * Fwhm1"
        );
        PalsModel measured = ConfigReader.Bind(gaussians.With(curve)).Model;
        Assert.Equal((0, 0, true), (measured.Gaussians, measured.Ties.Count, measured[Quantity.TimeZero].Free));
        Assert.Null(ConfigReader.Bind(curve.With(Typed("resolution.fwhm = 0.2"))).Model.ResolutionCurve);
    }

    [Fact]
    public void An_unusable_curve_is_refused_with_its_cause()
    {
        string Refused(PalsSpectrum curve, double tau = 0, string changes = Start) =>
            Refusal(() => Fitter.Fit(Sample.Draw(1), With(curve, tau, changes)));
        Like(
            "*width is 0.025 ns, and that of the measured curve events is 0.02 ns*",
            Refused(Prompt with { ChannelWidth = 0.02 })
        );
        Like(
            "*counts, and at least 1000 are needed*",
            Refused((Sample with { Taus = [0], Count = 500, Background = 0 }).Draw(1))
        );
        Like("*no peak stands out*", Refused((Sample with { Count = 1 }).Draw(1)));
        Like("*curve_tau is 218*Times are in ns*", Refused(Prompt, 218));
        Like("*cannot be a reference*", Refused(Prompt, 0.218));
        Like("*fwhm cannot stand beside a measured curve*", Refused(Prompt, changes: "resolution.fwhm = 0.2"));
        Like("*curve_tau has no curve to apply to*", Refusal(() => Config("", "resolution.curve_tau = 0.2")));
        Like(
            "*do not agree*",
            Refusal(() => Config("", "resolution.curve_counts = 1 5 9 5 1", "resolution.curve_knots = 0 3 2"))
        );
    }

    /// <summary>
    /// The reference values are those of a plain reconvolution, with errors that leave the curve's noise out.
    /// </summary>
    [ReferenceFact]
    public void A_measured_curve_gives_what_a_plain_reconvolution_does()
    {
        PalsSpectrum Read(string name) =>
            SpectrumReader.Read(Reference.At($"spectra/prompts/measured-resolution/{name}"), new(ChannelWidth: 0.005))[
                0
            ];
        PalsFit fit = Fitter.Fit(
            Read("spectrum_5ps.dat"),
            With(Read("irf_5ps.dat"), changes: "window.first = 750|window.last = 5547")
        );
        output.WriteLine(
            $"{string.Join(", ", fit.Parameters)} {fit.ReducedChiSquare} {fit.Model.Layout.Sizes} {fit.Elapsed}"
        );
        Near(0.1625, fit.Find("Tau1").Value, 0.0025);
        Near(0.4561, fit.Find("Tau2").Value, 0.0009);
        Near(0.203, fit.Find("Intensity1").Value, 0.003);
        Near(13.53, fit.Find("Background").Value, 0.03);
        Assert.InRange(fit.Find("Tau1").Error, 0.0025, 0.005);
        Assert.Empty(fit.Warnings);
    }

    /// <summary>The right answers are in the reference data's list of faults.</summary>
    [ReferenceTheory]
    [InlineData("polymer", "prompt-whole", 0, 0.8525)]
    [InlineData("polymer", "reference-163ps", 0.163, 0.8525)]
    [InlineData("echo", "echo-prompt", 0, 0.989)]
    public void A_sound_curve_is_used_whole_with_its_echo(string sample, string curve, double tau, double mean)
    {
        PalsFit fit = Fitter.Fit(Measured.Fault(sample), With(Measured.Fault(curve), tau, "fit.method = auto"));
        Near(mean, fit.MeanLifetime, 2 * fit.MeanLifetimeTotalError);

        // Half a percent of the mean lifetime is the doubt about prompt events.
        Assert.InRange(fit.MeanLifetimeTotalError, 0, 0.006 * mean);
        Assert.False(SeverityTests.IsMarked(fit));
    }

    [ReferenceFact]
    public void A_curve_that_is_cut_off_is_refused_and_one_with_a_wrong_lifetime_is_marked()
    {
        static PalsFit Fit(string curve, double tau) =>
            Fitter.Fit(Measured.Fault("polymer"), With(Measured.Fault(curve), tau, "fit.method = auto"));

        Like("*cut off*", Refusal(() => Fit("prompt-cut", 0)));
        Assert.Contains(Fit("reference-163ps", 0.183).Warnings, one =>
            one is { Code: "PoorReference", IsSerious: true }
        );
    }

    internal static PalsConfig With(PalsSpectrum curve, double tau = 0, string changes = Start)
    {
        Settings settings = Typed([.. LayerTests.Split(changes), $"resolution.curve_tau = {Numbers.Exact(tau)}"]);
        settings.Set(new Setting(CurveKeys.File, curve.Name, "-Resolution") { Spectrum = curve });
        return ConfigReader.Bind(settings);
    }

    private static void MatchesTruthOfSample(PalsFit fit, double errors)
    {
        foreach (PalsParameter parameter in fit.All(Quantity.Tau).Concat(fit.All(Quantity.Intensity)))
        {
            Assert.InRange(parameter.Error, 0, 0.01);
            Near(fit.Spectrum.Truth[parameter.Name], parameter.Value, errors * parameter.Error, parameter.Name);
        }
    }
}
