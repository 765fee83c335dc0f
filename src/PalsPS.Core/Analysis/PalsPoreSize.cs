namespace PalsPS;

/// <summary>
/// The pore that gives an ortho-positronium lifetime. <paramref name="Size"/> is a sphere's radius or else the side, in
/// nm. <paramref name="Volume"/> is in nm³; for a channel it is per nm of length, and for a sheet per nm² of area.
/// <paramref name="Spread"/> is the standard deviation of the sizes, for a log-normal component.
/// </summary>
public sealed record PalsPoreSize(
    string? Name,
    string Geometry,
    double? ModelTemperature,
    double Tau,
    double TauError,
    double Size,
    double SizeError,
    double Volume,
    double VolumeError,
    double? Spread,
    double? SpreadError,
    IReadOnlyList<PalsWarning> Warnings
);
