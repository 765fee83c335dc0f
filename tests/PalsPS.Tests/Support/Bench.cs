using System.Text.RegularExpressions;
using CsCheck;
using PalsPS.Analysis;
using PalsPS.Configuration;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting;
using PalsPS.Fitting.Joint;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

internal sealed class ReferenceFactAttribute : FactAttribute
{
    public ReferenceFactAttribute() => Skip = Reference.Missing;
}

internal sealed class ReferenceTheoryAttribute : TheoryAttribute
{
    public ReferenceTheoryAttribute() => Skip = Reference.Missing;
}

/// <summary>What the tests share: configurations, simulated spectra and comparisons.</summary>
internal static class Bench
{
    /// <summary>The first benchmark of the fitPALSpectra paper, started at its truth.</summary>
    public const string Generic = """
        [spectrum]
        channel_width = 0.0065
        zero_channel = 3000
        [window]
        first = 2980
        last = 4500
        [sample]
        tau = 0.15, 0.5
        intensity = 0.6, 0.4
        [source]
        fraction = 0.5
        tau = 0.5, 2.5
        intensity = 0.95, 0.05
        intensity.fit = yes
        [resolution]
        fwhm = 0.27
        shift = -0.01
        [background]
        level = 100
        [fit]
        method = trf
        [simulation]
        channels = 6000
        counts = 2e6
        """;

    public const string TwoLifetimes = """
        [spectrum]
        channel_width = 0.01
        zero_channel = 200
        [window]
        first = 170
        last = 2048
        [sample]
        tau = 0.3, 2
        intensity = 0.7, 0.3
        [resolution]
        fwhm = 0.25
        shift = 0
        [background]
        level = 10
        [fit]
        method = trf
        [simulation]
        channels = 2048
        """;

    public const string Polymer = """
        [spectrum]
        channel_width = 0.025
        zero_channel = 200
        [window]
        first = 185
        last = 2000
        [sample]
        tau = 0.15, 0.4, 2
        intensity = 0.2, 0.5, 0.3
        [resolution]
        fwhm = 0.25
        shift = 0
        [background]
        level = 50
        [fit]
        method = trf
        [simulation]
        channels = 2048
        counts = 1e7
        """;

    /// <summary>INI text with changes written as "section.key = value"; an empty value removes the key.</summary>
    public static PalsConfig Config(string ini, params string[] changes)
    {
        Settings settings = IniFile.Parse(ini, "test.ini");
        foreach (string[] change in changes.Select(change => change.Split('=', 2, StringSplitOptions.TrimEntries)))
            TieKeys.AddAny(settings, change[0], change[1], "change");
        return ConfigReader.Bind(settings.Without(setting => setting.Text.Length == 0));
    }

    public static PalsSpectrum Simulate(PalsConfig config, int seed = 1) => new Simulator(config).Draw("test", seed);

    /// <summary>The spectra of New-PalsSpectrum -Seed 1 -Repeat.</summary>
    public static PalsSpectrum[] Repeats(PalsConfig config, int count)
    {
        var simulator = new Simulator(config);
        return [.. Enumerable.Range(0, count).Select(repeat => simulator.Draw($"test{repeat}", seed: 1, repeat))];
    }

    public static PalsSpectrum Exact(PalsConfig config) => Simulate(config with { SimulationNoise = false });

    public static PalsFit FitOwn(PalsConfig config, int seed = 1) => Fitter.Fit(Simulate(config, seed), config);

    public static PalsFit[] Jointly(
        (PalsSpectrum, PalsConfig)[] inputs,
        string[] shared,
        int threads,
        CancellationToken cancellation = default
    ) => new ExperimentFitter(new JointWork(threads, cancellation)).FitJointly(inputs, shared);

    public static string[] Codes(PalsFit fit) => [.. fit.Warnings.Select(warning => warning.Code)];

    /// <summary>A tolerance that comes from an infinite error would let anything pass.</summary>
    public static void Near(double expected, double actual, double tolerance, string what = "value") =>
        Assert.True(
            double.IsFinite(tolerance) && Math.Abs(expected - actual) <= tolerance,
            $"{what}: expected {expected} within {tolerance}, found {actual}"
        );

    /// <summary>
    /// Agreement means nothing if the errors are large, so lifetimes must be known to 20% and intensities to 0.1.
    /// </summary>
    public static void MatchesTruth(PalsFit fit, double errors)
    {
        Assert.False(FitComparer.AgreesWithAnything(fit));
        Assert.All(fit.All(Quantity.Tau), tau => Assert.InRange(tau.Error, 0, 0.2 * tau.Value));
        Assert.All(fit.All(Quantity.Intensity), share => Assert.InRange(share.Error, 0, 0.1));
        Assert.Empty(FitComparer.Compare(fit, FitReference.Of(fit.Spectrum), errors));
    }

    /// <summary>The message of the error that an action must raise.</summary>
    public static string Refusal(Action action) => Assert.Throws<PalsException>(action).Message;

    /// <summary>Matches text against a pattern in which * stands for anything.</summary>
    public static void Like(string pattern, string text) =>
        Assert.True(
            Regex.IsMatch(text, $"(?s)^{Regex.Escape(pattern).Replace(@"\*", ".*")}$"),
            $"\"{text}\" is not like \"{pattern}\""
        );

    /// <summary>Settings written as "section.key = value".</summary>
    public static Settings Typed(params string[] lines)
    {
        var settings = new Settings();
        foreach (string[] line in lines.Select(line => line.Split('=', 2, StringSplitOptions.TrimEntries)))
            TieKeys.AddAny(settings, line[0], line[1], "-Set");
        return settings;
    }

    /// <summary>What New-PalsModel makes of values alone.</summary>
    public static PalsModel Model(params string[] values) => ModelEditor.Edit(null, Typed(values), [], [], []);

    public static void SameResult(PalsFit expected, PalsFit actual, double errors = 0.01)
    {
        foreach (PalsParameter parameter in expected.Parameters)
        {
            PalsParameter found = actual.Find(parameter.Name);
            Near(parameter.Value, found.Value, errors * parameter.Error + 1e-12, parameter.Name);
            Near(parameter.Error, found.Error, errors * parameter.Error, parameter.Name + " error");
        }
    }

    /// <summary>Runs a property on one fixed stream of cases. CsCheck's own seed fixes only the first case.</summary>
    public static void ForAll<T>(Gen<T> cases, int count, Action<T> property)
    {
        var stream = new PCG(1, 20261221);
        for (int i = 0; i < count; i++)
            property(cases.Generate(stream, null, out _));
    }

    public static Gen<T> AnyOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    public static Gen<double> Uniform(double least, double most) =>
        Gen.Int[0, 1_000_000].Select(i => least + (most - least) * i / 1e6);

    public static Gen<double> LogUniform(double least, double most) =>
        Uniform(Math.Log(least), Math.Log(most)).Select(Math.Exp);
}

/// <summary>A folder for one test's files.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("palsps").FullName;

    public string At(string name) => Path.Combine(_folder, name);

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(At(name), bytes);
        return At(name);
    }

    public void Dispose() => Directory.Delete(_folder, recursive: true);
}
