using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;
using PalsPS.Analysis;
using PalsPS.Common;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Storage;
using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;

namespace PalsPS.Tests;

public class DetrappingTests
{
    private static readonly string[] Metal =
    [
        "sample.model = trapping",
        "sample.tau =",
        "sample.intensity =",
        "sample.bulk_tau = 0.11",
        "sample.defect_tau = 0.3",
        "sample.kappa = 5",
        "simulation.counts = 2e7",
    ];

    [Theory]
    [InlineData(0.01)]
    [InlineData(3)]
    [InlineData(300)]
    public void The_mean_lifetime_of_one_defect_has_its_closed_form(double delta)
    {
        const double Bulk = 1 / 0.11;
        const double Defect = 1 / 0.3;
        SampleAt sample = Sample($"sample.detrapping = {Numbers.Exact(delta)}");
        Near((Defect + delta + 5) / (Bulk * (Defect + delta) + 5 * Defect), sample.MeanLifetime.Value, 1e-13);
        Assert.True(sample.Tau[0] < sample.Tau[1]);
    }

    [Theory]
    [InlineData(2, 0.5)]
    [InlineData(0, 40)]
    [InlineData(0, 0)]
    public void The_components_solve_the_rate_equations(double first, double second)
    {
        SampleAt sample = Sample(
            "sample.defect_tau = 0.2, 0.35",
            "sample.kappa = 3, 1",
            $"sample.detrapping = {Numbers.Exact(first)}, {Numbers.Exact(second)}"
        );
        Matrix<double> rates = Matrix<double>.Build.DenseOfRowArrays(
            [-(1 / 0.11 + 4), first, second],
            [3, -(1 / 0.2 + first), 0],
            [1, 0, -(1 / 0.35 + second)]
        );
        Vector<double>[] populations = RungeKutta.FourthOrder(
            Vector<double>.Build.Dense([1, 0, 0]),
            0,
            1,
            2001,
            (_, n) => rates * n
        );
        for (int step = 0; step <= 2000; step += 100)
            Near(
                populations[step].Sum(),
                sample.Tau.Zip(sample.Intensity, (tau, share) => share * Math.Exp(-step / 2000.0 / tau)).Sum(),
                1e-9
            );
    }

    [Fact]
    public void The_derivative_holds_where_detrapping_starts()
    {
        // d(mean)/dδ = κ(λd − λb) / (λd(λb + κ))² at δ = 0.
        PalsModel model = Config(TwoLifetimes, [.. Metal, "sample.detrapping = 0"]).Model;
        double slope = Sample("sample.detrapping = 0").MeanLifetime.Slope[model.Layout[Quantity.Detrapping]];
        Near(5 * (1 / 0.3 - 1 / 0.11) / Math.Pow((1 / 0.11 + 5) / 0.3, 2), slope, 1e-12);
    }

    [Theory]
    [InlineData("trf")]
    [InlineData("auto")]
    public void A_series_with_shared_rates_returns_the_truth(string method)
    {
        PalsFit[] fits = Series("kappa", [1.5, 3, 6, 12, 24], method, "Detrapping1");

        Assert.All(fits, fit => MatchesTruth(fit, errors: 3.5));
        Assert.InRange(fits[2].Find("Detrapping1").Error, 0.001, 0.5);
        Assert.DoesNotContain(WarningCodes.Degenerate, Codes(fits[2]));

        PalsFit stored = FitFile.Parse(FitFile.Write(fits[2]), "").Fit;
        Assert.Contains("\"formatVersion\": 4", FitFile.Write(stored), StringComparison.Ordinal);
        string[] names = ["BulkTau", "DefectTau1", "Kappa1", "Detrapping1"];
        IReadOnlyList<PalsEstimate> rates = Trapping.From(stored, null, null).Parameters;
        Assert.Equal(names, rates.Select(rate => rate.Name));
        Assert.All(rates, rate => Near(fits[2].Find(rate.Name).Value, rate.Value, 1e-12));
        Like("*with detrapping*Leave out -Component*", Refusal(() => Trapping.From(stored, [1, 2], null)));
    }

    [Fact]
    public void One_spectrum_does_not_determine_four_rates() =>
        Assert.Contains(
            WarningCodes.Degenerate,
            Codes(FitOwn(Config(TwoLifetimes, [.. Metal, "sample.detrapping = 2"])))
        );

    /// <summary>A spectrum gives λb, κ + λd + δ and κ(λd − λb). If only δ changes, that leaves κ and λd open.</summary>
    [Fact]
    public void A_series_in_which_only_detrapping_changes_is_said_to_be_undetermined() =>
        Assert.Contains(WarningCodes.Degenerate, Codes(Series("detrapping", [0.3, 2, 9], "trf", "Kappa1")[0]));

    private static PalsFit[] Series(string key, double[] values, string method, string shared)
    {
        PalsConfig start = Config(
            TwoLifetimes,
            [
                .. Metal,
                "sample.bulk_tau = 0.13",
                "sample.defect_tau = 0.25",
                "sample.detrapping = 1",
                $"fit.method = {method}",
            ]
        );
        PalsSpectrum Draw(double value, int seed) =>
            Simulate(
                Config(TwoLifetimes, [.. Metal, "sample.detrapping = 2", $"sample.{key} = {Numbers.Exact(value)}"]),
                seed
            );
        return Jointly(
            [.. values.Select((value, b) => (Draw(value, b), start))],
            ["BulkTau", "DefectTau1", "Fwhm1", shared],
            threads: 2
        );
    }

    private static SampleAt Sample(params string[] changes)
    {
        PalsModel model = Config(TwoLifetimes, [.. Metal, "sample.trapping_fraction = 1", .. changes]).Model;
        return new SampleAt(model.Layout, model.ToState());
    }

    [Fact]
    public void A_concentration_has_the_relative_error_of_its_rate()
    {
        PalsTrapping result = Analysis.Trapping.From(
            FitOwn(Config(TwoLifetimes, "sample.tau = 0.1, 0.25")),
            null,
            [1e15]
        );
        PalsEstimate Of(string name) => result.Parameters.Single(estimate => estimate.Name == name);
        Near(1e-6 * Of("Kappa1").Error, Of("Concentration1").Error, 1e-15);
        Like("Kappa1 = *(*)", Of("Kappa1").ToString());
    }
}
