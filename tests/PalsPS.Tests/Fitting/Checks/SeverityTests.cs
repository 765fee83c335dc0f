using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Fitting.Storage;

namespace PalsPS.Tests;

/// <summary>Only what puts a number of the sample in doubt earns a mark.</summary>
public class SeverityTests(Xunit.Abstractions.ITestOutputHelper output)
{
    [Theory]
    [InlineData("sample.tau.max = 1.9", "sample.tau = 0.3, 1.8", "Serious")]
    [InlineData("resolution.fwhm.max = 0.2495", "resolution.fwhm = 0.24", "Remark")]
    public void A_bound_is_serious_for_the_sample_and_a_remark_for_the_resolution(
        string bound,
        string start,
        string severity
    )
    {
        PalsFit fit = Fitter.Fit(Exact(Config(TwoLifetimes)), Config(TwoLifetimes, bound, start));
        PalsWarning warning = fit.Warnings.Single(one => one.Code == WarningCodes.AtBound);
        Assert.Equal(severity, warning.Severity);
        Like($"*set {bound.Split(' ')[0]}.", warning.Message);
        Assert.Equal(
            severity,
            FitFile.Parse(FitFile.Write(fit), "fit.json").Fit.Warnings.Single(warning.Equals).Severity
        );
    }

    [Fact]
    public void Positronium_forced_to_one_component_is_marked_and_the_number_is_named()
    {
        PalsFit fit = Fitter.Fit(Simulate(Config(TwoLifetimes)), Config("", "sample.components = 1"));
        PalsWarning warning = fit.Warnings.Single(one => one.Code == WarningCodes.PoorFit);
        Assert.True(warning.IsSerious);
        Like("*So MeanLifetime = * may be wrong*", warning.Message);
    }

    [Fact]
    public void A_reversed_spectrum_is_marked()
    {
        PalsSpectrum spectrum = Simulate(Config(TwoLifetimes));
        spectrum = spectrum with { Values = [.. Enumerable.Reverse(spectrum.Values)] };
        Assert.True(spectrum.Warnings.Single(one => one.Code == WarningCodes.Reversed).IsSerious);
    }

    [ReferenceFact]
    public void Prompt_curves_are_marked()
    {
        PalsSpectrum[] prompts = Measured.Read("prompts/co60*", 0.00087);
        Assert.Equal([true, true], prompts.Select(prompt => IsMarked(Fitter.Fit(prompt, Config("")))));
    }

    [ReferenceFact]
    public void At_most_a_quarter_of_the_measured_series_is_marked()
    {
        string[] series = ["repeats", "silicon", "indium", "zirconia", "semiconductors", "kapton"];
        PalsFit[] fits = [.. series.SelectMany(name => SeriesTests.Fit(Measured.Series(name), threads: 2))];
        PalsFit[] marked = Array.FindAll(fits, IsMarked);
        output.WriteLine($"{marked.Length} of {fits.Length} are marked: {string.Join(", ", marked.AsEnumerable())}");
        Assert.InRange(marked.Length, 1, fits.Length / 4);
    }

    internal static bool IsMarked(PalsFit fit) => fit.Warnings.Any(warning => warning.IsSerious);
}
