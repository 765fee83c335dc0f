using PalsPS.Common;

namespace PalsPS.Analysis.Laws;

/// <summary>The user's own formula in X. Its other names are its parameters.</summary>
internal sealed class OwnLaw : Law
{
    public const string Kind = "Formula";
    private const string Place = "-Formula";

    /// <summary>More than any series determines, and few enough for the search to stay quick.</summary>
    private const int MostParameters = 12;

    /// <summary>A legend has room for this many.</summary>
    private const int MostQuoted = 4;

    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    private readonly Func<double[], double> _value;

    /// <param name="starts">Those parameters need one in which the formula is not linear. A held value serves
    /// too.</param>
    public OwnLaw(string text, IReadOnlyList<(string Name, double Value)> starts)
    {
        var expression = Expression.Parse(text, fault =>
            PalsException.BadConfig(
                Place,
                $"it {fault} The functions are {string.Join(", ", Expression.FunctionNames)}."
            )
        );
        string[] names = [.. expression.Names.Distinct(AnyCase).Except(["X"], AnyCase)];
        RequireUsable(expression, names);
        if (starts.Select(start => start.Name).Except(names, AnyCase).FirstOrDefault() is { } stray)
            throw PalsException.BadConfig(
                Place,
                $"it has no parameter {Lines.Quote(stray)}. {Spelling.Suggest(stray, names)}"
            );

        double? StartOf(string name) =>
            starts.Where(one => AnyCase.Equals(one.Name, name)).Select(one => (double?)one.Value).FirstOrDefault();
        HashSet<string> linear = new(AnyCase);
        foreach (string name in names.OrderBy(name => StartOf(name) is not null))
        {
            linear.Add(name);
            if (!expression.IsLinearIn(linear))
                linear.Remove(name);
        }

        LawParameter ParameterOf(string name)
        {
            if (linear.Contains(name))
                return new(name, "");
            double start = StartOf(name)
                ?? throw PalsException.BadConfig(
                    Place,
                    $"{name} needs a start value. Give a rough one, as in -Start @{{ {name} = 10 }}."
                );
            return new(name, "") { Range = _ => SearchRange.Around(start) };
        }

        Text = text.Trim();
        Parameters = Array.ConvertAll(names, ParameterOf);
        _value = expression.Compiled(name => 1 + Array.FindIndex(names, one => AnyCase.Equals(one, name)));
    }

    public string Text { get; }
    public override string Name => Kind;
    public override LawParameter[] Parameters { get; }
    public override string[] Quoted => [.. Parameters.Take(MostQuoted).Select(parameter => parameter.Name)];

    public override double At(double x, double[] p) => _value([x, .. p]);

    private static void RequireUsable(Expression expression, string[] names)
    {
        if (names.Length is 0 or > MostParameters)
        {
            throw PalsException.BadConfig(
                Place,
                Invariant($"it has {names.Length} parameters. Give from 1 to {MostParameters}, as in 'A + B * X'.")
            );
        }

        // Without X, another name is likely to be meant as the variable.
        if (names.Length > 1 && !expression.Names.Contains("X", AnyCase))
            throw PalsException.BadConfig(Place, "it does not depend on X. Write X for the property that -X names.");
    }
}
