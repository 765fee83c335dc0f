using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Joint;

namespace PalsPS.Tests;

/// <summary>
/// Short spectra without noise. Their series are fitted in milliseconds, and give their truth exactly.
/// </summary>
internal static class SmallSeries
{
    public const string Truth = """
        [spectrum]
        channel_width = 0.025
        zero_channel = 60
        [sample]
        tau = 0.25
        [resolution]
        fwhm = 0.25
        [background]
        level = 20
        [simulation]
        channels = 400
        counts = 1e6
        """;

    /// <summary>Settings that leave nothing to choose.</summary>
    public const string Plain = "sample.components = 1|resolution.gaussians = 1";

    public const string TwoComponents = "sample.tau = 0.25, 0.9|sample.intensity = 0.8, 0.2";
    public const string Source = "source.fraction = 0.1|source.tau = 0.382";

    public static JointWork Work => new(threads: 1, default);

    /// <summary>One spectrum for each set of changes. They are named run0, run1 and so on.</summary>
    public static PalsSpectrum[] Runs(params string[] changes) =>
        [.. changes.Select((change, b) => Exact(Config(Truth, Split(change))) with { Name = $"run{b}", Fwhm = null })];

    public static PalsConfig Settings(string settings) => Config("", Split(settings));

    public static PalsFit[] Fitted(string settings, params string[] changes) =>
        SeriesTests.Fit(Runs(changes), Settings(settings));

    public static Member[] Members(string settings, params PalsSpectrum[] spectra) =>
        Array.ConvertAll(spectra, spectrum => new Member(
            Settings(settings),
            new FitData(spectrum, Settings(settings))
        ));

    /// <summary>The candidates that were tried for samples, best first.</summary>
    public static Candidate[] Candidates(string settings, params string[] changes)
    {
        var experiment = new Experiment(Members(settings, Runs(changes)), FormRange.Of(Settings(settings), 2));
        return new Walk(experiment, Work).Run();
    }

    private static string[] Split(string settings) => settings.Split('|', StringSplitOptions.RemoveEmptyEntries);
}
