namespace PalsPS;

/// <summary>
/// What the kernel evaluates: decay components and the Gaussians that smear them. Reused between evaluations.
/// </summary>
internal sealed class Shape(int components, int gaussians)
{
    public const double FwhmPerSigma = 2.3548200450309493;

    public double[] Tau { get; } = new double[components];

    /// <summary>The standard deviation of a log-normal component's lifetimes; 0 for a sharp one.</summary>
    public double[] Sigma { get; } = new double[components];

    /// <summary>Each component's share of all annihilations.</summary>
    public double[] Share { get; } = new double[components];

    public double[] Fwhm { get; } = new double[gaussians];

    /// <summary>time_zero + shift.</summary>
    public double[] Centre { get; } = new double[gaussians];

    public double[] Weight { get; } = new double[gaussians];
}

/// <summary>A run of bins of equal width, short enough for all its columns to stay in the first-level cache.</summary>
internal readonly record struct Block(double Start, double Width, int Count)
{
    public const int MaxCount = 256;
}

/// <summary>
/// Which columns the kernel fills. Column c is always component c's response, at unit share. The others are
/// derivatives of the signal Σ share · response, and are left out (−1) unless asked for.
/// </summary>
internal sealed class ColumnPlan(int components, int gaussians)
{
    public int Count { get; private set; } = components;

    public int[] Tau { get; } = None(components);
    public int[] Sigma { get; } = None(components);
    public int[] Fwhm { get; } = None(gaussians);
    public int[] Centre { get; } = None(gaussians);
    public int[] Weight { get; } = None(gaussians);

    public void Add(int[] kind, int member) => kind[member] = Count++;

    private static int[] None(int count)
    {
        int[] columns = new int[count];
        Array.Fill(columns, -1);
        return columns;
    }
}
