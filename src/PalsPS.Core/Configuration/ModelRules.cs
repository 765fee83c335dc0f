namespace PalsPS;

/// <summary>Refuses a model that cannot be fitted, before any spectrum is read.</summary>
internal static class ModelRules
{
    /// <summary>
    /// Fixed shares that were rounded when they were printed may miss one by this much, and are then rescaled.
    /// </summary>
    public const double SumTolerance = 2e-3;

    /// <summary><paramref name="placeOf"/> tells where a quantity's key was set.</summary>
    public static void Check(PalsModel model, string constraints, Func<string, string> placeOf)
    {
        PalsException Error(Quantity quantity, string message) =>
            PalsException.BadConfig(placeOf(quantity.Key), message);

        PalsModelParameter fraction = model[Quantity.SourceFraction];
        if (model.Layout.Sources == 0 && (fraction.Value > 0 || fraction.Free))
        {
            throw Error(
                Quantity.SourceFraction,
                "a source fraction needs the source's lifetimes. "
                    + "Give tau under [source] (-SourceTau), or remove the fraction."
            );
        }
        if (model.Layout.Sources > 0 && fraction is { Value: null, Free: false })
        {
            throw Error(
                Quantity.SourceTau,
                "the source's lifetimes need its share of all counts. "
                    + "Give fraction under [source] (-SourceFraction), or set fraction.fit = yes."
            );
        }
        if (fraction is { Value: 1, Free: false })
        {
            throw Error(
                Quantity.SourceFraction,
                "a source fraction of 1 leaves nothing for the sample. Give it as a fraction of one, such as 0.1."
            );
        }

        foreach (PalsModelParameter parameter in model.Parameters)
        {
            if (Fault(model, parameter) is { } fault)
                throw Error(parameter.Quantity, fault);
        }

        if (model[Quantity.TimeZero].Free && model.Layout.Indices(Quantity.Shift).All(i => model.All[i].Free))
        {
            throw Error(
                Quantity.TimeZero,
                "time_zero and every shift are free, but only their sums can be measured. "
                    + "Fix one shift (shift.fit = no, or -Fix Shift1), or fix time_zero."
            );
        }

        foreach (int[] family in model.Layout.Families)
        {
            PalsModelParameter[] members = [.. family.Select(i => model.All[i])];
            if (
                constraints == ConstraintModes.None
                || !model.Uses(members[0].Quantity)
                || (model.ChoosesComponents && members[0].Quantity.Family == Family.Sample)
            )
            {
                continue;
            }
            double least = members.Sum(p => p.Free ? p.Min : p.Value ?? 0);
            double most = members.Sum(p => p.Free ? p.Max : p.Value ?? 1);
            double slack = members.Any(p => p.Free) ? 1e-12 : SumTolerance;
            if (least <= 1 + slack && most >= 1 - slack)
                continue;
            throw Error(
                members[^1].Quantity,
                $"{string.Join(" + ", members.Select(p => p.Name))} must be 1, but the fixed values and bounds make it "
                    + $"{(least > 1 ? "at least " + Numbers.Short(least) : "at most " + Numbers.Short(most))}. "
                    + "Correct them, or free one more."
            );
        }
    }

    private static string? Fault(PalsModel model, PalsModelParameter parameter)
    {
        Quantity quantity = parameter.Quantity;
        string key = quantity.Key[(quantity.Key.IndexOf('.') + 1)..];
        string bounds = $"{Numbers.Exact(parameter.Min)} to {Numbers.Exact(parameter.Max)}";
        if (parameter.Min < quantity.Least || parameter.Max > Math.Max(quantity.Most, quantity.Max))
        {
            return $"the bounds of {parameter.Name}, {bounds}, leave the range {Numbers.Exact(quantity.Least)} to "
                + $"{Numbers.Exact(quantity.Most)} in which the model is defined. Narrow them.";
        }
        if (parameter.Free && !(parameter.Min < parameter.Max))
        {
            return $"the bounds of {parameter.Name}, {bounds}, leave it no room. "
                + $"Put {key}.min below {key}.max, or fix it with {key}.fit = no.";
        }
        if (parameter.Free && (parameter.Value < parameter.Min || parameter.Value > parameter.Max))
        {
            return $"{parameter.Name} starts at {Numbers.Exact(parameter.Value!.Value)}, "
                + $"outside its bounds of {bounds}. "
                + $"Change the start value, or {key}.min and {key}.max (-Bound).";
        }

        // A fixed value is never estimated; but it can come from the header, a range, or the rest of its family.
        bool known =
            quantity.Neutral is not null
            || (quantity == Quantity.Fwhm && model.Layout.Gaussians == 1)
            || (quantity == Quantity.Background && model.BackgroundRange is not null)
            || (
                quantity.Family != Family.None
                && model.All.All(other =>
                    other.Quantity.Family != quantity.Family
                    || other == parameter
                    || other is { Free: false, Value: not null }
                )
            );
        return parameter is { Free: false, Value: null } && !known
            ? $"{parameter.Name} is fixed but has no value. Give {key}, or set {key}.fit = yes."
            : null;
    }
}
