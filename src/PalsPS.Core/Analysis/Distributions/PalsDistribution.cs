using PalsPS.Common;

namespace PalsPS;

/// <summary>
/// A sample's distribution of lifetimes. <paramref name="Density"/> is the intensity per unit of ln τ, so that areas on
/// a logarithmic axis are intensities. <paramref name="ReducedChiSquare"/> is over the binned counts that were
/// inverted.
/// </summary>
public sealed record PalsDistribution(
    string Name,
    string Method,
    ImmutableArray<double> Tau,
    ImmutableArray<double> Density,
    IReadOnlyList<PalsPeak> Peaks,
    double Strength,
    double ReducedChiSquare,
    IReadOnlyList<PalsWarning> Warnings
);

/// <summary>
/// One peak: the mean and the standard deviation of its lifetimes, in ns, and its share of the sample.
/// </summary>
public sealed record PalsPeak(
    double Tau,
    double TauError,
    double Width,
    double WidthError,
    double Intensity,
    double IntensityError
)
{
    /// <summary>The error with the doubts of the fit that was inverted in it.</summary>
    public double TauTotalError
    {
        get => Math.Max(field, TauError);
        internal init;
    }

    public double IntensityTotalError
    {
        get => Math.Max(field, IntensityError);
        internal init;
    }

    public override string ToString() =>
        $"{Numbers.WithError(Tau, TauTotalError)} ns at {Numbers.WithError(Intensity, IntensityTotalError)}";
}
