namespace PalsPS;

/// <summary>
/// The augmented Lagrangian of the sum-to-one constraints, as one more residual √μ (c + λ/μ) for each family.
/// </summary>
internal sealed class SumPenalty(ParameterSpace space)
{
    private readonly int[][] _families = Array.FindAll(space.Layout.Families, family =>
        Array.Exists(family, i => space.Free[i])
    );
    private readonly double[] _multipliers = new double[space.Layout.Families.Length];
    private double _stiffness = 1e5;

    public double Value(double[] state)
    {
        double sum = 0;
        for (int f = 0; f < _families.Length; f++)
            sum += _stiffness * Shifted(state, f) * Shifted(state, f);
        return sum;
    }

    public void AddTo(double[] state, ParameterMap map, Span<double> gradient, double[] matrix)
    {
        for (int f = 0; f < _families.Length; f++)
        {
            foreach (int member in _families[f])
            {
                int a = Array.IndexOf(map.Independent, member);
                if (a < 0)
                    continue;
                gradient[a] += _stiffness * Shifted(state, f);
                foreach (int other in _families[f])
                {
                    if (Array.IndexOf(map.Independent, other) is >= 0 and int b)
                        matrix[a * map.Count + b] += _stiffness;
                }
            }
        }
    }

    /// <summary>Updates the multipliers after a minimisation, and gives the largest violation that it left.</summary>
    public double Update(double[] state)
    {
        double worst = 0;
        for (int f = 0; f < _families.Length; f++)
        {
            _multipliers[f] += _stiffness * Violation(state, f);
            worst = Math.Max(worst, Math.Abs(Violation(state, f)));
        }
        _stiffness = Math.Min(4 * _stiffness, 1e10);
        return worst;
    }

    private double Violation(double[] state, int family)
    {
        double sum = -1;
        foreach (int i in _families[family])
            sum += state[i];
        return sum;
    }

    private double Shifted(double[] state, int family) => Violation(state, family) + _multipliers[family] / _stiffness;
}
