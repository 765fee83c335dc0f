using System.Globalization;
using System.Text.Json.Nodes;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.Palsfit;
using PalsPS.Fitting;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Tests;

/// <summary>Files from laboratories, against what their index says a correct reader finds.</summary>
public class ReferenceFileTests
{
    public static IEnumerable<object[]> Files =>
        from folder in new[] { "", "formats/" }
        from file in Reference.Missing is null
            ? Reference.Json($"spectra/{folder}index.json").Select(entry => entry.Key)
            : [""]
        from culture in new[] { "en-US", "de-DE" }
        select new object[] { folder, file, culture };

    [ReferenceTheory]
    [MemberData(nameof(Files))]
    public void Each_file_is_read_as_its_index_says(string folder, string file, string culture)
    {
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        JsonNode entry = Reference.Json($"spectra/{folder}index.json")[file];
        IReadOnlyList<PalsSpectrum> ReadAll() =>
            SpectrumReader.Read(Reference.At($"spectra/{folder}{file}"), ReadOptions.None);
        if (entry["error"] is not null && !file.StartsWith("not-lifetime", StringComparison.Ordinal))
        {
            Like(folder.Length == 0 ? "*not a spectrum*" : $"*{entry["error"]}*", Refusal(() => ReadAll()));
            return;
        }

        IReadOnlyList<PalsSpectrum> spectra = ReadAll();
        PalsSpectrum spectrum = spectra[0];
        Assert.Equal(ExpectedWarnings(entry), spectrum.Warnings.Select(warning => warning.Code));
        if (entry["error"] is not null)
            return;

        IEnumerable<double> Each(string one, string several) =>
            entry[several]?.AsArray().Select(value => (double)value) ?? [(double)entry[one]];
        Assert.Equal(((string)entry["format"], (int)entry["channels"]), (spectrum.Format, spectrum.Channels));
        Assert.Equal(Each("total", "totals"), spectra.Select(one => one.TotalCounts));
        if (entry["highest_counts"] is not null)
            Assert.Equal(Each("", "highest_counts"), spectra.Select(one => one.Counts.Max()));
        if (entry.AsObject().ContainsKey("channel_width"))
            Assert.Equal((double?)entry["channel_width"], spectrum.ChannelWidth);
        if (entry["live_time"] is not null)
        {
            Assert.Equal(Numbers.Exact((double)entry["live_time"]), spectrum.Metadata["LiveTime"]);
            Assert.Equal(Numbers.Exact((double)entry["real_time"]), spectrum.Metadata["RealTime"]);
        }

        if (entry["same_counts_as"] is { } twin)
            Assert.Equal(Read(folder + twin).Values, spectrum.Values);
        if (entry["peak_near"] is not null)
            HasItsPeakAndWindow(entry, spectrum, file);
    }

    [ReferenceTheory]
    [InlineData("180_220_20_80.pfc", 1)]
    [InlineData("180_220_20_80.rfc", 1)]
    [InlineData("180_230.pfc", 3)]
    [InlineData("180_230.rfc", 3)]
    public void Every_data_set_of_PALSfit3_runs(string file, int sets)
    {
        IReadOnlyList<PalsSpectrum> spectra = SpectrumReader.Read(
            Reference.At("spectra/formats/" + file),
            ReadOptions.None
        );
        Assert.Equal(sets, spectra.Count);
        Assert.All(spectra, spectrum =>
        {
            // The names give the two simulated lifetimes, in ps.
            PalsFit fit = Fitter.Fit(spectrum, ConfigReader.Bind(PalsfitSettings.From(spectrum.Control)));
            Assert.InRange(fit.MeanLifetime, 0.18, 0.23);
            Assert.InRange(fit.ReducedChiSquare, 0.9, 1.1);
        });
    }

    private static string[] ExpectedWarnings(JsonNode entry)
    {
        string warning = (string)entry["warning"];
        if (entry["error"] is not null)
            return [WarningCodes.NotLifetime];
        if (warning is null)
            return [];
        if (warning.Contains("backwards", StringComparison.Ordinal))
            return [WarningCodes.Reversed];
        return
        [
            warning.Contains("declares", StringComparison.Ordinal)
                ? WarningCodes.ChannelCount
                : WarningCodes.SkippedLine,
        ];
    }

    private static void HasItsPeakAndWindow(JsonNode entry, PalsSpectrum spectrum, string file)
    {
        // Where a file states no width, its laboratory's is taken: 50 ps for the typed copies, and at most 6.2 ps for
        // the rest.
        double width = spectrum.ChannelWidth ?? (file.StartsWith("typed", StringComparison.Ordinal) ? 0.05 : 0.0062);
        Near((double)entry["peak_near"], spectrum.PeakChannel, 0.1 / width, "peak");
        if (entry["window_within"] is not JsonArray within)
            return;
        ChannelRange window = WindowFinder.Auto(spectrum).Channels;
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
