using MathNet.Numerics.Distributions;

namespace PalsPS.Analysis.Pores;

/// <param name="Density">The share of the positronium for each nm of size.</param>
/// <param name="VolumePerSize">Dividing by this gives the density for each unit of volume.</param>
internal sealed record HolePoint(double Size, double Volume, double Density, double Error, double VolumePerSize);

/// <summary>The sizes of the holes behind a log-normal distribution of lifetimes.</summary>
internal sealed class HoleDistribution(PoreSizes sizes, PalsParameter tau, PalsParameter sigma, double correlation)
{
    private const int Count = 120;

    /// <summary>In widths of ln τ. Less than a thousandth lies beyond that.</summary>
    private const double Reach = 3.5;

    /// <summary>The relative step of a central difference: far above rounding, and far below any curvature.</summary>
    private const double Step = 1e-4;

    public static HoleDistribution Of(PoreSizes sizes, PalsFit fit, PalsParameter tau, PalsParameter sigma)
    {
        double errors = tau.Error * sigma.Error;
        return new(sizes, tau, sigma, errors > 0 ? fit.CovarianceWith(fit, tau.Name, sigma.Name) / errors : 0);
    }

    /// <summary>With total errors.</summary>
    public HolePoint[] Points()
    {
        double width = Models.Resolutions.LogNormal.LogWidth(sigma.Value / tau.Value);
        double LifetimeAt(int k) =>
            tau.Value * Models.Resolutions.LogNormal.Factor(width, Reach * (2.0 * k / Count - 1));
        return [.. Enumerable.Range(0, Count + 1).Select(LifetimeAt).Where(sizes.IsInRange).Select(PointAt)];
    }

    private HolePoint PointAt(double lifetime)
    {
        double size = sizes.Size(lifetime);
        double perSize = sizes.LifetimePerSize(size);
        double Density(double mean, double deviation) =>
            perSize * LogNormal.WithMeanVariance(mean, deviation * deviation).Density(lifetime);

        double byTau = tau.TotalError * PoreSizes.Slope(at => Density(at, sigma.Value), tau.Value, Step * tau.Value);
        double bySigma =
            sigma.TotalError * PoreSizes.Slope(at => Density(tau.Value, at), sigma.Value, Step * sigma.Value);
        double error = Math.Sqrt(byTau * byTau + bySigma * bySigma + 2 * correlation * byTau * bySigma);
        double volume = sizes.Shape.Volume(size);
        return new(size, volume, Density(tau.Value, sigma.Value), error, sizes.Shape.Walls * volume / size);
    }
}
