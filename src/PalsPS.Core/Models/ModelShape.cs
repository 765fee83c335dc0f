namespace PalsPS;

/// <summary>Turns a state into the kernel's input, and the kernel's columns into derivatives by the state.</summary>
internal sealed class ModelShape(ModelLayout layout)
{
    private readonly SampleComponents _sample = new(layout);

    /// <summary>The sample's components first, then the source's.</summary>
    public Shape Shape { get; } = new(layout.SampleComponents + layout.Sources, layout.Gaussians);

    public static Shape Of(ModelLayout layout, double[] state)
    {
        var model = new ModelShape(layout);
        model.Set(state);
        return model.Shape;
    }

    public void Set(double[] state)
    {
        _sample.Set(state);
        int samples = layout.SampleComponents;
        for (int c = 0; c < samples; c++)
        {
            Shape.Tau[c] = _sample.Tau[c];
            Shape.Share[c] = _sample.Intensity[c] * state[layout[Quantity.SampleFraction]];
        }
        Array.Copy(state, layout[Quantity.Sigma], Shape.Sigma, layout.Trapped, layout.Components);
        for (int j = 0; j < layout.Sources; j++)
        {
            Shape.Tau[samples + j] = state[layout[Quantity.SourceTau, j]];
            Shape.Share[samples + j] =
                state[layout[Quantity.SourceIntensity, j]] * state[layout[Quantity.SourceFraction]];
        }
        for (int p = 0; p < layout.Gaussians; p++)
        {
            Shape.Fwhm[p] = state[layout[Quantity.Fwhm, p]];
            Shape.Weight[p] = state[layout[Quantity.Weight, p]];
            Shape.Centre[p] = state[layout[Quantity.TimeZero]] + state[layout[Quantity.Shift, p]];
        }
    }

    /// <summary>The columns needed for derivatives by the free elements of the state.</summary>
    public ColumnPlan Plan(bool[] free)
    {
        var plan = new ColumnPlan(Shape.Tau.Length, layout.Gaussians);
        for (int c = 0; c < layout.Trapped; c++)
            plan.Add(plan.Tau, c);
        for (int j = 0; j < layout.Components; j++)
        {
            if (free[layout[Quantity.Tau, j]])
                plan.Add(plan.Tau, layout.Trapped + j);
            if (free[layout[Quantity.Sigma, j]])
                plan.Add(plan.Sigma, layout.Trapped + j);
        }
        for (int j = 0; j < layout.Sources; j++)
        {
            if (free[layout[Quantity.SourceTau, j]])
                plan.Add(plan.Tau, layout.SampleComponents + j);
        }
        for (int p = 0; p < layout.Gaussians; p++)
        {
            if (free[layout[Quantity.Fwhm, p]])
                plan.Add(plan.Fwhm, p);
            if (free[layout[Quantity.Shift, p]] || free[layout[Quantity.TimeZero]])
                plan.Add(plan.Centre, p);
            if (free[layout[Quantity.Weight, p]])
                plan.Add(plan.Weight, p);
        }
        return plan;
    }

    /// <summary>Adds factor · ∂(signal)/∂(state[index]), as coefficients of the plan's columns, to a row.</summary>
    public void AddSlope(double[] state, int index, double factor, ColumnPlan plan, Span<double> row)
    {
        Quantity quantity = layout.Quantities[index];
        int member = index - layout[quantity];
        int samples = layout.SampleComponents;
        if (quantity == Quantity.Fwhm)
        {
            row[plan.Fwhm[member]] += factor;
        }
        else if (quantity == Quantity.Shift)
        {
            row[plan.Centre[member]] += factor;
        }
        else if (quantity == Quantity.Weight)
        {
            row[plan.Weight[member]] += factor;
        }
        else if (quantity == Quantity.Sigma)
        {
            row[plan.Sigma[layout.Trapped + member]] += factor;
        }
        else if (quantity == Quantity.SourceTau)
        {
            row[plan.Tau[samples + member]] += factor;
        }
        else if (quantity == Quantity.SourceIntensity)
        {
            row[samples + member] += factor * state[layout[Quantity.SourceFraction]];
        }
        else if (quantity == Quantity.TimeZero)
        {
            foreach (int column in plan.Centre)
                row[column] += factor;
        }
        else if (quantity == Quantity.SourceFraction)
        {
            for (int j = 0; j < layout.Sources; j++)
                row[samples + j] += factor * state[layout[Quantity.SourceIntensity, j]];
        }
        else if (quantity == Quantity.SampleFraction)
        {
            for (int c = 0; c < samples; c++)
                row[c] += factor * _sample.Intensity[c];
        }
        else
        {
            for (int c = 0; c < samples; c++)
            {
                row[c] += factor * state[layout[Quantity.SampleFraction]] * _sample.IntensitySlope[c][index];
                if (plan.Tau[c] >= 0)
                    row[plan.Tau[c]] += factor * _sample.TauSlope[c][index];
            }
        }
    }
}
