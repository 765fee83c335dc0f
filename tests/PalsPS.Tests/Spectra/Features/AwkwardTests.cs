using PalsPS.Analysis;
using PalsPS.Fitting;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Storage;
using PalsPS.Spectra;

namespace PalsPS.Tests;

/// <summary>Measured files whose peaks are hard to find, against the answers that the reference data give.</summary>
public class AwkwardTests(Xunit.Abstractions.ITestOutputHelper output)
{
    [ReferenceFact]
    public void A_comb_with_shoulders_and_reflections_gives_its_owners_width()
    {
        double[] delays = [.. Enumerable.Range(0, 21), 25, 30];
        PalsChannelWidth line = DelayLine.Fit(Measured.Read("awkward/comb.TKA"), delays);
        output.WriteLine(line.ToString());
        Near(0.002329, line.ChannelWidth, 0.000003);
    }

    [ReferenceFact]
    public void Noise_beside_a_weak_prompt_is_no_peak()
    {
        PalsChannelWidth line = DelayLine.Fit(Measured.Read("awkward/delays/*"), [4]);
        output.WriteLine(line.ToString());
        Assert.Equal([0, 4, 8, 12], line.Delays);
        Near(0.080, line.ChannelWidth, 0.0015);
    }

    [ReferenceFact]
    public void Two_sparse_runs_have_their_edge_and_are_not_one_run()
    {
        PalsSpectrum sum = SpectrumMerger.Merge(Measured.Read("awkward/sparse-*", 0.003061), align: false, null);
        PalsFit fit = Fitter.Fit(sum, Config(""));
        output.WriteLine($"{fit.Mean}, {fit.Find("Fwhm1")}, {string.Join(' ', Codes(fit))}");
        Near(0.43, fit.Find("Fwhm1").Value, 0.04);
        Near(0.34, fit.MeanLifetime, 0.02);
        Assert.Empty(Codes(fit).Intersect(["ImplausibleTime", "SameRun", "Drift"]));
    }

    [ReferenceFact]
    public void A_run_that_was_saved_twice_warns_when_it_is_merged_or_fitted_together()
    {
        PalsSpectrum[] saves = Measured.Read("awkward/saved-twice-*", 0.003061);
        PalsConfig config = Config("", "sample.components = 2", "resolution.gaussians = 1");
        PalsFit[] fits =
        [
            Fitter.Fit(SpectrumMerger.Merge(saves, align: false, null), config),
            .. SeriesTests.Fit(saves, config),
            .. Jointly([.. saves.Select(save => (save, config))], ["Tau1"], threads: 1),
        ];
        Assert.All(fits, fit =>
            Like(
                "saved-twice-2 holds every count of saved-twice-1*Leave out saved-twice-1.",
                fit.Warnings.Single(warning => warning is { Code: "SameRun", IsSerious: true }).Message
            )
        );
    }

    [ReferenceFact]
    public void No_two_of_the_other_measured_runs_are_one() =>
        Assert.All(["repeats", "silicon", "indium", "semiconductors"], name =>
            Assert.All(SameRun.Among(Measured.Series(name)), Assert.Null)
        );

    [ReferenceFact]
    public void A_shoulder_is_named_and_nobody_is_told_to_extend_the_window()
    {
        PalsSpectrum spectrum = Measured.Read("awkward/shoulder.Spe", 0.0062)[0];
        PalsFit fit = Fitter.Fit(spectrum, Config(""));
        output.WriteLine(string.Join('\n', [fit.Mean, .. fit.Warnings, .. fit.Notes]));
        Like("The decay has a shoulder near channel *, * ns after the peak.*", fit.Warnings[0].Message);
        Assert.InRange((spectrum.Prompt.Shoulder.Value - spectrum.Prompt.Peak) * 0.0062, 1.3, 1.7);
        Assert.DoesNotContain(fit.Warnings, warning => warning.Message.Contains("Extend the window"));
        Assert.Contains(fit.Notes, note =>
            note.StartsWith("The window ends before the shoulder", StringComparison.Ordinal)
        );
        Assert.Contains(
            "Shoulder",
            Codes(Fitter.Fit(spectrum, Config("", "window.first = 4650", "window.last = 6700")))
        );
    }

    [ReferenceTheory]
    [InlineData("")]
    [InlineData("window.first = 60|window.last = 1000|spectrum.zero_channel = 76")]
    [InlineData("window.first = 60|window.last = 1000")]
    [InlineData("spectrum.zero_channel = 76|spectrum.period = 20")]
    public void Of_two_pulses_the_whole_one_is_fitted(string settings)
    {
        PalsFit fit = Fitter.Fit(Measured.Read("awkward/two-pulses.txt", 0.02)[0], SmallSeries.Settings(settings));
        output.WriteLine($"{fit.Mean}, {string.Join(' ', Codes(fit))}");
        Near(0.865, fit.MeanLifetime, 3 * fit.MeanLifetimeTotalError);
        Assert.False(SeverityTests.IsMarked(fit));
    }

    [ReferenceTheory]
    [InlineData("spectrum.zero_channel = 1076")]
    [InlineData("window.first = 1060")]
    [InlineData("spectrum.zero_channel = 76|resolution.time_zero = 20")]
    public void The_users_window_or_zero_channel_outranks_the_choice_of_a_pulse(string settings)
    {
        PalsConfig config = SmallSeries.Settings($"sample.components = 1|resolution.gaussians = 1|{settings}");
        PalsFit fit = Fitter.Fit(Measured.Read("awkward/two-pulses.txt", 0.02)[0], config);
        Assert.InRange(fit.FirstChannel, 1055, 1070);
        Assert.InRange(fit.Spectrum.PeakChannel, 1078, 1085);
        Assert.Equal(fit.Spectrum.PeakChannel, FitFile.Parse(FitFile.Write(fit), "fit.json").Fit.Spectrum.PeakChannel);
        Assert.InRange(Fitter.Fit(fit.Spectrum, Config("", "sample.components = 2")).Spectrum.PeakChannel, 78, 85);
    }

    [ReferenceFact]
    public void Prompt_curves_with_wide_wings_are_no_lifetime_spectra_either() =>
        Assert.All(Measured.Read("prompts/delays/*", 0.00675), prompt =>
            Assert.Contains("NotLifetime", Codes(Fitter.Fit(prompt, Config(""))))
        );
}
