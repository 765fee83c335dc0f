using CsCheck;
using PalsPS.Analysis.Budgets;
using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Fitting.Storage;

namespace PalsPS.Tests;

/// <summary>Each share of an error budget against the fit that a user would make to check it.</summary>
public class RefitTests
{
    private const string Given = """
        [spectrum]
        zero_channel = 200
        [window]
        first = 170
        last = 2000
        [sample]
        tau = 0.15, 0.6
        [source]
        tau = 0.382
        [resolution]
        fwhm = 0.25
        """;

    private static readonly string[] Compared = ["Tau1", "Tau2", "Intensity1", "Fwhm1", "Background", "MeanLifetime"];

    [Fact]
    public void The_window_and_each_input_move_a_result_as_a_refit_does()
    {
        var cases = Gen.Select(AnyOf(1, 3), Gen.Bool, Uniform(0.12, 0.2), Uniform(0.05, 0.2), Gen.Int[1, 1000]);
        ForAll(cases, 8, one =>
        {
            (int count, bool isStored, double tau, double fraction, int seed) = one;
            PalsSpectrum[] spectra = Spectra(count, tau, fraction, seed);
            PalsFit[] Fit(params string[] changes)
            {
                PalsConfig config = Config(Given, [Is("source.fraction", fraction), .. changes]);
                return count == 1 ? [Fitter.Fit(spectra[0], config)] : SeriesTests.Fit(spectra, config);
            }

            PalsFit[] fits = Fit();
            PalsFit fit = isStored ? Refits.Reunited([.. fits.Select(Stored)])[0] : fits[0];
            void Check(string input, double error, string key, double value)
            {
                PalsFit[] refits = [Fit(Is(key, value - error))[0], Fit(Is(key, value + error))[0]];
                Agrees(Budget(fit, (input, error)), row => row.Inputs, refits);
            }

            Check("ChannelWidth", 1e-4, "spectrum.channel_width", 0.01);
            Check("SourceFraction", 0.02, "source.fraction", fraction);
            Check("SourceTau1", 0.01, "source.tau", 0.382);

            // The spectra have their edges and peaks in the same channels, so one window serves them all.
            string late = Is("window.first", (int)spectra[0].Prompt.Edge + 1);
            string early = Is("window.last", (spectra[0].PeakChannel + 2000) / 2);
            Agrees(Budget(fit), row => row.Window, [Fit(late)[0], Fit(early)[0]]);
        });
    }

    /// <summary>With a held lifetime and a held resolution, a slope is the only other model.</summary>
    [Fact]
    public void Another_model_moves_a_result_as_a_refit_does() =>
        ForAll(Gen.Select(Uniform(-1, 1), Gen.Int[1, 1000]), 6, one =>
        {
            string[] truth = [Is("background.slope", one.Item1), "background.level = 100"];
            PalsSpectrum spectrum = Simulate(Config(TwoLifetimes, truth), one.Item2);
            string[] held = ["resolution.fwhm.fit = no", "sample.tau.fit = no, yes"];
            PalsFit sloping = Fitter.Fit(spectrum, Config(TwoLifetimes, [.. held, "background.slope.fit = yes"]));
            Agrees(Budget(Fitter.Fit(spectrum, Config(TwoLifetimes, held))), row => row.Model, [sloping]);
        });

    [Fact]
    public void A_calibrated_fraction_is_held_at_its_other_values()
    {
        PalsFit[] series = SeriesTests.Fit(ReferenceTests.Spectra(), Config("", ReferenceTests.Silicon));
        PalsSpectrum later = series[^1].Spectrum;
        PalsConfig calibrated = CalibrationTests.Calibrated(series[^1], "sample.components = 2");
        PalsFit fit = Fitter.Fit(later, calibrated);
        PalsFit HeldAt(double by) =>
            Fitter.Fit(
                later,
                calibrated with
                {
                    SourceFractions = [new("*", fit.Find("SourceFraction").Value + by, 0, "")],
                }
            );

        Agrees(Budget(fit, ("SourceFraction", 0.02)), row => row.Inputs, [HeldAt(-0.02), HeldAt(0.02)]);
    }

    [Fact]
    public void A_references_lifetime_stays_while_the_channels_stretch()
    {
        PalsFit[] Fit(double width) =>
            SeriesTests.Fit(
                ReferenceTests.Spectra(),
                Config("", "references.Si* = 0.218, 0.001", Is("spectrum.channel_width", width))
            );

        PalsFit[] refits = [Fit(0.0124)[^1], Fit(0.0126)[^1]];
        Agrees(Budget(Fit(0.0125)[^1], ("ChannelWidth", 1e-4)), row => row.Inputs, refits);
    }

    [Theory]
    [InlineData("0.4, 0.2|0.3, 0.7|0.03, 0|0", 1)]
    [InlineData("0.2, 0.4|0.7, 0.3|0, 0.03|0", 2)]
    [InlineData("0.4, 0.2|0.3, 0.7|-0.47, -0.5|0.5", 1)]
    public void A_Gaussians_budget_depends_neither_on_its_number_nor_on_time_zero(string lists, int wide)
    {
        string[] keys = ["fwhm", "weight", "shift", "time_zero"];
        PalsConfig config = Config(
            TwoLifetimes,
            [.. keys.Zip(lists.Split('|'), (key, list) => $"resolution.{key} = {list}")]
        );
        PalsSensitivity[] budget = Budget(Fitter.Fit(Exact(config), config));
        Assert.Contains(budget, row => row.Name == $"Fwhm{wide}" && Math.Abs(row.Value - 0.4) < 1e-4);
        Assert.All(budget, row => Near(0, row.Model, 0.1 * row.Error, row.Name));
    }

    [Fact]
    public void A_stored_member_knows_when_it_needs_the_rest_of_its_series()
    {
        PalsFit[] fits = SeriesTests.Fit(Spectra(3, 0.15, 0.1, seed: 1), Config(Given, "source.fraction = 0.1"));
        PalsFit[] stored = [.. fits.Select(Stored)];
        static bool Lacks(PalsFit fit, string input) => new Sensitivity(fit, new Refits(default)).LacksSeries([input]);

        Assert.True(Lacks(Refits.Reunited([stored[0], stored[1], stored[0]])[0], "SourceFraction"));
        Assert.True(Lacks(stored[0], "ChannelWidth"));
        Assert.False(Lacks(stored[0], "Fwhm1"));
        Assert.False(Lacks(Refits.Reunited(stored)[0], "SourceFraction"));
        Assert.False(Lacks(fits[0], "SourceFraction"));
    }

    private static string Is(string key, double value) => $"{key} = {Numbers.Exact(value)}";

    private static PalsFit Stored(PalsFit fit) => FitFile.Parse(FitFile.Write(fit), "fit.json").Fit;

    private static PalsSensitivity[] Budget(PalsFit fit, params (string, double)[] inputs) =>
        new Sensitivity(fit, new Refits(default)).Run(inputs);

    /// <summary>Without noise, and with a slight tail that the fits lack, so that the window matters.</summary>
    private static PalsSpectrum[] Spectra(int count, double tau, double fraction, int seed)
    {
        string[] truth =
        [
            $"sample.tau = {Numbers.Exact(tau)}, 0.6",
            "source.tau = 0.382",
            Is("source.fraction", fraction),
            Is("resolution.left_tail", 0.03 + seed / 1e5),
        ];
        PalsSpectrum Drawn(int b) =>
            Exact(Config(TwoLifetimes, [.. truth, Is("simulation.counts", 1e6 * (b + 1))])) with
            {
                Name = $"run{b}",
            };

        return [.. Enumerable.Range(0, count).Select(Drawn)];
    }

    private static void Agrees(PalsSensitivity[] budget, Func<PalsSensitivity, double> share, PalsFit[] refits)
    {
        PalsSensitivity[] rows = Array.FindAll(budget, row => Compared.Contains(row.Name));
        Assert.Contains(rows, row => share(row) > 0.1 * row.Error);
        foreach (PalsSensitivity row in rows)
        {
            double shift = refits.Max(refit => Math.Abs((refit.Find(row.Name) ?? refit.Mean).Value - row.Value));
            Near(shift, share(row), 0.02 * row.Error + 0.005 * shift, row.Name);
        }
    }
}
