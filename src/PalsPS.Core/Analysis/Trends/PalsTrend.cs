using System.Text.Json.Serialization;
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
    internal const string Counts = nameof(Counts);
    internal const string LeastSquares = nameof(LeastSquares);
    internal const string FileName = "trend.json";
    private const int Version = 1;

    /// <summary>Counts if the law was fitted to the spectra's counts, and LeastSquares if to their values.</summary>
    public string Method { get; init; } = LeastSquares;

    /// <summary>The user's own law.</summary>
    public string? Formula { get; init; }

    /// <summary>The layers from the surface down, with the constants of their depths.</summary>
    public string? Layers { get; init; }

    /// <summary>The command that made this trend.</summary>
    public PalsCommand? Command { get; init; }

    /// <summary>The command that derived its points from the fits, such as Get-PalsPoreSize, if any.</summary>
    public PalsCommand? InputCommand { get; init; }

    /// <summary>The parameters that a figure states. Release 1.2 stored none, and they follow from its laws.</summary>
    [JsonInclude]
    internal string[] Quoted
    {
        get => field ?? Analysis.Laws.Law.Named(Law)?.Quoted ?? [];
        init;
    }

    /// <summary>Null if there are as many points as parameters.</summary>
    public double? ReducedChiSquare => DegreesOfFreedom > 0 ? ChiSquare / DegreesOfFreedom : null;

    public double? PValue => DegreesOfFreedom > 0 ? PalsFit.UpperTail(ChiSquare, DegreesOfFreedom) : null;

    /// <summary>For the law Depth: the mean depth in nm is DepthFactor · E^DepthExponent / Density.</summary>
    public double? Density { get; init; }

    public double? DepthFactor { get; init; }

    public double? DepthExponent { get; init; }

    public override string ToString() => Name;

    /// <summary>The properties are those that the user had added to the trend.</summary>
    internal static (PalsTrend Trend, Dictionary<string, object?> Properties) Parse(string text, string place)
    {
        (_, PalsTrend trend, Dictionary<string, object?>? properties) = Json.ReadVersioned<Stored>(
            text,
            place,
            "trend",
            Version
        );
        return (
            trend with
            {
                Warnings = PalsWarning.AllOf(trend.Name, trend.Warnings),
            },
            properties?.ToDictionary(pair => pair.Key, pair => Json.Plain(pair.Value)) ?? []
        );
    }

    internal string ToText(IReadOnlyDictionary<string, object?>? properties = null) =>
        Json.Write(new Stored(Version, this, properties?.ToDictionary()));

    private sealed record Stored(int FormatVersion, PalsTrend Trend, Dictionary<string, object?>? Properties = null);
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
)
{
    /// <summary>
    /// Where a figure shows it. A law that is fitted to the counts also moves what the spectra share, and this is the
    /// value that the spectrum gives with that. After least squares it is Y.
    /// </summary>
    public double AdjustedY { get; init; } = Y;
}

/// <summary>A fitted law's value at one X.</summary>
/// <param name="MeanDepth">In nm, for the law Depth.</param>
public sealed record PalsLawPoint(double X, double Y, double Error, double TotalError, double? MeanDepth);
