using System.IO.Compression;
using PalsPS.Fitting;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;
using static System.FormattableString;

namespace PalsPS.Tests;

/// <summary>
/// Files as instruments and people save them. The right answers are in the reference data's list of faults.
/// </summary>
public class SavedFileTests
{
    [ReferenceFact]
    public void Rates_and_normalised_curves_are_marked_and_counts_are_not()
    {
        static bool IsMarked(PalsSpectrum one) =>
            one.Warnings.Any(doubt => doubt is { Code: "NotCounts", IsSerious: true });
        PalsSpectrum counts = Measured.Fault("polymer");
        PalsSpectrum With(IEnumerable<double> values) => counts with { Values = [.. values] };
        double peak = counts.Values.Max();

        Assert.True(IsMarked(Measured.Fault("counts-per-second")));
        Assert.True(IsMarked(With(counts.Values.Select(count => count / peak))));
        Assert.False(IsMarked(With(counts.Values.Zip(counts.Values[1..], (one, next) => (one + next) / 2))));
    }

    [ReferenceFact]
    public void Times_that_are_rounded_to_nearly_a_channel_give_the_width() =>
        Assert.Equal(0.0125, Measured.Read("faults/rounded-times.csv")[0].ChannelWidth);

    [ReferenceFact]
    public void A_width_in_the_header_is_taken() =>
        Assert.Equal(0.025, Measured.Read("faults/width-in-header.txt")[0].ChannelWidth);

    [ReferenceFact]
    public void A_second_column_of_times_is_no_curve()
    {
        PalsSpectrum Curve(int? number) =>
            SpectrumReader.Read(Reference.At("spectra/faults/two-time-columns.txt"), new ReadOptions(Curve: number))[0];
        Like("*3 columns could each be the counts*", Refusal(() => Curve(null)));
        Assert.Equal([0, 2, 1, 1, 0, 1], Curve(3).Values[..6]);
    }

    [ReferenceFact]
    public void Start_times_are_subtracted_from_stop_times()
    {
        var options = new ReadOptions("events", Curve: 5, ChannelWidth: 0.025, StartCurve: 2);
        PalsSpectrum spectrum = SpectrumReader.Read(Reference.At("spectra/faults/start-stop.csv"), options)[0];
        Assert.Equal(4000, spectrum.TotalCounts);
        Near(0.30, Fitter.Fit(spectrum, PalsConfig.Defaults).MeanLifetime, 0.02);
    }

    [Theory]
    [InlineData("t", 1)]
    [InlineData("ch2-ch1 [ps]", 1000)]
    [InlineData("channel2-channel1 (ps)", 1000)]
    public void Times_that_were_rounded_in_print_stay_in_their_channels(string heading, double perNs)
    {
        const double Step = 12.5 / 1024;
        IEnumerable<string> times = Enumerable.Range(0, 5000).Select(k => Invariant($"{k % 500 * Step * perNs:F5}"));
        using var scratch = new Scratch();
        string path = scratch.Write("list.txt", string.Join('\n', times.Prepend(heading)));
        PalsSpectrum spectrum = SpectrumReader.Read(path, new ReadOptions("events", ChannelWidth: Step))[0];
        Assert.Equal(Enumerable.Repeat(10.0, 500), spectrum.Values);
    }

    [Fact]
    public void A_zip_file_is_refused_with_the_advice_to_unpack_it()
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
            archive.CreateEntry("run.dat");
        Like("*zip archive*Unpack it*", Files.Outcome(packed.ToArray(), "runs.zip"));
    }

    [Fact]
    public void A_short_run_of_another_crystal_is_not_the_same_run()
    {
        PalsSpectrum Draw(double counts, double background, int seed) =>
            Simulate(
                Config(
                    SmallSeries.Truth,
                    "sample.tau = 0.2",
                    "simulation.channels = 4000",
                    Invariant($"simulation.counts = {counts}"),
                    Invariant($"background.level = {background}")
                ),
                seed
            );
        PalsSpectrum[] runs = [Draw(2e5, 0.01, seed: 1), Draw(1e7, 12, seed: 2)];
        Assert.All(runs[0].Values.Zip(runs[1].Values), pair => Assert.True(pair.First <= pair.Second));
        Assert.All(SameRun.Among(runs), Assert.Null);
    }
}
