using PalsPS.Analysis.Intervals;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.Text;
using PalsPS.Fitting;
using PalsPS.Fitting.Storage;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

/// <summary>A reference fit as a prior on the resolution and the source term.</summary>
public class CalibrationTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private const string Spectrometer = """
[spectrum]
channel_width = 0.0125
[sample]
tau = 0.218
[source]
fraction = 0.12
tau = 0.382, 2
intensity = 0.96, 0.04
[resolution]
fwhm = 0.2, 0.32
weight = 0.8, 0.2
shift = 0, 0.02
[background]
level = 20
[simulation]
channels = 2048
counts = 5e6
""";

    private static readonly PalsConfig Silicon = Config(
        Spectrometer,
        "sample.tau.fit = no",
        "source.fraction.fit = yes",
        "source.intensity.fit = yes",
        "source.tau.fit = no, yes",
        "resolution.weight.fit = yes",
        "fit.method = trf"
    );

    private static readonly PalsConfig Metal = Config(
        Spectrometer,
        "sample.tau = 0.1, 0.25",
        "sample.intensity = 0.6, 0.4",
        "resolution.time_zero = 0.07"
    );

    private static readonly PalsFit Reference = FitOwn(Silicon);

    /// <summary>
    /// A likelihood fit of two overlapping Gaussians has a bias of the second order. In errors it falls as the root of
    /// the counts, which a fault in the prior would not.
    /// </summary>
    [Theory]
    [InlineData(5e6, 0.25)]
    [InlineData(8e7, 0.25 / 4)]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void Calibrated_errors_cover_the_truth_where_fixed_values_do_not(double counts, double bias)
    {
        (PalsFit Prior, PalsFit Held)[] fits = Workers.Map(
            Coverage.IsFull ? 400 : 80,
            -1,
            seed =>
            {
                PalsFit reference = FitOwn(Silicon with { SimulationCounts = counts }, seed);
                PalsConfig config = Calibrated(reference, "sample.tau = 0.11, 0.27", "fit.method = trf");
                PalsModel held = ModelEditor.Edit(
                    config.Model,
                    Typed(),
                    ["Fwhm*", "Shift*", "Weight*", "Source*"],
                    [],
                    []
                );
                PalsSpectrum sample = Simulate(Metal with { SimulationCounts = counts }, 10_000 + seed);
                return (Fitter.Fit(sample, config), Fitter.Fit(sample, config with { Model = held }));
            },
            default
        );

        output.WriteLine(Coverage.Holds("MeanLifetime", 0.16, [.. fits.Select(pair => pair.Prior)], bias));
        output.WriteLine(Coverage.Holds("Tau2", 0.25, [.. fits.Select(pair => pair.Prior)], bias));
        double heldCoverage =
            fits.Count(pair => Math.Abs(pair.Held.MeanLifetime - 0.16) < pair.Held.MeanLifetimeError)
            / (double)fits.Length;
        output.WriteLine($"held: coverage {heldCoverage:F3}");
        Assert.InRange(heldCoverage, 0, 0.6);
    }

    /// <summary>To the second order, a prior from the reference is the same as fitting both spectra together.</summary>
    [Fact]
    public void Calibrating_a_spectrum_on_its_own_fit_divides_the_spectrometers_errors_by_root_two()
    {
        PalsFit reference = Fitter.Fit(Exact(Silicon), Silicon);
        PalsFit again = Fitter.Fit(
            reference.Spectrum,
            Calibrated(reference, "sample.tau = 0.218", "sample.tau.fit = no", "source.material = reference")
        );
        foreach (string name in new[] { "Fwhm1", "Fwhm2", "Weight2", "SourceTau2", "SourceIntensity2" })
        {
            Near(
                reference.Find(name).Error / Math.Sqrt(2),
                again.Find(name).Error,
                0.01 * again.Find(name).Error,
                name
            );
        }

        Near(0.02, again.Find("Shift2").Value, 1e-5);
        Assert.Equal(
            (0, false, true),
            (again.Find("Shift1").Value, again.Find("Shift1").Free, again.Find("TimeZero").Free)
        );

        // Seven independent values are known beforehand, and so is the law of the source fraction.
        Assert.Equal(again.LastChannel - again.FirstChannel + 1 - again.Unknowns + 8, again.DegreesOfFreedom);
    }

    [Fact]
    public void It_is_stored_with_the_fit_and_works_in_intervals_series_and_choices()
    {
        PalsFit fit = Fitter.Fit(Simulate(Metal), Calibrated(Reference));
        Assert.Equal("2 components, 2 Gaussians, 2 source components, calibrated on test", fit.Model.ToString());
        PalsFit stored = FitFile.Parse(FitFile.Write(fit), "fit.json").Fit;
        SameResult(fit, Fitter.Fit(fit.Spectrum, ConfigReader.Parse(stored.Config.ToString(), "pals_used.ini")), 0.02);

        foreach (string method in new[] { "Profile", "Bootstrap" })
        {
            PalsInterval interval = IntervalStudy
                .Create(stored, new IntervalOptions(method, Samples: 400, Parameters: ["SourceFraction"]))
                .Run()[0];
            Near(interval.Error, (interval.Upper - interval.Lower) / 2, 0.15 * interval.Error, method);
        }

        PalsFit[] series = SeriesTests.Fit(Repeats(Metal, 3), Calibrated(Reference, "sample.components = 2"));
        Assert.Contains("SourceFraction", series[0].Joint.Shared);
        Assert.InRange(
            series[0].Find("SourceFraction").Error,
            0.5 * Reference.Find("SourceFraction").Error,
            fit.Find("SourceFraction").Error
        );
        Assert.All(series, member => Near(0.16, member.MeanLifetime, 4 * member.MeanLifetimeError));
    }

    [Fact]
    public void It_replaces_the_spectrometer_below_it_and_gives_way_to_one_above()
    {
        Settings calibration = Expanded(Reference);
        Settings file = Typed(
            "resolution.fwhm = 0.3",
            "resolution.left_tail = 0.1",
            "source.tau = 1",
            "source.fraction = 0.5",
            "sample.tau = 0.2"
        );
        PalsModel model = ConfigReader.Bind(file.With(calibration)).Model;
        Assert.Equal((2, false, 2, 1), (model.Gaussians, model.HasTails, model.Layout.Sources, model.Components));
        Assert.Null(ConfigReader.Bind(calibration.Reshaped(Typed("resolution.gaussians = 1"))).Model.Calibration);

        PalsModel held = ConfigReader
            .Bind(calibration.With(Typed("source.fraction = 0.2", "source.fraction.fit = no")))
            .Model;
        Assert.DoesNotContain("SourceFraction", held.Calibrated.Names);
        Assert.Contains("Fwhm1", held.Calibrated.Names);

        Settings withoutSource = Expanded(FitOwn(Config(TwoLifetimes)));
        Assert.Equal(0.5, ConfigReader.Bind(file.With(withoutSource)).Model[Quantity.SourceFraction].Value);
    }

    [Fact]
    public void A_doubtful_calibration_is_refused_or_warned_of()
    {
        Like("*failed (NotConverged)*", Refusal(() => Expanded(FitOwn(Silicon with { MaxEvaluations = 1 }))));
        Like(
            "*does not determine *",
            Refusal(() =>
                Expanded(
                    FitOwn(
                        Config(
                            TwoLifetimes,
                            "source.tau = 2",
                            "source.fraction = 0.1",
                            "source.fraction.fit = yes",
                            "sample.tau.fit = no"
                        )
                    )
                )
            )
        );
        Like("*fwhm cannot stand beside a calibration*", Refusal(() => Expanded(Reference, "resolution.fwhm = 0.2")));
        Like("*do not agree*", Refusal(() => Config("", "fit.calibration_parameters = Fwhm1")));

        List<string> remarks = [];
        Calibrations.Expanded(
            Typed("fit.calibration = x"),
            remarks.Add,
            Reference with
            {
                Warnings = [new("PoorFit", "")],
            }
        );
        Like("*rests on a fit with warnings (PoorFit)*", remarks.Single());

        PalsConfig config = Calibrated(Reference, "sample.components = 2");
        Assert.Contains("ChannelWidth", Codes(Fitter.Fit(Simulate(Metal with { ChannelWidth = 0.02 }), config)));
        Assert.Contains(
            "PriorConflict",
            Codes(Fitter.Fit(Simulate(Config(Spectrometer, "resolution.fwhm = 0.22, 0.35")), config))
        );
        Assert.Equal(["UnknownMaterial"], Codes(Fitter.Fit(Simulate(Metal), config with { Rebin = 2 })));
    }

    internal static PalsConfig Calibrated(PalsFit reference, params string[] more) =>
        ConfigReader.Bind(Expanded(reference, more));

    private static Settings Expanded(PalsFit reference, params string[] more) =>
        Calibrations.Expanded(Typed(["fit.calibration = reference", .. more]), _ => { }, reference);
}
