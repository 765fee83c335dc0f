using System.Text;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Palsfit;
using PalsPS.Configuration.Text;
using PalsPS.Fitting;
using PalsPS.Fitting.Storage;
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
    [InlineData("0 0 0\n0", "0 0 0\n1\n4\n20", "constraints name component 4")]
    [InlineData("0 0 0\n0", "0 0 0\n2\n1 1\n20 30", "at most once")]
    [InlineData("0 0 0\n0", "0 0 0\n2\n1 2\n20", "expected the intensity constraints")]
    [InlineData("0 0 0\n0", "0 0 0\n-1\n3 0", "expected a row of the intensity constraints")]
    [InlineData("0 0 0\n0", "0 0 0\n-1\n0 0 0", "only zeros")]
    [InlineData("0 0 0\n0", "0 0 0\n-1\n3 0 -1\n1", "a setting that PalsPS does not know")]
    [InlineData("7:\n0", "7:\n1\n5\n900\n7", "an area constraint takes")]
    [InlineData("1\nSimulated polymer", "1 1\nSimulated polymer", "at most a further 0")]
    [InlineData("8:\n0", "8:\n1\n0.38\n0.1\n100\n12\n0", "log-normal source terms")]
    [InlineData("8:\n0", "8:\n2\n0.38 2\n0 0.1\n90 10\n12\n0", "log-normal source terms")]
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

    /// <summary>A format that runs out goes on with a new line, from its last outermost group.</summary>
    [Theory]
    [InlineData("(2x, 2(i2, 1x))", "9911-22-\n33-44", new double[] { 11, 22, 33, 44 })]
    [InlineData("(i1, 2(x, 2(i1)))", "1-23-45\n-67", new double[] { 1, 2, 3, 4, 5, 6, 7 })]
    [InlineData("(2F4.1/I3.2)", " 1253.25\n123", new double[] { 12.5, 3.25, 123 })]
    [InlineData("(02I03)", "123456", new double[] { 123, 456 })]
    public void Fortran_formats_repeat_and_revert(string format, string text, double[] counts)
    {
        var lines = new Lines("data", text);
        Assert.Equal(counts, new FortranFormat(format, "").Read(ref lines, counts.Length));
    }

    private static string Changed(string old, string changed) =>
        Control.Replace(old, changed, StringComparison.Ordinal);

    private static PalsFit Fit(PalsSpectrum spectrum) =>
        Fitter.Fit(spectrum, ConfigReader.Bind(PalsfitSettings.From(spectrum.Control)));

    [Theory]
    [InlineData("POSITRONFIT", "old.txt")]
    [InlineData("RESOLUTIONFIT", "old.rfc")]
    public void Every_block_is_translated(string kind, string name)
    {
        bool resolution = kind == "RESOLUTIONFIT";
        string[] blocks = resolution
            ? ["1 9|20|900|0.025|203.4", "2|GF|0.2 0.3|80 20|FG|0 0.05", "2|FG|0.2 2|0", "2|7.5"]
            :
            [
                "1 9|20|900|0.025|G|203.4",
                "2|0.2 0.3|80 20|0 0.05",
                "2|FG|0.2 2|FG|0 0.3|0",
                "2|7.5",
                "0",
                "2|0.38 2|0 0|90 10|12|0",
            ];
        string common =
            "spectrum.channel_width = 0.025|spectrum.zero_channel = 204|window.first = 20|window.last = 900|"
            + "resolution.time_zero = 0.01|resolution.time_zero.fit = yes|resolution.fwhm = 0.2, "
            + "0.3|resolution.weight = 0.8, 0.2|"
            + "resolution.shift = 0, 0.05|sample.tau = 0.2, 2|sample.tau.fit = no, "
            + "yes|background.level = 7.5|background.level.fit = no|";
        string own = resolution
            ? "resolution.fwhm.fit = yes, no|resolution.shift.fit = no, yes"
            : "resolution.fwhm.fit = no|resolution.shift.fit = no|sample.sigma = 0, 0.3|sample.sigma.fit = no, yes|"
                + "source.tau = 0.38, 2|source.intensity = 0.9, 0.1|source.fraction = 0.12";

        using var scratch = new Scratch();
        string Text(string[] all) =>
            string.Concat(all.Select((block, i) => $"{kind} DATA BLOCK {i + 3}:\n{block.Replace('|', '\n')}\n"));
        PalsConfig read = ConfigReader.Bind(ConfigReader.Read(scratch.Write(name, Text(blocks))));
        Assert.Equal(
            LayerTests.Meaning(ConfigReader.Bind(Typed(LayerTests.Split(common + own)))),
            LayerTests.Meaning(read)
        );
        Like(
            "*data block * is not one that PalsPS knows. Remove it*",
            Refusal(() => ConfigReader.Read(scratch.Write(name, Text([.. blocks, "0"]))))
        );
        Like(
            "*does not know in this block*",
            Refusal(() => ConfigReader.Read(scratch.Write(name, Text(blocks) + "5\n")))
        );
    }

    [Fact]
    public void Data_sets_serve_as_one_configuration_only_if_they_agree()
    {
        using var scratch = new Scratch();
        Assert.NotNull(ConfigReader.Read(scratch.Write("same.pfc", Control + Control))["sample.tau"]);
        Like(
            "other.pfc: its 2 data sets have different settings. Pick one*",
            Refusal(() => ConfigReader.Read(scratch.Write("other.pfc", Control + Changed("FGG", "GGF"))))
        );
        Like("*has no PALSfit data block*", Refusal(() => ConfigReader.Read(scratch.Write("empty.PFC", "[sample]"))));
        Like("*has no PALSfit data block*", Refusal(() => ConfigReader.Read(scratch.Write("empty.rfc", "[sample]"))));
    }

    [Theory]
    [InlineData("1\n1\n12", "Intensity1 = 0.12")]
    [InlineData("2\n3 1\n30 12", "Intensity1 = 0.12|Intensity3 = 0.3")]
    [InlineData("-1\n3 0 -1", "Intensity1 = Intensity3 / 3")]
    [InlineData("-2\n-2.5 0 1\n1 -1 1.5", "Intensity3 = 2.5 * Intensity1|Intensity2 = Intensity1 + 1.5 * Intensity3")]
    public void Constraints_give_the_fit_of_the_equivalent_ties(string constraints, string ties)
    {
        PalsSpectrum plain = Samples.Read(Control);
        Settings tied = PalsfitSettings.From(plain.Control);
        foreach (string tie in ties.Split('|'))
            TieKeys.AddTie(tied, tie, "test");
        PalsFit expected = Fitter.Fit(plain, ConfigReader.Bind(tied));
        Assert.True(expected.DegreesOfFreedom > Fit(plain).DegreesOfFreedom);

        PalsFit fit = Fit(Samples.Read(Changed("0 0 0\n0", "0 0 0\n" + constraints)));
        Assert.Equal(expected.DegreesOfFreedom, fit.DegreesOfFreedom);
        Near(expected.Statistic, fit.Statistic, 1e-3);
        Near(expected.Find("Tau2").Value, fit.Find("Tau2").Value, 0.01 * fit.Find("Tau2").Error);
        Near(expected.Find("Tau2").Error, fit.Find("Tau2").Error, 0.01 * fit.Find("Tau2").Error);
    }

    [Fact]
    public void A_second_cycle_has_its_own_constraints_and_time_zero()
    {
        string source = "8:\n1\n0.38\n0\n100\n5\n2\n2\nGG\n0.2 2\nFF\n0 0\n1\n2\n31\nF\n205.5";
        PalsFit fit = Fit(
            Samples.Read(Changed("0 0 0\n0", "0 0 0\n-1\n3 0 -1").Replace("8:\n0", source, StringComparison.Ordinal))
        );
        Assert.Empty(fit.Model.Ties);
        Assert.Equal((0.31, false), (fit.Find("Intensity2").Value, fit.Find("TimeZero").Free));
        Near(205.5, fit.ZeroChannel - 1 + fit.Find("TimeZero").Value / 0.025, 1e-9);
    }

    [Theory]
    [InlineData("1\n195\n1000", 1)]
    [InlineData("2\n195\n1000\n1e6", 0)]
    public void An_area_is_left_free_and_the_difference_is_given(string area, int isMeasured)
    {
        // A Poisson fit has the window's measured area.
        double measured = Samples.Counts[194..1000].Sum();
        PalsFit fit = Fit(Samples.Read(Changed("7:\n0", "7:\n" + area)));
        string message = fit.Warnings.Single(warning => warning.Code == WarningCodes.FreeArea).Message;
        Like(
            $"*channels 195-1000*left free*has {measured} counts there against "
                + $"{(isMeasured == 1 ? measured : 1_000_000)},*",
            message
        );
        Assert.Equal(fit.Warnings, Fitter.Fit(fit.Spectrum, FitFile.Parse(FitFile.Write(fit), "").Fit.Config).Warnings);
    }

    [Theory]
    [InlineData(1251, "Образец.dat")]
    public void A_name_in_another_code_page_is_refused_with_the_remedy(int page, string name)
    {
        using var scratch = new Scratch();
        scratch.Write(name, "Label\n" + Samples.Text("rows"));
        string control = Changed("1\nSimulated polymer\n" + Samples.Text("rows"), " 0 0\n")
            .Replace("lt.dat", name, StringComparison.Ordinal);
        string path = scratch.Write("old.pfc", InputFile.CodePage(page).GetBytes(control));
        Like("*save the control file as UTF-8*", Refusal(() => SpectrumReader.Read(path, ReadOptions.None)));
    }
}
