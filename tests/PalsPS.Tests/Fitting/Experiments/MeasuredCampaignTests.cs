using System.Globalization;
using PalsPS.Common;

namespace PalsPS.Tests;

/// <summary>The measured campaigns against the reference data's values, and the steadiness of a choice.</summary>
public class MeasuredCampaignTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private static readonly string[] Crystals = ["GaN", "GaP", "InAs", "InP", "MgO", "Si", "ZnO"];

    /// <summary>In ps, in the order of the crystals.</summary>
    private static readonly Dictionary<string, int[]> Published = new()
    {
        ["December"] = [155, 232, 257, 241, 203, 217, 185],
        ["February"] = [195, 236, 263, 254, 199, 248, 199],
    };

    [ReferenceTheory]
    [InlineData("fit.material = Crystal")]
    [InlineData("fit.series = yes")]
    public void Three_months_of_irradiated_crystals_are_fitted_with_one_source(string grouping)
    {
        static string MonthOf(PalsSpectrum one) => Path.GetFileName(Path.GetDirectoryName(one.Path));
        static string CrystalOf(PalsSpectrum one) => one.Name.Split('_')[0].Replace("Ref", "Si");
        static PalsSpectrum Labelled(PalsSpectrum one) =>
            one with
            {
                Properties = new Dictionary<string, string> { ["Month"] = MonthOf(one), ["Crystal"] = CrystalOf(one) },
            };

        string[] sorting = ["fit.setup = Month", grouping];
        PalsSpectrum[] spectra = Array.ConvertAll(Measured.Campaign("irradiated"), Labelled);
        PalsFit[] fits = SeriesTests.Fit(spectra, Config("", ["references.Ref_* = 0.218", .. sorting]), threads: 2);

        Assert.All(fits, fit => Assert.Equal(32, fit.Joint.Spectra));
        Assert.Single(fits.DistinctBy(fit => fit.Find("BaseFraction").Value));
        Assert.InRange(fits.Count(SeverityTests.IsMarked), 0, fits.Length / 4);
        foreach (PalsFit fit in fits.Where(fit => !fit.IsReference && Published.ContainsKey(MonthOf(fit.Spectrum))))
        {
            int expected = Published[MonthOf(fit.Spectrum)][Array.IndexOf(Crystals, CrystalOf(fit.Spectrum))];
            Near(expected, 1000 * fit.MeanPositronLifetime, 12, fit.Name);
        }

        // Without its positronium from surfaces, this crystal has hardly changed since February.
        PalsFit last = fits.Single(fit => (MonthOf(fit.Spectrum), CrystalOf(fit.Spectrum)) == ("June", "InAs"));
        Near(272, 1000 * last.MeanPositronLifetime, 5);
        Assert.True(last.MeanLifetime > last.MeanPositronLifetime + 0.01);
    }

    [ReferenceTheory]
    [InlineData("fit.series = yes")]
    [InlineData("sample.components = 2")]
    public void A_months_references_are_not_marked_whether_or_not_the_components_are_given(string setting)
    {
        PalsSpectrum[] spectra = Measured.Campaign("irradiated/February");
        PalsFit[] fits = SeriesTests.Fit(spectra, Config("", "references.Ref_* = 0.218", setting), threads: 2);
        Assert.DoesNotContain(fits.SelectMany(fit => fit.Warnings), one =>
            one is { Code: "PoorReference", IsSerious: true }
        );
        Assert.Contains("PoorReference", Codes(fits.Single(fit => fit.Name.EndsWith("_15", StringComparison.Ordinal))));
    }

    [ReferenceFact]
    public void A_beam_scan_keeps_every_energy_and_gives_the_bulk_one_lifetime()
    {
        PalsFit[] fits = SeriesTests.Fit(Measured.Campaign("zirconia-scan"), threads: 2);
        Assert.All(fits, fit => Assert.Equal(fits.Length, fit.Joint.Spectra));

        static double EnergyOf(PalsFit fit) =>
            double.Parse(
                fit.Name.Split('_').Single(part => part.EndsWith("keV", StringComparison.Ordinal))[..^3],
                CultureInfo.InvariantCulture
            );
        PalsFit[] bulk = Array.FindAll(fits, fit => EnergyOf(fit) >= 4);
        double[] means = Array.ConvertAll(bulk, fit => fit.MeanLifetime);
        output.WriteLine($"{bulk.Length} energies: {means.Min():F4} to {means.Max():F4}");
        Assert.InRange(means.Max() - means.Min(), 0, 0.004);
        Assert.All(bulk, fit =>
            Near(Math.Clamp(fit.MeanLifetime, 0.1857, 0.1888), fit.MeanLifetime, 2 * fit.MeanLifetimeTotalError)
        );
    }

    /// <summary>A quick run takes one third of each set, and the full study both halves and all thirds.</summary>
    [ReferenceTheory]
    [Trait(Coverage.Kind, Coverage.Study)]
    [InlineData("repeats")]
    [InlineData("silicon")]
    [InlineData("indium")]
    [InlineData("zirconia")]
    [InlineData("semiconductors")]
    [InlineData("kapton")]
    [InlineData("zirconia-scan")]
    public void Rounding_the_order_and_the_threads_do_not_move_the_choice(string set)
    {
        PalsSpectrum[] all = set == "zirconia-scan" ? Measured.Campaign(set) : Measured.Series(set);
        (int From, int Step)[] parts = Coverage.IsFull ? [(0, 2), (1, 2), (0, 3), (1, 3), (2, 3)] : [(0, 3)];
        foreach ((int from, int step) in parts)
        {
            PalsSpectrum[] part = [.. all.Where((_, b) => b % step == from)];
            PalsSpectrum[] Scaled(double factor) =>
                Array.ConvertAll(part, one => one with { ChannelWidth = one.ChannelWidth * factor });
            double[] criteria =
            [
                SeriesTests.Fit(part)[0].Selection.Bic,
                SeriesTests.Fit(Scaled(1 + 1e-9), threads: 2)[0].Selection.Bic,
                SeriesTests.Fit(Scaled(1 - 1e-9), threads: 3)[0].Selection.Bic,
                SeriesTests.Fit([.. Enumerable.Reverse(part)], threads: 4)[0].Selection.Bic,
            ];
            output.WriteLine($"{set}, from {from} in steps of {step}: {criteria.Max() - criteria.Min():F2}");
            Assert.InRange(criteria.Max() - criteria.Min(), 0, 10);
        }
    }
}
