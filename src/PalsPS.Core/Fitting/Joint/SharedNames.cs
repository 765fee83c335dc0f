using PalsPS.Configuration.ModelSettings;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Joint;

/// <summary>What a joint fit shares, and what it asks of the spectra's models.</summary>
internal static class SharedNames
{
    /// <summary>
    /// The model with its numbers settled and its lists sorted, so that a name means what it does in the result.
    /// </summary>
    public static PalsModel Prepared(PalsModel model)
    {
        if (!model.ChoosesComponents)
            return ListOrder.Sorted(model.Settled());
        throw PalsException.BadConfig(
            "Invoke-PalsJointFit",
            "a joint fit needs the number of components. "
                + "Pass -Components, -Model or -Config; Find-PalsModel can choose it."
        );
    }

    /// <summary>
    /// The parameters that the names pick. It is an error for a name to match nothing, or nothing that is fitted.
    /// </summary>
    public static bool[] Select(PalsModel model, string[] names)
    {
        model = Prepared(model);
        foreach (string name in names)
        {
            bool[] matches = ParameterNames.Select(model, [name], "-Shared");
            if (!model.All.Where((parameter, i) => matches[i] && parameter.Free).Any())
                throw PalsException.BadConfig("-Shared", ParameterNames.OnlyFixed(name));
        }

        // All spectra see the same measured curve, and so the same noise in it.
        bool[] named = ParameterNames.Select(model, names, "-Shared");
        for (int i = 0; i < model.All.Length; i++)
            named[i] |= model.All[i].IsCurveNoise;
        return named;
    }

    /// <summary>Values may differ between the spectra's models; nothing else may.</summary>
    public static void RequireOneModel(IReadOnlyList<(PalsSpectrum Spectrum, PalsConfig Config)> inputs)
    {
        static (string, bool, double, double, PalsPrior?) Settings(PalsModelParameter p) =>
            (p.Name, p.Free, p.Min, p.Max, p.Prior);

        PalsModel first = ListOrder.Sorted(inputs[0].Config.Model);
        foreach ((PalsSpectrum spectrum, PalsConfig config) in inputs)
        {
            PalsModel own = ListOrder.Sorted(config.Model);
            bool sameSettings = own.All.Select(Settings).SequenceEqual(first.All.Select(Settings));
            if (sameSettings && own.Ties.SequenceEqual(first.Ties) && config.Objective == inputs[0].Config.Objective)
                continue;

            throw PalsException.CannotFit(
                spectrum.Label,
                $"its settings differ from those of {inputs[0].Spectrum.Label}, and a joint fit needs one model. "
                    + "Give it with -Config or -Model."
            );
        }
    }
}
