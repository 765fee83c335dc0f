using PalsPS.Analysis;
using PalsPS.Fitting;
using PalsPS.Fitting.Results;

namespace PalsPS.Tests;

/// <summary>The mean lifetime without positronium, and the trapping rate that follows from it.</summary>
public class PositronMeanTests
{
    /// <summary>A bulk of 0.11 ns that traps at 5 per ns into a defect of 0.25 ns, and 2% of positronium.</summary>
    private static readonly PalsConfig Crystal = Config(
        Polymer,
        "sample.model = trapping",
        "sample.bulk_tau = 0.11",
        "sample.defect_tau = 0.25",
        "sample.kappa = 5",
        "sample.trapping_fraction = 0.98",
        "sample.tau = 2",
        "sample.intensity = 0.02"
    );

    private static readonly PalsConfig Plain = Config(Polymer, "sample.tau = 0.08, 0.26, 2", "sample.intensity =");

    /// <summary>τ = τb·(1 + κ·τd) / (1 + κ·τb).</summary>
    private const double Mean = 0.11 * (1 + 5 * 0.25) / (1 + 5 * 0.11);

    [Fact]
    public void It_leaves_out_positronium_in_a_plain_and_in_a_trapping_model()
    {
        PalsFit[] fits = [Fitter.Fit(Exact(Crystal), Plain), Fitter.Fit(Exact(Crystal), Crystal)];
        Assert.All(fits, fit => Near(Mean, fit.MeanPositronLifetime, 1e-5));
        Assert.All(fits, fit => Near(0.98 * Mean + 0.04, fit.MeanLifetime, 1e-5));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_rate_from_it_covers_the_truth(bool isDefectKnown)
    {
        PalsFit[] fits = Array.ConvertAll(Repeats(Crystal, 80), spectrum => Fitter.Fit(spectrum, Plain));
        Coverage.Holds("the mean", Mean, fits.Select(fit => (fit.MeanPositronLifetime, fit.MeanPositronLifetimeError)));
        IEnumerable<PalsEstimate> rates = fits.Select(fit =>
            Rate(fit, 0, isDefectKnown ? new(0.25, 0) : null).Parameters[2]
        );
        Coverage.Holds("Kappa1", 5, rates.Select(rate => (rate.Value, rate.Error)));
    }

    /// <summary>∂κ/∂τb = −τ / (τb²·(τd − τ)).</summary>
    [Fact]
    public void The_error_of_a_known_lifetime_is_common_to_the_rates_of_all_spectra()
    {
        PalsFit fit = Fitter.Fit(Exact(Crystal), Plain);
        PalsTrapping exact = Rate(fit, 0, new(0.25, 0));
        PalsTrapping vague = Rate(fit, 0.002, new(0.25, 0));
        double move = 0.002 * Mean / (0.11 * 0.11 * (0.25 - Mean));
        Near(double.Hypot(exact.Parameters[2].Error, move), vague.Parameters[2].Error, 1e-3 * move);

        Dependence rate = vague.Origin.Values["Kappa1"];
        Near(move * move, new CrossCovariance([rate, rate]).Between(0, 1), 1e-3 * move * move);
    }

    private static PalsTrapping Rate(PalsFit fit, double bulkError, PalsPrior defect) =>
        TrappingFromMean.From(fit, new PalsPrior(0.11, bulkError), defect, coefficient: null);
}
