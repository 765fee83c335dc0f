namespace PalsPS.Binding;

/// <summary>One file or spectrum to fit, with the properties that the user had added to it.</summary>
internal sealed record FitInput(
    string Label,
    Func<IReadOnlyList<PalsSpectrum>> Read,
    IReadOnlyDictionary<string, object?> Added
);
