using CsCheck;
using PalsPS.Analysis;
using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Joint;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

/// <summary>Spectra that differ from their series, and series with bad files in them.</summary>
public class OddSpectrumTests
{
    private const string Silicon = """
        [spectrum]
        channel_width = 0.01
        [sample]
        tau = 0.218
        [resolution]
        fwhm = 0.22
        [background]
        level = 10
        [simulation]
        channels = 2048
        """;

    private const string Vacancies = "sample.tau = 0.21, 0.29|sample.intensity = 0.88, 0.12";

    [Fact]
    public void A_weak_second_component_in_four_of_thirty_is_not_taken_for_a_drift()
    {
        PalsFit[] fits = SeriesTests.Fit(
            Spectra(Silicon, [.. Enumerable.Repeat(Vacancies, 4), .. new string[26]]),
            threads: 2
        );
        Assert.All(fits[..4], fit =>
            Like("*run0, run1*need 2 components*", fit.Warnings.Single(w => w.Code == "MissingComponent").Message)
        );
        Assert.All(fits[..4], fit => Near(0.2196, fit.MeanLifetime, 3 * fit.MeanLifetimeError));
        Assert.All(fits[4..], fit => Assert.Empty(fit.Warnings));
    }

    /// <summary>Vacancies anneal out in two steps of twelve, while voids form and go again.</summary>
    [Fact]
    public void The_recovery_stage_of_an_annealing_series_stays_in_it()
    {
        const string Damaged = "sample.tau = 0.15, 0.27|sample.intensity = 0.4, 0.6|simulation.counts = 4e6";
        const string Voids = "sample.tau = 0.15, 0.27, 0.6|sample.intensity = 0.45, 0.35, 0.2|simulation.counts = 4e6";
        string[] changes = [.. Enumerable.Range(0, 12).Select(b => b is 6 or 7 ? Voids : Damaged)];
        PalsFit[] fits = SeriesTests.Fit(Spectra(Silicon, changes), threads: 2);
        Assert.All(fits, fit => Assert.Equal((12, "Fwhm1"), (fit.Joint.Spectra, fit.Joint.Shared[^1])));
        Assert.Equal(
            changes.Select(change => change == Voids ? 3 : 2),
            fits.Select(fit => fit.Model.Layout.Components)
        );
        Assert.All(fits[6..8], fit => Near(0.282, fit.MeanLifetime, 3 * fit.MeanLifetimeError));
        Assert.DoesNotContain("Outlier", fits.SelectMany(Codes));
    }

    [Fact]
    public void A_spectrum_with_one_more_component_keeps_the_lifetime_that_all_share()
    {
        const string Odd = "sample.tau = 0.16, 0.38, 2|sample.intensity = 0.55, 0.4, 0.05";
        PalsConfig config = Config("", "sample.components = 2", "fit.shared = Tau2");
        PalsFit[] fits = SeriesTests.Fit(Spectra(SeriesTests.Spectrometer, [Odd, .. new string[5]]), config);
        Near(0.38, fits.Select(fit => fit.Find("Tau2").Value).Distinct().Single(), 3 * fits[0].Find("Tau2").Error);
        Near(2, fits[0].Find("Tau3").Value, 3 * fits[0].Find("Tau3").Error);
        Assert.Equal(("MissingComponent", false), (Codes(fits[0]).Single(), SeverityTests.IsMarked(fits[0])));
    }

    [Fact]
    public void A_weak_component_in_a_third_of_the_spectra_gives_those_their_mean_lifetime()
    {
        string[] changes = [.. Enumerable.Repeat(Vacancies, 4), .. new string[8]];
        PalsFit[] fits = SeriesTests.Fit(Spectra(Silicon, changes), threads: 2);
        Assert.All(fits[..4], fit => Near(0.2196, fit.MeanLifetime, 3 * fit.MeanLifetimeError));
        Assert.All(fits[4..], fit => Near(0.218, fit.MeanLifetime, 3 * fit.MeanLifetimeError));
    }

    [Fact]
    public void One_width_that_is_a_little_off_is_that_spectrums_own()
    {
        PalsFit[] fits = SeriesTests.Fit(Spectra(Silicon, ["resolution.fwhm = 0.228", .. new string[5]]));
        Like("run0 differs*0.228 ns wide, and the others' 0.220 ns*", fits[0].Warnings.Single().Message);
        Assert.Equal((6, 0), (fits[0].Joint.Spectra, fits[0].Joint.Shared.Count));
        Assert.All(fits[1..], fit => Assert.Equal((0, "Fwhm1"), (fit.Warnings.Count, fit.Joint.Shared.Single())));
    }

    [Fact]
    public void A_drift_is_reported_with_its_narrowest_and_its_widest_width()
    {
        double[] widths = [0.22, 0.21, 0.23, 0.215, 0.225];
        PalsFit[] fits = SeriesTests.Fit(
            Spectra(Silicon, [.. widths.Select(one => $"resolution.fwhm = {Numbers.Exact(one)}")])
        );
        string Width(int b) => Numbers.WithError(fits[b].Find("Fwhm1").Value, fits[b].Find("Fwhm1").Error);

        Assert.All(widths.Zip(fits), pair => Near(pair.First, pair.Second.Find("Fwhm1").Value, 0.002));
        Assert.All(fits, fit => Like($"*Fwhm1 runs from {Width(1)} to {Width(2)} ns*", fit.Warnings.Single().Message));
    }

    /// <summary>
    /// No model has a background that bends, so the second half of the window disagrees with the first.
    /// </summary>
    [Fact]
    public void A_series_whose_window_matters_says_so_in_each_spectrum()
    {
        PalsSpectrum Bent(PalsSpectrum spectrum) =>
            spectrum with
            {
                Values = [.. spectrum.Values.Select((count, i) => count + Math.Max(0, i - 1100) / 20)],
            };

        PalsSpectrum[] spectra = Spectra(
            Silicon,
            [.. Enumerable.Repeat("sample.tau = 0.218, 4|sample.intensity = 0.8, 0.2", 3)]
        );
        PalsConfig config = Config("", "sample.components = 2", "window.first = 150", "window.last = 2000");
        Assert.All(SeriesTests.Fit([.. spectra.Select(Bent)], config), fit =>
            Like("*the window 150-1*gives*", fit.Warnings.Single(warning => warning.Code == "ModelDependent").Message)
        );
        Assert.All(SeriesTests.Fit(spectra, config), fit => Assert.DoesNotContain("ModelDependent", Codes(fit)));
    }

    [Fact]
    public void Three_of_five_spectra_may_each_differ_in_their_own_way()
    {
        string[] changes =
        [
            "resolution.left_tail = 0.12",
            "resolution.fwhm = 0.33",
            "sample.tau = 0.16, 0.38, 2|sample.intensity = 0.5, 0.3, 0.2",
            null,
            null,
        ];
        PalsFit[] fits = SeriesTests.Fit(Spectra(SeriesTests.Spectrometer, changes));
        Assert.All(fits[..3], fit => Assert.NotEmpty(fit.Warnings));
        foreach ((PalsFit fit, double mean) in fits.Zip([0.248, 0.248, 0.594, 0.248, 0.248]))
            Near(mean, fit.MeanLifetime, 4 * fit.MeanLifetimeTotalError, fit.Name);
    }

    [Fact]
    public void Two_gaussians_stay_physical_beside_a_tie_on_the_sample()
    {
        const string Polymer = """
            [spectrum]
            channel_width = 0.025
            [sample]
            intensity = 0.1, 0.6, 0.3
            [resolution]
            fwhm = 0.25, 0.35
            weight = 0.8, 0.2
            shift = 0, 0.02
            [background]
            level = 40
            [simulation]
            counts = 3e6
            """;
        PalsSpectrum Draw(int b) =>
            Simulate(Config(Polymer, $"sample.tau = 0.125, 0.4, {Numbers.Exact(1.8 + b / 10.0)}"), 500 + b);

        PalsConfig config = Config(
            "",
            "sample.components = 3",
            "resolution.gaussians = 2",
            "ties.Intensity1 = Intensity3 / 3"
        );
        PalsFit[] fits = SeriesTests.Fit([.. Enumerable.Range(1, 8).Select(Draw)], config);
        Assert.All(fits, fit => Near(0.125, fit.Find("Tau1").Value, 3.5 * fit.Find("Tau1").Error));
        Assert.All(fits[0].All(Quantity.Fwhm), fwhm => Assert.InRange(fwhm.Min, 0.1, 0.2));
    }

    [Theory]
    [InlineData("sample.model = trapping|fit.shared = BulkTau, DefectTau1")]
    [InlineData("fit.shared = Tau2")]
    public void A_trapping_series_with_shared_lifetimes_and_an_unknown_resolution_returns_its_truth(string settings)
    {
        double[] rates = [0.5, 1, 2, 4, 8, 16];
        string Piece(double rate) =>
            "sample.tau =|sample.intensity =|sample.model = trapping|sample.bulk_tau = 0.11|sample.defect_tau = 0.22|"
            + $"simulation.counts = 5e6|sample.kappa = {Numbers.Exact(rate)}";

        PalsFit[] fits = SeriesTests.Fit(
            Spectra(SeriesTests.Spectrometer, Array.ConvertAll(rates, Piece)),
            Config("", LayerTests.Split(settings))
        );
        Assert.True(fits[0].Model.HasTails);
        Assert.Single(fits.DistinctBy(fit => fit.Find("Tau2").Value));
        foreach ((PalsFit fit, double rate) in fits.Zip(rates))
        {
            IEnumerable<(PalsEstimate, double)> results = Trapping
                .From(fit, null, null)
                .Parameters.Zip([0.11, 0.22, rate]);
            foreach ((PalsEstimate found, double truth) in results)
                Near(truth, found.Value, Math.Min(4 * found.Error, 0.1 * truth), found.Name);
        }
    }

    [Fact]
    public void A_window_before_the_peak_is_refused_with_the_peaks_place()
    {
        PalsSpectrum late = Simulate(Config(Silicon, "spectrum.zero_channel = 1500"));
        Like(
            "*no counts in the window 100-300*at channel 15*",
            Refusal(() => Fitter.Fit(late, Config("", "window.first = 100", "window.last = 300")))
        );
    }

    [Fact]
    public void Good_spectra_are_fitted_whatever_else_is_in_their_series()
    {
        string[] settings =
        [
            "window.first = 180|window.last = 900",
            "background.range = 1500-2000",
            "window.mode = fraction",
            "sample.components = 2",
            "resolution.gaussians = 2",
            "fit.objective = chi2",
            "references.good0 = 0.218",
            "window.exclude = 400-420",
            "spectrum.rebin = 1|fit.shared = Tau1",
        ];
        var cases = Gen.Select(Gen.Int[0, 7].Array[1, 3], AnyOf(settings).Array[0, 3], Gen.Int[1, 1000]);
        ForAll(cases, Coverage.IsFull ? 1000 : 40, one =>
        {
            (int[] kinds, string[] chosen, int seed) = one;
            if (chosen.Contains(settings[0]))
                chosen = [.. chosen.Except([settings[2]])];
            PalsConfig config = Config("", [.. chosen.SelectMany(LayerTests.Split)]);
            PalsSpectrum[] good =
            [
                .. Enumerable.Range(0, 3).Select(b => new Simulator(Config(Silicon)).Draw($"good{b}", seed, b)),
            ];
            PalsSpectrum[] spectra = [.. good, .. kinds.Select((kind, b) => Bad(kind, seed + b))];
            Outcome[] outcomes = new ExperimentFitter(new JointWork(2, default), 3).Fit([
                .. spectra.Select(spectrum => (spectrum, config)),
            ]);

            string what = $"kinds {string.Join(' ', kinds)}, seed {seed}, {string.Join('|', chosen)}";
            Assert.All(outcomes, outcome =>
                Assert.True(outcome.Fault?.Code != "InternalError", $"{what}: {outcome.Fault}")
            );
            Assert.All(outcomes[..3], outcome => Assert.True(outcome.Fits.Length == 1, $"{what}: {outcome.Fault}"));
            foreach (PalsFit fit in outcomes[..3].Select(outcome => outcome.Fits[0]))
                Assert.True(
                    fit.Warnings.Count > 0 || Math.Abs(fit.MeanLifetime - 0.218) <= 5 * fit.MeanLifetimeError,
                    $"{what}: {fit.Mean}"
                );
        });
    }

    private static PalsSpectrum Bad(int kind, int seed)
    {
        double[] Counts(params string[] changes) => Simulate(Config(Silicon, changes), seed).Values;

        double[] counts = kind switch
        {
            0 => Counts("simulation.counts = 1"),
            1 => Counts("sample.tau = 0.001", "sample.tau.fit = no"),
            2 => Counts()[..(215 + seed % 100)],
            3 => Counts()[..150],
            4 => Counts("spectrum.zero_channel = 1200"),
            5 => [.. Enumerable.Reverse(Counts())],
            6 => Counts("simulation.counts = 300", "background.level = 0.01"),
            _ => new double[2048],
        };
        return new PalsSpectrum($"bad{kind}", "simulated", counts) { ChannelWidth = 0.01 };
    }

    /// <summary>One spectrum for each set of changes; null stands for none.</summary>
    private static PalsSpectrum[] Spectra(string ini, string[] changes) =>
        [
            .. changes.Select(
                (change, b) =>
                    new Simulator(Config(ini, change is null ? [] : LayerTests.Split(change))).Draw($"run{b}", 1, b)
            ),
        ];

    /// <summary>Of three Gaussians, a minor one's width can stand in for the shortest lifetime.</summary>
    [ReferenceFact]
    public void A_minor_gaussian_in_a_trapping_series_is_not_taken_for_a_drift()
    {
        PalsConfig trapping = Config(
            "[sample]\nmodel = trapping\nbulk_tau = 0.196\ndefect_tau = 0.27\ntau = 1.4",
            "sample.bulk_tau.fit = no",
            "sample.defect_tau.fit = no"
        );
        PalsFit[] fits = SeriesTests.Fit(Measured.Series("indium"), trapping, threads: 2);
        Assert.DoesNotContain("InstrumentDrift", fits.SelectMany(Codes));
        Assert.All(fits, fit => Assert.Contains("Fwhm1", fit.Joint.Shared));
    }
}
