using PalsPS.Common;
using PalsPS.Reporting.Columns;

namespace PalsPS.Reporting.Charts;

/// <summary>The units and the kind of error in which a figure gives its numbers.</summary>
internal sealed record ShownAs(Units Units, bool Statistical = false)
{
    public static ShownAs Usual { get; } = new(Units.Plain);

    /// <summary>Such as "τ₁ = 143.6(35) ps".</summary>
    public string Equation(Symbol symbol, double value, double error, double totalError) =>
        $"{symbol.Bare} = {Text(symbol, value, error, totalError)}";

    public string Text(Symbol symbol, double value, double error, double totalError)
    {
        (symbol, double factor) = Units.Convert(symbol);
        (string digits, int power) = Numbers.Scientific(factor * value, factor * (Statistical ? error : totalError));
        string scale = power == 0 ? "" : $"×{Symbols.PowerOfTen(power)}";
        string after = symbol.Unit.StartsWith("1/", StringComparison.Ordinal) ? symbol.Unit[1..] : symbol.Unit;
        return $"{digits.Replace('-', '−')}{scale} {Symbols.Raised(after)}".TrimEnd();
    }

    /// <summary>The chart with each axis in these units, and the series moved with their axes.</summary>
    public Chart Converted(Chart chart)
    {
        Panel? Convert(Panel? panel)
        {
            if (panel is null)
                return null;
            double across = FactorOf(panel.X ?? chart.X);
            double up = FactorOf(panel.Y);
            Series Moved(Series series) =>
                series with
                {
                    X = Times(across, series.X),
                    Y = Times(up, series.Y),
                    Errors = series.Errors is null ? null : Times(up, series.Errors),
                };

            return panel with
            {
                X = panel.X is null ? null : Converted(panel.X),
                Y = Converted(panel.Y),
                Series = [.. panel.Series.Select(Moved)],
            };
        }

        return chart with
        {
            X = Converted(chart.X),
            Panels = [.. chart.Panels.Select(Convert)],
        };
    }

    public double FactorOf(Axis axis) => axis.Symbol is null ? 1 : Units.Convert(axis.Symbol).Factor;

    private static double[] Times(double factor, double[] values) =>
        factor == 1 ? values : Array.ConvertAll(values, value => factor * value);

    /// <summary>An axis without a label keeps none.</summary>
    private Axis Converted(Axis axis)
    {
        if (axis.Symbol is null)
            return axis;
        (Symbol symbol, double factor) = Units.Convert(axis.Symbol);
        return axis with
        {
            Label = axis.Label is "" ? "" : symbol.ToString(),
            View = axis.View is null ? null : Times(factor, axis.View),
            Symbol = symbol with { IsShare = false },
        };
    }
}
