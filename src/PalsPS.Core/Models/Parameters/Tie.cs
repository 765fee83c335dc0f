using System.Text.RegularExpressions;

namespace PalsPS.Models.Parameters;

/// <summary>
/// A linear equation between parameters: its two sides as they were written, and as Σ coefficient · parameter =
/// constant.
/// </summary>
internal sealed partial record Tie(
    string Left,
    string Right,
    IReadOnlyDictionary<string, double> Coefficients,
    double Constant
)
{
    /// <summary>Where it was written, for messages.</summary>
    public string Place { get; init; } = "";

    public static Tie Equal(string left, string right) =>
        new(left, right, new Dictionary<string, double> { [left] = 1, [right] = -1 }, Constant: 0);

    /// <summary>The words in a piece of an equation that can be names of parameters.</summary>
    public static IEnumerable<string> NamesIn(string text) => Names().Matches(text).Select(name => name.Value);

    public static string Rewritten(string text, Func<string, string> newName) =>
        Names().Replace(text, name => newName(name.Value));

    /// <summary>The same equation between other parameters.</summary>
    public Tie Renamed(Func<string, string> newName)
    {
        Dictionary<string, double> coefficients = Coefficients.ToDictionary(
            term => newName(term.Key),
            term => term.Value
        );
        return this with
        {
            Left = Rewritten(Left, newName),
            Right = Rewritten(Right, newName),
            Coefficients = coefficients,
        };
    }

    public override string ToString() => $"{Left} = {Right}";

    /// <summary>Two or more letters, so that the exponent of 1e3 is not taken for a name.</summary>
    [GeneratedRegex("[A-Za-z]{2,}[0-9]*")]
    private static partial Regex Names();
}
