using PalsPS.Binding;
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
    public double[]? XRange { get; set; }

    protected override void BeginProcessing() => Require(() => PlotFile.FormatOf(Target));

    protected override void ProcessRecord() => _items.AddRange(InputObject.Select(item => Portable.Unpack(item)));

    protected override void EndProcessing() => Require(Write);

    private static double? Number(object item, string name)
    {
        object? value = PSObject.AsPSObject(item).Properties[name]?.Value;
        if (value is null or "")
            return null;
        return LanguagePrimitives.TryConvertTo(value, out double number) && double.IsFinite(number) ? number : null;
    }

    private static double Required(object item, string name, bool logarithmic)
    {
        if (Number(item, name) is { } number && (number > 0 || !logarithmic))
            return number;
        string label = PSObject.AsPSObject(item).Properties["Name"]?.Value?.ToString() ?? "an input";
        string kind = logarithmic ? "positive number" : "number";
        throw PalsException.CannotAnalyse(
            label,
            $"it has no {kind} named '{name}' to plot. Check the name, or add it with Add-Member."
        );
    }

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
        new(name, Values(name, LogY), Errors: [.. _items.Select(item => Number(item, name + "Error") ?? 0)]);

    private double[] Values(string name, bool logarithmic) =>
        [.. _items.Select(item => Required(item, name, logarithmic))];
}
