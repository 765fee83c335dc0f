namespace PalsPS;

/// <summary>
/// With the resolution and the source term held, a spectrum is linear in the amplitudes of given lifetimes. Because the
/// intensities sum to one, the source term is folded into every column. A free background is one more column, the last.
/// </summary>
internal sealed class LifetimeBasis
{
    public LifetimeBasis(
        BinnedCounts data,
        ModelLayout layout,
        double[] state,
        IReadOnlyList<double> lifetimes,
        bool freeBackground
    )
    {
        Shape model = ModelShape.Of(layout, state);
        int count = lifetimes.Count;
        var shape = new Shape(count + layout.Sources, layout.Gaussians);
        for (int j = 0; j < count; j++)
            shape.Tau[j] = lifetimes[j];
        Array.Copy(model.Tau, layout.SampleComponents, shape.Tau, count, layout.Sources);
        model.Fwhm.CopyTo(shape.Fwhm, 0);
        model.Centre.CopyTo(shape.Centre, 0);
        model.Weight.CopyTo(shape.Weight, 0);

        double[][] responses = Kernel.Responses(shape, data.Blocks);
        double[] source = new double[data.Bins];
        double[] sizes =
        [
            .. data.Blocks.SelectMany((block, b) => Enumerable.Repeat((double)data.Sizes[b], block.Count)),
        ];
        double sample = state[layout[Quantity.SampleFraction]];
        double background = freeBackground ? 0 : state[layout[Quantity.Background]];
        for (int j = 0; j < layout.Sources; j++)
        {
            for (int i = 0; i < source.Length; i++)
                source[i] += model.Share[layout.SampleComponents + j] * responses[count + j][i];
        }
        for (int j = 0; j < count; j++)
        {
            for (int i = 0; i < source.Length; i++)
                responses[j][i] = sample * responses[j][i] + source[i];
        }

        Columns = freeBackground ? [.. responses[..count], sizes] : responses[..count];
        Counts = data.Unpadded(data.Counts);
        Target = [.. Counts.Select((y, i) => y - background * sizes[i])];
    }

    public double[][] Columns { get; }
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
        double[] weighted = new double[target.Length];
        for (int a = 0; a < columns.Length; a++)
        {
            for (int i = 0; i < weighted.Length; i++)
                weighted[i] = columns[a][i] / Math.Max(variance[i], 1);
            right[a] = Vectors.Dot(weighted, target);
            for (int b = 0; b <= a; b++)
                matrix[a][b] = matrix[b][a] = Vectors.Dot(weighted, columns[b]);
        }
        return (matrix, right);
    }

    public static double[] Grid(double shortest, double longest, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(j => shortest * Math.Pow(longest / shortest, count == 1 ? 0.5 : j / (count - 1.0))),
        ];

    public double[] Amplitudes()
    {
        (double[][] matrix, double[] right) = NormalEquations(Columns, Target, Counts);
        return NonNegativeLeastSquares.Solve(matrix, right);
    }
}
