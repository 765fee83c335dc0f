using PalsPS.Models.Parameters;

namespace PalsPS.Models.Constraints;

/// <summary>
/// The user's equations, each scaled to a largest coefficient of one, so that one tolerance suits all.
/// </summary>
internal sealed class Ties(PalsModel model) : IConstraint
{
    public void AddTo(ConstraintSystem system)
    {
        foreach (Tie tie in model.Equations)
        {
            double largest = tie.Coefficients.Values.Max(Math.Abs);
            double[] coefficients = new double[model.Layout.StateSize];
            foreach ((string name, double coefficient) in tie.Coefficients)
                coefficients[model.Layout.IndexOf(name)] = coefficient / largest;
            system.Equations.Add(new LinearEquation(coefficients, tie.Constant / largest));
        }
    }
}
