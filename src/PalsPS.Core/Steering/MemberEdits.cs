using PalsPS.Common;
using PalsPS.Fitting.Forms;
using PalsPS.Models.Parameters;

namespace PalsPS.Steering;

/// <summary>
/// Edits that add or remove a part of the model. Each is named by its first parameter: Tau for a component, Sigma2 for
/// the width of the second, Fwhm for a Gaussian, LeftTail for tails, SourceTau for a component of the source, and
/// BackgroundSlope.
/// </summary>
internal sealed class MemberEdits(PalsConfig config, PalsModel fitted)
{
    /// <param name="fraction">For the first component of a source: its share of all counts.</param>
    public PalsConfig Added(string name, double? fraction)
    {
        (Quantity quantity, PalsModel model) = Own(name);
        if (quantity == Quantity.Tau)
            return WithComponent(model);
        if (quantity == Quantity.Fwhm)
            return config with
            {
                Model = Renewed(WithTailsOf(Grown(model, ListKind.Gaussian), model), Quantity.Weight),
            };
        if (quantity == Quantity.SourceTau)
            return config with { Model = WithSource(model, fraction) };
        if (quantity == Quantity.LeftTail)
        {
            var form = new Form(model.Layout.Components, new ResolutionShape(model.Layout.Gaussians, Tails.Equal));
            return config with
            {
                Model = FormModels.Build(model, form) with { ChoosesComponents = model.ChoosesComponents },
            };
        }

        return config with
        {
            Model = model.Map((one, _) => one.Name == name ? one with { Value = null, GivenFree = true } : one),
        };
    }

    public PalsConfig Removed(string name)
    {
        (Quantity quantity, PalsModel model) = Own(name);
        if (quantity == Quantity.LeftTail)
            return config with { Model = Cleared(model, one => one.Quantity.Dimension == Dimension.Tail) };
        if (quantity == Quantity.BackgroundSlope)
        {
            // A slope of which nothing is said would be chosen again.
            PalsModel flat = Cleared(model, one => one.Name == name);
            return config with { Model = flat.Map((one, _) => one.Name == name ? one.Held() : one) };
        }

        if (quantity == Quantity.Sigma)
            return WithSharedOf(Cleared(model, one => one.Name == name), model, same => same);
        return WithoutMember(model, quantity.List, name);
    }

    /// <summary>Leaves the sample (Tau) or the resolution (Fwhm) to our choice again.</summary>
    public PalsConfig Reopened(string name)
    {
        (Quantity quantity, PalsModel model) = Own(name);
        model = ChosenParts.WithPartOf(model, PalsModel.Unspecified, quantity.Part);
        return quantity.Part == Part.Sample
            ? config with
            {
                Model = model,
                Shared = [],
                KeepsDoubts = false,
            }
            : config with
            {
                Model = Cleared(model, one => one.Quantity == Quantity.BackgroundSlope),
            };
    }

    private static PalsModel Resized(PalsModel model, ListKind list, int count)
    {
        ModelSizes sizes = model.Layout.Sizes;
        return model.Resized(
            list switch
            {
                ListKind.Sample => sizes with { Components = count },
                ListKind.Gaussian => sizes with { Gaussians = count },
                ListKind.Source => sizes with { Sources = count },
                _ => sizes with { Defects = count },
            }
        );
    }

    private static PalsModel Grown(PalsModel model, ListKind list) =>
        Resized(model, list, model.Layout.Sizes.Of(list) + 1);

    /// <summary>Parameters as if nothing had been said of them, and without their ties.</summary>
    private static PalsModel Cleared(PalsModel model, Func<PalsModelParameter, bool> isCleared)
    {
        HashSet<string> names = [.. model.All.Where(isCleared).Select(one => one.Name)];
        return model.Map((one, _) => isCleared(one) ? new PalsModelParameter(one.Name, one.Quantity) : one) with
        {
            Equations = Array.FindAll(model.Equations, tie => !names.Overlaps(tie.Coefficients.Keys)),
        };
    }

    /// <summary>Shares whose number has changed no longer sum to one, so they are all fitted anew.</summary>
    private static PalsModel Renewed(PalsModel model, Quantity share)
    {
        bool? isFree = model.Layout.Count(share) > 1 ? true : null;
        return model.Map((one, _) => one.Quantity == share ? one with { Value = null, GivenFree = isFree } : one);
    }

    /// <summary>The fitted lifetimes and intensities of another number of components are no start for these.</summary>
    private static PalsModel Restarted(PalsModel model) =>
        model.Map((one, _) => one is { Free: true, Quantity.Part: Part.Sample } ? one with { Value = null } : one);

    /// <summary>
    /// For each place of a model, where its parameter comes from if one member moves to another's place.
    /// </summary>
    private static int[] Moved(ModelLayout layout, ListKind list, int from, int to)
    {
        List<int> order = [.. Enumerable.Range(0, layout.Sizes.Of(list)).Where(member => member != from)];
        order.Insert(to, from);
        int Source(Quantity quantity, int i) => quantity.List == list ? layout[quantity, order[layout.MemberAt(i)]] : i;
        return [.. layout.Quantities.Select(Source)];
    }

    private (Quantity, PalsModel) Own(string name)
    {
        Quantity quantity = Quantity.Of(name)
            ?? throw Edit.Refusal($"a model has no {Lines.Quote(name)}. Reload the page.");
        bool isMeasured = config.Model.Calibrated is not null || config.Model.Curve is not null;
        if (quantity.Part == Part.Resolution && isMeasured)
            throw Edit.Refusal(
                "the resolution comes from a calibration or a measured curve. Start again without that."
            );
        return (quantity, ChosenParts.Taken(config.Model, fitted, quantity.Part));
    }

    /// <summary>
    /// The new component goes after the last fitted lifetime, so that held ones after it keep their order.
    /// </summary>
    private PalsConfig WithComponent(PalsModel model)
    {
        int count = model.Layout.Components;
        int lastFree = Enumerable.Range(0, count).LastOrDefault(c => model[Quantity.Tau, c].Free, count - 1);
        PalsModel grown = Grown(model, ListKind.Sample);
        int[] from = Moved(grown.Layout, ListKind.Sample, count, lastFree + 1);
        return WithSharedOf(Restarted(grown.Reordered(from)), model, NewName(grown.Layout, from));
    }

    private PalsModel WithSource(PalsModel model, double? fraction)
    {
        bool isFirst = model.Layout.Sources == 0;
        PalsModel grown = Renewed(Grown(model, ListKind.Source), Quantity.SourceIntensity);
        string added = grown[Quantity.SourceTau, model.Layout.Sources].Name;
        double tau = isFirst ? SourceTerm.KaptonTau : SourceTerm.UsualSaltTau;
        grown = grown.Map((one, _) => one.Name == added ? one with { Value = tau } : one);
        if (!isFirst)
            return grown;
        if (fraction is { } given)
            return SourceTerm.WithFraction(grown, given);
        return config.References.Length > 0
            ? Cleared(grown, one => one.Quantity.Family == Family.Fractions)
            : throw Edit.Refusal(
                "type the source's share of all counts, such as 0.1, or mark a reference to find it from."
            );
    }

    private PalsConfig WithoutMember(PalsModel model, ListKind list, string name)
    {
        int index = model.Layout.IndexOf(name);
        int count = model.Layout.Sizes.Of(list);
        bool mayGo = count > 1 || list == ListKind.Source || (list == ListKind.Sample && model.Layout.Defects > 0);
        if (index < 0 || !mayGo)
            throw Edit.Refusal($"the model cannot do without {name}. Add another first.");

        int[] from = Moved(model.Layout, list, model.Layout.MemberAt(index), count - 1);
        PalsModel fewer = Resized(model.Reordered(from), list, count - 1);
        fewer = fewer with { Calibrated = fewer.Calibrated?.Of(one => fewer.Layout.IndexOf(one) >= 0) };
        if (list == ListKind.Source && count == 1)
        {
            // References would find a source again, unless its fraction is said to be zero.
            fewer = SourceTerm.WithFraction(Cleared(fewer, one => one.Quantity.Part == Part.Source), 0);
            return config with { Model = fewer, SourceFractions = [] };
        }

        fewer = list switch
        {
            ListKind.Gaussian => Anchored(Renewed(WithTailsOf(fewer, model), Quantity.Weight)),
            ListKind.Source => Renewed(fewer, Quantity.SourceIntensity),
            _ => Restarted(fewer),
        };
        return WithSharedOf(fewer, model, NewName(model.Layout, from));
    }

    /// <summary>Tails that were all tied to each other stay so, whichever Gaussian comes or goes.</summary>
    private static PalsModel WithTailsOf(PalsModel model, PalsModel before)
    {
        static bool IsTail(string name) => Quantity.Of(name)?.Dimension == Dimension.Tail;
        static bool IsOfTails(Tie tie) => tie.Coefficients.Keys.All(IsTail);
        if (before.Equations.Count(IsOfTails) != before.All.Count(one => IsTail(one.Name)) - 1)
            return model;
        PalsModel untied = model with { Equations = Array.FindAll(model.Equations, tie => !IsOfTails(tie)) };
        var form = new Form(model.Layout.Components, new ResolutionShape(model.Layout.Gaussians, Tails.Equal));
        return FormModels.Build(untied, form);
    }

    /// <summary>With a free time zero one shift must be held, and that may have been the removed Gaussian's.</summary>
    private static PalsModel Anchored(PalsModel model)
    {
        bool isLoose = model.All.Where(one => one.Quantity.Dimension == Dimension.Position).All(one => one.Free);
        int first = model.Layout[Quantity.Shift];
        return isLoose ? model.Map((one, i) => i == first ? one.Held() with { Value = 0 } : one) : model;
    }

    private static Func<string, string> NewName(ModelLayout layout, int[] from) =>
        name => layout.Names[Array.IndexOf(from, layout.IndexOf(name))];

    /// <summary>What was shared stays shared, under its new name.</summary>
    private PalsConfig WithSharedOf(PalsModel model, PalsModel before, Func<string, string> newName)
    {
        if (model.ChoosesComponents)
            return config with { Model = model };
        bool IsFitted(string name) => model.Layout.IndexOf(name) is >= 0 and int i && model.All[i].Free;
        return config with
        {
            Model = model,
            Shared = [.. ParameterEdits.SharedNames(config, before).Select(newName).Where(IsFitted)],
        };
    }
}
