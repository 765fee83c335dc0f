namespace PalsPS;

/// <summary>The sizes of the holes in which ortho-positronium annihilates.</summary>
public sealed record PalsSizeDistribution(
    string Name,
    string Method,
    string Geometry,
    double? ModelTemperature,
    ImmutableArray<double> Tau,
    ImmutableArray<double> Size,
    ImmutableArray<double> Diameter,
    ImmutableArray<double> Density,
    IReadOnlyList<PalsPoreSize> Peaks,
    IReadOnlyList<PalsWarning> Warnings
);
