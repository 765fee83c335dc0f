using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Reporting.Plots;

namespace PalsPS.Commands;

[Cmdlet(VerbsData.Export, "PalsPlot", SupportsShouldProcess = true, DefaultParameterSetName = "Single")]
[OutputType(typeof(FileInfo))]
public sealed class ExportPalsPlotCommand : WritingCmdlet
{
    private const string Trend = "Trend";
    private readonly List<object> _items = [];

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public object[] InputObject { get; set; } = [];

    [Parameter(Mandatory = true, ParameterSetName = Trend)]
    [ArgumentCompleter(typeof(ParameterCompleter))]
    public string? X { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = Trend)]
    [ArgumentCompleter(typeof(ParameterCompleter))]
    public string[] Y { get; set; } = [];

    [Parameter(ParameterSetName = Trend)]
    public SwitchParameter LogX { get; set; }

    [Parameter(ParameterSetName = Trend)]
    public SwitchParameter LogY { get; set; }

    [Parameter]
    public string? Title { get; set; }

    [Parameter]
    public string? XLabel { get; set; }

    [Parameter]
    public string? YLabel { get; set; }

    [Parameter]
    [ValidateCount(2, 2)]
    [NoComma]
    public double[]? XRange { get; set; }

    protected override void BeginProcessing() => Require(() => PlotFile.FormatOf(Target));

    protected override void ProcessRecord() => _items.AddRange(InputObject.Select(item => Portable.Unpack(item)));

    protected override void EndProcessing() => Require(Write);

    private static object? Property(object item, string name) => PSObject.AsPSObject(item).Properties[name]?.Value;

    private static double Required(object item, string name, bool logarithmic)
    {
        object? value = Property(item, name);
        if (NumberText.Read(value) is { } number && (number > 0 || !logarithmic))
            return number;

        string label = Property(item, "Name")?.ToString() ?? "an input";
        string kind = logarithmic ? "positive number" : "number";
        string remedy = value is null or ""
            ? "Check the name, or add it with Add-Member."
            : $"Its value is {Lines.Quote(SettingText.Of(value))}; correct that, "
                + "with a decimal point and no thousands mark.";
        throw PalsException.CannotAnalyse(label, $"it has no {kind} named '{name}' to plot. {remedy}");
    }

    /// <summary>A value may lack an error; but text that cannot be read must not pass for none.</summary>
    private static double Error(object item, string name) =>
        Property(item, name) is string { Length: > 0 }
            ? Required(item, name, logarithmic: false)
            : NumberText.Read(Property(item, name)) ?? 0;

    private void Write()
    {
        Chart chart = Choose();
        if (XRange is [var from, var to])
        {
            bool rises = from < to && double.IsFinite(to - from);
            if (!rises || (chart.X.Logarithmic && from <= 0))
            {
                throw PalsException.BadConfig(
                    "-XRange",
                    "the range must rise, and on a logarithmic axis start above 0. Write it as -XRange 0.5, 10."
                );
            }
        }

        WriteFile(Target, () => PlotFile.Write(chart.Adjusted(Title, XLabel, YLabel, XRange), Target, Force));
    }

    private Chart Choose() =>
        _items switch
        {
            [_, ..] when X is not null => Charts.Trend(X, Values(X, LogX), Array.ConvertAll(Y, Column), LogX, LogY),
            [PalsFit fit] => FitChart.Of(fit),
            [PalsSpectrum spectrum] => Charts.Of(spectrum),
            [_, ..] when _items.All(item => item is PalsDistribution) => Charts.Of([
                .. _items.Cast<PalsDistribution>(),
            ]),
            _ => throw PalsException.CannotWrite(
                Target,
                "a picture shows one fit, one spectrum or distributions, "
                    + $"and {_items.Count} other object(s) were given. "
                    + "For a trend pass -X and -Y; for a picture of each fit use Export-PalsReport."
            ),
        };

    private TrendColumn Column(string name) =>
        new(name, Values(name, LogY), Errors: [.. _items.Select(item => Error(item, name + "Error"))]);

    private double[] Values(string name, bool logarithmic) =>
        [.. _items.Select(item => Required(item, name, logarithmic))];
}
