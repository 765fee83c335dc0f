using PalsPS.Analysis.Laws;
using PalsPS.Common;

namespace PalsPS;

/// <summary>A law that was fitted to one value along a series.</summary>
/// <param name="X">The name of the property that the law depends on.</param>
/// <param name="YUnit">"fraction" for an intensity or another share of one.</param>
/// <param name="YSymbol">Y as a paper writes it.</param>
/// <param name="Parameters">The error of a held parameter is zero, and that of an undetermined one infinite.</param>
/// <param name="Points">The values that were fitted, by rising X.</param>
/// <param name="Curve">The law over the range of those values.</param>
/// <param name="Notes">What was left out, and how the errors were treated.</param>
public sealed record PalsTrend(
    string Name,
    string Law,
    string X,
    string XUnit,
    string Y,
    string YUnit,
    string YSymbol,
    IReadOnlyList<PalsEstimate> Parameters,
    double ChiSquare,
    int DegreesOfFreedom,
    IReadOnlyList<PalsTrendPoint> Points,
    IReadOnlyList<PalsLawPoint> Curve,
    IReadOnlyList<PalsWarning> Warnings,
    IReadOnlyList<string> Notes
)
{
    internal const string Fraction = "fraction";
    private const int Version = 1;

    /// <summary>Null if there are as many points as parameters.</summary>
    public double? ReducedChiSquare => DegreesOfFreedom > 0 ? ChiSquare / DegreesOfFreedom : null;

    public double? PValue => DegreesOfFreedom > 0 ? PalsFit.UpperTail(ChiSquare, DegreesOfFreedom) : null;

    /// <summary>For the law Depth: the mean depth in nm is DepthFactor · E^DepthExponent / Density.</summary>
    public double? Density { get; init; }

    public double? DepthFactor { get; init; }

    public double? DepthExponent { get; init; }

    public override string ToString() => Name;

    internal static PalsTrend Parse(string text, string place)
    {
        PalsTrend trend = Json.ReadVersioned<Stored>(text, place, "trend", Version).Trend;
        return trend with { Warnings = PalsWarning.AllOf(trend.Name, trend.Warnings) };
    }

    internal string ToText() => Json.Write(new Stored(Version, this));

    private sealed record Stored(int FormatVersion, PalsTrend Trend);
}

/// <summary>One measured value of a trend, with the law's value there.</summary>
/// <param name="Error">The value's whole statistical error.</param>
/// <param name="OwnError">The part of its error that it does not share with the other points.</param>
/// <param name="Residual">Its distance from the law in own errors, without the shift that all points share.</param>
/// <param name="IsMarked">True if its fit has a serious warning.</param>
/// <param name="MeanDepth">In nm, for the law Depth.</param>
public sealed record PalsTrendPoint(
    string Name,
    double X,
    double Y,
    double Error,
    double OwnError,
    double Fit,
    double Residual,
    bool IsMarked,
    double? MeanDepth
);

/// <summary>A fitted law's value at one X.</summary>
/// <param name="MeanDepth">In nm, for the law Depth.</param>
public sealed record PalsLawPoint(double X, double Y, double Error, double TotalError, double? MeanDepth);
