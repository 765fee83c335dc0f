using MathNet.Numerics.RootFinding;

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

internal sealed class PoreSizes(string geometry, double temperature)
{
    public const string Sphere = "Sphere";
    public const string Cube = "Cube";
    public const string Channel = "Channel";
    public const string Sheet = "Sheet";

    // The electron layers of the two models in nm; the rates in 1/ns of the wall and what the empty pore takes off it;
    // h²/(16mk) in K nm².
    private const double SphereLayer = 0.1656;
    private const double BoxLayer = 0.18;
    private const double WallRate = 2.0053;
    private const double PoreRate = 1.9982;
    private const double Thermal = 2181.647;

    private int Walls =>
        geometry switch
        {
            Channel => 2,
            Sheet => 1,
            _ => 3,
        };
    private double Smallest => geometry == Sphere ? 0 : 2 * BoxLayer;

    // Tao–Eldrup leaves out the vacuum decay, so it would go on past the 142 ns that no positronium outlives.
    private double Largest => geometry == Sphere ? 1.865 : 1e4;

    public double Lifetime(double size)
    {
        if (geometry == Sphere)
        {
            double ratio = size / (size + SphereLayer);
            return 0.5 / (1 - ratio + Math.Sin(2 * Math.PI * ratio) / (2 * Math.PI));
        }

        double sum = 0;
        double weights = 0;
        double weight = 1;
        for (int i = 1; weight > 1e-16; i++)
        {
            weight = Math.Exp(-Thermal * ((double)i * i - 1) / (size * size * temperature));
            sum += weight * Math.Sin(2 * Math.PI * i * BoxLayer / size) / (Math.PI * i);
            weights += weight;
        }
        return 1 / (WallRate - PoreRate * Math.Pow(1 - 2 * BoxLayer / size + sum / weights, Walls));
    }

    public PalsPoreSize FromLifetime(double tau, double error, string? name = null)
    {
        double shortest = Lifetime(Smallest);
        double longest = Lifetime(Largest);
        if (!(tau > shortest && tau < longest))
        {
            throw PalsException.CannotAnalyse(
                name ?? "-Tau",
                $"a lifetime of {Numbers.Short(tau)} ns is outside the range of the "
                    + $"{geometry.ToLowerInvariant()} model, "
                    + $"{Numbers.Short(shortest, 3)} to {Numbers.Short(longest, 4)} ns. "
                    + "Choose the ortho-positronium component with -Component."
            );
        }

        double size = Size(tau);
        double step = 1e-5 * (size - Smallest);
        double sizeError = error * 2 * step / (Lifetime(size + step) - Lifetime(size - step));
        double volume = (geometry == Sphere ? 4 * Math.PI / 3 : 1) * Math.Pow(size, Walls);
        PalsWarning[] warnings =
            geometry == Sphere && size > 1
                ?
                [
                    new(
                        "OutsideModel",
                        "Tao-Eldrup holds for radii up to about 1 nm. "
                            + "For larger pores use -Geometry Cube, Channel or Sheet."
                    ),
                ]
                : [];
        return new PalsPoreSize(
            name,
            geometry,
            geometry == Sphere ? null : temperature,
            tau,
            error,
            size,
            sizeError,
            volume,
            Walls * volume / size * sizeError,
            null,
            null,
            warnings
        );
    }

    /// <summary><paramref name="component"/> counts from 1; by default it is the longest.</summary>
    public PalsPoreSize FromFit(PalsFit fit, int? component)
    {
        PalsParameter[] taus = [.. fit.All(Quantity.Tau)];
        if (component > taus.Length)
        {
            throw PalsException.CannotAnalyse(
                fit.Name,
                $"there is no component {component}: the fit has {taus.Length}. Correct -Component."
            );
        }
        int c = component - 1 ?? Array.IndexOf(taus, taus.MaxBy(tau => tau.Value));
        int plain = c - fit.Model.Layout.Trapped;
        PalsPoreSize pore = FromLifetime(taus[c].Value, taus[c].Error, fit.Name);
        pore = pore with { Warnings = [.. pore.Warnings, .. fit.Warnings] };
        int tau = fit.Model.Layout[Quantity.Tau, plain];
        int sigma = fit.Model.Layout[Quantity.Sigma, plain];
        if (plain < 0 || fit.State[sigma] == 0)
            return pore;

        double mean = fit.State[tau];
        double width = fit.State[sigma];
        double[] slope = new double[fit.State.Length];
        slope[tau] = (Spread(mean * 1.0001, width) - Spread(mean * 0.9999, width)) / (2e-4 * mean);
        slope[sigma] = (Spread(mean, width * 1.001) - Spread(mean, width * 0.999)) / (2e-3 * width);
        return pore with { Spread = Spread(mean, width), SpreadError = Vectors.Error(slope, fit.StateCovariance) };
    }

    private double Size(double tau) =>
        Brent.FindRoot(size => 1 / tau - 1 / Lifetime(size), Smallest, Largest, 1e-13, 500);

    /// <summary>
    /// The standard deviation of the size over a log-normal distribution of lifetimes, leaving out those beyond the
    /// model's range.
    /// </summary>
    private double Spread(double tau, double sigma)
    {
        double s = Math.Sqrt(Math.Log(1 + sigma * sigma / (tau * tau)));
        double shortest = Lifetime(Smallest);
        double longest = Lifetime(Largest);
        var points = Exponentials
            .Rule(Math.Max(s, 0.5))
            .Select(point => (Tau: tau * Math.Exp(s * point.Node - s * s / 2), point.Weight))
            .Where(point => point.Tau > shortest && point.Tau < longest)
            .Select(point => (Size: Size(point.Tau), point.Weight))
            .ToArray();
        double total = points.Sum(point => point.Weight);
        double mean = points.Sum(point => point.Weight * point.Size) / total;
        return Math.Sqrt(points.Sum(point => point.Weight * (point.Size - mean) * (point.Size - mean)) / total);
    }
}
