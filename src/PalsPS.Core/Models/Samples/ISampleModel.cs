using PalsPS.Models.Parameters;

namespace PalsPS.Models.Samples;

/// <summary>
/// One decay component of the sample. Its intensity is its share of the sample, not of all annihilations.
/// </summary>
internal readonly record struct SampleComponent(Dual Tau, Dual Intensity, Dual Sigma);

/// <summary>
/// The physics that gives the sample's lifetimes and intensities. Dual numbers carry their derivatives.
/// </summary>
internal interface ISampleModel
{
    void Evaluate(DualState state, Span<SampleComponent> components);

    static ISampleModel For(ModelLayout layout) =>
        layout.Defects > 0 ? new TrappingSample(layout.Defects) : new PlainSample();
}
