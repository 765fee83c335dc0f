namespace PalsPS.Analysis.Laws;

/// <summary>
/// Two lines that meet, as at a glass transition:
/// Y = Level + SlopeBelow·min(X − Transition, 0) + SlopeAbove·max(X − Transition, 0).
/// </summary>
internal sealed class Kink : Law
{
    public const int Transition = 0;
    private const int Level = 1;
    private const int SlopeBelow = 2;
    private const int SlopeAbove = 3;

    /// <summary>χ² can have a minimum between any two points, so the scan is fine.</summary>
    private const int Steps = 120;

    public override LawParameter[] Parameters { get; } =
    [
        new(nameof(Transition), LawParameter.OfX) { Range = Inside, HasCorners = true },
        new(nameof(Level), LawParameter.OfY),
        new(nameof(SlopeBelow), LawParameter.YPerX),
        new(nameof(SlopeAbove), LawParameter.YPerX),
    ];

    /// <summary>For a volume, these are the expansion coefficients at the transition.</summary>
    public override LawParameter[] Derived { get; } =
    [
        new("RelativeSlopeBelow", LawParameter.PerX) { Formula = p => p[SlopeBelow] / p[Level] },
        new("RelativeSlopeAbove", LawParameter.PerX) { Formula = p => p[SlopeAbove] / p[Level] },
    ];

    public override double At(double x, double[] p)
    {
        double beyond = x - p[Transition];
        return p[Level] + p[SlopeBelow] * Math.Min(beyond, 0) + p[SlopeAbove] * Math.Max(beyond, 0);
    }

    /// <summary>A line through one point fits it anywhere, so the outermost point on each side says nothing.</summary>
    private static SearchRange Inside(double[] x)
    {
        double[] rising = [.. x.Distinct().Order()];
        int outermost = rising.Length > 3 ? 1 : 0;
        return new SearchRange(rising[outermost], rising[^(1 + outermost)], Steps);
    }
}
