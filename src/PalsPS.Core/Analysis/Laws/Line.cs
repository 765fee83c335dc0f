namespace PalsPS.Analysis.Laws;

/// <summary>Y = Intercept + Slope·X.</summary>
internal sealed class Line : Law
{
    public override LawParameter[] Parameters { get; } =
    [new("Intercept", LawParameter.OfY), new("Slope", LawParameter.YPerX)];

    public override string[] Quoted => ["Slope", "Intercept"];

    public override double At(double x, double[] p)
    {
        (double intercept, double slope) = (p[0], p[1]);
        return intercept + slope * x;
    }
}
