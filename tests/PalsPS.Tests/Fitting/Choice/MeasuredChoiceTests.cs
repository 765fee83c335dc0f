using MathNet.Numerics.Statistics;
using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Fitting.Data;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

/// <summary>The unaided choices, judged on measured spectra.</summary>
public class MeasuredChoiceTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private static readonly Lazy<PalsFit[][]> Rankings = new(() =>
    {
        PalsSpectrum[] spectra = Measured.All;
        return Workers.Map(
            spectra.Length,
            -1,
            i => Fitter.Rank(new FitData(spectra[i], Config("")), 5, all: true, default),
            default
        );
    });

    [ReferenceFact]
    public void No_candidate_fits_much_better_than_the_chosen_one()
    {
        double Lead(PalsFit[] ranking) => ranking[0].ReducedChiSquare - ranking.Min(fit => fit.ReducedChiSquare);
        output.WriteLine($"{Rankings.Value.Length} spectra; the largest lead is {Rankings.Value.Max(Lead):F3}");
        Assert.All(Rankings.Value, ranking => Assert.True(Lead(ranking) < 0.05, $"{ranking[0]}: {Lead(ranking)}"));
    }

    [ReferenceFact]
    public void Every_chosen_Gaussian_is_centred_within_the_window() =>
        Assert.All(Rankings.Value.Select(ranking => ranking[0]), fit =>
        {
            double start = (fit.FirstChannel - fit.ZeroChannel) * fit.Spectrum.ChannelWidth.Value;
            Assert.All(fit.All(Quantity.Shift), shift => Assert.InRange(shift.Value, start, 1));
        });

    [ReferenceFact]
    public void Repeats_of_one_sample_agree_within_three_errors()
    {
        PalsFit[] fits = Chosen("run_");
        double median = fits.Select(fit => fit.MeanLifetime).Median();
        output.WriteLine($"median {median:F4}, scatter {fits.Select(fit => fit.MeanLifetime).StandardDeviation():F4}");
        Assert.Equal(24, fits.Length);
        Assert.All(fits, fit => Near(median, fit.MeanLifetime, 3 * fit.MeanLifetimeError, fit.Name));
    }

    [ReferenceFact]
    public void Silicon_has_its_known_lifetime() =>
        Assert.All(Chosen("Ref_Si"), fit => Near(0.218, fit.MeanLifetime, 0.005, fit.Name));

    [ReferenceFact]
    public void Every_indium_window_ends_with_the_converter() =>
        Assert.Equal(8, Chosen("in-").Count(fit => fit.LastChannel is > 7000 and < 7500));

    [ReferenceFact]
    public void Prompt_curves_get_a_warning_and_a_spike_is_passed_over()
    {
        PalsFit[] fits =
        [
            .. Measured.Read("prompts/co60*", 0.00087).Select(spectrum => Fitter.Fit(spectrum, Config(""))),
        ];
        Assert.All(fits, fit => Assert.Contains("NotLifetime", Codes(fit)));
        Assert.InRange(fits[0].Spectrum.PeakChannel, 4600, 4900);
        Assert.Equal([true, false], fits.Select(fit => Codes(fit).Contains("Spike")));
    }

    [ReferenceFact]
    public void A_calibration_on_silicon_keeps_both_Gaussians_physical()
    {
        PalsConfig config = Config(
            "",
            "sample.tau = 0.218",
            "sample.tau.fit = no",
            "resolution.gaussians = 2",
            "source.tau = 0.382, 2",
            "source.tau.fit = no, yes",
            "source.fraction = 0.1",
            "source.fraction.fit = yes",
            "source.intensity = 0.9, 0.1",
            "source.intensity.fit = yes"
        );
        PalsFit fit = Fitter.Fit(Measured.Read("lt/19_01_23_Si*")[0], config);
        Assert.All(fit.All(Quantity.Fwhm), fwhm => Assert.InRange(fwhm.Value, 0.13, 0.7));
        Assert.DoesNotContain("OutsideWindow", Codes(fit));
    }

    /// <summary>The deviances are those of an independent fit, rounded to whole numbers.</summary>
    [ReferenceTheory]
    [InlineData("series/zirconia/19_*", 4110, 10976, 1290, 1262)]
    [InlineData("beam/1_Pure-AL*", 6410, 8217, 1000, 1109)]
    [InlineData("beam/1_Kapton*", 6412, 5811, 1003, 1026)]
    public void One_beam_has_the_same_tails_for_three_samples(
        string file,
        int first,
        double one,
        double two,
        double tailed
    )
    {
        PalsFit Fit(params string[] resolution) =>
            Fitter.Fit(
                Measured.Read(file, rebin: 4)[0],
                Config(
                    "",
                    ["sample.components = 3", $"window.first = {first}", $"window.last = {first + 857}", .. resolution]
                )
            );
        PalsFit[] fits =
        [
            Fit("resolution.gaussians = 1"),
            Fit("resolution.gaussians = 2"),
            Fit("resolution.left_tail = auto", "resolution.right_tail = auto", "ties.LeftTail1 = RightTail1"),
        ];
        output.WriteLine(
            $"{file}: {string.Join(", ", fits.Select(fit => $"{fit.Statistic:F1}"))}; {fits[2].Find("LeftTail1")}"
        );
        Assert.All(fits.Zip([one, two, tailed]), pair => Assert.InRange(pair.First.Statistic, 0, pair.Second + 0.5));
        Near(0.044, fits[2].Find("LeftTail1").Value, 0.001);
    }

    private static PalsFit[] Chosen(string prefix) =>
        [
            .. Rankings
                .Value.Select(ranking => ranking[0])
                .Where(fit => fit.Name.StartsWith(prefix, StringComparison.Ordinal)),
        ];
}
