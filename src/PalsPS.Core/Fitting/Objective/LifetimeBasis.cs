using PalsPS.Fitting.Data;
using PalsPS.Models;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Objective;

/// <summary>
/// With the resolution and the source term held, a spectrum is linear in the amplitudes of given lifetimes. Because the
/// intensities sum to one, the source term is folded into every column. The background's free terms are the last
/// columns.
/// </summary>
internal sealed class LifetimeBasis
{
    /// <summary>
    /// With <paramref name="scaled"/> the sample keeps the size that the state's intensities give it, whatever their
    /// sum.
    /// </summary>
    public LifetimeBasis(
        BinnedCounts data,
        PalsModel model,
        double[] state,
        IReadOnlyList<double> lifetimes,
        bool scaled = false
    )
    {
        Counts = data.Unpadded(data.Counts);
        Target = [.. Counts];
        List<double[]> columns = LifetimeColumns(data, model, state, lifetimes, scaled);

        var background = new BackgroundModel(model);
        double[][] basis = background.Basis(data.Blocks, data.Sizes);
        for (int term = 0; term < background.Count; term++)
        {
            int index = background.Index(term);
            // Amplitudes cannot be negative, so a term that can is held too.
            if (model.All[index] is { Free: true, Min: >= 0 })
            {
                columns.Add(basis[term]);
                BackgroundIndices.Add(index);
            }
            else
            {
                Vectors.AddTo(Target, -state[index], basis[term]);
            }
        }

        Columns = [.. columns];
    }

    public double[][] Columns { get; }

    /// <summary>The element of the state that is the amplitude of each column after the lifetimes'.</summary>
    public List<int> BackgroundIndices { get; } = [];

    public double[] Counts { get; }

    /// <summary>The counts, less a fixed background.</summary>
    public double[] Target { get; }

    /// <summary>H = AᵀWA and b = AᵀW·target, with W the inverse of each bin's variance.</summary>
    public static (double[][] Matrix, double[] Right) NormalEquations(
        double[][] columns,
        double[] target,
        double[] variance
    )
    {
        double[][] matrix = Vectors.Square(columns.Length);
        double[] right = new double[columns.Length];
        double[] weights = Array.ConvertAll(variance, one => 1 / Math.Max(one, 1));
        double[] weighted = new double[target.Length];
        for (int a = 0; a < columns.Length; a++)
        {
            for (int i = 0; i < weighted.Length; i++)
                weighted[i] = columns[a][i] * weights[i];
            right[a] = Vectors.Dot(weighted, target);
            for (int b = 0; b <= a; b++)
            {
                matrix[a][b] = Vectors.Dot(weighted, columns[b]);
                matrix[b][a] = matrix[a][b];
            }
        }

        return (matrix, right);
    }

    /// <summary>Lifetimes that are evenly spaced in ln τ. A single one lies in the middle.</summary>
    public static double[] Grid(double shortest, double longest, int count)
    {
        double Part(int j) => count == 1 ? 0.5 : j / (count - 1.0);
        return [.. Enumerable.Range(0, count).Select(j => shortest * Math.Pow(longest / shortest, Part(j)))];
    }

    /// <summary>The best amplitude of each column, with none negative.</summary>
    public double[] Amplitudes()
    {
        (double[][] matrix, double[] right) = NormalEquations(Columns, Target, Counts);
        return NonNegativeLeastSquares.Solve(matrix, right);
    }

    private static List<double[]> LifetimeColumns(
        BinnedCounts data,
        PalsModel model,
        double[] state,
        IReadOnlyList<double> lifetimes,
        bool scaled
    )
    {
        ModelLayout layout = model.Layout;
        var signal = new SignalModel(model);
        double[][] responses = signal.Responses(state, lifetimes, data.Blocks);
        double[] source = new double[data.Bins];
        for (int j = 0; j < layout.Sources; j++)
            Vectors.AddTo(source, signal.Decays.Share[layout.SampleComponents + j], responses[lifetimes.Count + j]);

        double sampleFraction = state[layout[Quantity.SampleFraction]];
        if (scaled)
            sampleFraction *= layout.Total(state, Family.Sample);
        List<double[]> columns = [.. responses[..lifetimes.Count]];
        foreach (double[] column in columns)
        {
            for (int i = 0; i < column.Length; i++)
                column[i] = sampleFraction * column[i] + source[i];
        }

        return columns;
    }
}
