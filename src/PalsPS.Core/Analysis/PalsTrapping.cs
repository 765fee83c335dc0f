using PalsPS.Analysis;

namespace PalsPS;

/// <summary>
/// The trapping model's quantities: BulkTau, and DefectTau, Kappa and perhaps Concentration for each defect.
/// </summary>
public sealed record PalsTrapping(
    string Name,
    IReadOnlyList<PalsEstimate> Parameters,
    IReadOnlyList<PalsWarning> Warnings
)
{
    internal Origin? Origin { get; init; }
}
