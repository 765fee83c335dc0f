using System.Diagnostics;
using System.Text.Json.Nodes;
using PalsPS.Common;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Tests;

internal sealed class LabFactAttribute : FactAttribute
{
    public LabFactAttribute() => Skip = VirtualLab.Missing;
}

internal sealed class LabTheoryAttribute : TheoryAttribute
{
    public LabTheoryAttribute() => Skip = VirtualLab.Missing;
}

/// <summary>A component of a virtual sample.</summary>
internal sealed record TrueComponent(double Tau, double Intensity);

/// <summary>
/// A folder from the reference data's generator: a silicon reference and six samples, from a spectrometer that follows
/// none of our models.
/// </summary>
internal sealed record VirtualLab(string Folder, JsonNode Truth)
{
    private static readonly string Python = Array.Find(["/usr/bin/python3", "python3", "python"], python =>
        Runs(python, "-c", "import scipy")
    );

    public static string Missing => Reference.Missing ?? (Python is null ? "Python with SciPy is absent." : null);

    public string Kind => (string)Truth["kind"];
    public PalsSpectrum Silicon => Read("silicon");
    public PalsSpectrum[] Samples => [.. Truth["samples"].AsArray().Select(sample => Read((string)sample["name"]))];

    /// <summary>The settings of the true source term.</summary>
    public string[] Source =>
        [
            $"source.fraction = {Truth["source"]["fraction"]}",
            $"source.tau = {string.Join(", ", Truth["source"]["tau"].AsArray())}",
            $"source.intensity = {string.Join(", ", Truth["source"]["intensity"].AsArray())}",
        ];

    /// <summary>The first so many, which are the same whatever their number.</summary>
    public static VirtualLab[] Write(Scratch scratch, int count, string without = "", int seed = 1) =>
        Generate(
            scratch,
            Reference.At("baseline/virtual_lab.py"),
            "--count",
            Numbers.Exact(count),
            "--without",
            without,
            "--seed",
            Numbers.Exact(seed)
        );

    /// <summary>Laboratories from our own generator, whose flaws are of other kinds.</summary>
    public static VirtualLab[] WriteOthers(Scratch scratch, int count, int seed) =>
        Generate(
            scratch,
            $"{Reference.Repository}/tests/PalsPS.Tests/Support/other_lab.py",
            "--count",
            Numbers.Exact(count),
            "--seed",
            Numbers.Exact(seed)
        );

    /// <summary>Studies with several set-ups, materials and references.</summary>
    public static VirtualLab[] WriteCampaigns(Scratch scratch, int count) =>
        Generate(scratch, Reference.At("baseline/virtual_campaign.py"), "--count", Numbers.Exact(count));

    /// <summary>Studies of six crystals in short windows. Some samples hold a little positronium.</summary>
    public static VirtualLab[] WriteCrystals(Scratch scratch, int count) =>
        Generate(
            scratch,
            $"{Reference.Repository}/tests/PalsPS.Tests/Support/crystal_study.py",
            Reference.At("baseline"),
            "--count",
            Numbers.Exact(count)
        );

    private static VirtualLab[] Generate(Scratch scratch, string generator, params string[] options)
    {
        string root = scratch.At("labs");
        Assert.True(Runs(Python, [generator, root, .. options]));
        IEnumerable<string> folders = Directory.GetDirectories(root).Order(StringComparer.Ordinal);
        return
        [
            .. folders.Select(folder => new VirtualLab(
                folder,
                JsonNode.Parse(File.ReadAllText($"{folder}/truth.json"))
            )),
        ];
    }

    public static bool RunsPython(params string[] arguments) => Runs(Python, arguments);

    public double Mean(int sample) => (double)Truth["samples"][sample]["mean"];

    public TrueComponent[] Components(int sample) =>
        [
            .. Truth["samples"]
                [sample]["components"]
                .AsArray()
                .Select(one => new TrueComponent((double)one["tau"], (double)one["intensity"])),
        ];

    private static bool Runs(string program, params string[] arguments)
    {
        try
        {
            using Process process = Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardError = true }
            );
            process.StandardError.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0;
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return false;
        }
    }

    public PalsSpectrum Read(string name) => SpectrumReader.Read($"{Folder}/{name}.dat", ReadOptions.None)[0];
}
