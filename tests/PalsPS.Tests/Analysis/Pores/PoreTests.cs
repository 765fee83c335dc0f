using PalsPS.Analysis.Pores;
using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Fitting.Objective;

namespace PalsPS.Tests;

/// <summary>Round pores, free volume, and distributions of sizes.</summary>
public class PoreTests
{
    // The table of Goworek's model in the reference method, to its last digit.
    [Theory]
    [InlineData(0.3, 300, 2.140, 3.293)]
    [InlineData(1, 300, 22.902, 34.365)]
    [InlineData(3, 300, 81.958, 95.700)]
    [InlineData(10, 300, 119.940, 126.492)]
    [InlineData(3, 77, 108.700, 119.198)]
    public void Round_pores_have_the_tabulated_lifetimes(double radius, double kelvin, double sphere, double cylinder)
    {
        foreach (
            (string geometry, double tau) in new[] { (PoreSizes.ThermalSphere, sphere), (PoreSizes.Cylinder, cylinder) }
        )
        {
            var model = new PoreSizes(geometry, kelvin);
            Near(tau, model.Lifetime(radius), 5e-4, geometry);
            PalsPoreSize pore = model.FromLifetime(model.Lifetime(radius), 0.01);
            Near(radius, pore.Size, 1e-9);
            Near(
                model.FromLifetime(pore.Tau + 0.01, 0).Diameter - 2 * radius,
                pore.DiameterError,
                0.01 * pore.DiameterError
            );
            Near(
                (geometry == PoreSizes.Cylinder ? 1 : 4 * radius / 3) * Math.PI * radius * radius,
                pore.Volume,
                1e-7 * pore.Volume
            );
        }
    }

    [Theory]
    [InlineData(PoreSizes.ThermalSphere, 3000)]
    [InlineData(PoreSizes.Cylinder, 4)]
    public void A_round_pore_of_any_size_lives_longer_than_a_smaller_one(string geometry, double kelvin)
    {
        var model = new PoreSizes(geometry, kelvin);
        double[] lifetimes = [.. LifetimeBasis.Grid(0.05, 5000, 200).Select(model.Lifetime)];
        Assert.Equal(lifetimes.Distinct().Order(), lifetimes);
        Assert.InRange(lifetimes[^1], 141.5, 142);
    }

    [Fact]
    public void A_diameter_leaves_out_the_electron_layers()
    {
        PalsPoreSize cube = new PoreSizes(PoreSizes.Cube, 300).FromLifetime(2.4495, 0.01);
        Near(1 - 0.36, cube.Diameter, 1e-4);
        Near(cube.SizeError, cube.DiameterError, 1e-12);
        Near(2 * 0.28485, new PoreSizes(PoreSizes.Sphere, 300).FromLifetime(2, 0).Diameter, 1e-5);
        Assert.Null(cube.FreeVolume);
    }

    [Fact]
    public void The_free_volume_is_that_of_the_convention_and_needs_a_closed_pore()
    {
        PalsFit fit = Fitter.Fit(Exact(Config(Polymer)), Config(Polymer));
        PalsPoreSize pore = new PoreSizes(PoreSizes.Sphere, 300).FromFit(fit, null);
        Near(1.8 * 4 * Math.PI / 3 * Math.Pow(0.28485, 3) * 0.3, pore.FreeVolume.Value, 1e-5);
        Near(fit.Find("Intensity3").Error, pore.IntensityError.Value, 1e-12);
        Assert.Null(new PoreSizes(PoreSizes.Cylinder, 300).FromFit(fit, null).FreeVolume);
    }

    [Fact]
    public void A_distribution_of_sizes_keeps_the_intensity_of_positronium()
    {
        // Log-normal peaks at 0.4 and 2 ns, with 70 and 30%.
        static double Peak(double tau, double median) =>
            Math.Exp(-Math.Pow(Math.Log(tau / median) / 0.15, 2) / 2) / (0.15 * Math.Sqrt(2 * Math.PI));
        double[] grid = LifetimeBasis.Grid(0.05, 20, 400);
        PalsPeak[] peaks = [new(0.4, 0, 0, 0, 0.7, 0), new(2, 0.01, 0, 0, 0.3, 0.002)];
        var lifetimes = new PalsDistribution(
            "film",
            "MaxEnt",
            [.. grid],
            [.. grid.Select(tau => 0.7 * Peak(tau, 0.4) + 0.3 * Peak(tau, 2))],
            peaks,
            1,
            1,
            []
        );

        var model = new PoreSizes(PoreSizes.Sphere, 300);
        PalsSizeDistribution sizes = model.FromDistribution(lifetimes);
        double Area(double upTo) =>
            Enumerable
                .Range(1, sizes.Size.Length - 2)
                .Where(i => sizes.Size[i] < upTo)
                .Sum(i => sizes.Density[i] * (sizes.Size[i + 1] - sizes.Size[i - 1]) / 2);
        Near(0.3, Area(10), 1e-4);
        Near(0.15, Area(0.28485), 0.007);
        Assert.Equal(
            lifetimes.Density.Zip(grid).Where(point => point.Second is > 0.4 and < 2).Min().Second,
            sizes.Tau[0]
        );
        Near(2 * sizes.Size[5], sizes.Diameter[5], 1e-12);
        Near(0.28485, sizes.Peaks.Single().Size, 1e-5);
        PalsPeak[] withOthers = [new(0.52, 0, 0, 0, 0.7, 0), peaks[1], new(200, 0, 0, 0, 0.01, 0)];
        Assert.Equal(2, model.FromDistribution(lifetimes with { Peaks = withOthers }).Peaks.Single().Tau);
        Assert.Empty(sizes.Warnings);
        PalsPeak[] withLargePores = [.. peaks, new(60, 0, 0, 0, 0.01, 0)];
        PalsSizeDistribution large = model.FromDistribution(lifetimes with { Peaks = withLargePores });
        Assert.Equal("OutsideModel", large.Warnings.Single().Code);
        Like(
            "film: *no peak of ortho-positronium*",
            Refusal(() => model.FromDistribution(lifetimes with { Peaks = peaks[..1] }))
        );
    }

    [Fact]
    public void The_free_volumes_error_follows_from_the_covariance_of_lifetime_and_intensity()
    {
        PalsFit fit = FitOwn(Config(Polymer));
        var model = new PoreSizes(PoreSizes.Sphere, 300);
        PalsPoreSize pore = model.FromFit(fit, null);
        double perTau = (model.FromLifetime(pore.Tau + 1e-4, 0).Volume - pore.Volume) / 1e-4 * pore.Intensity.Value;
        double variance =
            perTau * perTau * fit.Covariance["Tau3", "Tau3"]
            + 2 * perTau * pore.Volume * fit.Covariance["Tau3", "Intensity3"]
            + pore.Volume * pore.Volume * fit.Covariance["Intensity3", "Intensity3"];
        Near(1, pore.FreeVolumeError.Value / (1.8 * Math.Sqrt(variance)), 1e-3);
    }

    [Fact]
    public void The_intensity_is_a_share_where_the_sums_float()
    {
        string[] halved = ["fit.constraints = none", "sample.intensity = 0.35, 0.15", "sample.intensity.fit = no, yes"];
        PalsFit fit = Fitter.Fit(Exact(Config(TwoLifetimes)), Config(TwoLifetimes, halved));
        Near(0.3, new PoreSizes(PoreSizes.Sphere, 300).FromFit(fit, null).Intensity.Value, 1e-5);
    }

    /// <summary>
    /// The sum goes over a fine grid. A tenth of the second distribution lies below the model's 0.5 ns, where the
    /// module's few nodes are coarser.
    /// </summary>
    [Theory]
    [InlineData(2, 0.4, 0.002)]
    [InlineData(1, 0.5, 0.05)]
    public void The_spread_is_that_of_the_sizes_within_the_models_range(double tau, double sigma, double tolerance)
    {
        PalsConfig config = Config(
            TwoLifetimes,
            $"sample.tau = 0.2, {Numbers.Exact(tau)}",
            $"sample.sigma = 0, {Numbers.Exact(sigma)}",
            "sample.sigma.fit = no"
        );
        var model = new PoreSizes(PoreSizes.Sphere, 300);
        double width = Math.Sqrt(Math.Log(1 + Math.Pow(sigma / tau, 2)));
        double Weight(double lifetime) => Math.Exp(-Math.Pow(Math.Log(lifetime / tau) / width + width / 2, 2) / 2);

        double[] grid = LifetimeBasis.Grid(0.501, 20, 1000);
        double Moment(int power) =>
            grid.Sum(at => Weight(at) * Math.Pow(model.FromLifetime(at, 0).Size, power)) / grid.Sum(Weight);
        double expected = Math.Sqrt(Moment(2) - Math.Pow(Moment(1), 2));
        Near(expected, model.FromFit(Fitter.Fit(Exact(config), config), null).Spread.Value, tolerance * expected);
    }
}
