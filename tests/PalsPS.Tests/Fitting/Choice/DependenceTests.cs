using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Fitting.Choice.Conclusions;
using PalsPS.Fitting.Doubts;
using PalsPS.Fitting.Results;
using static PalsPS.Tests.RankingTests;

namespace PalsPS.Tests;

/// <summary>What a result says when other models or windows move it.</summary>
public class DependenceTests
{
    private const string Trapping = "sample.bulk_tau = 0.15|sample.defect_tau = 0.45|sample.kappa = 3";

    [Fact]
    public void The_warning_gives_the_range_and_the_fit_that_is_furthest_off()
    {
        PalsFit window = Moved("Tau1", -6);
        window = window with { Config = window.Config with { LastChannel = 1000 } };
        PalsParameter tau = Chosen.Find("Tau1");
        string At(double errors) => Numbers.RoundedTo(tau.Value + errors * tau.Error, tau.Error);

        Like(
            $"{tau} ranges from {At(-6)} to {At(4)} among *; the window 170-1000 gives {At(-6)}. To settle it*",
            Check(Chosen, Moved("Tau1", 4), window).Message
        );
        Like($"*; 2 components, 1 Gaussian gives {At(4)}.*", Check(Chosen, Moved("Tau1", 4)).Message);

        // The second lifetime has the larger error, and the first moves by more of its own.
        PalsFit Alone(string name, double errors) => Moved("Intensity1", 0, vaguer: 1000, Moved(name, errors));
        Like("Tau1 = *", Check(Chosen, Alone("Tau2", 4), Alone("Tau1", 5)).Message);
    }

    [Fact]
    public void The_mean_lifetime_is_named_before_a_component_that_moves_further()
    {
        PalsWarning warning = Check(Chosen, Moved("Tau2", 10), Moved("Tau1", 4));
        string mean = Numbers.RoundedTo(Chosen.MeanLifetime, Chosen.MeanLifetimeError);
        Like($"{Chosen.Mean} ranges from {mean} to 0.8*", warning.Message);
    }

    [Theory]
    [InlineData(1.3, true, "To settle it, fit a series with a reference (-Reference)*")]
    [InlineData(1.4, false, "Its total error allows for that.")]
    public void It_is_serious_only_beyond_three_total_errors(double widening, bool isSerious, string remedy)
    {
        PalsWarning warning = Check(Widened("Tau1", widening), Moved("Tau1", 4));
        Assert.Equal(isSerious, warning.IsSerious);
        Like($"Tau1 = *. {remedy}", warning.Message);
    }

    [Fact]
    public void A_serious_shift_is_named_before_a_larger_one_that_the_total_error_covers() =>
        Like("Tau1 = *", Check(Widened("Tau2", 30), Moved("Tau2", 10), Moved("Tau1", 4)).Message);

    [Fact]
    public void The_remedy_asks_for_nothing_that_the_fit_has_already()
    {
        PalsFit member = Chosen with { Joint = new PalsJoint(3, [], 0, 0, 0) };
        Like("*The spectra move together*more counts (-Reference).", Check(member, Moved("Tau1", 4)).Message);

        PalsFit calibrated = Chosen with { Model = CalibrationTests.Calibrated(Chosen).Model };
        Like("*give the number of components, or hold a lifetime*", Check(calibrated, Moved("Tau1", 4)).Message);
    }

    [Theory]
    [InlineData("0.85, 0.15", true)]
    [InlineData("0.95, 0.05", false)]
    public void Only_the_main_components_count(string intensities, bool counts)
    {
        PalsConfig config = Config(TwoLifetimes, "sample.tau = 0.15, 2", $"sample.intensity = {intensities}");
        PalsFit fit = Fitter.Fit(Exact(config), config);
        foreach (string name in new[] { "Tau2", "Intensity2" })
        {
            // The rival's vague mean lifetime leaves the one value as all that differs.
            PalsFit rival = Moved("Tau1", 0, vaguer: 1000, Moved(name, 5, from: fit));
            Assert.Equal(counts, new ModelDependence(fit).IsMovedBy(rival));
            Assert.False(new ModelDependence(fit).IsMovedBy(rival with { Converged = false }));
        }
    }

    [Fact]
    public void The_components_that_a_trapping_model_derives_are_compared_too()
    {
        PalsConfig config = Config(
            TwoLifetimes,
            ["sample.tau =", "sample.intensity =", "sample.model = trapping", .. LayerTests.Split(Trapping)]
        );
        PalsFit fit = Fitter.Fit(Exact(config), config);
        Assert.True(new ModelDependence(fit).IsMovedBy(Moved("DefectTau1", 4, from: fit)));
        Assert.False(new ModelDependence(fit).IsMovedBy(fit));
    }

    [Theory]
    [InlineData(170, 2048, "", true, true)]
    [InlineData(205, 2048, "", false, true)]
    [InlineData(170, 213, "", false, false)]
    [InlineData(170, 240, "window.exclude = 200-215", true, true)]
    [InlineData(170, 240, "window.exclude = 205-234", false, true)]
    public void The_other_windows_start_at_the_edge_and_end_halfway(
        int first,
        int last,
        string exclude,
        bool hasLateStart,
        bool hasEarlyEnd
    )
    {
        string[] window = [$"window.first = {first}", $"window.last = {last}"];
        PalsFit fit = Chosen with { Config = Config(TwoLifetimes, exclude.Length > 0 ? [.. window, exclude] : window) };
        ChannelRange?[] found = Array.ConvertAll(OtherWindows.Rules, rule =>
            OtherWindows.Data(fit, rule)?.Window.Whole
        );

        // The later window starts with the last channel below half the height.
        double half = (fit.Spectrum.Values.Max() + 10) / 2;
        int edge = Array.FindIndex(fit.Spectrum.Values, count => count > half);
        Assert.Equal(hasLateStart ? new ChannelRange(edge, last) : null, found[0]);
        Assert.Equal(hasEarlyEnd ? new ChannelRange(first, (fit.Spectrum.PeakChannel + last) / 2) : null, found[1]);
    }

    [Fact]
    public void A_batch_is_warned_once_its_chosen_models_differ()
    {
        PalsFit WithGaussians(int count, int rank) =>
            Chosen with
            {
                Model = Chosen.Model.Resized(2, count),
                Selection = new PalsSelection(rank, 0, 0, null),
            };

        var batch = new MixedModels();
        Array.ForEach([WithGaussians(1, rank: 1), WithGaussians(3, rank: 2), Chosen], batch.Add);
        Assert.Null(batch.Warning);
        Array.ForEach([WithGaussians(2, rank: 1), WithGaussians(2, rank: 1)], batch.Add);
        Like(
            "The spectra got * 2 Gaussians (2); 2 components, 1 Gaussian (1). * -Series * for all.",
            batch.Warning.Message
        );
    }

    private static PalsWarning Check(PalsFit chosen, params PalsFit[] others) =>
        new ModelDependence(chosen).Check(others).Single();

    /// <summary>The chosen fit, with a total error of one value that is a multiple of its statistical one.</summary>
    private static PalsFit Widened(string name, double factor)
    {
        PalsParameter own = Chosen.Find(name);
        double[] variance = [Math.Pow(factor * own.Error, 2)];
        return Chosen with { Rivals = [new Rival("a model", 1, [name], [own.Value], [variance])] };
    }
}
