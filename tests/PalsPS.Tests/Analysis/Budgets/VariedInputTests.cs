using PalsPS.Analysis.Budgets;
using PalsPS.Fitting;

namespace PalsPS.Tests;

/// <summary>The two fits of an error budget for one input: first with less of it, and then with more.</summary>
public class VariedInputTests
{
    [Theory]
    [InlineData("SourceTau1", "source.fraction = 0.1|source.tau = 0.38", 0.36, 0.4)]
    [InlineData("SourceFraction", "source.fraction = 0.01|source.tau = 0.38", 0, 0.03)]
    [InlineData("Shift1", "resolution.shift = 0.01|resolution.shift.fit = no", -0.01, 0.03)]
    [InlineData("Sigma1", "sample.sigma = 0, 0.3|sample.sigma.fit = no", 0, 0.02)]
    [InlineData("Background", "background.level.fit = no", 9.98, 10.02)]
    [InlineData(
        "SourceFraction",
        "source.fraction = 0.1|source.tau = 0.3|priors.SourceFraction = 0.1, 1e-6",
        0.08,
        0.12
    )]
    public void A_held_value_is_moved_by_its_error_within_what_is_possible(
        string name,
        string changes,
        double less,
        double more
    )
    {
        PalsFit[] moved = Varied(ExactFit(LayerTests.Split(changes)), name, 0.02);
        Near(less, moved[0].State[moved[0].Model.Layout.IndexOf(name)], 1e-6);
        Near(more, moved[1].Find(name).Value, 1e-6);
    }

    [Fact]
    public void Held_shares_give_way_in_proportion_and_free_ones_are_fitted()
    {
        string[] three = ["sample.tau = 0.15, 0.4, 2", "sample.intensity = 0.2, 0.5, 0.3"];
        PalsFit allHeld = Varied(ExactFit([.. three, "sample.intensity.fit = no"]), "Intensity1", 0.08)[1];
        Near(0.5 * 0.72 / 0.8, allHeld.Find("Intensity2").Value, 1e-12);

        PalsFit twoHeld = Varied(ExactFit([.. three, "sample.intensity.fit = no, no, yes"]), "Intensity1", 0.02)[1];
        Near(0.5, twoHeld.Find("Intensity2").Value, 1e-12);
        Near(0.28, twoHeld.Find("Intensity3").Value, 1e-12);
    }

    [Fact]
    public void A_measured_curve_is_stretched_with_the_channels_and_its_lifetime_can_be_moved()
    {
        PalsSpectrum reference = new Events { Taus = [0.18], Count = 300_000 }.Draw(2);
        PalsFit fit = Fitter.Fit(new Events().Draw(1), MeasuredCurveTests.With(reference, tau: 0.18));
        PalsFit[] stretched = Varied(fit, "ChannelWidth", 0.01 * Events.Width);
        Near(0.99 * Events.Width, stretched[0].Model.Curve.Width.Value, 1e-12);
        Near(1.01 * Events.Width, stretched[1].Spectrum.ChannelWidth.Value, 1e-12);

        PalsFit[] moved = Varied(fit, "ResolutionTau", 0.01);
        Near(0.17, moved[0].Model.Curve.Tau, 1e-12);
        Near(0.19, moved[1].Model.Curve.Tau, 1e-12);
    }

    [Fact]
    public void A_background_from_a_range_has_its_error_in_the_fit_already()
    {
        PalsConfig config = Config(
            TwoLifetimes.Replace("level = 10", "range = 1-100", StringComparison.Ordinal),
            "sample.tau.fit = no, yes"
        );
        PalsFit fit = Fitter.Fit(Simulate(Config(TwoLifetimes)), config);
        Like("*Background was fitted*", Refusal(() => Varied(fit, "Background", 1)));
        Near(0.31, Varied(fit, "Tau1", 0.01)[1].Find("Tau1").Value, 1e-12);
    }

    private static PalsFit ExactFit(string[] changes) =>
        Fitter.Fit(Exact(Config(TwoLifetimes, changes)), Config(TwoLifetimes, changes));

    private static PalsFit[] Varied(PalsFit fit, string name, double error) =>
        new VariedInputs(fit, new Refits(default)).Fits(name, error);
}
