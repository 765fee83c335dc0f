using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;
using PalsPS.Common;

namespace PalsPS.Tests;

/// <summary>Whole studies from spectrometers that follow none of our models, and that are set up anew.</summary>
public class CampaignStudyTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private static readonly int Campaigns = Coverage.IsFull ? 45 : 4;

    /// <summary>The fits of one campaign err together, so the few of a quick run need wider limits.</summary>
    private static readonly double Room = Coverage.IsFull ? 1 : 2;

    [LabFact]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void With_setups_groups_and_fractions_the_solids_get_their_absolute_lifetimes()
    {
        Sample[] all = FitAll(("source_fractions", "fraction"), ("setups", "setup"), ("groups", "material"));
        Sample[] solids = Array.FindAll(all, one => one.IsSolid);
        Check("Median offset of the mean lifetime, in ps", solids.Select(one => 1000 * one.Offset).Median(), 0.8);
        Check("Beyond two total errors", Share(solids, one => one.Errors > 2), 0.12);
        Check("Wrong number of components", Share(solids, one => !one.HasTrueCount), 0.1);
        Check("Marked", Share(solids, one => one.IsMarked), 0.15);
    }

    [LabFact]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void With_only_the_fractions_few_fits_are_far_off_without_a_mark()
    {
        Sample[] all = FitAll(("source_fractions", "fraction"));
        Check("Four total errors off and unmarked", Share(all, one => one.Errors > 4 && !one.IsMarked), 0.03);
        Check("Marked", Share(all, one => one.IsMarked), 0.15);
    }

    [LabFact]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void With_setups_and_materials_the_law_gives_the_solids_their_absolute_lifetimes()
    {
        Sample[] solids = Array.FindAll(FitAll(("setups", "setup"), ("materials", "material")), one => one.IsSolid);
        Check("Median offset of the mean lifetime, in ps", solids.Select(one => 1000 * one.Offset).Median(), 0.9);
        Check("Median total error, in ps", solids.Select(one => 1000 * one.Fit.MeanLifetimeTotalError).Median(), 2.5);
        Check("Beyond two total errors", Share(solids, one => one.Errors > 2), 0.1);
        Check("Marked", Share(solids, one => one.IsMarked), 0.15);
    }

    [LabFact]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void With_a_reference_alone_the_total_errors_allow_for_the_unknown_materials()
    {
        Sample[] all = FitAll();
        Check("Beyond two total errors", Share(all, one => one.Errors > 2), 0.15);
        Check(
            "Beyond two total errors, of the solids",
            Share([.. all.Where(one => one.IsSolid)], one => one.Errors > 2),
            0.15
        );
        Check("Four total errors off and unmarked", Share(all, one => one.Errors > 4 && !one.IsMarked), 0.015);
        Check("Marked", Share(all, one => one.IsMarked), 0.15);
    }

    [LabFact]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void Unlike_crystals_in_short_windows_keep_their_errors_with_a_reference_alone()
    {
        Sample[] all = FitAll(VirtualLab.WriteCrystals);
        Check("Beyond two total errors", Share(all, one => one.Errors > 2), 0.08);
        Check("Four total errors off and unmarked", Share(all, one => one.Errors > 4 && !one.IsMarked), 0.015);
        Check("Wrong number of components", Share(all, one => !one.HasTrueCount), 0.1);
        Check("Marked", Share(all, one => one.IsMarked), 0.1);
        Assert.DoesNotContain(all, one => !one.IsMarked && one.Fit.MeanLifetimeTotalError > one.Fit.MeanLifetime);
    }

    private static Sample[] FitAll(params (string Section, string Key)[] given) =>
        FitAll(VirtualLab.WriteCampaigns, given);

    /// <param name="given">The sections of the settings, each with the key of the truth that fills it.</param>
    private static Sample[] FitAll(Func<Scratch, int, VirtualLab[]> write, params (string Section, string Key)[] given)
    {
        IEnumerable<Sample> Fit(VirtualLab campaign)
        {
            JsonNode[] samples = [.. campaign.Truth["samples"].AsArray()];
            JsonNode[] all = [.. samples, .. campaign.Truth["references"].AsArray()];
            IEnumerable<string> tables = given.SelectMany(table =>
                all.Select(one => $"{table.Section}.{one["name"]} = {one[table.Key]}")
            );
            PalsSpectrum[] spectra = Array.ConvertAll(all, one => campaign.Read((string)one["name"]));
            PalsFit[] fits = SeriesTests.Fit(spectra, Config("", ["references.silicon* = 0.218", .. tables]));
            return samples.Zip(fits, (truth, fit) => new Sample(truth, fit));
        }

        using var scratch = new Scratch();
        VirtualLab[] campaigns = write(scratch, Campaigns);
        return [.. Workers.Map(campaigns.Length, -1, c => Fit(campaigns[c]), default).SelectMany(one => one)];
    }

    private static double Share(Sample[] all, Func<Sample, bool> holds) => all.Count(holds) / (double)all.Length;

    private void Check(string name, double value, double most)
    {
        output.WriteLine($"{name}: {value:F3}");
        Assert.InRange(value, 0, most * Room);
    }

    private sealed record Sample(JsonNode Truth, PalsFit Fit)
    {
        public bool IsSolid => (string)Truth["kind"] is "metal" or "semiconductor";
        public double Offset => Math.Abs(Fit.MeanLifetime - (double)Truth["mean"]);
        public double Errors => Offset / Fit.MeanLifetimeTotalError;
        public bool HasTrueCount => Fit.Model.Components == Truth["components"].AsArray().Count;
        public bool IsMarked => SeverityTests.IsMarked(Fit);
    }
}
