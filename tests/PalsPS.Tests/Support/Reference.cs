using System.Text.Json.Nodes;
using PalsPS.Configuration;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Tests;

/// <summary>The reference data in ../shared, read in place.</summary>
internal static class Reference
{
    public static string Repository { get; } = FindRepository();
    public static string Folder { get; } = Path.GetFullPath(Path.Combine(Repository, "..", "shared"));
    public static string Missing =>
        File.Exists(At("cases/cases.json")) ? null : "The reference data in ../shared is absent.";

    public static string At(string relative) => Path.Combine(Folder, relative);

    public static JsonObject Json(string relative) => JsonNode.Parse(File.ReadAllText(At(relative))).AsObject();

    public static (JsonNode Case, PalsSpectrum Spectrum, PalsConfig Config) Case(string name)
    {
        JsonNode entry = Json("cases/cases.json")[name];
        return (
            entry,
            SpectrumReader.Read(At((string)entry["spectrum"]), ReadOptions.None)[0],
            ConfigReader.Bind(ConfigReader.Read(At((string)entry["config"])))
        );
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "build.ps1")))
            folder = folder.Parent;
        return folder.FullName;
    }
}
