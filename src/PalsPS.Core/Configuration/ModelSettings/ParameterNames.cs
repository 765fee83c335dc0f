using System.IO.Enumeration;
using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS.Configuration.ModelSettings;

/// <summary>Finds a model's parameters by the names that users type.</summary>
internal static class ParameterNames
{
    public static IEnumerable<string> Offered(PalsModel model) => model.Layout.Names.Where((_, i) => model.Offers(i));

    /// <summary>
    /// Marks the parameters that match any of the names, which may hold * and ?. Each name must match something.
    /// </summary>
    public static bool[] Select(PalsModel model, IEnumerable<string> patterns, string place)
    {
        bool[] chosen = new bool[model.Layout.StateSize];
        foreach (string pattern in patterns)
        {
            string[] matches = [.. Offered(model).Where(name => FileSystemName.MatchesSimpleExpression(pattern, name))];
            string[] present = Array.FindAll(matches, name =>
                Quantity.Of(name) is { } quantity && (!quantity.OnRequest || model.Uses(quantity))
            );
            if (present.Length > 0)
                matches = present;
            if (matches.Length == 0)
            {
                throw PalsException.BadConfig(
                    place,
                    $"{Lines.Quote(pattern)} matches no parameter of this model. "
                        + Spelling.Suggest(pattern, Offered(model))
                );
            }

            bool namesComponent =
                pattern.Any(char.IsAsciiDigit) && matches.Any(name => Quantity.Of(name)!.Group == Group.Sample);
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
