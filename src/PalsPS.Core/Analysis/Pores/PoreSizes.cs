using MathNet.Numerics.RootFinding;
using PalsPS.Common;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Fitting.Checks;
using PalsPS.Fitting.Results;
using PalsPS.Models.Parameters;
using PalsPS.Models.Resolutions;
using PalsPS.Models.Samples;
using PalsPS.Optimizers;
using PalsPS.Spectra.Features;

namespace PalsPS.Analysis.Pores;

/// <summary>Pore sizes from ortho-positronium lifetimes, with their errors.</summary>
internal sealed class PoreSizes(string geometry, double temperature, double? layer = null)
{
    public const string Sphere = "Sphere";
    public const string Cube = "Cube";
    public const string Channel = "Channel";
    public const string Sheet = "Sheet";
    public const string ThermalSphere = "ThermalSphere";
    public const string Cylinder = "Cylinder";

    /// <summary>
    /// The relative step of a central difference: far above a size's precision, and far below any curvature.
    /// </summary>
    private const double SizeStep = 1e-5;
    private const double SizePrecision = 1e-13;
    private const int MostIterations = 500;

    public PoreShape Shape { get; } =
        geometry switch
        {
            Sphere => new TaoEldrup() { GivenLayer = layer },
            ThermalSphere => new RoundPore(walls: 3, temperature) { GivenLayer = layer },
            Cylinder => new RoundPore(walls: 2, temperature) { GivenLayer = layer },
            Channel => new BoxPore(walls: 2, temperature) { GivenLayer = layer },
            Sheet => new BoxPore(walls: 1, temperature) { GivenLayer = layer },
            _ => new BoxPore(walls: 3, temperature) { GivenLayer = layer },
        };

    private (double Shortest, double Longest)? _range;

    public static IReadOnlyList<string> Geometries { get; } = [Sphere, Cube, Channel, Sheet, ThermalSphere, Cylinder];

    private double? ModelTemperature => geometry == Sphere ? null : temperature;

    public double Lifetime(double size) => Shape.Lifetime(size);

    /// <param name="component">It counts from 1; by default it is the longest.</param>
    public PalsPoreSize FromFit(PalsFit fit, int? component) => new FittedPore(this, fit, component).Result();

    public PalsPoreSize FromLifetime(double tau, double error, string? name = null)
    {
        if (!IsInRange(tau))
        {
            throw PalsException.CannotAnalyse(
                name ?? "-Tau",
                $"a lifetime of {Numbers.Short(tau)} ns is outside the range of the {geometry.ToLowerInvariant()} "
                    + "model, "
                    + $"{Numbers.Short(Lifetime(Shape.Smallest), 3)} to "
                    + $"{Numbers.Short(Lifetime(Shape.Largest), 5)} ns. "
                    + (name is null ? TimeChecks.Unit : "Choose the ortho-positronium component with -Component.")
            );
        }

        double size = Size(tau);
        double sizeError = error / LifetimePerSize(size);
        double volume = Shape.Volume(size);
        double volumeError = Shape.Walls * volume / size * sizeError;
        PalsWarning[] warnings =
        [
            .. Warnings(size, name is null && error > tau ? error : null).Select(warning => warning.Of(name)),
        ];
        return new PalsPoreSize(
            name,
            geometry,
            ModelTemperature,
            tau,
            error,
            size,
            sizeError,
            volume,
            volumeError,
            Spread: null,
            SpreadError: null,
            warnings
        )
        {
            ElectronLayer = Shape.Layer,
            Diameter = Shape.Diameter(size),
            DiameterError = Shape.DiameterPerSize * sizeError,
            MeanVolume = volume,
            MeanVolumeError = volumeError,
        };
    }

    /// <summary>
    /// The part of a distribution that is positronium's: from the valley before its first peak on. An intensity keeps
    /// its place, so the density per nm is that per unit of ln τ, times d(ln τ)/d(size).
    /// </summary>
    public PalsSizeDistribution FromDistribution(PalsDistribution lifetimes)
    {
        PalsPeak[] peaks =
        [
            .. lifetimes.Peaks.Where(peak => peak.Tau > ParameterChecks.LongestDefectTau && IsInRange(peak.Tau)),
        ];
        if (peaks.Length == 0)
        {
            throw PalsException.CannotAnalyse(
                lifetimes.Name,
                "its distribution has no peak of ortho-positronium within the pore model's range. Check the "
                    + "sample, or -MaxTau."
            );
        }

        int[] all = [.. Enumerable.Range(0, lifetimes.Tau.Length)];
        double before = lifetimes.Peaks.LastOrDefault(peak => peak.Tau < peaks[0].Tau)?.Tau ?? 0;
        int valley = all.Where(i => lifetimes.Tau[i] > before && lifetimes.Tau[i] < peaks[0].Tau)
            .DefaultIfEmpty()
            .MinBy(i => lifetimes.Density[i]);
        int[] kept = Array.FindAll(all, i => i >= valley && IsInRange(lifetimes.Tau[i]));
        double[] sizes = Array.ConvertAll(kept, i => Size(lifetimes.Tau[i]));

        PalsPoreSize Pore(PalsPeak peak) =>
            FromLifetime(peak.Tau, peak.TauError, lifetimes.Name) with
            {
                Intensity = peak.Intensity,
                IntensityError = peak.IntensityError,
                TauTotalError = peak.TauTotalError,
                IntensityTotalError = peak.IntensityTotalError,

                // A peak has a width, but no shape that would give its mean volume.
                MeanVolume = null,
                MeanVolumeError = null,
            };
        PalsPoreSize[] pores = Array.ConvertAll(peaks, Pore);
        return new PalsSizeDistribution(
            lifetimes.Name,
            lifetimes.Method,
            geometry,
            ModelTemperature,
            Tau: [.. kept.Select(i => lifetimes.Tau[i])],
            Size: [.. sizes],
            Diameter: [.. sizes.Select(Shape.Diameter)],
            Density: [.. kept.Zip(sizes, (i, size) => lifetimes.Density[i] * LifetimePerSize(size) / lifetimes.Tau[i])],
            pores,
            Lists.Of(pores.SelectMany(pore => pore.Warnings).Distinct().Concat(lifetimes.Warnings))
        );
    }

    public static double Slope(Func<double, double> function, double at, double step) =>
        (function(at + step) - function(at - step)) / (2 * step);

    private IEnumerable<PalsWarning> Warnings(double size, double? errorAboveLifetime)
    {
        if (geometry == Sphere && size > TaoEldrup.LargestSound)
        {
            yield return new(
                WarningCodes.OutsideModel,
                "Tao-Eldrup holds for radii up to about 1 nm. For larger pores use -Geometry ThermalSphere, "
                    + "Cylinder, Cube, Channel or Sheet."
            );
        }

        if (errorAboveLifetime is { } error)
        {
            yield return new(
                WarningCodes.ImplausibleTime,
                $"The error of {Numbers.Short(error)} ns is larger than the lifetime. {TimeChecks.Unit}"
            );
        }
    }

    public bool IsInRange(double tau)
    {
        _range ??= (Lifetime(Shape.Smallest), Lifetime(Shape.Largest));
        return tau > _range.Value.Shortest && tau < _range.Value.Longest;
    }

    public double LifetimePerSize(double size) => Slope(Lifetime, size, SizeStep * (size - Shape.Smallest));

    /// <summary>A large pore has thousands of states to sum, so the search climbs from a small one.</summary>
    public double Size(double tau)
    {
        double above = Shape.Smallest + 1;
        while (above < Shape.Largest && Lifetime(above) < tau)
            above = Math.Min(2 * above, Shape.Largest);
        return Brent.FindRoot(
            size => 1 / tau - 1 / Lifetime(size),
            Shape.Smallest,
            above,
            SizePrecision,
            MostIterations
        );
    }
}
