namespace PalsPS;

/// <summary>
/// One channel of a fit. <paramref name="Time"/> is its centre in ns after the zero channel's start, and
/// <paramref name="Residual"/> is in standard deviations. Fit = Background + Source + the sum of Components.
/// </summary>
public sealed record PalsCurvePoint(
    int Channel,
    double Time,
    double Counts,
    double Fit,
    double Residual,
    double Background,
    double Source,
    ImmutableArray<double> Components,
    bool Excluded
);
