using CsCheck;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Fitting;
using PalsPS.Fitting.Storage;
using static System.FormattableString;
using static PalsPS.Tests.ReferenceTests;

namespace PalsPS.Tests;

/// <summary>Samples that scatter more or fewer positrons back into the source than their reference does.</summary>
public class SourceFractionTests(Xunit.Abstractions.ITestOutputHelper output)
{
    /// <summary>The reference data's method gives this beside tungsten, for 12% beside silicon.</summary>
    private const double BesideTungsten = 0.186;

    private const double TungstenMean = 0.156;

    private static readonly string[] Named = [Silicon, "materials.Si* = Si", "materials.W* = W"];
    private static readonly PalsSpectrum Reference = Run("Si", 0);

    [Fact]
    public void Tungsten_gets_its_own_fraction_and_its_absolute_lifetime()
    {
        PalsFit fit = SeriesTests.Fit([Tungsten(1), Reference], Config("", Named))[0];
        Near(BesideTungsten, fit.Find("SourceFraction").Value, 3 * fit.Find("SourceFraction").Error);
        Near(TungstenMean, fit.MeanLifetime, 3 * fit.MeanLifetimeTotalError);
        Assert.InRange(fit.MeanLifetimeTotalError, 0, 0.004);
        Assert.Equal(2, fit.Model.Components);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void Without_its_material_its_error_holds_the_truth_and_one_remark_names_the_remedy()
    {
        PalsFit named = SeriesTests.Fit([Tungsten(1), Reference], Config("", Named))[0];
        PalsFit fit = SeriesTests.Fit([Tungsten(1), Reference], Config("", Silicon))[0];
        Near(TungstenMean, fit.MeanLifetime, 2 * fit.MeanLifetimeTotalError);
        Assert.True(fit.MeanLifetimeTotalError > 1.5 * named.MeanLifetimeTotalError);
        Assert.Equal(("UnknownMaterial", false), (fit.Warnings.Single().Code, fit.Warnings.Single().IsSerious));
    }

    /// <summary>This source follows Z^0.4, where the law expects 0.31 ± 0.05.</summary>
    [Fact]
    public void References_of_two_materials_measure_the_exponent()
    {
        double odds = 0.12 / 0.88 * Math.Pow(74 / 14.0, 0.4);
        PalsSpectrum heavy = Run("W", 3, "sample.tau = 0.105", Invariant($"source.fraction = {odds / (1 + odds)}"));
        PalsFit fit = SeriesTests.Fit([heavy, Reference], Config("", [.. Named, "references.W = 0.105"]))[0];
        PalsParameter exponent = fit.Find("FractionExponent");
        Assert.InRange(exponent.Error, 0.01, 0.025);
        Near(0.4, exponent.Value, 2 * exponent.Error);
    }

    /// <summary>Aluminium is almost as heavy as silicon, so it says next to nothing of the exponent.</summary>
    [Fact]
    public void A_fraction_far_off_the_law_is_not_blamed_on_the_exponent()
    {
        PalsSpectrum light = Run("Al", 3, "sample.tau = 0.16", "source.fraction = 0.17");
        string[] settings = [Silicon, "references.Al = 0.16", "materials.Si = Si", "materials.Al = Al"];
        PalsFit[] fits = SeriesTests.Fit([light, Reference], Config("", settings));
        PalsWarning[] conflicts = [.. fits.SelectMany(fit => fit.Warnings).Where(one => one.Code == "PriorConflict")];
        Assert.NotEmpty(conflicts);
        Assert.All(conflicts, conflict => Like("The counts pull the source fraction*", conflict.Message));
    }

    [Fact]
    public void A_fraction_that_the_user_gives_outranks_the_law()
    {
        PalsFit fit = SeriesTests.Fit([Tungsten(1), Reference], Config("", [.. Named, "source_fractions.W* = 0.19"]))[
            0
        ];
        Assert.Equal((0.19, 0.0), (fit.Find("SourceFraction").Value, fit.Find("SourceFraction").Error));
    }

    [Theory]
    [InlineData("materials.W* = W", "*no material is given for Si*")]
    [InlineData("materials.W* = W|materials.Si = unknown", "*reference Si, so its material must be known*")]
    [InlineData("materials.W* = tungstem|materials.Si = Si", "*'tungstem' is not known*tungsten*")]
    [InlineData("fit.material = Crystal", "*no property 'Crystal'*")]
    public void Bad_materials_are_refused(string settings, string message) =>
        Like(
            message,
            Refusal(() =>
                SeriesTests.Fit([Tungsten(1), Reference], Config("", [Silicon, .. LayerTests.Split(settings)]))
            )
        );

    [Theory]
    [InlineData(0.382, 0.382)]
    [InlineData(0.163, 0.165)]
    public void A_reference_with_the_foils_lifetime_marks_what_rests_on_it_also_after_storing(double tau, double foil)
    {
        string[] source = [Invariant($"source.tau = {foil}, 2"), "source.fraction = 0.15"];
        PalsSpectrum iron = Run("Fe", 2, ["sample.tau = 0.11", .. source]);
        PalsSpectrum blind = Run("ref", 1, [Invariant($"sample.tau = {tau}"), .. source]);
        PalsConfig config = Config("", Invariant($"references.ref = {tau}"));
        static void IsMarked(PalsFit fit) =>
            Assert.Contains(fit.Warnings, one => one is { Code: "PoorReference", IsSerious: true });

        PalsFit together = SeriesTests.Fit([iron, blind], config)[0];
        if (Math.Abs(together.MeanLifetime - 0.11) > 2 * together.MeanLifetimeTotalError)
            IsMarked(together);
        PalsFit alone = SeriesTests.Fit([blind], config)[0];
        Like("*cannot measure it*-SourceFraction*", alone.Warnings.Single(one => one.Code == "PoorReference").Message);

        PalsFit later = Fitter.Fit(iron, CalibrationTests.Calibrated(Stored(alone)));
        IsMarked(later);
        IsMarked(Fitter.Fit(iron, ConfigReader.Parse(Stored(later).Config.ToString(), "pals_used.ini")));
    }

    [Theory]
    [InlineData("0.213")]
    [InlineData("0.223")]
    public void A_reference_that_is_slightly_off_widens_the_errors_and_marks_nothing(string stated)
    {
        const string Many = "simulation.counts = 2e7";
        PalsSpectrum[] spectra = [Sample("metal", 1, Many), Run("Si", 0, Many)];
        PalsFit right = SeriesTests.Fit(spectra, Config("", Silicon, AllLight))[0];
        PalsFit off = SeriesTests.Fit(
            spectra,
            Config("", $"references.Si = {stated}", AllLight, "resolution.gaussians = 1")
        )[0];
        Assert.Contains("PoorReference", Codes(off));
        Assert.False(SeverityTests.IsMarked(off));
        Assert.True(Math.Abs(off.MeanLifetime - Mean) > 3 * right.MeanLifetimeTotalError);
        Near(Mean, off.MeanLifetime, 2 * off.MeanLifetimeTotalError);
    }

    /// <summary>The spectrometer is slightly skewed, so that the choice of its model matters.</summary>
    [Fact]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void A_calibrated_fit_covers_the_truth_as_well_as_the_same_spectrum_inside_the_series()
    {
        string[] skewed = ["resolution.left_tail = 0.03", "resolution.right_tail = 0.04"];
        (PalsFit Inside, PalsFit Calibrated) Both(int seed)
        {
            PalsSpectrum reference = Run("Si", 1000 + seed, skewed);
            PalsSpectrum sample = Tungsten(2000 + seed, skewed);
            PalsFit alone = SeriesTests.Fit([reference], Config("", Silicon, "materials.Si = Si"))[0];
            PalsConfig calibrated = CalibrationTests.Calibrated(Stored(alone), "materials.W* = W");
            return (
                SeriesTests.Fit([sample, reference], Config("", Named))[0],
                SeriesTests.Fit([sample], calibrated)[0]
            );
        }

        int repeats = Coverage.IsFull ? 300 : 24;
        (PalsFit Inside, PalsFit Calibrated)[] pairs = Workers.Map(repeats, -1, Both, default);
        foreach (int errors in new[] { 1, 2 })
        {
            bool Holds(PalsFit fit) => Math.Abs(fit.MeanLifetime - TungstenMean) < errors * fit.MeanLifetimeTotalError;
            double inside = pairs.Count(pair => Holds(pair.Inside)) / (double)repeats;
            double calibrated = pairs.Count(pair => Holds(pair.Calibrated)) / (double)repeats;
            output.WriteLine($"Within {errors} total errors: {inside:F3} inside, {calibrated:F3} calibrated");
            Assert.InRange(calibrated, inside - 0.75 / Math.Sqrt(repeats), 1);
        }

        Assert.Contains(pairs, pair => pair.Calibrated.Rivals.Any(rival => rival.Doubt == "calibration"));
    }

    [Fact]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void With_any_reference_foil_and_material_the_truth_is_within_four_total_errors_or_the_fit_is_marked()
    {
        var cases = Gen.Select(
            Uniform(0.105, 0.4),
            Gen.OneOf(Uniform(0.11, 0.45), Gen.Const(0.382)),
            AnyOf("PE", "Al", "Fe", "GaN", "Mo", "W", "Pb"),
            Uniform(0.11, 0.25),
            Gen.Bool
        );
        int marked = 0;
        int seed = 0;
        int count = Coverage.IsFull ? 300 : 25;
        ForAll(cases, count, one =>
        {
            (double tau, double foil, string material, double sampleTau, bool isNamed) = one;
            string source = Invariant($"source.tau = {foil}, 2");
            string fraction = Invariant($"source.fraction = {MaterialTests.FractionBeside(material, 0.12)}");
            PalsSpectrum[] spectra =
            [
                Run("sample", ++seed, source, fraction, Invariant($"sample.tau = {sampleTau}")),
                Run("ref", ++seed, source, Invariant($"sample.tau = {tau}")),
            ];
            string[] names = isNamed ? [$"materials.sample = {material}", "materials.ref = Si"] : [];
            PalsFit fit = SeriesTests.Fit(spectra, Config("", [Invariant($"references.ref = {tau}"), .. names]))[0];
            if (SeverityTests.IsMarked(fit))
                marked++;
            else
                Near(sampleTau, fit.MeanLifetime, 4 * fit.MeanLifetimeTotalError, one.ToString());
        });
        output.WriteLine($"Marked: {marked} of {count}");

        // In about a third of the cases, the reference's lifetime is within a fifth of a foil's.
        Assert.InRange(marked, 0, count / 2);
    }

    private static PalsFit Stored(PalsFit fit) => FitFile.Parse(FitFile.Write(fit), "fit.json").Fit;

    private static PalsSpectrum Tungsten(int seed, params string[] changes) =>
        Run(
            $"W{seed}",
            seed,
            [
                "sample.tau = 0.11, 0.225",
                "sample.intensity = 0.6, 0.4",
                Invariant($"source.fraction = {BesideTungsten}"),
                .. changes,
            ]
        );
}
