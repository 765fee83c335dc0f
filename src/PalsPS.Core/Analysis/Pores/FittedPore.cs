using PalsPS.Common;
using PalsPS.Fitting.Results;
using PalsPS.Models.Parameters;
using PalsPS.Models.Resolutions;
using PalsPS.Models.Samples;
using PalsPS.Optimizers;

namespace PalsPS.Analysis.Pores;

/// <summary>
/// The pore of a fit's component, with what only a fit can give: the free volume, and a spread of sizes.
/// </summary>
internal sealed class FittedPore
{
    /// <summary>In 1/nm³: the conventional C in the fractional free volume C·V·I.</summary>
    private const double FreeVolumeScale = 1.8;

    // Relative steps of central differences: far above the precision of a size, and far below any curvature.
    private const double TauStep = 1e-4;
    private const double SigmaStep = 1e-3;

    /// <summary>
    /// Size bends sharply against lifetime, so even a narrow distribution gets the nodes of one this wide in ln τ.
    /// </summary>
    private const double LeastRuleWidth = 0.5;

    private readonly PoreSizes _sizes;
    private readonly PalsFit _fit;
    private readonly int _component;
    private readonly PalsParameter _tau;

    /// <summary>The gradient of each of the pore's values by the fit's state.</summary>
    private readonly Dictionary<string, double[]> _slopes = [];

    /// <summary>Large pores are slow to compute, and three values come from the same distributions.</summary>
    private readonly Dictionary<(double Tau, double Sigma), Holes> _holes = [];

    public FittedPore(PoreSizes sizes, PalsFit fit, int? component)
    {
        PalsParameter[] taus = [.. fit.All(Quantity.Tau)];
        if (component > taus.Length)
        {
            throw PalsException.CannotAnalyse(
                fit.Name,
                $"there is no component {component}: the fit has {taus.Length}. Correct -Component."
            );
        }

        _sizes = sizes;
        _fit = fit;
        _component = component - 1 ?? Array.IndexOf(taus, taus.MaxBy(tau => tau.Value));
        _tau = taus[_component];
    }

    public PalsPoreSize Result()
    {
        PalsPoreSize pore = _sizes.FromLifetime(_tau.Value, _tau.Error, _fit.Name);
        double sizePerTau = 1 / _sizes.LifetimePerSize(pore.Size);
        double volumePerTau = _sizes.Shape.Walls * pore.Volume / pore.Size * sizePerTau;
        double[] ofTau = _fit.SlopeOf(_tau.Name);
        _slopes[nameof(pore.Tau)] = ofTau;
        _slopes[nameof(pore.Size)] = Vectors.Times(sizePerTau, ofTau);
        _slopes[nameof(pore.Diameter)] = Vectors.Times(_sizes.Shape.DiameterPerSize * sizePerTau, ofTau);
        _slopes[nameof(pore.Volume)] = Vectors.Times(volumePerTau, ofTau);
        _slopes[nameof(pore.MeanVolume)] = _slopes[nameof(pore.Volume)];

        pore = WithSpread(WithIntensity(pore, volumePerTau));
        return pore with
        {
            TauTotalError = _tau.TotalError,
            Warnings = Lists.Of(pore.Warnings.Concat(_fit.Warnings)),
            Origin = Origin.Of(_fit, _slopes.ToDictionary(one => one.Key, one => new CountedValue(_fit, one.Value))),
        };
    }

    private static (double Mean, double Deviation) MomentsOf(List<(double Value, double Weight)> points)
    {
        double total = points.Sum(point => point.Weight);
        double mean = points.Sum(point => point.Weight * point.Value) / total;
        return (mean, Math.Sqrt(points.Sum(point => point.Weight * Math.Pow(point.Value - mean, 2)) / total));
    }

    /// <summary>
    /// A longer lifetime comes with a lower intensity, so the free volume's error needs their covariance. An open pore
    /// has no volume of its own, and so no free volume.
    /// </summary>
    private PalsPoreSize WithIntensity(PalsPoreSize pore, double volumePerTau)
    {
        Dual Share(SampleComponent[] all) =>
            all[_component].Intensity / all.Select(one => one.Intensity).Aggregate((a, b) => a + b);

        PalsEstimate intensity = Estimate(nameof(pore.Intensity), Share);
        pore = pore with
        {
            Intensity = intensity.Value,
            IntensityError = intensity.Error,
            IntensityTotalError = intensity.TotalError,
        };
        if (_sizes.Shape.Walls < 3)
            return pore;

        Dual FreeVolume(SampleComponent[] all)
        {
            Dual volume = pore.Volume + volumePerTau * (all[_component].Tau - pore.Tau);
            return FreeVolumeScale * volume * Share(all);
        }

        PalsEstimate free = Estimate(nameof(pore.FreeVolume), FreeVolume);
        return pore with
        {
            FreeVolume = free.Value,
            FreeVolumeError = free.Error,
            FreeVolumeTotalError = free.TotalError,
        };
    }

    private PalsEstimate Estimate(string name, Func<SampleComponent[], Dual> formula)
    {
        _slopes[name] = new SampleAt(_fit.Model.Layout, _fit.State).Derive(formula).Slope;
        return _fit.Estimate(name, sample => sample.Derive(formula));
    }

    /// <summary>A sharp component has one size, and its pore stays as it is.</summary>
    private PalsPoreSize WithSpread(PalsPoreSize pore)
    {
        ModelLayout layout = _fit.Model.Layout;
        int member = _component - layout.Trapped;
        if (member < 0 || _fit.State[layout[Quantity.Sigma, member]] == 0)
            return pore;

        double tau = _tau.Value;
        double sigma = _fit.State[layout[Quantity.Sigma, member]];
        PalsEstimate OfHoles(string name, Func<Holes, double> value)
        {
            double[] slope = new double[_fit.State.Length];
            slope[layout[Quantity.Tau, member]] = PoreSizes.Slope(at => value(HolesAt(at, sigma)), tau, TauStep * tau);
            slope[layout[Quantity.Sigma, member]] = PoreSizes.Slope(
                at => value(HolesAt(tau, at)),
                sigma,
                SigmaStep * sigma
            );
            _slopes[name] = slope;
            return new PalsEstimate(name, value(HolesAt(tau, sigma)), Vectors.Error(slope, _fit.StateCovariance))
            {
                TotalError = Rival.TotalErrors(_fit, state => [new Derived(Vectors.Dot(slope, state), slope)])[0],
            };
        }

        PalsEstimate spread = OfHoles(nameof(pore.Spread), holes => holes.SizeSpread);
        PalsEstimate meanVolume = OfHoles(nameof(pore.MeanVolume), holes => holes.MeanVolume);
        PalsEstimate volumeSpread = OfHoles(nameof(pore.VolumeSpread), holes => holes.VolumeSpread);
        return pore with
        {
            Holes = HoleDistribution.Of(
                _sizes,
                _fit,
                _tau,
                _fit.Parameters.First(one => one.Name == Invariant($"Sigma{_component + 1}"))
            ),
            Spread = spread.Value,
            SpreadError = spread.Error,
            SpreadTotalError = spread.TotalError,
            MeanVolume = meanVolume.Value,
            MeanVolumeError = meanVolume.Error,
            MeanVolumeTotalError = meanVolume.TotalError,
            VolumeSpread = volumeSpread.Value,
            VolumeSpreadError = volumeSpread.Error,
            VolumeSpreadTotalError = volumeSpread.TotalError,
        };
    }

    /// <summary>
    /// The holes of a log-normal distribution of lifetimes, leaving out those beyond the model's range.
    /// </summary>
    private Holes HolesAt(double tau, double sigma)
    {
        if (_holes.TryGetValue((tau, sigma), out Holes? known))
            return known;

        double width = LogNormal.LogWidth(sigma / tau);
        List<(double Size, double Weight)> sizes = [];
        foreach ((double node, double weight) in LogNormal.Rule(Math.Max(width, LeastRuleWidth)))
        {
            double lifetime = tau * LogNormal.Factor(width, node);
            if (_sizes.IsInRange(lifetime))
                sizes.Add((_sizes.Size(lifetime), weight));
        }

        (double mean, double spread) = MomentsOf(sizes.ConvertAll(one => (_sizes.Shape.Volume(one.Size), one.Weight)));
        return _holes[(tau, sigma)] = new Holes(MomentsOf(sizes).Deviation, mean, spread);
    }

    private sealed record Holes(double SizeSpread, double MeanVolume, double VolumeSpread);
}
