namespace PalsPS.Models.Parameters;

/// <summary>
/// A value with its derivative along one direction. Arithmetic carries the derivative along by the chain rule, so a
/// formula that is written once gives both.
/// </summary>
internal readonly record struct Dual(double Value, double Slope)
{
    public static implicit operator Dual(double constant) => new(constant, 0);

    public static Dual operator +(Dual a, Dual b) => new(a.Value + b.Value, a.Slope + b.Slope);

    public static Dual operator -(Dual a, Dual b) => new(a.Value - b.Value, a.Slope - b.Slope);

    public static Dual operator *(Dual a, Dual b) => new(a.Value * b.Value, a.Slope * b.Value + a.Value * b.Slope);

    public static Dual operator /(Dual a, Dual b)
    {
        double quotient = a.Value / b.Value;
        return new Dual(quotient, (a.Slope - quotient * b.Slope) / b.Value);
    }
}
