namespace PalsPS;

/// <summary>
/// The sample's lifetimes and intensities for a state, with their derivatives by the state's elements.
/// Plain components are copied; the trapping model gives λ1 = λb + Σκ and I_j = κ_j / (λ1 − λ_j).
/// </summary>
internal sealed class SampleComponents
{
    private readonly ModelLayout _layout;

    public SampleComponents(ModelLayout layout)
    {
        _layout = layout;
        int count = layout.SampleComponents;
        Tau = new double[count];
        Intensity = new double[count];
        TauSlope = new double[count][];
        IntensitySlope = new double[count][];
        for (int c = 0; c < count; c++)
        {
            TauSlope[c] = new double[layout.Area + 1];
            IntensitySlope[c] = new double[layout.Area + 1];
            if (c < layout.Trapped)
                continue;
            TauSlope[c][layout[Quantity.Tau, c - layout.Trapped]] = 1;
            IntensitySlope[c][layout[Quantity.Intensity, c - layout.Trapped]] = 1;
        }
    }

    public double[] Tau { get; }
    public double[] Intensity { get; }
    public double[][] TauSlope { get; }
    public double[][] IntensitySlope { get; }

    public double MeanLifetime => Tau.Zip(Intensity, (tau, intensity) => tau * intensity).Sum();

    public static SampleComponents Of(ModelLayout layout, double[] state)
    {
        var components = new SampleComponents(layout);
        components.Set(state);
        return components;
    }

    public void Set(double[] state)
    {
        Array.Copy(state, _layout[Quantity.Tau], Tau, _layout.Trapped, _layout.Components);
        Array.Copy(state, _layout[Quantity.Intensity], Intensity, _layout.Trapped, _layout.Components);
        if (_layout.Defects > 0)
            SetTrapped(state);
    }

    public double[] MeanLifetimeSlope()
    {
        double[] slope = new double[_layout.Area + 1];
        for (int c = 0; c < Tau.Length; c++)
        {
            for (int i = 0; i < slope.Length; i++)
                slope[i] += Tau[c] * IntensitySlope[c][i] + Intensity[c] * TauSlope[c][i];
        }
        return slope;
    }

    private void SetTrapped(double[] state)
    {
        int bulk = _layout[Quantity.BulkTau];
        int kappas = _layout[Quantity.Kappa];
        int whole = _layout[Quantity.TrappingFraction];
        int defects = _layout.Defects;
        double bulkRate = 1 / state[bulk];
        double rate = bulkRate;
        double fraction = state[whole];
        for (int j = 0; j < defects; j++)
            rate += state[kappas + j];

        Tau[0] = 1 / rate;
        TauSlope[0][bulk] = Tau[0] * Tau[0] * bulkRate * bulkRate;
        TauSlope[0].AsSpan(kappas, defects).Fill(-Tau[0] * Tau[0]);
        Intensity[0] = fraction;
        Array.Clear(IntensitySlope[0]);
        IntensitySlope[0][whole] = 1;
        for (int j = 0; j < defects; j++)
        {
            int defect = _layout[Quantity.DefectTau, j];
            double defectRate = 1 / state[defect];
            double gap = rate - defectRate;
            double share = state[kappas + j] / gap;
            double perRate = -fraction * share / gap;
            double[] slope = IntensitySlope[j + 1];
            Tau[j + 1] = state[defect];
            TauSlope[j + 1][defect] = 1;
            Intensity[j + 1] = fraction * share;
            slope.AsSpan(kappas, defects).Fill(perRate);
            slope[kappas + j] += fraction / gap;
            slope[bulk] = -perRate * bulkRate * bulkRate;
            slope[defect] = perRate * defectRate * defectRate;
            slope[whole] = share;

            Intensity[0] -= Intensity[j + 1];
            for (int i = 0; i < slope.Length; i++)
                IntensitySlope[0][i] -= slope[i];
        }
    }
}
