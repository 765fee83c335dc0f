using PalsPS.Analysis.Laws;
using PalsPS.Fitting.Results;

namespace PalsPS.Analysis.Trends;

/// <summary>One measured value of a trend.</summary>
internal sealed record Observation(string Name, double X, double Y, double Error, double TotalError)
{
    /// <summary>Null for a plain row, which is independent of all others.</summary>
    public Dependence? Dependence { get; init; }

    /// <summary>Null unless its fit is at hand.</summary>
    public CountedValue? Counted { get; init; }

    public bool IsDetermined => double.IsFinite(TotalError);

    /// <summary>Null where nothing tells.</summary>
    public bool? HasSourceTerm { get; init; }

    /// <summary>For a value of one component, such as Tau2, the number of its fit's components.</summary>
    public int? Components { get; init; }

    /// <summary>The codes of its fit's serious warnings.</summary>
    public string[] Marks { get; init; } = [];

    /// <summary>True for a plain row whose fit shared parameters with others, or may have.</summary>
    public bool LostItsSeries { get; init; }
}

/// <summary>What to fit, and what the numbers mean.</summary>
/// <param name="X">The name of the property.</param>
internal sealed record TrendRequest(string Name, Law Law, string X, string Y)
{
    public string XUnit { get; init; } = "";
    public string YUnit { get; init; } = "";

    /// <summary>Y as a paper writes it.</summary>
    public string YSymbol { get; init; } = Y;

    /// <summary>For each of the law's parameters, the value at which it is held, or null.</summary>
    public double?[] Held { get; init; } = Array.ConvertAll(Law.Parameters, one => one.Usual);

    public string[] Notes { get; init; } = [];
}
