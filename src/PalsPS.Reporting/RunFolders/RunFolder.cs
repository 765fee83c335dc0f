using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Fitting.Results;
using PalsPS.Reporting.Plots;
using PalsPS.Reporting.Summaries;

namespace PalsPS.Reporting.RunFolders;

/// <summary>
/// Writes a fit's run folder. It is filled under a hidden name and renamed when whole, and a rename never replaces a
/// folder.
/// </summary>
internal static class RunFolder
{
    public const string SummaryName = "summary.csv";

    private const string SettingsName = "pals_used.ini";

    /// <summary>A file is written if its extension is among the formats. The settings and the fit always are.</summary>
    private static readonly (string Name, Action<Run, Stream> Write)[] Files =
    [
        Text(SettingsName, run => SettingsText(run.Fit)),
        Text(FitFile.Name, run => FitFile.Write(run.Fit, run.Properties)),
        Text("report.txt", run => TextReport.Of(run.Fit)),
        Text("curve.csv", run => CurveTable(run.Fit)),
        Text("covariance.txt", run => run.Fit.Covariance + "\n"),
        Text("correlation.txt", run => run.Fit.Correlation + "\n"),
        Text("covariance.json", run => MatrixJson(run.Fit.Covariance)),
        Text("correlation.json", run => MatrixJson(run.Fit.Correlation)),
        ("covariance.png", (run, stream) => HeatMap.Write(run.Fit, correlation: false, stream)),
        ("correlation.png", (run, stream) => HeatMap.Write(run.Fit, correlation: true, stream)),
        ("fit.png", (run, stream) => ChartPainter.Write(FitChart.Of(run.Fit), stream, "png")),
        ("fit.pdf", (run, stream) => ChartPainter.Write(FitChart.Of(run.Fit), stream, "pdf")),
        Text("fit.html", run => PlotFile.Page(FitChart.Of(run.Fit), $"<script src=\"../{Assets.Script}\"></script>")),
    ];

    /// <summary>
    /// Gives the new folder's path. <paramref name="properties"/> are those that the user added to the fit.
    /// </summary>
    public static string Write(
        PalsFit fit,
        IReadOnlyDictionary<string, object?> properties,
        string directory,
        IReadOnlyList<string> formats
    )
    {
        string folder = "";
        OutputFile.Guard(directory, () => folder = WriteFolder(new Run(fit, properties), directory, formats));
        OrderedDictionary<string, object?> row = SummaryTable.Row(fit, properties, Path.GetFileName(folder));
        try
        {
            SummaryCsv.Append(Path.Combine(directory, SummaryName), row);
        }
        catch (PalsException e)
        {
            throw e.WithHint(
                $"The run folder {Path.GetFileName(folder)} is whole; only its row in the summary is missing."
            );
        }
        return folder;
    }

    private static string WriteFolder(Run run, string directory, IReadOnlyList<string> formats)
    {
        string partial = OutputFile.PartialName(directory);
        Directory.CreateDirectory(partial);
        try
        {
            foreach ((string name, Action<Run, Stream> write) in Files)
            {
                bool wanted = name is SettingsName or FitFile.Name || formats.Contains(Path.GetExtension(name)[1..]);
                if (!wanted)
                    continue;
                using FileStream stream = File.Create(Path.Combine(partial, name));
                write(run, stream);
            }

            if (formats.Contains("html"))
                ShareScript(directory);
            string stamped = Invariant($"{OutputFile.SafeName(run.Fit.Name)}_{DateTime.Now:yyyyMMdd_HHmmss}");
            return Publish(partial, Path.Combine(directory, stamped));
        }
        finally
        {
            if (Directory.Exists(partial))
                Directory.Delete(partial, recursive: true);
        }
    }

    private static string Publish(string partial, string wanted)
    {
        for (int attempt = 1; ; attempt++)
        {
            string folder = attempt == 1 ? wanted : Invariant($"{wanted}_{attempt}");
            try
            {
                if (Path.Exists(folder))
                    continue;
                Directory.Move(partial, folder);
                return folder;
            }
            catch (IOException) when (Path.Exists(folder))
            {
                // Another process took the name first.
            }
        }
    }

    private static void ShareScript(string directory)
    {
        string path = Path.Combine(directory, Assets.Script);
        if (File.Exists(path))
            return;
        byte[] script = File.ReadAllBytes(Assets.PathOf(Assets.Script));
        OutputFile.Write(path, replace: true, stream => stream.Write(script));
    }

    private static (string, Action<Run, Stream>) Text(string name, Func<Run, string> text) =>
        (name, (run, stream) => stream.Write(OutputFile.Utf8.GetBytes(text(run))));

    private static string MatrixJson(PalsMatrix matrix) => Json.Write(new { matrix.Names, Values = matrix.ToArray() });

    private static string SettingsText(PalsFit fit) =>
        IniFile.Format(ConfigWriter.ToSettings(fit.Config with { OutputDirectory = null }, complete: true));

    private static string CurveTable(PalsFit fit)
    {
        static object?[] Row(PalsCurvePoint p) =>
            [p.Channel, p.Time, p.Counts, p.Fit, p.Residual, p.Background, p.Source, .. p.Components, p.Excluded];

        IEnumerable<string> components = fit.Curve[0].Components.Select((_, c) => Invariant($"Component{c + 1}"));
        object?[] heading =
        [
            "Channel",
            "Time",
            "Counts",
            "Fit",
            "Residual",
            "Background",
            "Source",
            .. components,
            "Excluded",
        ];
        return SummaryCsv.Format([heading, .. fit.Curve.Select(Row)]);
    }

    private sealed record Run(PalsFit Fit, IReadOnlyDictionary<string, object?> Properties);
}
