using System.Globalization;
using System.Text.Json.Nodes;
using PalsPS.Fitting;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Tests;

/// <summary>Files from laboratories, against what their index says a correct reader finds.</summary>
public class ReferenceFileTests
{
    public static IEnumerable<object[]> Files =>
        Reference.Missing is null
            ? Reference.Json("spectra/index.json").Select(entry => new object[] { entry.Key })
            :
            [
                [""],
            ];

    [ReferenceTheory]
    [MemberData(nameof(Files))]
    public void Each_file_is_read_as_its_index_says(string file)
    {
        JsonNode entry = Reference.Json("spectra/index.json")[file];
        if (file.Contains("Parameter", StringComparison.Ordinal))
        {
            Assert.Contains(
                "not a spectrum",
                Assert.Throws<PalsException>(() => Read(file)).Message,
                StringComparison.Ordinal
            );
            return;
        }

        PalsSpectrum spectrum = Read(file);
        string[] expected =
            entry["error"] is not null ? ["NotLifetime"]
            : entry["warning"] is null ? []
            : file.Contains("reversed", StringComparison.Ordinal) ? ["Reversed"]
            : ["ChannelCount"];
        Assert.Equal(expected, spectrum.Warnings.Select(warning => warning.Code));
        if (entry["error"] is not null)
            return;
        Assert.Equal(
            ((string)entry["format"], (int)entry["channels"], (double)entry["total"], (double?)entry["channel_width"]),
            (spectrum.Format, spectrum.Channels, spectrum.TotalCounts, spectrum.ChannelWidth)
        );

        // Where a file states no width, its laboratory's is taken: 50 ps for the typed copies, and at most 6.2 ps for
        // the rest.
        double width = spectrum.ChannelWidth ?? (file.StartsWith("typed", StringComparison.Ordinal) ? 0.05 : 0.0062);
        Near((double)entry["peak_near"], spectrum.PeakChannel, 0.1 / width, "peak");
        if (entry["window_within"] is not JsonArray within)
            return;
        ChannelRange window = WindowFinder.Auto(spectrum);
        Assert.InRange(window.First, (int)within[0], spectrum.PeakChannel - 5);
        Assert.InRange(window.Last, spectrum.PeakChannel + 300, (int)within[1]);
    }

    [ReferenceTheory]
    [InlineData("en-US")]
    [InlineData("de-DE")]
    public void Every_typed_copy_gives_the_same_fit(string culture)
    {
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        (_, PalsSpectrum original, PalsConfig config) = Reference.Case("polymer");
        PalsFit expected = Fitter.Fit(original, config);
        foreach (string name in Directory.GetFiles(Reference.At("spectra/typed")).Select(Path.GetFileName))
        {
            PalsFit fit = Fitter.Fit(Read("typed/" + name), config with { Reverse = name == "reversed.dat" });
            SameResult(expected, fit, errors: 0);
            Assert.Empty(fit.Warnings);
        }
    }

    [ReferenceFact]
    public void A_fit_of_a_reversed_spectrum_names_the_cure() =>
        Assert.Contains(Fitter.Fit(Read("typed/reversed.dat"), Reference.Case("polymer").Config).Warnings, warning =>
            warning.Message.Contains("spectrum.reverse", StringComparison.Ordinal)
        );

    private static PalsSpectrum Read(string file) =>
        SpectrumReader.Read(Reference.At("spectra/" + file), ReadOptions.None).Single();
}
