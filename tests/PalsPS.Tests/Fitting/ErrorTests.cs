using MathNet.Numerics.Statistics;
using PalsPS.Analysis;
using PalsPS.Analysis.Distributions;
using PalsPS.Analysis.Intervals;
using PalsPS.Analysis.Pores;
using PalsPS.Fitting;
using PalsPS.Fitting.Joint;

namespace PalsPS.Tests;

/// <summary>Every error that is reported is the scatter of its value over simulated repeats.</summary>
public class ErrorTests
{
    private const int Count = 200;

    /// <summary>A scatter from 200 repeats is known to 5%, and the limit is 3.5 times that.</summary>
    private const double Tolerance = 0.175;

    private static readonly string[] Ranged = ["background.level =", "background.range = 11-30"];
    private static readonly string[] Metal =
    [
        "sample.model = trapping",
        "sample.bulk_tau = 0.15",
        "sample.defect_tau = 0.4",
        "sample.kappa = 3",
        "sample.tau = 2",
        "sample.intensity = 0.1",
    ];

    [Theory]
    [InlineData("poisson")]
    [InlineData("chi2")]
    public void Of_every_plain_parameter_and_the_mean_lifetime(string objective)
    {
        string[] everything =
        [
            "sample.sigma = 0, 0.5",
            "sample.sigma.fit = no, yes",
            "resolution.fwhm = 0.2, 0.4",
            "resolution.weight = 0.7, 0.3",
            "resolution.weight.fit = yes",
            "resolution.shift = 0, 0.05",
            "resolution.shift.fit = no, yes",
            "resolution.time_zero.fit = yes",
            "simulation.counts = 2e8",
            "background.level = 1000",
        ];
        AssertScatter(Fits(Config(TwoLifetimes, [.. everything, $"fit.objective = {objective}"])), Estimates);
    }

    [Fact]
    public void Of_a_fitted_source_term()
    {
        string[] source =
        [
            "sample.tau = 0.2",
            "sample.intensity =",
            "source.tau = 0.6, 3",
            "source.intensity = 0.8, 0.2",
            "source.fraction = 0.3",
            "source.fraction.fit = yes",
            "source.tau.fit = yes",
            "source.intensity.fit = yes",
            "simulation.counts = 2e7",
        ];
        AssertScatter(Fits(Config(TwoLifetimes, source)), Estimates);
    }

    [Fact]
    public void Of_the_trapping_model_and_what_follows_from_it()
    {
        PalsFit[] fits = Fits(Config(TwoLifetimes, [.. Metal, "simulation.counts = 2e7"]));
        AssertScatter(fits, Estimates);
        AssertScatter(fits, fit => Trapping.From(fit, null, [1e15]).Parameters);
    }

    [Theory]
    [InlineData("Sphere")]
    [InlineData("Channel")]
    public void Of_a_pore_and_its_spread(string geometry)
    {
        var model = new PoreSizes(geometry, 300);
        PalsEstimate[] Pore(PalsFit fit)
        {
            PalsPoreSize pore = model.FromFit(fit, null);
            return
            [
                new("Tau", pore.Tau, pore.TauError),
                new("Size", pore.Size, pore.SizeError),
                new("Volume", pore.Volume, pore.VolumeError),
                new("Diameter", pore.Diameter, pore.DiameterError),
                new("Intensity", pore.Intensity.Value, pore.IntensityError.Value),
                .. pore.FreeVolume is { } free
                    ? [new("FreeVolume", free, pore.FreeVolumeError.Value)]
                    : Array.Empty<PalsEstimate>(),
                new("Spread", pore.Spread.Value, pore.SpreadError.Value),
            ];
        }

        PalsConfig config = Config(
            TwoLifetimes,
            "sample.sigma = 0, 0.5",
            "sample.sigma.fit = no, yes",
            "simulation.counts = 2e7"
        );
        AssertScatter(Fits(config, count: 60), Pore, tolerance: 0.32);
    }

    [Theory]
    [InlineData("poisson")]
    [InlineData("chi2")]
    public void With_a_background_from_a_range(string objective)
    {
        PalsConfig config = Config(TwoLifetimes, [.. Ranged, $"fit.objective = {objective}"]);
        PalsFit[] fits =
        [
            .. Repeats(Config(TwoLifetimes, "background.level = 100"), Count)
                .Select(spectrum => Fitter.Fit(spectrum, config)),
        ];
        AssertScatter(fits, Estimates);
        Near(Math.Sqrt(fits[0].Find("Background").Value / 20), fits[0].Find("Background").Error, 1e-12);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Of_a_joint_fit(bool ranged)
    {
        PalsConfig config = Config(TwoLifetimes, ranged ? Ranged : []);
        PalsSpectrum[][] pairs = [.. Repeats(Config(TwoLifetimes), 2 * Count).Chunk(2)];
        AssertScatter(
            [.. pairs.Select(pair => Jointly([(pair[0], config), (pair[1], config)], ["Tau2", "Fwhm1"], 1)[1])],
            Estimates
        );
    }

    [Theory]
    [InlineData(IntervalStudy.Profile, 0.03)]
    [InlineData(IntervalStudy.Bootstrap, 0.15)]
    [InlineData(IntervalStudy.Mcmc, 0.15)]
    public void Intervals_include_a_backgrounds_range(string method, double tolerance)
    {
        PalsFit fit = Fitter.Fit(
            Simulate(Config(TwoLifetimes, "background.level = 100")),
            Config(TwoLifetimes, Ranged)
        );
        PalsInterval interval = IntervalStudy.Create(fit, new IntervalOptions(method, Parameters: ["Tau2"])).Run()[0];
        Near(interval.Value - interval.Error, interval.Lower, tolerance * interval.Error);
        Near(interval.Value + interval.Error, interval.Upper, tolerance * interval.Error);
    }

    /// <summary>
    /// A peak's errors are the posterior's, which also cover what the penalty hides. They are never less than the
    /// scatter. <see cref="DistributionTests"/> checks their size by propagation.
    /// </summary>
    [Theory]
    [InlineData("MaxEnt", false)]
    [InlineData("Smooth", false)]
    [InlineData("Smooth", true)]
    public void Of_a_distributions_peaks(string method, bool ranged)
    {
        string[] broad =
        [
            "sample.sigma = 0.06, 0.5",
            "sample.sigma.fit = yes",
            "simulation.counts = 2e7",
            "background.level = 100",
        ];
        PalsConfig config = Config(TwoLifetimes, [.. broad, .. ranged ? Ranged : []]);
        PalsEstimate[] Peaks(PalsFit fit)
        {
            PalsPeak peak = new Inversion(fit, 0.1, 8)
                .Run(method, null)
                .Peaks.Where(one => one.Tau > 1)
                .MaxBy(one => one.Intensity);
            return
            [
                new("Tau", peak.Tau, peak.TauError),
                new("Width", peak.Width, peak.WidthError),
                new("Intensity", peak.Intensity, peak.IntensityError),
            ];
        }

        IEnumerable<PalsFit> fits = Repeats(Config(TwoLifetimes, broad), 30)
            .Select(spectrum => Fitter.Fit(spectrum, config));
        foreach (IGrouping<string, PalsEstimate> repeats in fits.SelectMany(Peaks).GroupBy(estimate => estimate.Name))
        {
            double scatter = repeats.Select(estimate => estimate.Value).StandardDeviation();
            Assert.InRange(repeats.Select(estimate => estimate.Error).Median(), scatter, 3 * scatter);
        }
    }

    private static PalsFit[] Fits(PalsConfig config, int count = Count) =>
        [.. Repeats(config, count).Select(spectrum => Fitter.Fit(spectrum, config))];

    private static IEnumerable<PalsEstimate> Estimates(PalsFit fit) =>
        fit
            .Parameters.Select(p => new PalsEstimate(p.Name, p.Value, p.Error))
            .Append(new PalsEstimate("MeanLifetime", fit.MeanLifetime, fit.MeanLifetimeError));

    /// <summary>A value without an error must not scatter at all.</summary>
    private static void AssertScatter(
        PalsFit[] fits,
        Func<PalsFit, IEnumerable<PalsEstimate>> estimates,
        double tolerance = Tolerance
    )
    {
        Assert.All(fits.SelectMany(estimates).GroupBy(estimate => estimate.Name), repeats =>
        {
            double scatter = repeats.Select(estimate => estimate.Value).StandardDeviation();
            Near(
                scatter,
                repeats.Select(estimate => estimate.Error).Median(),
                tolerance * scatter + 1e-14,
                repeats.Key
            );
        });
    }
}
