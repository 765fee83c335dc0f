using Pidgin;
using Pidgin.Expression;
using static Pidgin.Parser;
using static Pidgin.Parser<char>;

namespace PalsPS.Common;

/// <summary>Arithmetic that a user has typed. It knows numbers, names, five operators and a few functions.</summary>
/// <param name="Symbol">An operator, a function, or without operands a name. Empty for a number.</param>
internal sealed record Expression(string Symbol, Expression[] Operands, double Number = 0)
{
    // No real formula comes near these, and they bound the depth to which the parser descends.
    private const int LongestText = 1000;
    private const int MostBrackets = 50;

    private static readonly Dictionary<string, Func<double, double>> Functions = new(StringComparer.OrdinalIgnoreCase)
    {
        ["exp"] = Math.Exp,
        ["ln"] = Math.Log,
        ["log10"] = Math.Log10,
        ["sqrt"] = Math.Sqrt,
        ["abs"] = Math.Abs,
        ["tanh"] = Math.Tanh,
        ["atan"] = Math.Atan,
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["erf"] = MathNet.Numerics.SpecialFunctions.Erf,
    };

    private static readonly Parser<char, Expression> Arithmetic = Grammar();

    public static IEnumerable<string> FunctionNames => Functions.Keys;

    /// <summary>The names in it, in their order.</summary>
    public IEnumerable<string> Names =>
        Operands.Length == 0 && Symbol.Length > 0 ? [Symbol] : Operands.SelectMany(operand => operand.Names);

    /// <param name="refusal">Makes the error out of what is wrong, such as "is too long".</param>
    public static Expression Parse(string text, Func<string, PalsException> refusal)
    {
        if (text.Length > LongestText)
            throw refusal(Invariant($"is longer than {LongestText} characters. Shorten it."));
        if (text.Count('(') > MostBrackets)
            throw refusal(Invariant($"has more than {MostBrackets} brackets. Use fewer."));
        Result<char, Expression> result = Arithmetic.Parse(text.Replace('−', '-'));
        if (result.Success)
            return result.Value;

        int column = result.Error!.ErrorPos.Col;
        string found = column > text.Length ? "where it ends too early" : $"at {Lines.Quote(text.AsSpan(column - 1))}";
        throw refusal(
            Invariant($"cannot be read from column {column} on, {found}. ")
                + "Write numbers with a decimal point, and a * in each product."
        );
    }

    /// <param name="placeOf">Gives a name's place among the values.</param>
    public Func<double[], double> Compiled(Func<string, int> placeOf)
    {
        Func<double[], double>[] parts = Array.ConvertAll(Operands, operand => operand.Compiled(placeOf));
        if (parts is [var argument])
        {
            Func<double, double> function = Functions[Symbol];
            return values => function(argument(values));
        }

        if (parts is not [var a, var b])
            return Symbol.Length > 0 && placeOf(Symbol) is var place ? values => values[place] : _ => Number;
        return Symbol switch
        {
            "+" => values => a(values) + b(values),
            "-" => values => a(values) - b(values),
            "*" => values => a(values) * b(values),
            "/" => values => a(values) / b(values),
            _ => values => Math.Pow(a(values), b(values)),
        };
    }

    /// <summary>True if it is a sum of terms that each hold at most one of these names, as a factor.</summary>
    public bool IsLinearIn(IReadOnlySet<string> names)
    {
        bool Lacks(Expression part) => !part.Names.Any(names.Contains);
        return (Symbol, Operands) switch
        {
            ("+" or "-", [var a, var b]) => a.IsLinearIn(names) && b.IsLinearIn(names),
            ("*", [var a, var b]) => (Lacks(a) && b.IsLinearIn(names)) || (Lacks(b) && a.IsLinearIn(names)),
            ("/", [var a, var b]) => a.IsLinearIn(names) && Lacks(b),
            _ => Operands.All(Lacks),
        };
    }

    /// <summary>As on paper, −X^2 is −(X^2), and X^2^3 is X^(2^3).</summary>
    private static Parser<char, Expression> Grammar()
    {
        static Parser<char, string> Sign(string text) => Try(String(text)).Before(SkipWhitespaces);
        static Parser<char, Func<Expression, Expression, Expression>> Joining(string symbol) =>
            Sign(symbol).ThenReturn<Func<Expression, Expression, Expression>>((a, b) => new(symbol, [a, b]));

        static Expression Negative(Expression value) => new("-", [new Expression("", []), value]);
        Parser<char, Expression> sum = null!;
        Parser<char, Expression> signed = null!;
        Parser<char, Expression> bracketed = Rec(() => sum).Between(Sign("("), Sign(")"));
        // Fortran's habit of writing 3. for 3 lives on.
        Parser<char, Expression> number = Lookahead(Digit.Or(Char('.')))
            .Then(Try(Real).Or(DecimalNum.Before(Char('.')).Select(whole => (double)whole)))
            .Before(SkipWhitespaces)
            .Select(value => new Expression("", [], value));
        Parser<char, Expression> named = Map(
                (first, rest) => first + rest,
                Letter,
                LetterOrDigit.Or(Char('_')).ManyString()
            )
            .Before(SkipWhitespaces)
            .Then(name =>
                Functions.ContainsKey(name)
                    ? bracketed.Select(argument => new Expression(name, [argument]))
                    : Return(new Expression(name, []))
            );
        Parser<char, Expression> power = Map(
            (value, exponent) => exponent.HasValue ? new Expression("^", [value, exponent.Value]) : value,
            OneOf(number, named, bracketed),
            Sign("^").Or(Sign("**")).Then(Rec(() => signed)).Optional()
        );
        signed = Map(
            (signs, value) => int.IsOddInteger(signs.Count(sign => sign == "-")) ? Negative(value) : value,
            Sign("-").Or(Sign("+")).Many(),
            power
        );
        sum = ExpressionParser.Build(
            signed,
            [
                Operator.InfixL(Joining("*")).And(Operator.InfixL(Joining("/"))),
                Operator.InfixL(Joining("+")).And(Operator.InfixL(Joining("-"))),
            ]
        );
        return SkipWhitespaces.Then(sum).Before(End);
    }
}
