using PalsPS.Analysis.Laws;
using PalsPS.Fitting.Results;

namespace PalsPS.Analysis.Trends;

/// <summary>One measured value of a trend.</summary>
internal sealed record Observation(string Name, double X, double Y, double Error, double TotalError)
{
    /// <summary>Null for a plain row, which is independent of all others.</summary>
    public Dependence? Dependence { get; init; }

    /// <summary>The codes of its fit's serious warnings.</summary>
    public string[] Marks { get; init; } = [];

    /// <summary>True for a plain row that says that its fit shared parameters with others.</summary>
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
    public double?[] Held { get; init; } = new double?[Law.Parameters.Length];

    public string[] Notes { get; init; } = [];
    public PalsWarning[] Warnings { get; init; } = [];
}
