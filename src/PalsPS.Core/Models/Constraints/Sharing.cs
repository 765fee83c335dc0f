namespace PalsPS.Models.Constraints;

/// <summary>Some elements equal those of other spectra. A spectrum that is fitted alone has none.</summary>
internal sealed class Sharing(SharedParameter?[]? shared) : IConstraint
{
    public void AddTo(ConstraintSystem system) => shared?.CopyTo(system.Shared, 0);
}
