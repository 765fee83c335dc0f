namespace PalsPS.Binding;

/// <summary>One file or spectrum to fit, with the properties that the user had added to it.</summary>
internal sealed record FitInput(
    string Label,
    Func<IReadOnlyList<PalsSpectrum>> Read,
    IReadOnlyDictionary<string, object?> Added
);

/// <summary>A spectrum that waits for the others of its series or joint fit.</summary>
internal sealed record Gathered(PalsSpectrum Spectrum, PalsConfig Config, IReadOnlyDictionary<string, object?> Added)
{
    public (PalsSpectrum, PalsConfig) Input => (Spectrum, Config);
}
