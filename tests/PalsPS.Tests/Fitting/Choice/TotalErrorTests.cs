using MathNet.Numerics.Statistics;
using PalsPS.Analysis;
using PalsPS.Analysis.Budgets;
using PalsPS.Analysis.Pores;
using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Fitting.Doubts;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Storage;

namespace PalsPS.Tests;

/// <summary>The errors with the choice of model in them.</summary>
public class TotalErrorTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private static readonly PalsFit Given = FitOwn(Config(TwoLifetimes));

    [Fact]
    public void A_model_that_was_given_in_full_has_no_other_error()
    {
        Assert.All(Given.Parameters.Append(Given.Mean), one => Assert.Equal(one.Error, one.TotalError));
    }

    /// <summary>Shifts and errors are in units of the fit's own error.</summary>
    [Theory]
    [InlineData(0.25, 4, 3, 2)] // 0.75·1 + 0.25·√(4² + 3²)
    [InlineData(0.5, 0, 0.5, 1)] // Never below the statistical error.
    [InlineData(0.5, 0, 1000, 5.5)] // An error counts as ten at most.
    public void The_total_error_is_the_weighted_mean_of_the_errors_under_each_model(
        double weight,
        double shift,
        double error,
        double total
    )
    {
        PalsFit fit = Given with { Rivals = [OfTau2(1 - weight, 0, 1), OfTau2(weight, shift, error)] };
        PalsParameter tau = fit.Find("Tau2");
        Near(total, tau.TotalError / tau.Error, 1e-9);
        Assert.Equal(Given.Find("Tau2").Error, tau.Error);
    }

    [Theory]
    [InlineData(6, 2, 1, 7)] // 1 + ½·6²/(2² − 1)
    [InlineData(1, 1, 1, 3)] // Chance counts as half an error at least: 1 + ½·1/0.5².
    [InlineData(6, 2, 4, 22)] // 4² from the models, and 6 as above.
    public void Other_windows_add_the_mean_significance_of_their_shifts(
        double shift,
        double error,
        double ofModels,
        double variance
    )
    {
        Rival window = OfTau2(0, shift, error) with { IsOtherWindow = true };
        PalsFit fit = Given with
        {
            Rivals = [OfTau2(1, 0, ofModels), window, OfTau2(0, 0, 2) with { IsOtherWindow = true }],
        };
        Near(Math.Sqrt(variance), fit.Find("Tau2").TotalError / fit.Find("Tau2").Error, 1e-9);
    }

    [Fact]
    public void What_is_derived_has_the_rivals_in_its_total_error()
    {
        PalsFit fit = Given with { Rivals = [OfTau2(0.5, 0, 1), OfTau2(0.5, 20, 1)] };
        double widening = 0.5 + 0.5 * Math.Sqrt(1 + 20 * 20);
        PalsPoreSize pore = new PoreSizes(PoreSizes.Sphere, 298).FromFit(fit, component: null);
        Near(widening, pore.SizeTotalError / pore.SizeError, 1e-6);
        Near(widening, pore.VolumeTotalError / pore.VolumeError, 1e-6);
        Assert.InRange(pore.FreeVolumeTotalError.Value / pore.FreeVolumeError.Value, 5, 100);

        PalsEstimate defect = Trapping.From(fit, chosen: null, coefficients: null).Parameters[1];
        Near(widening, defect.TotalError / defect.Error, 1e-6);
    }

    [Fact]
    public void A_rival_that_splits_a_component_is_read_with_its_parts_merged()
    {
        PalsConfig three = Config(TwoLifetimes, "sample.tau = 0.3, 1.5, 3", "sample.intensity = 0.7, 0.2, 0.1");
        var merged = new Counterparts(Given, Fitter.Fit(Exact(three), three));
        double Value(string name) => merged.Of(Given.Model.Layout.IndexOf(name)).Value;

        Near((0.2 * 1.5 + 0.1 * 3) / 0.3, Value("Tau2"), 1e-3);
        Near(0.3, Value("Intensity2"), 1e-3);
        Near(Math.Sqrt((0.2 * 0.25 + 0.1 * 1) / 0.3), Value("Sigma2"), 1e-3);
        Assert.Null(merged.Of(Given.Model.Layout.IndexOf("Fwhm1")));
    }

    [Fact]
    public void A_stored_fit_keeps_its_total_errors_and_a_damaged_rival_is_refused()
    {
        PalsFit fit = Given with { Rivals = [OfTau2(0.5, 0, 1), OfTau2(0.5, 3, 1)] };
        Assert.Equal(fit.Parameters, FitFile.Parse(FitFile.Write(fit), "fit.json").Fit.Parameters);

        var json = System.Text.Json.Nodes.JsonNode.Parse(FitFile.Write(fit));
        json["rivals"][0]["names"][0] = "Tau9";
        Like("*edited or damaged*", Refusal(() => FitFile.Parse(json.ToJsonString(), "fit.json")));
    }

    /// <summary>
    /// Such a resolution is often passed over, since its right tail trades against the shortest lifetime.
    /// </summary>
    [Fact]
    public void Unequal_tails_leave_no_series_three_total_errors_off_without_a_mark()
    {
        PalsConfig truth = Config(
            ReferenceTests.Laboratory,
            "sample.tau = 0.15, 0.4",
            "sample.intensity = 0.6, 0.4",
            "resolution.left_tail = 0.03",
            "resolution.right_tail = 0.06",
            "simulation.counts = 1e6"
        );
        PalsConfig source = Config(
            "",
            "source.fraction = 0.12",
            "source.tau = 0.382, 2",
            "source.intensity = 0.96, 0.04"
        );
        PalsFit First(int seed) =>
            SeriesTests.Fit([.. Enumerable.Range(0, 4).Select(i => Simulate(truth, 4 * seed + i))], source)[0];
        bool IsWrong(PalsFit fit) => Math.Abs(fit.MeanLifetime - 0.25) > 3 * fit.MeanLifetimeTotalError;

        PalsFit[] fits = Workers.Map(20, -1, First, default);
        Assert.DoesNotContain(fits, fit => IsWrong(fit) && !SeverityTests.IsMarked(fit));
        Assert.Contains(fits, fit => fit.Notes.Any(note => note.Contains("right tail of its own")));
    }

    [ReferenceFact]
    public void Three_groups_of_repeated_runs_agree_within_their_total_errors()
    {
        PalsFit[][] groups = [.. Measured.Series("repeats").Chunk(8).Select(runs => SeriesTests.Fit(runs, threads: 2))];
        (double Mean, double Error)[] results =
        [
            .. groups.Select(fits =>
                (fits.Average(fit => fit.MeanLifetime), fits.Select(fit => fit.MeanLifetimeTotalError).Median())
            ),
        ];
        output.WriteLine(string.Join(", ", results.Select(one => Numbers.WithError(one.Mean, one.Error))));
        foreach (var (a, b) in results.SelectMany(a => results.Select(b => (a, b))))
            Near(a.Mean, b.Mean, double.Hypot(a.Error, b.Error));
    }

    [ReferenceFact]
    public void A_members_budget_has_what_other_models_and_windows_do_to_its_series()
    {
        PalsFit fit = SeriesTests.Fit(Measured.Series("repeats")[..8], threads: 2)[0];
        PalsSensitivity mean = new Sensitivity(fit, new Refits(default)).Run([])[^1];
        Assert.InRange(mean.Model, 0.5 * mean.Error, fit.MeanLifetimeTotalError);
        Assert.InRange(mean.Total, fit.MeanLifetimeTotalError - 1e-12, double.MaxValue);
    }

    private static Rival OfTau2(double weight, double shift, double error)
    {
        PalsParameter tau = Given.Find("Tau2");
        return new Rival(
            "a model",
            weight,
            ["Tau2"],
            [tau.Value + shift * tau.Error],
            [
                [Math.Pow(error * tau.Error, 2)],
            ]
        );
    }
}
