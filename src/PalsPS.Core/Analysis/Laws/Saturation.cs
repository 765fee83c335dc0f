namespace PalsPS.Analysis.Laws;

/// <summary>The mean lifetime against the dose: Y = (Bulk + Trapped·q) / (1 + q), with q = X/Midpoint.</summary>
internal sealed class Saturation : Law
{
    private const int Midpoint = 0;
    private const int Bulk = 1;
    private const int Trapped = 2;

    public override LawParameter[] Parameters { get; } =
    [
        new(nameof(Midpoint), LawParameter.OfX) { Range = Scales, IsPositive = true },
        new(nameof(Bulk), LawParameter.OfY),
        new(nameof(Trapped), LawParameter.OfY),
    ];

    public override (int Low, int High)? Plateaus => (Bulk, Trapped);

    public override double Variable(double x, string unit, string place) => NotNegative(x, place);

    public override double At(double x, double[] p)
    {
        double q = x / p[Midpoint];
        return (p[Bulk] + p[Trapped] * q) / (1 + q);
    }
}
