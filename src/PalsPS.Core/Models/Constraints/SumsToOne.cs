using PalsPS.Models.Parameters;

namespace PalsPS.Models.Constraints;

/// <summary>The members of each family of shares sum to one.</summary>
internal sealed class SumsToOne(ModelLayout layout) : IConstraint
{
    public void AddTo(ConstraintSystem system)
    {
        foreach (int[] family in layout.Families)
        {
            double[] coefficients = new double[layout.StateSize];
            foreach (int i in family)
                coefficients[i] = 1;
            system.Equations.Add(new LinearEquation(coefficients, 1));
        }
    }
}
