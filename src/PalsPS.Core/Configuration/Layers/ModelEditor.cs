using PalsPS.Common;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;

namespace PalsPS.Configuration.Layers;

/// <summary>Bounds for the parameters that a name matches.</summary>
internal readonly record struct NamedBounds(string Name, double Min, double Max);

/// <summary>Builds a model from a base, new values, and flags and bounds given by parameter name.</summary>
internal static class ModelEditor
{
    public static PalsModel Edit(
        PalsModel? basis,
        Settings values,
        string[] fix,
        string[] free,
        IReadOnlyList<NamedBounds> bounds
    )
    {
        Settings inherited = basis is null ? new Settings() : ConfigWriter.ToSettings(basis, "the base model");
        PalsModel model = ModelReader.Read(
            inherited.Reshaped(values, wholeLists: basis is { ChoosesComponents: false })
        );
        model = WithFlags(model, values, fix, free);
        foreach ((string name, double min, double max) in bounds)
        {
            bool[] chosen = ParameterNames.Select(model, [name], "-Bound");
            model = model.Map(
                (parameter, i) => chosen[i] ? parameter with { GivenMin = min, GivenMax = max } : parameter
            );
        }

        bool flagsGaussian = model.All.Any(parameter =>
            parameter.Quantity.List == ListKind.Gaussian && parameter.GivenFree is not null
        );
        if (flagsGaussian)
            model = model with { ChoosesGaussians = false };
        model = model with { Calibrated = model.Calibrated?.Of(name => model.All[model.Layout.IndexOf(name)].Free) };

        string PlaceOf(string key) => values[key]?.Place ?? "New-PalsModel";
        ModelRules.Check(model, ConstraintModes.Exact, PlaceOf);
        TimeChecks.RefuseImpossible(model, PlaceOf);
        return model;
    }

    /// <summary>
    /// New values in a list of the same length keep the base's flags and bounds. This lists those that the user may not
    /// expect: where they differ from the default, and were not named again.
    /// </summary>
    public static List<string> Inherited(
        PalsModel edited,
        Settings values,
        string[] fix,
        string[] free,
        IReadOnlyList<NamedBounds> bounds
    )
    {
        bool[] flagged = ParameterNames.Select(edited, [.. fix, .. free], "-Fix");
        bool[] bounded = ParameterNames.Select(edited, bounds.Select(bound => bound.Name), "-Bound");
        List<string> kept = [];
        for (int i = 0; i < edited.All.Length; i++)
        {
            PalsModelParameter parameter = edited.All[i];
            Quantity quantity = parameter.Quantity;

            // New lifetimes stand for a new sample, whose intensities and widths are new too.
            bool renewed =
                values[quantity.Key] is not null
                || (quantity.List == ListKind.Sample && values[Quantity.Tau.Key] is not null);
            if (!renewed || values[TieKeys.PriorKey(parameter.Name)] is not null)
                continue;

            bool hasBounds = parameter.Min != quantity.Dimension.Min || parameter.Max != quantity.Dimension.Max;
            bool usuallyFree = quantity.Free || quantity.OnRequest;
            if (parameter.Free != usuallyFree && !flagged[i])
                kept.Add($"{parameter.Name} {(parameter.Free ? "free" : "fixed")}");
            else if (parameter.Prior is { } prior)
                kept.Add($"the prior {prior} of {parameter.Name}");
            else if (hasBounds && !bounded[i])
                kept.Add($"{parameter.Name} within {Numbers.Exact(parameter.Min)} to {Numbers.Exact(parameter.Max)}");
        }

        return kept;
    }

    /// <summary>
    /// -Free wins over -Fix. A new prior frees its parameter, and fixing one drops the prior that it inherited.
    /// </summary>
    private static PalsModel WithFlags(PalsModel model, Settings values, string[] fix, string[] free)
    {
        bool[] fixing = ParameterNames.Select(model, fix, "-Fix");
        bool[] freeing = ParameterNames.Select(model, free, "-Free");
        bool HasNewPrior(PalsModelParameter parameter) =>
            parameter.Prior is not null && values[TieKeys.PriorKey(parameter.Name)] is not null;
        for (int i = 0; i < model.All.Length; i++)
            freeing[i] |= HasNewPrior(model.All[i]) && !fixing[i];

        // The two fractions are one degree of freedom, so naming either one sets both.
        int[] fractions = model.Layout.Members(Family.Fractions);
        foreach (int i in fractions)
        {
            fixing[i] = fractions.Any(other => fixing[other]);
            freeing[i] = fractions.Any(other => freeing[other]);
        }

        if (freeing[model.Layout[Quantity.Background]])
            model = model with { BackgroundRange = null };
        return model.Map(
            (parameter, i) =>
            {
                if (freeing[i])
                    return parameter with { GivenFree = true };
                if (!fixing[i])
                    return parameter;
                return HasNewPrior(parameter) ? parameter with { GivenFree = false } : parameter.Held();
            }
        );
    }
}
