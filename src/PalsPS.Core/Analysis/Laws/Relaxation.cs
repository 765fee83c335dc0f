namespace PalsPS.Analysis.Laws;

/// <summary>Ageing, or the uptake of water: Y = Final + (Initial − Final)·exp[−(X/Time)^Stretch].</summary>
internal sealed class Relaxation : Law
{
    private const int Time = 0;
    private const int Stretch = 1;
    private const int Initial = 2;
    private const int Final = 3;

    /// <summary>Glasses have from 0.3 to 1, and crystallisation has up to 4.</summary>
    private static readonly SearchRange Stretches = new(0.05, 10, Steps: 10, Logarithmic: true);

    public override LawParameter[] Parameters { get; } =
    [
        new(nameof(Time), LawParameter.OfX) { Range = Scales, IsPositive = true },
        new(nameof(Stretch), "")
        {
            Range = _ => Stretches,
            IsPositive = true,
            Usual = 1,
        },
        new(nameof(Initial), LawParameter.OfY),
        new(nameof(Final), LawParameter.OfY),
    ];

    public override (int Low, int High)? Plateaus => (Initial, Final);

    public override double Variable(double x, string unit, string place) => NotNegative(x, place);

    public override double At(double x, double[] p) =>
        p[Final] + (p[Initial] - p[Final]) * Math.Exp(-Math.Pow(x / p[Time], p[Stretch]));
}
