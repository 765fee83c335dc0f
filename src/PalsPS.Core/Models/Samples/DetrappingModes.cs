using PalsPS.Models.Parameters;

namespace PalsPS.Models.Samples;

/// <summary>
/// The trapping model when positrons also escape from defect j at the rate δj. The components are the eigenmodes of the
/// rate equations. With L = λb + Σ κj and aj = λj + δj, their rates Λ are the roots of P(Λ) = (L − Λ)·Π(aj − Λ) − Σ
/// κj·δj·Π'(ai − Λ), where Π' leaves out i = j. The intensity of root k is [Π(aj − Λk) + Σ κj·Π'(ai − Λk)] / Π(Λm −
/// Λk), over the other roots m.
/// </summary>
internal sealed class DetrappingModes(int defects)
{
    private readonly Dual[] _leaving = new Dual[defects];
    private readonly Dual[] _kappa = new Dual[defects];
    private readonly Dual[] _coupling = new Dual[defects];
    private readonly double[] _poles = new double[defects];
    private readonly double[] _roots = new double[defects + 1];
    private readonly Dual[] _rates = new Dual[defects + 1];
    private Dual _leavingBulk;

    /// <summary>False where no positron escapes, and none would if the state moved.</summary>
    public bool Matter(DualState state)
    {
        bool matter = false;
        for (int j = 0; j < defects; j++)
            matter |= state[Quantity.Detrapping, j] != default;
        return matter;
    }

    public void Evaluate(DualState state, Span<SampleComponent> components)
    {
        bool escapes = Read(state);
        FindRoots();

        // One Newton step from a root leaves its value, and gives its derivative: dΛ = −∂P / P′.
        for (int k = 0; k <= defects; k++)
        {
            Dual polynomial = (_leavingBulk - _roots[k]) * Product(_roots[k]) - SumOverDefects(_coupling, _roots[k]);
            double gaps = 1;
            for (int m = 0; m <= defects; m++)
                gaps *= m == k ? 1 : _roots[m] - _roots[k];
            _rates[k] = new Dual(_roots[k], polynomial.Slope / gaps);
        }

        // The fastest mode comes first. Without any escape, each keeps the place that it has in the plain model.
        for (int c = 0; c <= defects; c++)
        {
            int k = escapes ? defects - c : RankAmongLeavingRates(c);
            components[c] = new SampleComponent(
                1 / _rates[k],
                state[Quantity.TrappingFraction] * Intensity(k),
                Sigma: 0
            );
        }
    }

    private bool Read(DualState state)
    {
        bool escapes = false;
        _leavingBulk = 1 / state[Quantity.BulkTau];
        for (int j = 0; j < defects; j++)
        {
            Dual delta = state[Quantity.Detrapping, j];
            _kappa[j] = state[Quantity.Kappa, j];
            _leaving[j] = 1 / state[Quantity.DefectTau, j] + delta;
            _coupling[j] = _kappa[j] * delta;
            _leavingBulk += _kappa[j];
            _poles[j] = _leaving[j].Value;
            escapes |= delta.Value != 0;
        }

        Array.Sort(_poles);
        return escapes;
    }

    /// <summary>
    /// L − Λ − Σ κj·δj / (aj − Λ) falls between its poles, so one root lies between each two, and one beyond either
    /// end. None exceeds the sum of all leaving rates. Halving finds each to the last bit.
    /// </summary>
    private void FindRoots()
    {
        double sum = _leavingBulk.Value;
        foreach (double pole in _poles)
            sum += pole;
        for (int k = 0; k <= defects; k++)
        {
            double below = k == 0 ? 0 : _poles[k - 1];
            double above = k == defects ? sum : _poles[k];
            double middle = (below + above) / 2;
            while (middle > below && middle < above)
            {
                double excess = _leavingBulk.Value - middle;
                for (int j = 0; j < defects; j++)
                    excess -= _coupling[j].Value / (_leaving[j].Value - middle);
                if (excess > 0)
                    below = middle;
                else
                    above = middle;
                middle = (below + above) / 2;
            }

            _roots[k] = middle;
        }
    }

    private Dual Intensity(int k)
    {
        Dual gaps = 1;
        for (int m = 0; m <= defects; m++)
        {
            if (m != k)
                gaps *= _rates[m] - _rates[k];
        }

        return (Product(_rates[k]) + SumOverDefects(_kappa, _rates[k])) / gaps;
    }

    /// <summary>Π(aj − Λ), perhaps without one defect.</summary>
    private Dual Product(Dual rate, int without = -1)
    {
        Dual product = 1;
        for (int j = 0; j < defects; j++)
        {
            if (j != without)
                product *= _leaving[j] - rate;
        }

        return product;
    }

    private Dual SumOverDefects(Dual[] factors, Dual rate)
    {
        Dual sum = 0;
        for (int j = 0; j < defects; j++)
            sum += factors[j] * Product(rate, without: j);
        return sum;
    }

    /// <summary>Component 0 is the bulk's, and the others the defects'.</summary>
    private int RankAmongLeavingRates(int component)
    {
        double Rate(int c) => c == 0 ? _leavingBulk.Value : _leaving[c - 1].Value;
        int rank = 0;
        for (int c = 0; c <= defects; c++)
        {
            if (Rate(c) < Rate(component) || (Rate(c) == Rate(component) && c < component))
                rank++;
        }

        return rank;
    }
}
