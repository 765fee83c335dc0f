namespace PalsPS;

/// <summary>Estimates, from the spectrum, the values that a model leaves out.</summary>
internal static class StartValues
{
    /// <summary>A feasible state: the model's values where it has them.</summary>
    public static double[] For(PalsModel model, FitData data, ParameterSpace space)
    {
        ModelLayout layout = model.Layout;
        double[] state = model.ToState();
        void Default(Quantity quantity, Func<int, double> estimate)
        {
            for (int j = 0; j < layout.Count(quantity); j++)
            {
                if (double.IsNaN(state[layout[quantity, j]]))
                    state[layout[quantity, j]] = estimate(j);
            }
        }

        if (model.BackgroundRange is { } range)
            state[layout[Quantity.Background]] = data.Window.Mean(range);
        Default(Quantity.Background, _ => 0.95 * TailLevel(data.Full));
        Default(Quantity.SourceFraction, _ => layout.Sources > 0 ? 0.1 : 0);
        Default(Quantity.SampleFraction, _ => 1 - state[layout[Quantity.SourceFraction]]);
        Default(Quantity.SourceTau, j => 0.38 * Math.Pow(5, j));
        FillShares(state, layout.Indices(Quantity.SourceIntensity), j => Math.Pow(0.1, j));
        FillShares(state, layout.Indices(Quantity.Weight), j => Math.Pow(0.3, j));

        if (model[Quantity.Fwhm] is { Value: null, Free: false } && data.Window.Spectrum.Fwhm is null)
        {
            throw PalsException.CannotFit(
                data.Window.Spectrum.Label,
                "the FWHM is fixed, but neither the settings nor the file give it. Set fwhm under [resolution]."
            );
        }
        Default(Quantity.Fwhm, j => (data.Window.Spectrum.Fwhm ?? Fwhm(data.Window)) * (1 + 0.3 * j));
        double[] centres =
        [
            .. layout
                .Indices(Quantity.Shift)
                .Select(i => Centre(data.Window) + (double.IsNaN(state[i]) ? 0 : state[i])),
        ];
        bool[] missing = [.. state.Select((value, i) => double.IsNaN(value) && space.Free[i])];
        Default(Quantity.Shift, _ => 0);
        Default(Quantity.TimeZero, _ => 0);
        PlaceGaussians(layout, missing, state, centres);
        Default(Quantity.Sigma, _ => 0);

        for (int i = 0; i < layout.Area; i++)
            missing[i] = double.IsNaN(state[i]);
        if (missing.AsSpan(0, layout[Quantity.Sigma]).Contains(true))
            EstimateSample(layout, data, space, state, missing);

        // At zero a sigma has no effect and no gradient, so a free one would never move.
        for (int j = 0; j < layout.Components; j++)
        {
            if (space.Free[layout[Quantity.Sigma, j]] && state[layout[Quantity.Sigma, j]] == 0)
                state[layout[Quantity.Sigma, j]] = 0.15 * state[layout[Quantity.Tau, j]];
        }
        foreach (int[] family in layout.Families)
            RescaleRounded(state, family, space);
        return Completed(space, data, state);
    }

    /// <summary>Makes a state feasible, and gives it the area that its background leaves.</summary>
    public static double[] Completed(ParameterSpace space, FitData data, double[] state)
    {
        state[^1] = 1;
        space.MakeFeasible(state);
        state[^1] = Math.Max(
            data.Full.Total - data.Full.Channels * state[space.Layout[Quantity.Background]],
            1e-3 * data.Full.Total
        );
        return state;
    }

    public static double Fwhm(FitWindow window) =>
        Math.Clamp(1.8 * window.Spectrum.Prompt.Rise * window.Width, 0.05, 1);

    /// <summary>
    /// Time zero lies at the half-height of the edge for a long lifetime, and about σ later for a short one.
    /// </summary>
    public static double Centre(FitWindow window) =>
        window.Time(window.Spectrum.Prompt.Edge + 1.5) + 0.25 * Fwhm(window);

    /// <summary>Moves the Gaussians towards these centres, by whichever of time zero and the shifts may move.</summary>
    public static void PlaceGaussians(ModelLayout layout, bool[] movable, double[] state, double[] centres)
    {
        int zero = layout[Quantity.TimeZero];
        int shifts = layout[Quantity.Shift];
        int anchor = Math.Max(0, Array.IndexOf(movable, false, shifts, layout.Gaussians) - shifts);
        if (movable[zero])
            state[zero] = centres[anchor] - state[shifts + anchor];
        for (int p = 0; p < layout.Gaussians; p++)
        {
            if (movable[shifts + p])
                state[shifts + p] = centres[p] - state[zero];
        }
    }

    private static double TailLevel(BinnedCounts data)
    {
        double[] counts = data.Unpadded(data.Counts);
        int tail = Math.Max(1, counts.Length / 10);
        return Math.Min(counts.Skip(counts.Length - tail).Average(), data.Mean);
    }

    private static void EstimateSample(
        ModelLayout layout,
        FitData data,
        ParameterSpace space,
        double[] state,
        bool[] missing
    )
    {
        for (int i = 0; i < layout[Quantity.Sigma]; i++)
        {
            if (missing[i])
                state[i] = layout.Quantities[i].Family == Family.None ? 1 : double.NaN;
        }
        var proposals = new Proposals(data, space);
        if (
            Enumerable
                .Range(0, layout[Quantity.Sigma])
                .Any(i => missing[i] && layout.Quantities[i].Family == Family.None)
        )
        {
            proposals.Assign(state, missing, proposals.FromGrid(state, layout.SampleComponents));
        }

        int[] family = layout.Families[0];
        double[] shares = family.Length == 1 ? [1] : proposals.Shares(state);
        for (int j = 0; j < family.Length; j++)
        {
            if (missing[family[j]])
                state[family[j]] = double.NaN;
        }
        FillShares(state, family, j => shares[j]);
    }

    /// <summary>Shares that were left out divide what the given ones leave, in these proportions.</summary>
    private static void FillShares(double[] state, int[] family, Func<int, double> proportion)
    {
        double left = 1;
        double sum = 0;
        for (int j = 0; j < family.Length; j++)
        {
            if (double.IsNaN(state[family[j]]))
                sum += proportion(j);
            else
                left -= state[family[j]];
        }
        for (int j = 0; j < family.Length; j++)
        {
            if (double.IsNaN(state[family[j]]))
                state[family[j]] = Math.Max(left, 0) * proportion(j) / sum;
        }
    }

    private static void RescaleRounded(double[] state, int[] family, ParameterSpace space)
    {
        double sum = 0;
        foreach (int i in family)
            sum += space.Free[i] ? double.NaN : state[i];
        if (Math.Abs(sum - 1) is not (> 1e-12 and <= ModelRules.SumTolerance))
            return;
        foreach (int i in family)
            state[i] /= sum;
    }
}
