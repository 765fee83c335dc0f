namespace PalsPS.Models.Constraints;

/// <summary>A reason why the elements of a state cannot all move on their own.</summary>
internal interface IConstraint
{
    void AddTo(ConstraintSystem system);
}

/// <summary>Σ coefficient · element = constant, with a coefficient for each element of the state.</summary>
internal sealed record LinearEquation(double[] Coefficients, double Constant)
{
    /// <summary>By how much the left side exceeds the right. Elements outside the equation may be NaN.</summary>
    public double Excess(double[] state)
    {
        double excess = -Constant;
        for (int i = 0; i < Coefficients.Length; i++)
        {
            if (Coefficients[i] != 0)
                excess += Coefficients[i] * state[i];
        }

        return excess;
    }

    /// <summary>Σ |coefficient · element|, against which an excess is large or small.</summary>
    public double Size(double[] state)
    {
        double size = 0;
        for (int i = 0; i < Coefficients.Length; i++)
        {
            if (Coefficients[i] != 0)
                size += Math.Abs(Coefficients[i] * state[i]);
        }

        return size;
    }

    public bool Involves(bool[] elements)
    {
        for (int i = 0; i < Coefficients.Length; i++)
        {
            if (Coefficients[i] != 0 && elements[i])
                return true;
        }

        return false;
    }
}

/// <summary>
/// What constraints come to: equations within a state, and the elements that it has in common with other states.
/// </summary>
internal sealed class ConstraintSystem
{
    public ConstraintSystem(int stateSize, params IConstraint[] constraints)
    {
        Shared = new SharedParameter?[stateSize];
        foreach (IConstraint constraint in constraints)
            constraint.AddTo(this);
    }

    public List<LinearEquation> Equations { get; } = [];
    public SharedParameter?[] Shared { get; }
}
