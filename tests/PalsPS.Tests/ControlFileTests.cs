using System.Text;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Fitting;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Tests;

public class ControlFileTests
{
    private static readonly string Control = Samples.Text("palsfit");

    [Fact]
    public void Each_data_set_is_fitted_with_its_own_settings()
    {
        PalsFit[] fits = [.. Samples.ReadAll(Encoding.UTF8.GetBytes(Control + Changed("FGG", "GGF"))).Select(Fit)];
        Assert.Equal(
            [("file#1", false, true), ("file#2", true, false)],
            fits.Select(fit => (fit.Name, fit.Find("Tau1").Free, fit.Find("Tau3").Free))
        );
        Assert.Equal((195, 1000, 204), (fits[0].FirstChannel, fits[0].LastChannel, fits[0].ZeroChannel));
        foreach (
            (string name, double truth) in new[] { ("Tau2", 0.4), ("Tau3", 2), ("Intensity3", 0.3), ("TimeZero", 0) }
        )
        {
            Near(truth, fits[0].Find(name).Value, 4 * fits[0].Find(name).Error, name);
        }
    }

    [Fact]
    public void A_spectrum_named_by_a_foreign_path_is_found_beside_the_control_file()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("old.pfc", Changed("1\nSimulated polymer\n" + Samples.Text("rows"), "0\n"));
        Assert.Contains(
            "'lt.dat' was not found",
            Assert.Throws<PalsException>(() => SpectrumReader.Read(path, ReadOptions.None)).Message,
            StringComparison.Ordinal
        );
        scratch.Write(
            "LT.DAT",
            "Another\n" + Samples.Text("rows").Replace('4', '5') + "Simulated polymer\n" + Samples.Text("rows")
        );
        Assert.Equal(Samples.Counts, SpectrumReader.Read(path, ReadOptions.None).Single().Counts);
    }

    [Fact]
    public void The_background_and_the_source_term_are_translated()
    {
        PalsFit fit = Fit(
            Samples.Read(
                Changed("6:\n0", "6:\n1\n11\n110")
                    .Replace(
                        "8:\n0",
                        "8:\n2\n0.38 2\n0 0\n90 10\n12\n1\n2\nGG\n0.2 2\nFF\n0 0\n0",
                        StringComparison.Ordinal
                    )
            )
        );
        Assert.Equal(
            (Samples.Counts[10..110].Average(), 0.12, 0.9, 2),
            (
                fit.Find("Background").Value,
                fit.Find("SourceFraction").Value,
                fit.Find("SourceIntensity1").Value,
                fit.Model.Components
            )
        );
    }

    [Theory]
    [InlineData("0 0 0\n0", "0 0 0\n1\n1\n20", "intensity constraints")]
    [InlineData("7:\n0", "7:\n1\n5\n900", "area constraints")]
    [InlineData("8:\n0", "8:\n1\n0.38\n0.1\n100\n12\n0", "log-normal source terms")]
    [InlineData("6:\n0", "6:\n0\n7", "a setting that PalsPS does not know")]
    public void What_cannot_be_translated_is_refused_by_name(string old, string changed, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<PalsException>(() => Fit(Samples.Read(Changed(old, changed)))).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Fixed_width_counts_may_touch()
    {
        var lines = new Lines("data", "skipped\n123456654321\n     7\n");
        Assert.Equal([123456, 654321, 7], new FortranFormat("(/,(2i6))", "").Read(ref lines, 3));
    }

    private static string Changed(string old, string changed) =>
        Control.Replace(old, changed, StringComparison.Ordinal);

    private static PalsFit Fit(PalsSpectrum spectrum) =>
        Fitter.Fit(spectrum, ConfigReader.Bind(PalsfitSettings.From(spectrum.Control)));
}
