using PalsPS.Analysis;
using PalsPS.Analysis.Distributions;
using PalsPS.Analysis.Intervals;
using PalsPS.Analysis.Pores;
using PalsPS.Fitting;

namespace PalsPS.Tests;

public class AnalysisTests
{
    [Theory]
    [InlineData("Sphere", 1, 0.16560)]
    [InlineData("Sphere", 2, 0.28485)]
    [InlineData("Sphere", 5, 0.47401)]
    [InlineData("Cube", 2.4495, 1)]
    [InlineData("Channel", 3.5165, 1)]
    [InlineData("Sheet", 6.6276, 1)]
    [InlineData("Cube", 93.267, 10)]
    [InlineData("Channel", 105.306, 10)]
    [InlineData("Sheet", 120.926, 10)]
    public void Pore_sizes_match_the_check_values(string geometry, double tau, double size)
    {
        var model = new PoreSizes(geometry, 300);
        PalsPoreSize pore = model.FromLifetime(tau, 1e-3);

        // The check values are rounded to 0.001 ns or finer, and to 0.00001 nm.
        Near(size, pore.Size, (geometry == "Sphere" ? 0 : pore.SizeError / 2) + 5e-6);
        Near(
            geometry switch
            {
                "Sphere" => 4 * Math.PI / 3 * Math.Pow(size, 3),
                "Cube" => Math.Pow(size, 3),
                "Channel" => size * size,
                _ => size,
            },
            pore.Volume,
            5e-4 * pore.Volume
        );
        Near(model.FromLifetime(tau + 1e-3, 0).Size - pore.Size, pore.SizeError, 0.01 * pore.SizeError);
        Assert.Equal(geometry == "Sphere" ? null : 300, pore.ModelTemperature);
        Near(model.FromLifetime(tau + 1e-3, 0).Volume - pore.Volume, pore.VolumeError, 0.01 * pore.VolumeError);
    }

    [Theory]
    [InlineData("Sphere", 0.4)]
    [InlineData("Sphere", 150)]
    [InlineData("Cube", 142)]
    public void A_lifetime_outside_a_pore_models_range_is_refused(string geometry, double tau) =>
        Assert.Contains(
            "outside the range",
            Assert.Throws<PalsException>(() => new PoreSizes(geometry, 300).FromLifetime(tau, 0)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_large_pore_approaches_the_lifetime_in_vacuum() =>
        Assert.InRange(new PoreSizes("Cube", 300).FromLifetime(141.5, 0).Size, 100, 1e4);

    /// <summary>In the ground state alone, F = 1 − 2δ/a + sin(2πδ/a)/π.</summary>
    [Fact]
    public void A_cold_pore_has_the_lifetime_of_its_ground_state()
    {
        const double Wall = (8 + 3 / 142.0) / 4;
        double inside = 1 - 0.36 / 3 + Math.Sin(2 * Math.PI * 0.18 / 3) / Math.PI;
        Near(1 / (Wall - (Wall - 1 / 142.0) * inside), new PoreSizes("Sheet", 1).Lifetime(3), 1e-9);
    }

    [Fact]
    public void A_narrow_spread_of_lifetimes_gives_the_linear_spread_of_sizes()
    {
        PalsConfig config = Config(Polymer, "sample.sigma = 0, 0, 0.05");
        var model = new PoreSizes("Sphere", 300);
        Near(
            model.FromLifetime(2, 0.05).SizeError,
            model.FromFit(Fitter.Fit(Exact(config), config), null).Spread.Value,
            1e-5
        );
    }

    [Theory]
    [InlineData("0.25", "3")]
    [InlineData("0.2, 0.45", "4, 1.5")]
    public void The_direct_trapping_fit_and_the_derived_one_agree(string defects, string rates)
    {
        string[] common = ["spectrum.channel_width = 0.0125", "simulation.counts = 1e8", "fit.method = auto"];
        PalsConfig trapping = Config(
            Polymer,
            [
                .. common,
                "sample.model = trapping",
                "sample.bulk_tau = 0.11",
                $"sample.defect_tau = {defects}",
                $"sample.kappa = {rates}",
                "sample.tau = 2",
                "sample.intensity = 0.1",
            ]
        );
        PalsFit direct = FitOwn(trapping);
        MatchesTruth(direct, 4);
        int count = direct.Model.Components.Value;
        PalsFit plain = Fitter.Fit(
            direct.Spectrum,
            Config(Polymer, [.. common, "sample.tau =", "sample.intensity =", $"sample.components = {count}"])
        );
        SameResult(plain, direct);
        foreach (PalsEstimate derived in Trapping.From(plain, [.. Enumerable.Range(1, count - 1)], null).Parameters)
        {
            Near(direct.Find(derived.Name).Value, derived.Value, 0.01 * derived.Error, derived.Name);
            Near(direct.Find(derived.Name).Error, derived.Error, 0.01 * derived.Error, derived.Name + " error");
        }
    }

    [Fact]
    public void A_negative_trapping_rate_gets_a_warning() =>
        Assert.Contains(Trapping.From(FitOwn(Config(Polymer)), [2, 1], null).Warnings, warning =>
            warning.Code == "NegativeRate"
        );

    [Theory]
    [InlineData("Profile")]
    [InlineData("Bootstrap")]
    [InlineData("Mcmc")]
    public void Intervals_of_a_well_determined_fit_agree_with_its_errors(string method)
    {
        PalsInterval[] intervals = IntervalStudy.Create(FitOwn(Config(Generic)), new IntervalOptions(method)).Run();
        Assert.Equal(9, intervals.Length);
        foreach (PalsInterval interval in intervals)
        {
            Near(interval.Error, (interval.Upper - interval.Lower) / 2, 0.2 * interval.Error, interval.Name);
            Near(interval.Value, (interval.Upper + interval.Lower) / 2, 0.3 * interval.Error, interval.Name);
            Assert.Empty(interval.Warnings);
        }
    }

    [Theory]
    [InlineData("Bootstrap")]
    [InlineData("Mcmc")]
    public void Samples_depend_on_the_seed_and_not_on_the_threads(string method)
    {
        PalsFit fit = FitOwn(Config(Generic));
        double[] Samples(int seed, int threads) =>
            [
                .. IntervalStudy
                    .Create(fit, new IntervalOptions(method, Seed: seed, Samples: 40, Threads: threads))
                    .Run()[0]
                    .Samples,
            ];
        Assert.Equal(Samples(1, 1), Samples(1, 2));
        Assert.NotEqual(Samples(1, 2), Samples(2, 2));
    }

    [Fact]
    public void Chains_that_disagree_have_a_large_R_hat()
    {
        var random = new Random(1);
        double[] Chain(double offset) => [.. Enumerable.Range(0, 2000).Select(_ => offset + random.NextDouble())];
        (double rHat, double effective) = ChainStatistics.Convergence([Chain(0), Chain(0)]);
        Near(1, rHat, 0.01);
        Near(4000, effective, 500);
        Assert.True(ChainStatistics.Convergence([Chain(0), Chain(1)]).RHat > 2);

        // Variances of 2 and 18 within the chains and of 8 between their means: √((10/2 + 8) / 10).
        Near(
            Math.Sqrt(1.3),
            ChainStatistics
                .Convergence([
                    [0, 2],
                    [2, 8],
                ])
                .RHat,
            1e-12
        );
    }

    [Theory]
    [InlineData("MaxEnt")]
    [InlineData("Smooth")]
    public void An_inversion_finds_three_peaks_for_nine_of_ten_seeds(string method)
    {
        (double Tau, double Intensity)[] truth = [(0.15, 0.2), (0.4, 0.5), (2, 0.3)];
        PalsPeak[][] found = [.. Enumerable.Range(1, 10).Select(seed => Peaks(FitOwn(Config(Polymer), seed), method))];
        int good = found.Count(peaks =>
            peaks.Length == 3
            && peaks
                .Zip(truth)
                .All(p =>
                    Math.Abs(p.First.Tau / p.Second.Tau - 1) <= 0.07
                    && Math.Abs(p.First.Intensity - p.Second.Intensity) <= 0.04
                )
        );
        Assert.True(good >= 9, string.Join('\n', found.Select(peaks => string.Join("; ", peaks.AsEnumerable()))));
    }

    [Theory]
    [InlineData("MaxEnt")]
    [InlineData("Smooth")]
    public void An_inversion_tells_a_broad_component_from_a_sharp_one(string method)
    {
        for (int seed = 1; seed <= 3; seed++)
        {
            PalsSpectrum broad = Simulate(Config(Polymer, "sample.sigma = 0, 0, 0.6"), seed);
            Near(
                0.6,
                Peaks(Fitter.Fit(broad, Config(Polymer, "sample.sigma.fit = no, no, yes")), method)
                    .MaxBy(peak => peak.Tau)
                    .Width,
                0.15,
                "broad"
            );
            Near(
                0.6,
                Peaks(Fitter.Fit(broad, Config(Polymer)), method).MaxBy(peak => peak.Tau).Width,
                0.2,
                "broad, from a sharp fit"
            );
            Assert.InRange(Peaks(FitOwn(Config(Polymer), seed), method)[^1].Width, 0, 0.3);
        }
    }

    [ReferenceTheory]
    [InlineData("MaxEnt")]
    [InlineData("Smooth")]
    public void An_inversion_finds_the_measured_polymers_long_component(string method)
    {
        (_, PalsSpectrum spectrum, PalsConfig config) = Reference.Case("polymer");
        PalsPeak peak = Peaks(Fitter.Fit(spectrum, config), method)[^1];
        Near(2, peak.Tau, 0.06);
        Near(0.65, peak.Intensity, 0.03);
    }

    private static PalsPeak[] Peaks(PalsFit fit, string method) =>
        [.. new Inversion(fit, null, null).Run(method, null).Peaks.Where(peak => peak.Intensity > 0.01)];
}
