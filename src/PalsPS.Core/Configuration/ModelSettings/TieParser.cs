using System.Globalization;
using System.Text.RegularExpressions;
using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;

namespace PalsPS.Configuration.ModelSettings;

/// <summary>
/// Reads a linear equation:
///     side   = term { (+ | −) term }
///     term   = factor { (* | /) factor }
///     factor = number | parameter | (+ | −) factor | "(" side ")"
/// </summary>
internal sealed partial class TieParser
{
    /// <summary>No real tie comes near this, and it bounds the depth of the brackets.</summary>
    private const int LongestTie = 1000;

    /// <summary>Terms that cancel to this part of their size leave only rounding.</summary>
    private const double Cancelled = 1e-12;

    private const string Example =
        "Write it as in Intensity1 = Intensity3 / 3, with a decimal point and a * in each product.";

    private readonly Setting _setting;
    private readonly Func<string, string> _parameter;
    private readonly Queue<string> _tokens = [];

    private TieParser(Setting setting, Func<string, string> parameter)
    {
        _setting = setting;
        _parameter = parameter;
    }

    private string Next => _tokens.TryPeek(out string? token) ? token : "";

    /// <summary><paramref name="parameter"/> gives a name's proper spelling, or refuses it.</summary>
    public static Tie Parse(Setting setting, Func<string, string> parameter) =>
        new TieParser(setting, parameter).Equation();

    /// <summary>A number, a name, or any other single character.</summary>
    [GeneratedRegex(@"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|[A-Za-z_][A-Za-z0-9_]*|\S")]
    private static partial Regex Token();

    private Tie Equation()
    {
        if (_setting.Name.Length + _setting.Text.Length > LongestTie)
            throw Error($"is longer than {LongestTie} characters. Shorten it.");

        Linear difference = WholeSide(_setting.Name).Plus(WholeSide(_setting.Text), -1);
        if (!difference.IsFinite)
            throw Error("divides by zero, or has a number that is too large. Correct it.");
        if (difference.IsConstant)
            throw Error("leaves no parameter to tie. Correct it, or remove it.");

        string left = Tie.Rewritten(_setting.Name, _parameter);
        string right = Tie.Rewritten(_setting.Text, _parameter);
        return new Tie(left, right, difference.Coefficients, -difference.Constant) { Place = _setting.Place };
    }

    private Linear WholeSide(string text)
    {
        foreach (Match token in Token().Matches(text.Replace('−', '-')))
            _tokens.Enqueue(token.Value);
        Linear side = Side();
        return _tokens.Count == 0 ? side : throw Unexpected();
    }

    private Linear Side()
    {
        Linear sum = Term();
        while (Next is "+" or "-")
        {
            int sign = _tokens.Dequeue() == "+" ? 1 : -1;
            sum = sum.Plus(Term(), sign);
        }

        return sum;
    }

    private Linear Term()
    {
        Linear product = Factor();
        while (Next is "*" or "/")
        {
            bool divides = _tokens.Dequeue() == "/";
            Linear factor = Factor();
            if (factor.IsConstant)
                product = product.Times(divides ? 1 / factor.Constant : factor.Constant);
            else if (product.IsConstant && !divides)
                product = factor.Times(product.Constant);
            else
                throw NotLinear();
        }

        return product;
    }

    private Linear Factor()
    {
        if (TryTake("+"))
            return Factor();
        if (TryTake("-"))
            return Factor().Times(-1);
        if (TryTake("("))
        {
            Linear inside = Side();
            return TryTake(")") ? inside : throw Unexpected();
        }

        if (Next is [>= '0' and <= '9', ..] or ['.', _, ..])
            return new Linear([], double.Parse(_tokens.Dequeue(), CultureInfo.InvariantCulture));
        if (Next.Length == 0 || !char.IsAsciiLetter(Next[0]))
            throw Unexpected();

        string name = _tokens.Dequeue();
        if (Next == "(")
            throw NotLinear();
        return new Linear(new() { [_parameter(name)] = 1 }, 0);
    }

    private bool TryTake(string token)
    {
        if (Next != token)
            return false;
        _tokens.Dequeue();
        return true;
    }

    private PalsException Unexpected() =>
        Next switch
        {
            "^" or "²" or "*" => NotLinear(),
            "" => Error($"has a side that ends too early. {Example}"),
            _ => Error($"cannot be read at {Lines.Quote(Next)}. {Example}"),
        };

    private PalsException NotLinear() =>
        Error(
            "is not linear. Parameters may only be added, and multiplied or divided by numbers; "
                + "write a ratio as a product, as in Intensity3 = 3 * Intensity1."
        );

    private PalsException Error(string message) =>
        _setting.Error($"the tie {Lines.Quote($"{_setting.Name} = {_setting.Text}")} {message}");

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
