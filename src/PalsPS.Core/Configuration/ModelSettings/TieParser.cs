using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;

namespace PalsPS.Configuration.ModelSettings;

/// <summary>Reads a setting as a linear equation between parameters.</summary>
/// <param name="parameter">Gives a name's proper spelling, or refuses it.</param>
internal sealed class TieParser(Setting setting, Func<string, string> parameter)
{
    /// <summary>Terms that cancel to this part of their size leave only rounding.</summary>
    private const double Cancelled = 1e-12;

    public Tie Parse()
    {
        Linear difference = Of(Expression.Parse(setting.Name, Error))
            .Plus(Of(Expression.Parse(setting.Text, Error)), -1);
        if (!difference.IsFinite)
            throw Error("divides by zero, or has a number that is too large. Correct it.");
        if (difference.IsConstant)
            throw Error("leaves no parameter to tie. Correct it, or remove it.");

        string left = Tie.Rewritten(setting.Name, parameter);
        string right = Tie.Rewritten(setting.Text, parameter);
        return new Tie(left, right, difference.Coefficients, -difference.Constant) { Place = setting.Place };
    }

    private Linear Of(Expression expression) =>
        (expression.Symbol, Array.ConvertAll(expression.Operands, Of)) switch
        {
            ("", _) => new Linear([], expression.Number),
            (string name, []) => new Linear(new() { [parameter(name)] = 1 }, 0),
            ("+", [var a, var b]) => a.Plus(b, 1),
            ("-", [var a, var b]) => a.Plus(b, -1),
            ("*", [var a, { IsConstant: true } b]) => a.Times(b.Constant),
            ("*", [{ IsConstant: true } a, var b]) => b.Times(a.Constant),
            ("/", [var a, { IsConstant: true } b]) => a.Times(1 / b.Constant),
            _ => throw Error(
                "is not linear. Parameters may only be added, and multiplied or divided by numbers; "
                    + "write a ratio as a product, as in Intensity3 = 3 * Intensity1."
            ),
        };

    private PalsException Error(string message) =>
        setting.Error($"the tie {Lines.Quote($"{setting.Name} = {setting.Text}")} {message}");

    /// <summary>Σ coefficient · parameter + constant.</summary>
    private sealed record Linear(Dictionary<string, double> Coefficients, double Constant)
    {
        public bool IsConstant => Coefficients.Count == 0;

        public bool IsFinite => double.IsFinite(Constant) && Coefficients.Values.All(double.IsFinite);

        public Linear Times(double factor) => new Linear([], 0).Plus(this, factor);

        /// <summary>This + factor · other.</summary>
        public Linear Plus(Linear other, double factor)
        {
            Dictionary<string, double> sums = new(Coefficients);
            foreach ((string name, double coefficient) in other.Coefficients)
            {
                double before = sums.GetValueOrDefault(name);
                sums[name] = before + factor * coefficient;
                if (Math.Abs(sums[name]) <= Cancelled * Math.Abs(before))
                    sums.Remove(name);
            }

            return new Linear(sums, Constant + factor * other.Constant);
        }
    }
}
