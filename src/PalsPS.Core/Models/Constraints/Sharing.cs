namespace PalsPS.Models.Constraints;

/// <summary>Some elements equal those of every other spectrum in a joint fit. A single fit has none.</summary>
internal sealed class Sharing(bool[]? shared) : IConstraint
{
    public void AddTo(ConstraintSystem system) => shared?.CopyTo(system.Shared, 0);
}
