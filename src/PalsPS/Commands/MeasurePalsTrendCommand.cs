using System.Collections;
using PalsPS.Analysis.Laws;
using PalsPS.Analysis.Trends;
using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Fitting.Joint;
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
    [ValidateSet(
        nameof(Line),
        nameof(Kink),
        nameof(Arrhenius),
        nameof(Vacancy),
        nameof(Depth),
        nameof(Step),
        nameof(Relaxation),
        nameof(Saturation)
    )]
    public string Law { get; set; } = nameof(Line);

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Formula { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IDictionary? Start { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Free { get; set; }

    [Parameter]
    [ValidateNotNull]
    [ValidateCount(1, Layers.Most)]
    public IDictionary[]? Layer { get; set; }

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
    [ValidateRange(Depth.LeastFactor, Depth.MostFactor)]
    [NoComma]
    public double? DepthFactor { get; set; }

    [Parameter]
    [ValidateRange(Depth.LeastExponent, Depth.MostExponent)]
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
            Require(() => Write(Fitted(_rows, name: null), Results.None));
        }
        else
        {
            foreach ((string name, TrendRow[] rows) in Require(() => TrendInput.Groups(_rows, GroupBy)))
                Try(name, () => Write(Fitted(rows, name), TrendInput.PropertyOf(rows, GroupBy)));
        }

        FinishWork();
    }

    private PalsTrend Fitted(IReadOnlyList<TrendRow> rows, string? name)
    {
        PalsTrend trend = Await(() => _input!.Fit(rows, name, new JointWork(Threads, Stop)), "Fitting the law");
        return trend with { Command = Recorded() };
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
        (string, double)[] held = LawInput.NumbersIn(Fix, "-Fix");
        Law law = ChosenLaw(held);
        string? unit = XUnit is null ? null : Temperatures.Spelled(XUnit);
        return new TrendInput(law, X, Y, TrendFitter.Held(law, held, Free), unit, XRange);
    }

    private void RequireAbsent(string reason, params string[] parameters)
    {
        if (Array.Find(parameters, MyInvocation.BoundParameters.ContainsKey) is { } idle)
            throw PalsException.BadConfig("-" + idle, reason);
    }

    private Law ChosenLaw((string, double)[] held)
    {
        Law law = Analysis.Laws.Law.Named(Law)!;
        string[] ofOneMaterial = [nameof(Density), nameof(DepthFactor), nameof(DepthExponent)];
        if (law is not Depth)
            RequireAbsent(
                "only -Law Depth uses it. Leave it out, or choose that law.",
                [.. ofOneMaterial, nameof(Layer)]
            );
        if (Formula is not null)
        {
            RequireAbsent("-Formula takes its place. Leave out one of them.", nameof(Law));
            return LawInput.Own(Formula, [.. held, .. LawInput.NumbersIn(Start, "-Start")]);
        }

        RequireAbsent("only -Formula needs start values. Leave it out.", nameof(Start));
        if (law is not Depth)
            return law;

        RequireAbsent("it is for a temperature, and Depth takes an energy. Leave it out.", nameof(XUnit));
        if (Layer is not null)
        {
            RequireAbsent("each layer has its own. Give it within -Layer.", ofOneMaterial);
            return new Layers([.. Layer.Select(LawInput.LayerOf)]);
        }

        return Density is { } density
            ? new Depth(density, DepthFactor ?? Depth.UsualFactor, DepthExponent ?? Depth.UsualExponent)
            : throw PalsException.BadConfig(
                "-Law Depth",
                "the depth of an energy depends on the material's density. Pass -Density, in g/cm³."
            );
    }
}
