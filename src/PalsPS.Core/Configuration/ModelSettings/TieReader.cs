using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;

namespace PalsPS.Configuration.ModelSettings;

/// <summary>
/// Adds the ties and priors of some settings to a model. <see cref="TieRules"/> then checks that they can hold.
/// </summary>
internal static class TieReader
{
    /// <summary>
    /// Relative to the value, or to one unit. A narrower prior would swamp the counts in the normal matrix beyond what
    /// a double can hold, and is a fixed value in all but name.
    /// </summary>
    private const double LeastError = 1e-9;

    public static PalsModel Read(Settings settings, PalsModel model)
    {
        HashSet<int> named = [];
        int Find(Setting setting, string name)
        {
            int index = IndexOf(model, setting, name);
            named.Add(index);
            return index;
        }

        List<Tie> ties = [];
        foreach (Setting tie in settings.In(TieKeys.Ties).Where(setting => !setting.Is(TieKeys.None)))
            ties.Add(new TieParser(tie, name => model.Layout.Names[Find(tie, name)]).Parse());

        foreach (Setting prior in settings.In(TieKeys.Priors))
        {
            if (prior.Is(TieKeys.None))
                continue;
            model = WithPrior(model, Find(prior, prior.Name), prior);
        }

        // Fwhm1 would mean another Gaussian if a fit added more.
        bool namesGaussian = named.Any(i => model.All[i].Quantity.List == ListKind.Gaussian);
        return model with { Equations = [.. ties], ChoosesGaussians = model.ChoosesGaussians && !namesGaussian };
    }

    private static int IndexOf(PalsModel model, Setting setting, string name)
    {
        Quantity? quantity = Quantity.Of(name, StringComparison.OrdinalIgnoreCase);
        if (model.ChoosesComponents && quantity?.List == ListKind.Sample)
        {
            throw setting.Error(
                $"{Lines.Quote(name)} in a tie or a prior names one component, but their number is left open. "
                    + "Give -Components, or components or tau under [sample]."
            );
        }

        int index = model.Layout.IndexOf(name);
        if (index >= 0 && model.Offers(index))
            return index;

        string trapping =
            model.Layout.Trapped > 0 && quantity?.List == ListKind.Sample
                ? " The trapping model's own components follow from its rates, and cannot be named here."
                : "";
        throw setting.Error(
            $"{Lines.Quote(name)} is no parameter of this model.{trapping} "
                + Spelling.Suggest(name, ParameterNames.Offered(model))
        );
    }

    /// <summary>
    /// A prior frees its parameter, and the shares that it trades with, unless they were fixed on purpose.
    /// </summary>
    private static PalsModel WithPrior(PalsModel model, int index, Setting setting)
    {
        Quantity quantity = model.All[index].Quantity;
        PalsPrior prior = Prior(setting with { Name = model.All[index].Name }, quantity.Dimension);
        return model.Map(
            (parameter, i) =>
            {
                bool sameFamily = quantity.Family != Family.None && parameter.Quantity.Family == quantity.Family;
                if (i != index && !sameFamily)
                    return parameter;
                return parameter with
                {
                    GivenFree = parameter.GivenFree ?? true,
                    Prior = i == index ? prior : parameter.Prior,
                };
            }
        );
    }

    private static PalsPrior Prior(Setting setting, Dimension dimension)
    {
        if (setting.Items() is not [string valueText, string errorText])
        {
            throw setting.Error(
                $"the prior of {setting.Name} needs a value and its error, and nothing else. "
                    + $"Write it as {setting.Name} = 0.125, 0.005."
            );
        }

        double value = setting.Number(valueText, dimension.Least, dimension.Most);
        double error = setting.Number(errorText, double.MinValue, double.MaxValue);
        if (error >= LeastError * Math.Max(Math.Abs(value), 1))
            return new PalsPrior(value, error);

        string fault = error > 0 ? "is too small to compute with" : "must be positive";
        throw setting.Error(
            $"the error in the prior of {setting.Name} is {Numbers.Exact(error)}, and {fault}. "
                + "Give one standard deviation; to hold a value exactly, fix it."
        );
    }
}
