using MathNet.Numerics.RootFinding;
using PalsPS.Common;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Fitting.Checks;
using PalsPS.Fitting.Results;
using PalsPS.Models.Parameters;
using PalsPS.Models.Resolutions;
using PalsPS.Models.Samples;
using PalsPS.Optimizers;

namespace PalsPS.Analysis.Pores;

/// <summary>Pore sizes from ortho-positronium lifetimes, with their errors.</summary>
internal sealed class PoreSizes(string geometry, double temperature)
{
    public const string Sphere = "Sphere";
    public const string Cube = "Cube";
    public const string Channel = "Channel";
    public const string Sheet = "Sheet";
    public const string ThermalSphere = "ThermalSphere";
    public const string Cylinder = "Cylinder";

    /// <summary>In 1/nm³: the conventional C in the fractional free volume C·V·I.</summary>
    private const double FreeVolumeScale = 1.8;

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

    private readonly PoreShape _shape = geometry switch
    {
        Sphere => new TaoEldrup(),
        ThermalSphere => new RoundPore(walls: 3, temperature),
        Cylinder => new RoundPore(walls: 2, temperature),
        Channel => new BoxPore(walls: 2, temperature),
        Sheet => new BoxPore(walls: 1, temperature),
        _ => new BoxPore(walls: 3, temperature),
    };

    private (double Shortest, double Longest)? _range;

    public static IReadOnlyList<string> Geometries { get; } = [Sphere, Cube, Channel, Sheet, ThermalSphere, Cylinder];

    private double? ModelTemperature => geometry == Sphere ? null : temperature;

    public double Lifetime(double size) => _shape.Lifetime(size);

    public PalsPoreSize FromLifetime(double tau, double error, string? name = null)
    {
        if (!IsInRange(tau))
        {
            throw PalsException.CannotAnalyse(
                name ?? "-Tau",
                $"a lifetime of {Numbers.Short(tau)} ns is outside the range of the {geometry.ToLowerInvariant()} "
                    + "model, "
                    + $"{Numbers.Short(Lifetime(_shape.Smallest), 3)} to "
                    + $"{Numbers.Short(Lifetime(_shape.Largest), 5)} ns. "
                    + (name is null ? TimeChecks.Unit : "Choose the ortho-positronium component with -Component.")
            );
        }

        double size = Size(tau);
        double sizeError = error / LifetimePerSize(size);
        double volume = _shape.Volume(size);
        double volumeError = _shape.Walls * volume / size * sizeError;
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
            Diameter = _shape.Diameter(size),
            DiameterError = (_shape.Diameter(1) - _shape.Diameter(0)) * sizeError,
        };
    }

    /// <paramref name="component"/> counts from 1; by default it is the longest.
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
        pore = WithIntensity(pore, fit, c) with
        {
            TauTotalError = taus[c].TotalError,
            Warnings = [.. pore.Warnings, .. fit.Warnings],
        };
        int plain = c - fit.Model.Layout.Trapped;
        return plain < 0 ? pore : WithSpread(pore, fit, plain);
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
            };
        PalsPoreSize[] pores = Array.ConvertAll(peaks, Pore);
        return new PalsSizeDistribution(
            lifetimes.Name,
            lifetimes.Method,
            geometry,
            ModelTemperature,
            Tau: [.. kept.Select(i => lifetimes.Tau[i])],
            Size: [.. sizes],
            Diameter: [.. sizes.Select(_shape.Diameter)],
            Density: [.. kept.Zip(sizes, (i, size) => lifetimes.Density[i] * LifetimePerSize(size) / lifetimes.Tau[i])],
            pores,
            [.. pores.SelectMany(pore => pore.Warnings).Distinct(), .. lifetimes.Warnings]
        );
    }

    private static double Slope(Func<double, double> function, double at, double step) =>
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

    private bool IsInRange(double tau)
    {
        _range ??= (Lifetime(_shape.Smallest), Lifetime(_shape.Largest));
        return tau > _range.Value.Shortest && tau < _range.Value.Longest;
    }

    private double LifetimePerSize(double size) => Slope(Lifetime, size, SizeStep * (size - _shape.Smallest));

    /// <summary>A large pore has thousands of states to sum, so the search climbs from a small one.</summary>
    private double Size(double tau)
    {
        double above = _shape.Smallest + 1;
        while (above < _shape.Largest && Lifetime(above) < tau)
            above = Math.Min(2 * above, _shape.Largest);
        return Brent.FindRoot(
            size => 1 / tau - 1 / Lifetime(size),
            _shape.Smallest,
            above,
            SizePrecision,
            MostIterations
        );
    }

    /// <summary>
    /// A longer lifetime comes with a lower intensity, so the free volume's error needs their covariance. An open pore
    /// has no volume of its own, and so no free volume.
    /// </summary>
    private PalsPoreSize WithIntensity(PalsPoreSize pore, PalsFit fit, int c)
    {
        static Dual Share(SampleComponent[] all, int c) =>
            all[c].Intensity / all.Select(one => one.Intensity).Aggregate((a, b) => a + b);
        PalsEstimate intensity = fit.Estimate(nameof(pore.Intensity), sample => sample.Derive(all => Share(all, c)));
        pore = pore with
        {
            Intensity = intensity.Value,
            IntensityError = intensity.Error,
            IntensityTotalError = intensity.TotalError,
        };
        if (_shape.Walls < 3)
            return pore;

        double volumePerTau = _shape.Walls * pore.Volume / pore.Size / LifetimePerSize(pore.Size);
        Dual FreeVolume(SampleComponent[] all)
        {
            Dual volume = pore.Volume + volumePerTau * (all[c].Tau - pore.Tau);
            return FreeVolumeScale * volume * Share(all, c);
        }

        PalsEstimate free = fit.Estimate(nameof(pore.FreeVolume), sample => sample.Derive(FreeVolume));
        return pore with
        {
            FreeVolume = free.Value,
            FreeVolumeError = free.Error,
            FreeVolumeTotalError = free.TotalError,
        };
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
        return pore with
        {
            Spread = Spread(tau, sigma),
            SpreadError = Vectors.Error(slope, fit.StateCovariance),
            SpreadTotalError = Rival.TotalErrors(fit, state => [new Derived(Vectors.Dot(slope, state), slope)])[0],
        };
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
