namespace PalsPS.Models.Curves;

/// <summary>
/// The cubic B-splines on some rising knots. Four of them are not zero at any place, and they sum to one.
/// </summary>
internal sealed class CubicSplines(double[] knots)
{
    public const int Order = 4;

    /// <summary>The end knots count four times, which leaves the ends free.</summary>
    private readonly double[] _knots = [knots[0], knots[0], knots[0], .. knots, knots[^1], knots[^1], knots[^1]];

    public int Count => _knots.Length - Order;

    /// <summary>The place around which a spline's coefficient is about the function's value.</summary>
    public double Centre(int spline) => (_knots[spline + 1] + _knots[spline + 2] + _knots[spline + 3]) / 3;

    /// <summary>
    /// Writes the four values at a place, by the recurrence of Cox and de Boor, and gives the first one's number.
    /// </summary>
    public int At(double x, Span<double> values)
    {
        int span = Order - 1;
        while (span < Count - 1 && _knots[span + 1] <= x)
            span++;

        values[0] = 1;
        for (int degree = 1; degree < Order; degree++)
        {
            double carried = 0;
            for (int j = 0; j < degree; j++)
            {
                double toRight = _knots[span + j + 1] - x;
                double toLeft = x - _knots[span + j + 1 - degree];
                double part = values[j] / (toRight + toLeft);
                values[j] = carried + toRight * part;
                carried = toLeft * part;
            }

            values[degree] = carried;
        }

        return span - (Order - 1);
    }
}
