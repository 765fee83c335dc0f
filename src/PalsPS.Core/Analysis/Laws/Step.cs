namespace PalsPS.Analysis.Laws;

/// <summary>A recovery stage in annealing: Y = Before + (After − Before) / (1 + exp[−(X − Midpoint)/Width]).</summary>
internal sealed class Step : Law
{
    private const int Midpoint = 0;
    private const int Width = 1;
    private const int Before = 2;
    private const int After = 3;

    /// <summary>
    /// A step this many times narrower than the mean distance of the points falls between two of them.
    /// </summary>
    private const double Unresolved = 20;

    public override LawParameter[] Parameters { get; } =
    [
        new(nameof(Midpoint), LawParameter.OfX) { Range = Midpoints },
        new(nameof(Width), LawParameter.OfX) { Range = Widths, IsPositive = true },
        new(nameof(Before), LawParameter.OfY),
        new(nameof(After), LawParameter.OfY),
    ];

    public override string[] Quoted => [nameof(Midpoint), nameof(Width)];
    public override (int Low, int High)? Plateaus => (Before, After);

    public override double At(double x, double[] p) =>
        p[Before] + (p[After] - p[Before]) / (1 + Math.Exp(-(x - p[Midpoint]) / p[Width]));

    /// <summary>Up to half the data's span beyond each of their ends.</summary>
    private static SearchRange Midpoints(double[] x) => new(x.Min() - Span(x) / 2, x.Max() + Span(x) / 2, Steps: 40);

    /// <summary>A step as wide as twice the data is a straight line.</summary>
    private static SearchRange Widths(double[] x) =>
        new(Span(x) / x.Distinct().Count() / Unresolved, 2 * Span(x), Steps: 10, Logarithmic: true);

    private static double Span(double[] x) => x.Max() > x.Min() ? x.Max() - x.Min() : 1;
}
