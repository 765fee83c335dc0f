using MathNet.Numerics.RootFinding;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Models.Parameters;
using PalsPS.Models.Resolutions;
using PalsPS.Optimizers;

namespace PalsPS.Analysis;

/// <summary>
/// Pore sizes from ortho-positronium lifetimes: Tao–Eldrup for spheres, and its rectangular form for the rest.
/// </summary>
internal sealed class PoreSizes(string geometry, double temperature)
{
    public const string Sphere = "Sphere";
    public const string Cube = "Cube";
    public const string Channel = "Channel";
    public const string Sheet = "Sheet";

    // The electron layers of the two models, in nm.
    private const double SphereLayer = 0.1656;
    private const double BoxLayer = 0.18;

    /// <summary>In ns: the spin-averaged lifetime within the layer, as Tao–Eldrup rounds it.</summary>
    private const double LayerLifetime = 0.5;

    // In 1/ns: ortho-positronium's rate in vacuum, and the mean over one para and three ortho states, which holds in
    // the wall.
    private const double VacuumRate = 1 / 142.0;
    private const double WallRate = (1 / 0.125 + 3 * VacuumRate) / 4;

    /// <summary>h²/(16mk), in K nm².</summary>
    private const double Thermal = 2181.824;

    /// <summary>
    /// In nm. Tao–Eldrup leaves out the vacuum decay, and passes the 142 ns that no positronium outlives here.
    /// </summary>
    private const double LargestSphere = 1.865;

    /// <summary>In nm. Beyond this the excited states that Tao–Eldrup leaves out begin to count.</summary>
    private const double LargestSoundSphere = 1;

    /// <summary>In nm. The lifetime in a larger box cannot be told from that in vacuum.</summary>
    private const double LargestBox = 1e4;

    /// <summary>A state with less of the ground state's weight is lost in rounding.</summary>
    private const double LeastWeight = 1e-16;

    // Relative steps of central differences: far above the precision of a size, and far below any curvature.
    private const double SizeStep = 1e-5;
    private const double TauStep = 1e-4;
    private const double SigmaStep = 1e-3;
    private const double SizePrecision = 1e-13;
    private const int MostIterations = 500;

    /// <summary>
    /// Size bends sharply against lifetime, so even a narrow distribution gets the nodes of one this wide in ln τ.
    /// </summary>
    private const double LeastRuleWidth = 0.5;

    private (double Shortest, double Longest)? _range;

    /// <summary>The number of directions in which the pore is closed.</summary>
    private int Walls =>
        geometry switch
        {
            Channel => 2,
            Sheet => 1,
            _ => 3,
        };

    private double Smallest => geometry == Sphere ? 0 : 2 * BoxLayer;

    private double Largest => geometry == Sphere ? LargestSphere : LargestBox;

    public double Lifetime(double size) =>
        geometry == Sphere
            ? InSphere(size)
            : 1 / (WallRate - (WallRate - VacuumRate) * Math.Pow(ShareInside(size), Walls));

    public PalsPoreSize FromLifetime(double tau, double error, string? name = null)
    {
        if (!IsInRange(tau))
        {
            throw PalsException.CannotAnalyse(
                name ?? "-Tau",
                $"a lifetime of {Numbers.Short(tau)} ns is outside the range of the "
                    + $"{geometry.ToLowerInvariant()} model, "
                    + $"{Numbers.Short(Lifetime(Smallest), 3)} to {Numbers.Short(Lifetime(Largest), 5)} ns. "
                    + (name is null ? TimeChecks.Unit : "Choose the ortho-positronium component with -Component.")
            );
        }

        double size = Size(tau);
        double sizeError = error / Slope(Lifetime, size, SizeStep * (size - Smallest));
        double volume = (geometry == Sphere ? 4 * Math.PI / 3 : 1) * Math.Pow(size, Walls);
        double volumeError = Walls * volume / size * sizeError;

        List<PalsWarning> warnings = [];
        if (geometry == Sphere && size > LargestSoundSphere)
        {
            warnings.Add(
                new(
                    WarningCodes.OutsideModel,
                    "Tao-Eldrup holds for radii up to about 1 nm. "
                        + "For larger pores use -Geometry Cube, Channel or Sheet."
                )
            );
        }

        if (name is null && error > tau)
        {
            warnings.Add(
                new(
                    WarningCodes.ImplausibleTime,
                    $"The error of {Numbers.Short(error)} ns is larger than the lifetime. {TimeChecks.Unit}"
                )
            );
        }

        double? modelTemperature = geometry == Sphere ? null : temperature;
        return new PalsPoreSize(
            name,
            geometry,
            modelTemperature,
            tau,
            error,
            size,
            sizeError,
            volume,
            volumeError,
            Spread: null,
            SpreadError: null,
            [.. warnings]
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
        PalsPoreSize pore = FromLifetime(taus[c].Value, taus[c].Error, fit.Name);
        pore = pore with { Warnings = [.. pore.Warnings, .. fit.Warnings] };
        int plain = c - fit.Model.Layout.Trapped;
        return plain < 0 ? pore : WithSpread(pore, fit, plain);
    }

    private static double Slope(Func<double, double> function, double at, double step) =>
        (function(at + step) - function(at - step)) / (2 * step);

    /// <summary>τ = 0.5 ns / [1 − R/R0 + sin(2πR/R0) / 2π].</summary>
    private static double InSphere(double radius)
    {
        double ratio = radius / (radius + SphereLayer);
        return LayerLifetime / (1 - ratio + Math.Sin(2 * Math.PI * ratio) / (2 * Math.PI));
    }

    /// <summary>
    /// F(x) = 1 − 2δ/x + [Σ w_i sin(2πiδ/x) / (πi)] / Σ w_i: the thermal chance of being clear of two facing walls.
    /// </summary>
    private double ShareInside(double side)
    {
        double sum = 0;
        double weights = 0;
        double weight = 1;
        for (int i = 1; weight > LeastWeight; i++)
        {
            weight = Math.Exp(-Thermal * ((double)i * i - 1) / (side * side * temperature));
            sum += weight * Math.Sin(2 * Math.PI * i * BoxLayer / side) / (Math.PI * i);
            weights += weight;
        }

        return 1 - 2 * BoxLayer / side + sum / weights;
    }

    private bool IsInRange(double tau)
    {
        _range ??= (Lifetime(Smallest), Lifetime(Largest));
        return tau > _range.Value.Shortest && tau < _range.Value.Longest;
    }

    /// <summary>A large pore has thousands of states to sum, so the search climbs from a small one.</summary>
    private double Size(double tau)
    {
        double above = Smallest + 1;
        while (above < Largest && Lifetime(above) < tau)
            above = Math.Min(2 * above, Largest);
        return Brent.FindRoot(size => 1 / tau - 1 / Lifetime(size), Smallest, above, SizePrecision, MostIterations);
    }

    private PalsPoreSize WithSpread(PalsPoreSize pore, PalsFit fit, int member)
    {
        int tauIndex = fit.Model.Layout[Quantity.Tau, member];
        int sigmaIndex = fit.Model.Layout[Quantity.Sigma, member];
        double tau = fit.State[tauIndex];
        double sigma = fit.State[sigmaIndex];
        if (sigma == 0)
            return pore;

        double[] slope = new double[fit.State.Length];
        slope[tauIndex] = Slope(moved => Spread(moved, sigma), tau, TauStep * tau);
        slope[sigmaIndex] = Slope(moved => Spread(tau, moved), sigma, SigmaStep * sigma);
        return pore with { Spread = Spread(tau, sigma), SpreadError = Vectors.Error(slope, fit.StateCovariance) };
    }

    /// <summary>
    /// The standard deviation of the size over a log-normal distribution of lifetimes, leaving out those beyond the
    /// model's range.
    /// </summary>
    private double Spread(double tau, double sigma)
    {
        double width = LogNormal.LogWidth(sigma / tau);
        List<(double Size, double Weight)> points = [];
        foreach ((double node, double weight) in LogNormal.Rule(Math.Max(width, LeastRuleWidth)))
        {
            double lifetime = tau * LogNormal.Factor(width, node);
            if (IsInRange(lifetime))
                points.Add((Size(lifetime), weight));
        }

        double total = points.Sum(point => point.Weight);
        double mean = points.Sum(point => point.Weight * point.Size) / total;
        return Math.Sqrt(points.Sum(point => point.Weight * Math.Pow(point.Size - mean, 2)) / total);
    }
}
