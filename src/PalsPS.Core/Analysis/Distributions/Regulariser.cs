namespace PalsPS;

/// <summary>
/// Minimises χ²/2 + strength · penalty over non-negative amplitudes, where χ² = aᵀHa − 2bᵀa + a constant. The first
/// <paramref name="count"/> amplitudes are the grid's and sum to about one; a further one, the background, is not
/// penalised.
/// </summary>
internal abstract class Regulariser(double[][] matrix, double[] right, int count)
{
    protected double[][] Matrix => matrix;
    protected double[] Right => right;
    protected int Count => count;

    /// <summary><paramref name="from"/> is the solution for a nearby strength, if there is one.</summary>
    public abstract double[] Solve(double strength, double[]? from);

    /// <summary>
    /// Adds the penalty's second derivatives at a solution. An amplitude that is held at zero gets an infinite one.
    /// </summary>
    public abstract void AddCurvature(double strength, double[] amplitudes, double[] flat, int size);
}

/// <summary>The penalty is the squared second difference along ln τ, as in CONTIN.</summary>
internal sealed class SmoothRegulariser(double[][] matrix, double[] right, int count)
    : Regulariser(matrix, right, count)
{
    public override double[] Solve(double strength, double[]? from)
    {
        double[][] penalised = [.. Matrix.Select(row => row.ToArray())];
        AddDifferences(strength, (i, j, value) => penalised[i][j] += value);
        return NonNegativeLeastSquares.Solve(penalised, Right);
    }

    public override void AddCurvature(double strength, double[] amplitudes, double[] flat, int size)
    {
        AddDifferences(strength, (i, j, value) => flat[i * size + j] += value);
        for (int i = 0; i < Count; i++)
        {
            if (amplitudes[i] == 0)
                flat[i * size + i] = double.PositiveInfinity;
        }
    }

    /// <summary>The distribution is taken as zero beyond both ends of the grid.</summary>
    private void AddDifferences(double strength, Action<int, int, double> add)
    {
        for (int i = 0; i < Count; i++)
        {
            for (int j = Math.Max(0, i - 2); j <= Math.Min(Count - 1, i + 2); j++)
            {
                add(
                    i,
                    j,
                    strength
                        * Math.Abs(i - j) switch
                        {
                            0 => 6,
                            1 => -4,
                            _ => 1,
                        }
                );
            }
        }
    }
}

/// <summary>
/// The penalty is the negative entropy Σ [a ln(a/m) − a + m] against a small flat default m, as in MELT.
/// </summary>
internal sealed class EntropyRegulariser(double[][] matrix, double[] right, int count)
    : Regulariser(matrix, right, count)
{
    private const double Default = 1e-6;
    private const double Least = 1e-30;

    /// <summary>
    /// Newton's method. An amplitude that is to shrink does so by a factor, so that it stays positive.
    /// </summary>
    public override double[] Solve(double strength, double[]? from)
    {
        int n = Right.Length;
        double[] a = from is null ? [.. Enumerable.Repeat(1.0 / Count, n)] : [.. from];
        double[] step = new double[n];
        double[] flat = new double[n * n];
        for (int iteration = 0; iteration < 200; iteration++)
        {
            double[] slope = [.. a.Select((_, i) => Vectors.Dot(a, Matrix[i]) - Right[i])];
            for (int i = 0; i < n; i++)
            {
                Matrix[i].CopyTo(flat, i * n);
                flat[i * n + i] *= 1 + 1e-13;
                step[i] = -slope[i] - (i < Count ? strength * Math.Log(a[i] / Default) : 0);
            }
            double[] descent = [.. step];
            AddCurvature(strength, a, flat, n);
            if (!Cholesky.Eliminate(flat, n, n))
                break;
            Cholesky.Solve(flat, n, step);
            if (Vectors.Dot(descent, step) < 1e-5)
                break;

            double[]? better = Enumerable
                .Range(0, 30)
                .Select(halvings => Moved(a, step, Math.Pow(0.5, halvings)))
                .FirstOrDefault(next => Change(strength, a, slope, next) < 0);
            if (better is null)
                break;
            a = better;
        }
        return a;
    }

    public override void AddCurvature(double strength, double[] amplitudes, double[] flat, int size)
    {
        for (int i = 0; i < Count; i++)
            flat[i * size + i] += strength / amplitudes[i];
    }

    private double[] Moved(double[] a, double[] step, double part) =>
        [
            .. a.Select(
                (value, i) =>
                    i >= Count || part * step[i] > -0.9 * value
                        ? value + part * step[i]
                        : Math.Max(0.1 * value * Math.Exp(part * step[i] / value + 0.9), Least)
            ),
        ];

    private double Change(double strength, double[] a, double[] slope, double[] next)
    {
        static double Entropy(double value) => value * (Math.Log(value / Default) - 1);
        double[] move = [.. next.Zip(a, (x, y) => x - y)];
        return Vectors.Dot(slope, move)
            + Vectors.Form(move, Matrix, move) / 2
            + strength * Enumerable.Range(0, Count).Sum(i => Entropy(next[i]) - Entropy(a[i]));
    }
}
