using System.Collections;
using PalsPS.Analysis;
using PalsPS.Analysis.Trends;
using PalsPS.Binding;

namespace PalsPS.Commands;

/// <summary>No output means agreement, so a comparison that cannot be made ends the command.</summary>
[Cmdlet(VerbsData.Compare, "PalsFit", DefaultParameterSetName = FitSet)]
[OutputType(typeof(PalsDifference))]
public sealed class ComparePalsFitCommand : FitCmdlet
{
    private FitReference? _fit;

    /// <summary>The reference, if it is one for trends: trends, or a table of values.</summary>
    private object? _forTrends;

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(Trend))]
    [Live]
    public PalsTrend[] Trend { get; set; } = [];

    [Parameter(Position = 0)]
    [ValidateNotNull]
    [Live]
    public object? Reference { get; set; }

    [Parameter]
    [ValidateRange(0, double.MaxValue)]
    [NoComma]
    public double Tolerance { get; set; } = 3;

    protected override void BeginProcessing()
    {
        _forTrends = Portable.Unwrap(Reference) switch
        {
            PalsTrend trend => new[] { trend },
            object[] all when all.Length > 0 && all.All(one => one is PalsTrend) => all.Cast<PalsTrend>().ToArray(),
            var other => other as IDictionary,
        };
        _fit = _forTrends is null ? Require(ReadReference) : null;
    }

    protected override void ProcessRecord()
    {
        if (ParameterSetName == FitSet)
        {
            base.ProcessRecord();
            return;
        }

        foreach (PalsTrend trend in Trend)
        {
            WarnIfVague(trend.Name, trend.Parameters.Any(parameter => !double.IsFinite(parameter.Error)));
            WriteObject(Require(() => Differences(trend)), enumerateCollection: true);
        }
    }

    private protected override void Process(PalsFit fit)
    {
        FitReference reference = _fit ?? Require(() => _forTrends is null ? FitReference.TruthOf(fit) : throw Unlike());
        WarnIfVague(fit.Name, FitComparer.AgreesWithAnything(fit));
        WriteObject(FitComparer.Compare(fit, reference, Tolerance), enumerateCollection: true);
    }

    private static PalsException Unlike() =>
        PalsException.BadConfig(
            "-Reference",
            "compare a fit with a fit or its truth, and a trend with a trend or with values such as "
                + "@{ Enthalpy = 0.54 }."
        );

    private static IEnumerable<PalsEstimate> ValuesIn(IDictionary table) =>
        table
            .Keys.Cast<object>()
            .Select(key => new PalsEstimate($"{key}", NumberText.Read(table[key]) ?? throw Unlike(), 0));

    private void WarnIfVague(string name, bool isVague)
    {
        if (isVague)
        {
            WriteWarning(
                $"{name}: some of its errors are too large to mean anything, and so does agreement within them. "
                    + "See its Warnings."
            );
        }
    }

    private PalsDifference[] Differences(PalsTrend trend) =>
        _forTrends switch
        {
            PalsTrend[] trends => TrendComparer.Compare(trend, trends, Tolerance),
            IDictionary values => TrendComparer.Compare(trend, ValuesIn(values), Tolerance),
            _ => throw Unlike(),
        };

    private FitReference? ReadReference() =>
        Portable.Unpack(Reference) switch
        {
            null => null,
            PalsFit fit => FitReference.Of(fit),
            PalsSpectrum spectrum => FitReference.Of(spectrum),
            var other => FitReference.Read(OneFile(other, "-Reference")),
        };
}
