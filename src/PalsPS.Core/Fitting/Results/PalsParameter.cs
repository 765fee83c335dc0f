namespace PalsPS;

/// <summary>
/// A fitted, fixed or derived parameter. The error is one standard deviation, and 0 for a fixed value.
/// </summary>
public sealed record PalsParameter(
    string Name,
    double Value,
    double Error,
    bool Free,
    double Min,
    double Max,
    bool AtBound
)
{
    public string Unit => Quantity.Of(Name)?.Unit ?? "";

    public override string ToString() => $"{Name} = {Numbers.WithError(Value, Error)}";
}

/// <summary>
/// A parameter as a function of the state: one of its elements (<paramref name="Index"/>), or derived from several
/// (−1).
/// </summary>
internal sealed record ReportedParameter(
    string Name,
    Quantity Quantity,
    double Value,
    double[] Slope,
    int Index,
    PalsModelParameter? Spec
)
{
    public PalsParameter WithError(double[][] covariance)
    {
        double error = Vectors.Error(Slope, covariance);
        if (Spec is null)
        {
            return new PalsParameter(
                Name,
                Value,
                error,
                false,
                double.NegativeInfinity,
                double.PositiveInfinity,
                false
            );
        }

        // The optimizer stays strictly inside the bounds, so "at" means far closer than the error, and than the value's
        // own size.
        double size = Quantity == Quantity.Sigma ? 1 : Math.Max(Math.Abs(Value), 0.1);
        double near = Math.Max(0.01 * Math.Min(error, 0.1 * size), 1e-9);
        return new PalsParameter(
            Name,
            Value,
            error,
            Spec.Free,
            Spec.Min,
            Spec.Max,
            error > 0 && Math.Min(Value - Spec.Min, Spec.Max - Value) < near
        );
    }
}

internal static class ReportedParameters
{
    /// <summary>
    /// The parameters that a model uses, with the lifetimes and intensities that the trapping model implies.
    /// </summary>
    public static List<ReportedParameter> Of(PalsModel model, double[] state)
    {
        ModelLayout layout = model.Layout;
        SampleComponents? sample = layout.Trapped > 0 ? SampleComponents.Of(layout, state) : null;
        List<ReportedParameter> reported = [];
        foreach (Quantity quantity in Quantity.All)
        {
            for (int c = 0; sample is not null && c < layout.Trapped; c++)
            {
                if (quantity == Quantity.Tau)
                    reported.Add(new(Invariant($"Tau{c + 1}"), quantity, sample.Tau[c], sample.TauSlope[c], -1, null));
                if (quantity == Quantity.Intensity)
                {
                    reported.Add(
                        new(
                            Invariant($"Intensity{c + 1}"),
                            quantity,
                            sample.Intensity[c],
                            sample.IntensitySlope[c],
                            -1,
                            null
                        )
                    );
                }
            }
            for (int i = layout[quantity], end = model.Uses(quantity) ? i + layout.Count(quantity) : i; i < end; i++)
            {
                double[] slope = new double[state.Length];
                slope[i] = 1;
                reported.Add(new(layout.Names[i], quantity, state[i], slope, i, model.All[i]));
            }
        }
        return reported;
    }
}
