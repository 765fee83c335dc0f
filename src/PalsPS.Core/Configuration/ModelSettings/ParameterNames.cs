using System.IO.Enumeration;
using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS.Configuration.ModelSettings;

/// <summary>Finds a model's parameters by the names that users type.</summary>
internal static class ParameterNames
{
    public static IEnumerable<string> Offered(PalsModel model) => model.Layout.Names.Where((_, i) => model.Offers(i));

    /// <summary>A wildcard reaches a parameter that is there only on request if it matches nothing else.</summary>
    public static string[] Matching(PalsModel model, string pattern)
    {
        string[] matches = [.. Offered(model).Where(name => FileSystemName.MatchesSimpleExpression(pattern, name))];
        string[] present = Array.FindAll(matches, name =>
            Quantity.Of(name) is { } quantity && (!quantity.OnRequest || model.Uses(quantity))
        );
        return present.Length > 0 ? present : matches;
    }

    /// <summary>What to say of a name to be shared that matches nothing fitted.</summary>
    public static string OnlyFixed(string pattern) =>
        $"{Lines.Quote(pattern)} names only fixed parameters, which are common already. "
        + "Free them, or leave the name out.";

    /// <summary>
    /// Marks the parameters that match any of the names, which may hold * and ?. Each name must match something.
    /// </summary>
    public static bool[] Select(PalsModel model, IEnumerable<string> patterns, string place)
    {
        bool[] chosen = new bool[model.Layout.StateSize];
        foreach (string pattern in patterns)
        {
            string[] matches = Matching(model, pattern);
            if (matches.Length == 0)
            {
                throw PalsException.BadConfig(
                    place,
                    $"{Lines.Quote(pattern)} matches no parameter of this model. "
                        + Spelling.Suggest(pattern, Offered(model))
                );
            }

            bool namesComponent =
                pattern.Any(char.IsAsciiDigit) && matches.Any(name => Quantity.Of(name)!.List == ListKind.Sample);
            if (model.ChoosesComponents && namesComponent)
            {
                throw PalsException.BadConfig(
                    place,
                    $"{Lines.Quote(pattern)} names one component, but their number is not set. "
                        + "Give -Components or -Tau."
                );
            }

            foreach (string name in matches)
                chosen[model.Layout.IndexOf(name)] = true;
        }

        return chosen;
    }
}
