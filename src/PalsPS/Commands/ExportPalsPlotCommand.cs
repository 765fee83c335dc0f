using PalsPS.Binding;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Columns;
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
    [ArgumentCompleter(typeof(ResultCompleter))]
    public string? X { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = Trend)]
    [ArgumentCompleter(typeof(ResultCompleter))]
    public string[] Y { get; set; } = [];

    [Parameter(ParameterSetName = Trend)]
    [ValidateNotNullOrEmpty]
    public string? GroupBy { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Label { get; set; }

    [Parameter]
    public SwitchParameter LogX { get; set; }

    [Parameter]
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

    [Parameter]
    [NoComma]
    public double[]? YRange { get; set; }

    [Parameter]
    [ValidateSet("Column", "Page")]
    public string? Size { get; set; }

    [Parameter]
    [ValidateSet("Total", "Statistical")]
    public string ErrorKind { get; set; } = "Total";

    [Parameter]
    [ValidateSet("ns", "ps")]
    public string Unit { get; set; } = "ns";

    [Parameter]
    public SwitchParameter Percent { get; set; }

    [Parameter(ParameterSetName = "Single")]
    public SwitchParameter ShowFeatures { get; set; }

    private Units Units => UnitSwitches.Of(Unit, Percent);

    private bool IsStatistical => ErrorKind.Equals("Statistical", StringComparison.OrdinalIgnoreCase);

    private ShownAs Shown => new(Units, IsStatistical);

    private TrendPoints Items => field ??= new([.. _items.Select(RowOf)], Units, IsStatistical);

    protected override void BeginProcessing()
    {
        Require(() => PlotFile.FormatOf(Target));
        Require(() => ChartOptions.RequireRising(XRange, LogX, "-XRange"));
        RequireWritableFile();
    }

    protected override void ProcessRecord() => _items.AddRange(InputObject.Select(item => Portable.Unpack(item)));

    protected override void EndProcessing() => Require(Write);

    private void Write()
    {
        var options = new ChartOptions(
            Title,
            XLabel,
            YLabel,
            XRange,
            YRange,
            Size?.Equals("Page", StringComparison.OrdinalIgnoreCase)
        );

        // A reference is no sample, and has no place in their trend.
        if (X is not null && _items.Any(item => item is PalsFit { IsReference: false }))
            _items.RemoveAll(item => item is PalsFit { IsReference: true });
        Chart chart = _items.Count > 0 && X is not null ? TrendOfItems(X) : InUnits(Choose());
        chart = options.ApplyTo(BrokenAxis.WithZero(chart));
        WriteFile(Target, () => PlotFile.Write(chart, Target, Force));
    }

    private Chart InUnits(Chart plain)
    {
        Chart chart = Shown.Converted(plain);
        IEnumerable<Axis?> axes = chart.Panels.SelectMany(panel => new[] { panel?.X, panel?.Y }).Append(chart.X);
        IEnumerable<string> units = axes.Select(axis => axis?.Symbol?.Unit ?? "");

        // One fit's legend has its intensities.
        UnitSwitches.WarnIfIdle(Units, _items is [PalsFit] && Label is null ? units.Append("%") : units, WriteWarning);
        return chart;
    }

    private Chart Choose()
    {
        if (ShowFeatures)
            return SpectrumCharts.Of(OnlySpectrum(), showsFeatures: true);
        if (All<PalsTrend>() is { } trends)
            return new LawChart(trends, Shown, LogX, LogY).Of(Labels(trends is [_] ? [""] : Items.Texts("Name")));
        if (LogX || LogY)
            throw PalsException.BadConfig(
                LogX ? "-LogX" : "-LogY",
                "it is for a trend. Leave it out, or pass -X and -Y."
            );
        if (_items is [PalsFit fit] && Label is null)
            return FitChart.Of(fit, shown: Shown);
        if (_items is [PalsSpectrum spectrum] && Label is null)
            return SpectrumCharts.Of(spectrum);
        if (All<PalsInterval>() is { } intervals && Label is null)
            return IntervalChart.Of(intervals);
        if (All<PalsDistribution>() is { } lifetimes)
            return DistributionChart.Of(
                lifetimes,
                Labels(DistributionChart.Labels([.. lifetimes.Select(d => (d.Name, d.Method))]))
            );
        if (All<PalsSizeDistribution>() is { } sizes)
            return DistributionChart.Of(
                sizes,
                Labels(DistributionChart.Labels([.. sizes.Select(d => (d.Name, d.Method))]))
            );
        if (All<PalsPoreSize>() is { } pores)
            return HoleChart.Of(pores, Labels(Items.Texts("Name")));
        if (_items.Count > 0 && _items.All(item => item is PalsFit or PalsSpectrum))
        {
            (PalsSpectrum, PalsFit?)[] layers =
            [
                .. _items.Select(item =>
                    item is PalsFit one ? (one.Spectrum, one) : ((PalsSpectrum)item, (PalsFit?)null)
                ),
            ];
            bool inChannels = layers.All(layer => layer.Item1.ChannelWidth is null);
            double factor = inChannels ? 1 : Units.Convert(SpectrumCharts.TimeAfterPeak).Factor;
            return SpectrumCharts.Overlay(
                layers,
                Labels(Items.Texts("Name")),
                XRange?.Select(end => end / factor).ToArray()
            );
        }

        throw PalsException.CannotWrite(
            Target,
            "a picture shows spectra, fits, fitted laws, distributions, or intervals without -Label, and "
                + $"{_items.Count} other object(s) were given. For a trend pass -X and -Y; read files with "
                + "Import-PalsSpectrum first."
        );
    }

    private PalsSpectrum OnlySpectrum() =>
        _items is [PalsSpectrum spectrum] && Label is null
            ? spectrum
            : throw PalsException.BadConfig(
                "-ShowFeatures",
                "it marks what was found in one spectrum. Pipe in just one, without -Label. "
                    + "That of a fit is $fit.Spectrum."
            );

    private T[]? All<T>() => _items.Count > 0 && _items.All(item => item is T) ? [.. _items.Cast<T>()] : null;

    /// <summary>-Label is a property of the items, or a text for each of the usual labels.</summary>
    private string[] Labels(string[] usual)
    {
        if (Label is null)
            return usual;
        if (Label is [string property] && Items.AllHave(property))
            return Items.Texts(property);
        return Label.Length == usual.Length
            ? Label
            : throw PalsException.BadConfig(
                "-Label",
                $"give a property that every input has, or {usual.Length} text(s), one for each series."
            );
    }

    private Chart TrendOfItems(string x)
    {
        string[] groups = GroupBy is null ? [.. _items.Select(_ => "")] : Items.Texts(GroupBy);
        string[] names = [.. groups.Distinct()];
        string[] labels = Labels(names);
        bool isProperty = Label is [string property] && Items.AllHave(property);
        groups =
            isProperty && GroupBy is null
                ? labels
                : Array.ConvertAll(groups, group => labels[Array.IndexOf(isProperty ? groups : names, group)]);
        Chart chart = new TrendChart(Items, x, LogX, groups).Of(Y, LogY);
        IEnumerable<Column> shown = Y.Append(x).Select(name => new Column(name, Items.Rows, Units));
        UnitSwitches.WarnIfIdle(Units, shown, WriteWarning);
        return chart;
    }

    private Row RowOf(object item)
    {
        string[] numbers = X is null ? [] : [X, .. Y];
        return SummaryInput.ToPlot(item, numbers, texts: [GroupBy ?? "Name", .. Label ?? []]);
    }
}
