using PalsPS.Common;

namespace PalsPS;

/// <summary>A derived value with its standard error.</summary>
public sealed record PalsEstimate(string Name, double Value, double Error)
{
    public override string ToString() => $"{Name} = {Numbers.WithError(Value, Error)}";
}

/// <summary>
/// The trapping model's quantities: BulkTau, and DefectTau, Kappa and perhaps Concentration for each defect.
/// </summary>
public sealed record PalsTrapping(
    string Name,
    IReadOnlyList<PalsEstimate> Parameters,
    IReadOnlyList<PalsWarning> Warnings
);
