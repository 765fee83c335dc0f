using System.Globalization;
using System.Text;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Fitting.Storage;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Pages;
using PalsPS.Reporting.Plots;
using PalsPS.Reporting.Summaries;

namespace PalsPS.Reporting.RunFolders;

/// <summary>
/// Writes a fit's run folder. It is filled under a hidden name and renamed when whole, and a rename never replaces a
/// folder.
/// </summary>
internal static class RunFolder
{
    private const string SettingsName = "pals_used.ini";

    /// <summary>Far more than the counting noise of any channel leaves.</summary>
    private const int CurveDigits = 9;

    private static readonly string[] PictureFormats = ["png", "pdf"];

    /// <summary>A file is written if its extension is among the formats. The settings and the fit always are.</summary>
    private static readonly (string Name, Action<Run, Stream> Write)[] Files =
    [
        Text(SettingsName, run => SettingsText(run.Fit)),
        Text(FitFile.Name, run => FitFile.Write(run.Fit, run.Properties)),
        Text("report.txt", run => TextReport.Of(run.Fit)),
        Text("curve.csv", run => CurveTable(run.Fit.BuildCurve())),
        Text("covariance.txt", run => run.Fit.Covariance + "\n"),
        Text("correlation.txt", run => run.Fit.Correlation + "\n"),
        Text("covariance.json", run => MatrixJson(run.Fit.Covariance)),
        Text("correlation.json", run => MatrixJson(run.Fit.Correlation)),
        ("covariance.png", (run, stream) => HeatMap.Write(run.Fit, correlation: false, stream)),
        ("correlation.png", (run, stream) => HeatMap.Write(run.Fit, correlation: true, stream)),
        ("fit.png", (run, stream) => ChartPainter.Write(run.Chart, stream, "png")),
        ("fit.pdf", (run, stream) => ChartPainter.Write(run.Chart, stream, "pdf")),
        Text("fit.html", run => Page.Of(run.Chart)),
    ];

    /// <summary>
    /// <paramref name="properties"/> are those that the user added to the fit. Several may be written at once.
    /// </summary>
    public static WrittenFolder Write(
        PalsFit fit,
        IReadOnlyDictionary<string, object?> properties,
        string directory,
        IReadOnlyList<string> formats
    )
    {
        var run = new Run(fit, properties);
        (string folder, PalsException? noPictures) = Write(run, Files, fit.Name, directory, formats);
        return new WrittenFolder(folder, noPictures, ResultRows.Of(fit, properties, Path.GetFileName(folder)));
    }

    /// <summary>Gives the folder's path, and why it lacks its pictures, if it does.</summary>
    public static (string Folder, PalsException? NoPictures) Write<T>(
        T result,
        (string Name, Action<T, Stream> Write)[] files,
        string name,
        string directory,
        IReadOnlyList<string> formats
    )
    {
        PalsException? noPictures = formats.Intersect(PictureFormats).Any() ? DrawingLibrary.Fault : null;
        string[] possible = [.. noPictures is null ? formats : formats.Except(PictureFormats)];
        string partial = OutputFile.PartialName(directory);
        void Fill()
        {
            Directory.CreateDirectory(partial);
            foreach ((string file, Action<T, Stream> write) in files)
            {
                bool isAlwaysWritten = file is SettingsName or FitFile.Name or PalsTrend.FileName;
                if (!isAlwaysWritten && !possible.Contains(Path.GetExtension(file)[1..]))
                    continue;
                using FileStream stream = File.Create(Path.Combine(partial, file));
                write(result, stream);
            }
        }

        try
        {
            OutputFile.Guard(directory, Fill);
        }
        catch
        {
            FolderPublisher.Discard(partial);
            throw;
        }

        string stamped = Invariant($"{FileNames.Safe(name)}_{DateTime.Now:yyyyMMdd_HHmmss}");
        return (FolderPublisher.Usual.Publish(partial, Path.Combine(directory, stamped)), noPictures);
    }

    private static (string, Action<Run, Stream>) Text(string name, Func<Run, string> text) =>
        (name, (run, stream) => stream.Write(OutputFile.Utf8.GetBytes(text(run))));

    private static string MatrixJson(PalsMatrix matrix) => Json.Write(new { matrix.Names, Values = matrix.ToArray() });

    private static string SettingsText(PalsFit fit) =>
        IniFile.Format(ConfigWriter.ToSettings(fit.Config with { OutputDirectory = null }, complete: true));

    /// <summary>It holds only numbers, and so many that the CSV library would take longer than the fit.</summary>
    private static string CurveTable(IReadOnlyList<PalsCurvePoint> curve)
    {
        IEnumerable<string> components = curve[0].Components.Select((_, c) => Invariant($"Component{c + 1},"));
        var table = new StringBuilder(
            $"Channel,Time,Counts,Fit,Residual,Background,Source,{string.Concat(components)}Excluded\n"
        );
        foreach (PalsCurvePoint p in curve)
        {
            table.Append(CultureInfo.InvariantCulture, $"{p.Channel},{p.Time},{p.Counts},");
            double[] fitted = [p.Fit, p.Residual, p.Background, p.Source, .. p.Components];
            foreach (double value in fitted)
            {
                if (Numbers.Rounded(value, CurveDigits) is { } rounded)
                    table.Append(CultureInfo.InvariantCulture, $"{rounded},");
                else
                    table.Append(CultureInfo.InvariantCulture, $"{value},");
            }

            table.Append(p.Excluded).Append('\n');
        }

        return table.ToString();
    }

    private sealed record Run(PalsFit Fit, IReadOnlyDictionary<string, object?> Properties)
    {
        public Chart Chart => field ??= FitChart.Of(Fit);
    }
}
