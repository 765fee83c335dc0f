using PalsPS.Reporting;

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

    protected override void EndProcessing() =>
        Require(() =>
        {
            Chart chart = _items switch
            {
                [_, ..] when X is not null => Charts.Trend(
                    X,
                    Column(X, LogX),
                    [.. Y.Select(name => (name, Column(name, LogY), Errors(name)))],
                    LogX,
                    LogY
                ),
                [PalsFit fit] => Charts.Of(fit),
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
            if (
                XRange is [var from, var to]
                && !(from < to && double.IsFinite(to - from) && (from > 0 || !chart.X.Logarithmic))
            )
            {
                throw PalsException.BadConfig(
                    "-XRange",
                    "the range must rise, and on a logarithmic axis start above 0. Write it as -XRange 0.5, 10."
                );
            }
            WriteFile(Target, () => PlotFile.Write(chart.Adjusted(Title, XLabel, YLabel, XRange), Target, Force));
        });

    private static double? Number(object item, string name) =>
        PSObject.AsPSObject(item).Properties[name]?.Value is { } value and not ""
        && LanguagePrimitives.TryConvertTo(value, out double number)
        && double.IsFinite(number)
            ? number
            : null;

    private double[] Errors(string name) => [.. _items.Select(item => Number(item, name + "Error") ?? 0)];

    private double[] Column(string name, bool logarithmic) =>
        [
            .. _items.Select(item =>
                Number(item, name) is { } number && (number > 0 || !logarithmic)
                    ? number
                    : throw PalsException.CannotAnalyse(
                        PSObject.AsPSObject(item).Properties["Name"]?.Value?.ToString() ?? "an input",
                        $"it has no {(logarithmic ? "positive " : "")}number named '{name}' to plot. "
                            + "Check the name, or add it with Add-Member."
                    )
            ),
        ];
}
