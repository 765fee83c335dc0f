using System.IO.Enumeration;

namespace PalsPS;

/// <summary>Builds a model from a base, new values, and flags and bounds given by parameter name.</summary>
internal static class ModelEditor
{
    public static PalsModel Edit(
        PalsModel? basis,
        Settings values,
        string[] fix,
        string[] free,
        IReadOnlyList<(string Name, double Min, double Max)> bounds
    )
    {
        PalsModel model = ModelReader.Read(
            basis is null
                ? values
                : ConfigWriter
                    .ToSettings(basis, "the base model")
                    .Reshaped(values, wholeGroups: !basis.ChoosesComponents)
        );
        bool[] fixing = Select(model, fix, "-Fix");
        bool[] freeing = Select(model, free, "-Free");
        model = model.Map(
            (parameter, i) => freeing[i] || fixing[i] ? parameter with { GivenFree = freeing[i] } : parameter
        );

        // The two fractions are one degree of freedom, so naming either one sets both.
        int source = model.Layout[Quantity.SourceFraction];
        int sample = model.Layout[Quantity.SampleFraction];
        if (fixing[source] || fixing[sample] || freeing[source] || freeing[sample])
        {
            model = model.Map(
                (parameter, i) =>
                    i == source || i == sample
                        ? parameter with
                        {
                            GivenFree = freeing[source] || freeing[sample],
                        }
                        : parameter
            );
        }
        if (freeing[model.Layout[Quantity.Background]])
            model = model with { BackgroundRange = null };

        foreach ((string name, double min, double max) in bounds)
        {
            bool[] chosen = Select(model, [name], "-Bound");
            model = model.Map(
                (parameter, i) => chosen[i] ? parameter with { GivenMin = min, GivenMax = max } : parameter
            );
        }
        if (model.All.Any(parameter => parameter.Quantity.Group == Group.Gaussian && parameter.GivenFree is not null))
            model = model with { ChoosesGaussians = false };
        ModelRules.Check(model, ConstraintModes.Exact, key => values[key]?.Place ?? "New-PalsModel");
        return model;
    }

    /// <summary>
    /// Marks the parameters that match any of the names, which may hold * and ?. Each name must match something.
    /// </summary>
    public static bool[] Select(PalsModel model, IEnumerable<string> patterns, string place)
    {
        bool[] chosen = new bool[model.Layout.Area + 1];
        int[] offered =
        [
            .. Enumerable
                .Range(0, model.All.Length)
                .Where(i => model.Uses(model.All[i].Quantity) || model.All[i].Quantity == Quantity.Sigma),
        ];
        foreach (string pattern in patterns)
        {
            int[] matches = [.. offered.Where(i => FileSystemName.MatchesSimpleExpression(pattern, model.All[i].Name))];
            if (matches.Length == 0)
            {
                throw PalsException.BadConfig(
                    place,
                    $"{Lines.Quote(pattern)} matches no parameter of this model. "
                        + $"{Spelling.Suggest(pattern, offered.Select(i => model.All[i].Name))}"
                );
            }
            if (
                model.ChoosesComponents
                && pattern.Any(char.IsAsciiDigit)
                && matches.Any(i => model.All[i].Quantity.Group == Group.Sample)
            )
            {
                throw PalsException.BadConfig(
                    place,
                    $"{Lines.Quote(pattern)} names one component, but their number is not set. "
                        + "Give -Components or -Tau."
                );
            }
            foreach (int i in matches)
                chosen[i] = true;
        }
        return chosen;
    }
}
