using PalsPS.Analysis;
using PalsPS.Fitting;
using PalsPS.Fitting.Storage;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Tests;

public class ComparisonTests
{
    private static readonly PalsFit Plain = FitOwn(Config(TwoLifetimes));

    [Theory]
    [InlineData(2.99, false)]
    [InlineData(3.01, true)]
    [InlineData(-3.01, true)]
    public void A_value_differs_from_the_tolerance_on(double errors, bool differs)
    {
        PalsParameter tau = Plain.Find("Tau2");
        PalsDifference[] found = Compare(Plain, Changed(("Tau2", tau.Value - errors * tau.Error)));
        Assert.Equal(differs ? 1 : 0, found.Length);
        Assert.All(found, difference => Near(errors, difference.Sigmas, 1e-9));
        Assert.All(found, difference =>
            Like("test: Tau2 is * against *, a difference of *(*) ns, 3.0 errors away", difference.ToString())
        );
    }

    [Fact]
    public void Fixed_values_may_differ_only_by_rounding()
    {
        Assert.Empty(Compare(Plain, Changed(("Weight1", 1 + 1.9e-9))));
        Assert.Equal(
            "test: Weight1 is 1 against 1, and is fixed",
            Compare(Plain, Changed(("Weight1", 1 + 2.1e-9))).Single().ToString()
        );
    }

    [Fact]
    public void For_the_same_counts_the_smaller_error_is_the_yardstick_unless_it_is_a_fixed_values()
    {
        PalsFit vague = Fitter.Fit(Plain.Spectrum, Config(TwoLifetimes, "window.last = 250"));
        PalsFit held = FitOwn(Config(TwoLifetimes, "sample.tau.fit = no"));
        double Yardstick(PalsFit fit, PalsFit other) =>
            FitComparer
                .Compare(fit, FitReference.Of(other), 0)
                .Single(difference => difference.Parameter == "Tau2")
                .Error;
        Assert.All(
            [Yardstick(vague, Plain), Yardstick(Plain, vague), Yardstick(held, Plain), Yardstick(Plain, held)],
            error => Assert.Equal(Plain.Find("Tau2").Error, error)
        );
    }

    [Fact]
    public void A_parameter_that_one_side_lacks_is_a_difference_unless_it_changes_nothing()
    {
        Assert.Empty(Compare(Plain, Changed(("Sigma1", 0), ("BulkTau", 0.4), ("Kappa1", 1))));
        PalsDifference[] extra = Compare(Plain, Changed(("Sigma1", 0.1), ("Shift2", 0), ("Unknown", 0)));
        Assert.Equal(["Sigma1", "Shift2", "Unknown"], extra.Select(difference => difference.Parameter));
        Assert.Equal(
            ("test: Sigma1 is missing from the fit", 0, double.PositiveInfinity),
            (extra[0].ToString(), extra[0].Error, extra[0].Sigmas)
        );

        PalsFit wide = FitOwn(Config(TwoLifetimes, "sample.sigma = 0, 0.1", "sample.sigma.fit = no, yes"));
        PalsDifference lacking = FitComparer
            .Compare(wide, FitReference.Of(Plain), 0)
            .Single(one => one.Reference is null);
        Assert.Equal(
            ("test: Sigma2 is missing from the reference", wide.Find("Sigma2").Error),
            (lacking.ToString(), lacking.Error)
        );
    }

    [Theory]
    [InlineData("spectrum.zero_channel = 210")]
    [InlineData("resolution.time_zero = 0.3|resolution.shift = -0.3")]
    [InlineData(
        "spectrum.zero_channel = 190|resolution.time_zero.fit = yes|resolution.shift = 0.05|resolution.shift.fit = no"
    )]
    public void The_same_position_in_another_convention_agrees(string changes)
    {
        PalsFit other = Fitter.Fit(Plain.Spectrum, Config(TwoLifetimes, LayerTests.Split(changes)));
        Assert.Empty(FitComparer.Compare(other, FitReference.Of(Plain), 0.05));
        Assert.Empty(FitComparer.Compare(Plain, FitReference.Of(other), 0.05));

        FitReference later = FitReference.Of(Plain) with { ZeroChannel = 201 };
        PalsDifference moved = FitComparer.Compare(other, later, 3).Single();
        Near(0.01, moved.Reference.Value - moved.Value.Value, 1e-5);
    }

    /// <summary>
    /// With time zero free, the fixed shift is the anchor. The free one then agrees only relative to it.
    /// </summary>
    [Fact]
    public void A_free_time_zero_is_compared_at_the_gaussian_whose_shift_is_fixed()
    {
        string[] two = ["resolution.fwhm = 0.2, 0.4", "resolution.weight = 0.7, 0.3"];
        PalsSpectrum spectrum = Exact(Config(TwoLifetimes, [.. two, "resolution.shift = 0.03, 0.08"]));
        string[] anchored =
        [
            .. two,
            "resolution.shift = 0, 0.01",
            "resolution.shift.fit = yes, no",
            "resolution.time_zero.fit = yes",
        ];
        PalsFit fit = Fitter.Fit(spectrum, Config(TwoLifetimes, anchored));
        Near(0.07, fit.Find("TimeZero").Value, 1e-5);
        Assert.Empty(FitComparer.Compare(fit, FitReference.TruthOf(fit), 0.05));
    }

    [Fact]
    public void A_reference_can_be_a_stored_fit_or_a_truth_file()
    {
        using var scratch = new Scratch();
        SpectrumWriter.Write(Plain.Spectrum, scratch.At("run.dat"), replace: false);
        PalsFit read = Fitter.Fit(SpectrumReader.Read(scratch.At("run.dat"), ReadOptions.None)[0], Plain.Config);
        Assert.Equal((2, 200), (FitReference.TruthOf(read).Values["Tau2"], FitReference.TruthOf(read).ZeroChannel));
        Assert.Equal(2, FitReference.TruthOf(Plain).Values["Tau2"]);
        Assert.Equal(2, FitReference.Read(scratch.At("run.truth.json")).Values["Tau2"]);
        Assert.Equal(Plain.Statistic, FitReference.Read(scratch.Write("fit.json", FitFile.Write(Plain))).Fit.Statistic);
        Like("run.dat: it has no truth*-Reference.", Refusal(() => FitReference.Of(read.Spectrum)));
    }

    [Fact]
    public void A_degenerate_fit_does_not_pass_for_the_truth()
    {
        PalsFit loose = Fitter.Fit(Plain.Spectrum, Config(TwoLifetimes, "fit.constraints = none"));
        Assert.True(FitComparer.AgreesWithAnything(loose));
        Assert.False(
            FitComparer.AgreesWithAnything(FitOwn(Config(TwoLifetimes)) with { Warnings = [new("PoorFit", "")] })
        );
        Assert.ThrowsAny<Xunit.Sdk.XunitException>(() => MatchesTruth(loose, 4));
    }

    private static FitReference Changed(params (string Name, double Value)[] changes)
    {
        Dictionary<string, double> values = new(FitReference.Of(Plain).Values);
        foreach ((string name, double value) in changes)
            values[name] = value;
        return new FitReference(values, null, null);
    }

    private static PalsDifference[] Compare(PalsFit fit, FitReference reference) =>
        [.. FitComparer.Compare(fit, reference, 3)];
}
