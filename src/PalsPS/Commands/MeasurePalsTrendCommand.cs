using System.Collections;
using PalsPS.Analysis.Laws;
using PalsPS.Analysis.Trends;
using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Trends;

namespace PalsPS.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "PalsTrend")]
[OutputType(typeof(PalsTrend))]
public sealed class MeasurePalsTrendCommand : PalsCmdlet
{
    private readonly List<TrendRow> _rows = [];
    private TrendInput? _input;

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public object[] InputObject { get; set; } = [];

    [Parameter(Mandatory = true, Position = 0)]
    public string X { get; set; } = "";

    [Parameter(Mandatory = true, Position = 1)]
    [ArgumentCompleter(typeof(TrendValueCompleter))]
    public string Y { get; set; } = "";

    [Parameter(Position = 2)]
    [ValidateSet(nameof(Line), nameof(Kink), nameof(Arrhenius), nameof(Vacancy), nameof(Depth))]
    public string Law { get; set; } = nameof(Line);

    [Parameter]
    [ValidateSet("K", "C")]
    public string? XUnit { get; set; }

    [Parameter]
    [ValidateCount(2, 2)]
    [NoComma]
    public double[]? XRange { get; set; }

    [Parameter]
    [ValidateNotNull]
    [ArgumentCompleter(typeof(LawCompleter))]
    public IDictionary? Fix { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? GroupBy { get; set; }

    [Parameter]
    [ValidateRange(Depth.LeastDensity, Depth.MostDensity)]
    [NoComma]
    public double? Density { get; set; }

    [Parameter]
    [ValidateRange(1.0, 1000.0)]
    [NoComma]
    public double? DepthFactor { get; set; }

    [Parameter]
    [ValidateRange(1.0, 3.0)]
    [NoComma]
    public double? DepthExponent { get; set; }

    protected override void BeginProcessing() => _input = Require(NewInput);

    protected override void ProcessRecord()
    {
        foreach (object item in InputObject)
            _rows.Add(Require(() => SummaryInput.ToFit(item, X, Y, GroupBy, number: _rows.Count + 1)));
    }

    protected override void EndProcessing()
    {
        if (GroupBy is null)
        {
            Require(() => Write(_input!.Fit(_rows, name: null), Results.None));
            return;
        }

        foreach ((string name, TrendRow[] rows) in Require(() => TrendInput.Groups(_rows, GroupBy)))
            Try(name, () => Write(_input!.Fit(rows, name), TrendInput.PropertyOf(rows, GroupBy)));
    }

    private void Write(PalsTrend trend, IReadOnlyDictionary<string, object?> added)
    {
        // The user is always told what was done with doubtful points.
        static bool IsTold(PalsWarning one) =>
            one.IsSerious || one.Code is WarningCodes.MarkedPoints or WarningCodes.LeftOut;
        WriteWarnings(trend.Name, trend.Warnings.Where(IsTold));
        foreach (string note in trend.Notes)
            WriteVerbose($"{trend.Name}: {note}");
        WriteObject(Results.WithAdded(Results.Wrap(trend, trend.Parameters), added));
    }

    private TrendInput NewInput()
    {
        ChartOptions.RequireRising(XRange, logarithmic: false, "-XRange");
        Law law = ChosenLaw();
        IEnumerable<(string, double)> held = Fix?.Keys.Cast<object>().Select(key => ($"{key}", Held(key))) ?? [];
        string? unit = XUnit is null ? null : Temperatures.Spelled(XUnit);
        return new TrendInput(law, X, Y, TrendFitter.Held(law, held), unit, XRange);
    }

    private double Held(object key) =>
        NumberText.Read(Fix![key])
        ?? throw PalsException.BadConfig("-Fix", $"{key} needs one number. Write it as -Fix @{{ {key} = 0.2 }}.");

    private Law ChosenLaw()
    {
        Law law = Analysis.Laws.Law.Named(Law)!;
        if (law is not Depth)
        {
            string[] ofDepth = [nameof(Density), nameof(DepthFactor), nameof(DepthExponent)];
            return Array.Find(ofDepth, MyInvocation.BoundParameters.ContainsKey) is { } idle
                ? throw PalsException.BadConfig(
                    "-" + idle,
                    "only -Law Depth uses it. Leave it out, or choose that law."
                )
                : law;
        }

        if (XUnit is not null)
            throw PalsException.BadConfig(
                "-XUnit",
                "it is for a temperature, and Depth takes an energy. Leave it out."
            );
        return Density is { } density
            ? new Depth(density, DepthFactor ?? Depth.UsualFactor, DepthExponent ?? Depth.UsualExponent)
            : throw PalsException.BadConfig(
                "-Law Depth",
                "the depth of an energy depends on the material's density. Pass -Density, in g/cm³."
            );
    }
}
