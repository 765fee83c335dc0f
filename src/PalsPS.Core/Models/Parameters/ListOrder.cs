namespace PalsPS.Models.Parameters;

/// <summary>
/// Sorts components that were listed in another order than by rising lifetime. This happens once, before a fit.
/// </summary>
internal static class ListOrder
{
    /// <summary>The model in rising order. Flags, bounds, ties and priors go with their components.</summary>
    public static PalsModel Sorted(PalsModel model) => IsSorted(model) ? model : model.Reordered(Of(model));

    public static bool IsSorted(PalsModel model) =>
        Array.TrueForAll(model.Layout.Lifetimes, lifetime => MayBeRising(model, lifetime));

    /// <summary>For each place in the sorted model, the index that its parameter comes from.</summary>
    public static int[] Of(PalsModel model)
    {
        ModelLayout layout = model.Layout;
        double[] keys = new double[layout.StateSize];
        foreach (Quantity lifetime in layout.Lifetimes)
        {
            // Equal keys keep their order, so a list that may be rising needs none.
            if (MayBeRising(model, lifetime))
                continue;
            foreach (int i in layout.Indices(lifetime))
                keys[i] = model.All[i].Value ?? Math.Sqrt(model.All[i].Min * model.All[i].Max);
        }
        return layout.RisingOrder(keys);
    }

    /// <summary>A lifetime that is left to be estimated may lie anywhere within its bounds.</summary>
    private static bool MayBeRising(PalsModel model, Quantity lifetime)
    {
        double reached = 0;
        for (int member = 0; member < model.Layout.Count(lifetime); member++)
        {
            PalsModelParameter tau = model[lifetime, member];
            if ((tau.Value ?? tau.Max) < reached)
                return false;
            reached = Math.Max(reached, tau.Value ?? tau.Min);
        }
        return true;
    }
}
