using PalsPS.Common;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.Text;
using PalsPS.Fitting;
using PalsPS.Spectra;

namespace PalsPS.Tests;

/// <summary>What was done to a spectrum is remembered, so that it is neither lost nor done twice.</summary>
public class HistoryTests
{
    private static readonly PalsConfig Bare = Config(
        "",
        "sample.tau = 0.3, 2",
        "spectrum.channel_width = 0.01",
        "fit.method = trf"
    );

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(2, 2)]
    public void A_sum_of_rebinned_runs_knows_that_they_were(int onImport, int inSettings)
    {
        PalsSpectrum[] runs =
        [
            .. Enumerable.Range(1, 2).Select(seed => new ReadOptions(Rebin: onImport).ApplyTo(CountsOnly(seed))),
        ];
        PalsFit fit = Fitter.Fit(SpectrumMerger.Merge(runs, align: false, null), Bare with { Rebin = inSettings });
        Near(2, fit.Find("Tau2").Value, 0.02);
        Assert.Equal((onImport, 0.01), (fit.Config.Rebin, fit.Config.ChannelWidth));
    }

    [Fact]
    public void A_sum_of_reversed_runs_is_not_reversed_again()
    {
        PalsSpectrum backwards = CountRules.Wrap("run", [.. Enumerable.Reverse(CountsOnly(1).Values)], null);
        PalsSpectrum run = new ReadOptions(Reverse: true).ApplyTo(backwards);
        Near(
            2,
            Fitter.Fit(SpectrumMerger.Merge([run, run], false, null), Bare with { Reverse = true }).Find("Tau2").Value,
            0.02
        );
    }

    [Fact]
    public void Runs_of_unknown_width_that_were_rebinned_differently_are_not_summed()
    {
        PalsSpectrum[] runs = [CountsOnly(1), new ReadOptions(Rebin: 2).ApplyTo(CountsOnly(2))];
        Like("*(unknown, rebinned by 2) differs*", Refusal(() => SpectrumMerger.Merge(runs, false, null)));
    }

    [Theory]
    [InlineData(200, 230)]
    [InlineData(230, 200)]
    public void An_aligned_sum_has_no_step_in_its_background(int first, int second)
    {
        PalsSpectrum Run(int zero) => Exact(Config(TwoLifetimes, $"spectrum.zero_channel = {zero}"));

        PalsSpectrum sum = SpectrumMerger.Merge([Run(first), Run(second)], align: true, null);
        Assert.All(sum.Values[..100], count => Near(20, count, 1e-6));
        Assert.Equal((2048 - 30, Run(200).PeakChannel), (sum.Channels, sum.PeakChannel));
    }

    [Theory]
    [InlineData(4095)]
    [InlineData(4096)]
    public void Reversing_and_rebinning_can_come_in_either_order(int channels)
    {
        PalsSpectrum raw = CountRules.Wrap("raw", [.. Enumerable.Range(0, channels).Select(i => (double)i)], null);
        PalsSpectrum inSteps = new ReadOptions(Rebin: 4).ApplyTo(new ReadOptions(Reverse: true).ApplyTo(raw));
        Assert.Equal(new ReadOptions(Rebin: 4, Reverse: true).ApplyTo(raw).Values, inSteps.Values);
        Assert.Equal(0 + 1 + 2 + 3, inSteps.Values[^1]);
    }

    [Fact]
    public void A_control_files_analysis_is_stored_with_its_spectrum()
    {
        PalsSpectrum read = Samples.Read(Samples.Text("palsfit"));
        Assert.Equal(Described(read), Described(Stored(read)));
    }

    [Fact]
    public void A_fault_in_a_stored_analysis_still_names_its_line()
    {
        PalsSpectrum read = Samples.Read(Samples.Text("palsfit").Replace("FGG", "FG", StringComparison.Ordinal));
        Assert.Equal(Refusal(() => Described(read)), Refusal(() => Described(Stored(read))));
    }

    [Fact]
    public void A_sum_says_that_it_leaves_a_control_files_analysis_behind()
    {
        PalsSpectrum read = Samples.Read(Samples.Text("palsfit"));
        PalsSpectrum sum = SpectrumMerger.Merge([read, read], false, null);
        Assert.Equal([WarningCodes.SameRun, WarningCodes.UnusedSetting], sum.Warnings.Select(warning => warning.Code));
    }

    private static PalsSpectrum CountsOnly(int seed) =>
        CountRules.Wrap("run", Simulate(Config(TwoLifetimes), seed).Values, null);

    private static PalsSpectrum Stored(PalsSpectrum spectrum) =>
        Json.Read<SpectrumContent>(Json.Write(SpectrumContent.From(spectrum)), "stored", "spectrum").ToSpectrum();

    private static string Described(PalsSpectrum spectrum) =>
        new ConfigLayers(null, null, null, new Settings(), new Settings()).For(spectrum).ToString();
}
