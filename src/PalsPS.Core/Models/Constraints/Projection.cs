using MathNet.Numerics.LinearAlgebra;

namespace PalsPS.Models.Constraints;

/// <summary>
/// Moves a state a short way to where linear equations and the bounds all hold, or finds that there is no such place.
/// This is bounded least squares on the equations' excess, by Stark and Parker's active sets.
/// </summary>
internal sealed class Projection(IReadOnlyList<LinearEquation> equations, bool[] free, double[] min, double[] max)
{
    /// <summary>An equation holds if it misses by less than this, relative to the size of its terms.</summary>
    private const double Tolerance = 1e-10;

    /// <summary>Moves are relative to a value's size; this is the size of a zero.</summary>
    private const double LeastSize = 0.01;

    /// <summary>Each round holds or releases one element. The limit only ends a cycle that rounding keeps up.</summary>
    private const int RoundsPerElement = 10;

    private readonly int[] _elements =
    [
        .. Enumerable
            .Range(0, free.Length)
            .Where(i => free[i] && equations.Any(equation => equation.Coefficients[i] != 0)),
    ];

    /// <summary>
    /// False if the equations contradict each other or the bounds. The state must start within the bounds.
    /// </summary>
    public bool TryMove(double[] state)
    {
        double[] sizes = Array.ConvertAll(_elements, i => Math.Abs(state[i]) + LeastSize);
        bool[] held = new bool[_elements.Length];
        for (int round = 0; round <= RoundsPerElement * _elements.Length; round++)
        {
            if (AllHold(state))
                return true;
            if (_elements.Length == 0)
                return false;

            int blocked = Advance(state, ShortestStep(state, sizes, held));
            if (blocked >= 0)
                held[blocked] = true;
            else if (!AllHold(state) && !TryRelease(state, held))
                return false;
        }
        return AllHold(state);
    }

    private bool AllHold(double[] state) =>
        equations.All(equation => Math.Abs(equation.Excess(state)) <= Tolerance * (1 + equation.Size(state)));

    /// <summary>The shortest step that makes the excess least, without moving what is held.</summary>
    private double[] ShortestStep(double[] state, double[] sizes, bool[] held)
    {
        double Entry(int row, int k) => held[k] ? 0 : equations[row].Coefficients[_elements[k]] * sizes[k];

        var matrix = Matrix<double>.Build.Dense(equations.Count, _elements.Length, Entry);
        var shortfall = Vector<double>.Build.Dense(equations.Count, row => -equations[row].Excess(state));
        Vector<double> relative = matrix.PseudoInverse() * shortfall;
        return [.. relative.Select((step, k) => held[k] ? 0 : step * sizes[k])];
    }

    /// <summary>Takes a step as far as the first bound. Gives the element that met it, or −1.</summary>
    private int Advance(double[] state, double[] step)
    {
        (double Part, int Element) stop = (1, -1);
        for (int k = 0; k < step.Length; k++)
        {
            int i = _elements[k];
            double room = (step[k] < 0 ? min[i] : max[i]) - state[i];
            if (step[k] != 0 && room / step[k] < stop.Part)
                stop = (room / step[k], k);
        }
        for (int k = 0; k < step.Length; k++)
        {
            int i = _elements[k];
            state[i] = Math.Clamp(state[i] + stop.Part * step[k], min[i], max[i]);
        }
        return stop.Element;
    }

    /// <summary>
    /// Releases the held element that would most lower the excess by leaving its bound, if any would.
    /// </summary>
    private bool TryRelease(double[] state, bool[] held)
    {
        (double Pull, int Element) best = (Tolerance, -1);
        for (int k = 0; k < held.Length; k++)
        {
            int i = _elements[k];
            double upwards = -equations.Sum(equation => equation.Coefficients[i] * equation.Excess(state));
            bool atMin = state[i] - min[i] < max[i] - state[i];
            double inwards = atMin ? upwards : -upwards;
            if (held[k] && inwards > best.Pull)
                best = (inwards, k);
        }
        if (best.Element < 0)
            return false;
        held[best.Element] = false;
        return true;
    }
}
