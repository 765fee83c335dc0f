using PalsPS.Models.Parameters;

namespace PalsPS.Models.Samples;

/// <summary>Each component's lifetime, intensity and width are parameters of their own.</summary>
internal sealed class PlainSample : ISampleModel
{
    public void Evaluate(DualState state, Span<SampleComponent> components)
    {
        for (int c = 0; c < components.Length; c++)
        {
            components[c] = new SampleComponent(
                state[Quantity.Tau, c],
                state[Quantity.Intensity, c],
                state[Quantity.Sigma, c]
            );
        }
    }
}
