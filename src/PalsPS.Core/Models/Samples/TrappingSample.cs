using PalsPS.Models.Parameters;

namespace PalsPS.Models.Samples;

/// <summary>
/// The trapping model, with rates λ = 1/τ: λ1 = λb + Σ κj and Ij = κj / (λ1 − λj). The reduced bulk component comes
/// first, then the defects, and then any plain components, which have the share that the trapping fraction leaves.
/// </summary>
internal sealed class TrappingSample(int defects) : ISampleModel
{
    /// <summary>
    /// Where λ1 meets a defect's rate, the two intensities grow without limit and cancel, and no errors can be
    /// computed. So the rates are kept this part apart. A real defect's differ by far more.
    /// </summary>
    private const double LeastGap = 0.005;

    private readonly PlainSample _rest = new();
    private readonly DetrappingModes _modes = new(defects);

    public void Evaluate(DualState state, Span<SampleComponent> components)
    {
        if (_modes.Matter(state))
            _modes.Evaluate(state, components);
        else
            WithoutDetrapping(state, components);
        _rest.Evaluate(state, components[(defects + 1)..]);
    }

    private void WithoutDetrapping(DualState state, Span<SampleComponent> components)
    {
        Dual leavingRate = 1 / state[Quantity.BulkTau];
        for (int j = 0; j < defects; j++)
            leavingRate += state[Quantity.Kappa, j];

        Dual fraction = state[Quantity.TrappingFraction];
        Dual untrapped = fraction;
        for (int j = 0; j < defects; j++)
        {
            Dual tau = state[Quantity.DefectTau, j];
            Dual gap = leavingRate - 1 / tau;
            if (Math.Abs(gap.Value) < LeastGap * leavingRate.Value)
            {
                gap = Math.CopySign(LeastGap, gap.Value) * leavingRate;
                tau = 1 / (leavingRate - gap);
            }

            Dual intensity = fraction * (state[Quantity.Kappa, j] / gap);
            components[j + 1] = new SampleComponent(tau, intensity, Sigma: 0);
            untrapped -= intensity;
        }

        components[0] = new SampleComponent(1 / leavingRate, untrapped, Sigma: 0);
    }
}
