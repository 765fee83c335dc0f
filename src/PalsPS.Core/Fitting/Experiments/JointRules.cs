using PalsPS.Configuration.ModelSettings;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Experiments;

/// <summary>What a fit of several spectra asks of their models, and of the names that are to be shared.</summary>
internal static class JointRules
{
    /// <summary>It is an error for a name to match nothing, or nothing that is fitted.</summary>
    public static void RequireShareable(PalsModel model, string[] names)
    {
        if (model.ChoosesComponents)
        {
            throw PalsException.BadConfig(
                "Invoke-PalsJointFit",
                "a joint fit needs the number of components. "
                    + "Pass -Components, -Model or -Config; Find-PalsModel can choose it."
            );
        }

        model = ListOrder.Sorted(model.Settled());
        foreach (string name in names)
        {
            bool[] matches = ParameterNames.Select(model, [name], "-Shared");
            if (!model.All.Where((parameter, i) => matches[i] && parameter.Free).Any())
                throw PalsException.BadConfig("-Shared", ParameterNames.OnlyFixed(name));
        }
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
