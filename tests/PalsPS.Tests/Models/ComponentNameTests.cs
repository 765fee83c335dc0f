using CsCheck;
using PalsPS.Analysis.Intervals;
using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Fitting;
using PalsPS.Fitting.Joint;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

/// <summary>A setting holds for the component of its number in the result, or the fit says that it does not.</summary>
public class ComponentNameTests
{
    private const string Truth = """
        [spectrum]
        channel_width = 0.025
        [sample]
        tau = 0.125, 0.4, 2
        intensity = 0.2, 0.5, 0.3
        sigma = 0, 0, 0.15
        [resolution]
        fwhm = 0.25
        [background]
        level = 20
        """;

    private const string Start = "[sample]\ntau = 0.125, 0.4, 2\n[resolution]\ngaussians = 1";

    private static readonly double[] Taus = [0.125, 0.4, 2];

    private static readonly PalsSpectrum[] Spectra = Repeats(Config(Truth), 40);
    private static readonly PalsConfig WideLongest = Config(
        Start,
        "sample.tau.fit = no, yes, yes",
        "sample.sigma.fit = no, no, yes"
    );

    [Fact]
    public void A_free_width_stays_with_the_longest_component() => Assert.All(Spectra, spectrum =>
        {
            PalsFit fit = Fitter.Fit(spectrum, WideLongest);
            Assert.Equal([false, false, true], fit.All(Quantity.Sigma).Select(sigma => sigma.Free));
            Assert.DoesNotContain(WarningCodes.Renumbered, Codes(fit));
        });

    [Fact]
    public void A_shared_lifetime_is_the_one_that_was_named()
    {
        PalsFit[] fits = Jointly([.. Spectra[..4].Select(spectrum => (spectrum, WideLongest))], ["Tau3"], 2);
        Assert.Single(fits.Select(fit => fit.Find("Tau3").Value).Distinct());
        Assert.Equal(4, fits.Select(fit => fit.Find("Tau2").Value).Distinct().Count());
        Assert.Equal(["Tau3"], fits[0].Joint.Shared);
    }

    [Fact]
    public void A_shared_name_counts_in_rising_order_whatever_the_list()
    {
        PalsConfig config = Config(Start, "sample.tau = 2, 0.4, 0.125");
        PalsFit[] fits = Jointly([.. Spectra[..3].Select(spectrum => (spectrum, config))], ["Tau3"], 2);
        Near(2, Assert.Single(fits.Select(fit => fit.Find("Tau3").Value).Distinct()), 0.02);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("dual-annealing")]
    public void A_bound_holds_for_the_component_that_it_names(string method)
    {
        PalsFit fit = Fitter.Fit(
            Spectra[0],
            Config(Start, "sample.intensity.min = 0.25, 0, 0", $"fit.method = {method}")
        );
        Near(0.25, fit.Find("Intensity1").Value, 1e-4);
        Assert.True(fit.Find("Intensity1").AtBound);
    }

    [Fact]
    public void An_assignment_that_fits_clearly_better_is_a_warning()
    {
        PalsFit fit = Fitter.Fit(Spectra[0], Config(Start, "sample.intensity.min = 0.35, 0, 0"));
        PalsWarning warning = fit.Warnings.Single(warning => warning.Code == WarningCodes.BetterOrder);
        Assert.Contains("those of Tau1 on Tau2", warning.Message, StringComparison.Ordinal);
        Assert.InRange(fit.Find("Intensity1").Value, 0.35, 1);
    }

    [Theory]
    [InlineData(IntervalStudy.Bootstrap)]
    [InlineData(IntervalStudy.Mcmc)]
    public void A_fixed_value_never_lands_among_a_free_parameters_samples(string method)
    {
        // The free lifetime lies within its error of the fixed one, so its samples fall on both sides.
        string[] close =
        [
            "sample.tau = 0.3, 0.31",
            "sample.intensity = 0.5, 0.5",
            "sample.intensity.fit = no",
            "sample.tau.fit = no, yes",
            "simulation.counts = 3e3",
            "background.level = 0.1",
        ];
        PalsConfig config = Config(Polymer, close);
        PalsFit fit = Fitter.Fit(Exact(config), config);

        var options = new IntervalOptions(method, Samples: 400, Parameters: ["Tau2"]);
        PalsInterval interval = IntervalStudy.Create(fit, options).Run().Single();
        Assert.DoesNotContain(0.3, interval.Samples);
        Assert.InRange(interval.Samples.Count(tau => tau < 0.3), 40, 200);
    }

    [Fact]
    public void A_fixed_lifetime_marks_its_component_wherever_it_ranks()
    {
        string[] marked = ["sample.tau = 0.4, auto, auto", "sample.tau.fit = no, yes, yes"];
        PalsFit plain = Fitter.Fit(Spectra[0], Config(Start, marked));
        Assert.Equal([true, false, true], plain.All(Quantity.Tau).Select(tau => tau.Free));
        Assert.DoesNotContain(WarningCodes.Renumbered, Codes(plain));

        PalsFit bounded = Fitter.Fit(Spectra[0], Config(Start, [.. marked, "sample.intensity.min = 0.1, 0, 0"]));
        Assert.Equal(0.1, bounded.Find("Intensity2").Min);
        Assert.Contains(WarningCodes.Renumbered, Codes(bounded));
    }

    [Fact]
    public void Sorting_a_list_says_so_if_it_renames_a_tie()
    {
        PalsConfig config = Config(Start, "sample.tau = 2, 0.4, 0.125", "ties.Intensity3 = Intensity1 * 2 / 3");
        PalsFit fit = Fitter.Fit(Spectra[0], config);
        Assert.Equal(["Intensity1 = Intensity3 * 2 / 3"], fit.Model.Ties);
        Assert.Contains(WarningCodes.Renumbered, Codes(fit));
        SameResult(fit, Fitter.Fit(fit.Spectrum, fit.Config));
    }

    [Fact]
    public void Every_setting_is_on_the_component_that_it_named_or_the_fit_warns()
    {
        int seen = 0;
        int renumbered = 0;
        ForAll(Drawn.Any, 150, drawn =>
        {
            PalsFit fit = Fitter.Fit(Spectra[seen++ % Spectra.Length], Config(Start, drawn.Changes()));
            if (Codes(fit).Contains(WarningCodes.Renumbered))
                renumbered++;
            else
                drawn.AssertHeldBy(fit);
        });

        // A warning on every fit would satisfy the rule, and help nobody.
        Assert.InRange(renumbered, 1, seen / 3);
    }

    /// <summary>
    /// One component's settings. Some of the bounds rule its truth out, which tempts a search to swap.
    /// </summary>
    private sealed record Flags(bool FixedTau, bool FreeSigma, double LeastIntensity, double MostTau);

    /// <summary>Settings by rising lifetime, the order in which they are listed, a tie's ratio, and a method.</summary>
    private sealed record Drawn(Flags[] Components, int[] Order, double? Ratio, string Method)
    {
        private static readonly Gen<bool> Rarely = Gen.Int[0, 3].Select(draw => draw == 0);

        private static readonly Gen<Flags> AnyFlags = Gen.Select(
            Rarely,
            Rarely,
            AnyOf(0, 0, 0.05, 0.25),
            AnyOf(200.0, 200, 200, 5),
            (a, b, c, d) => new Flags(a, b, c, d)
        );

        public static Gen<Drawn> Any { get; } =
            Gen.Select(
                AnyFlags.Array[3],
                Gen.OneOf(Gen.Const(() => new[] { 0, 1, 2 }), Gen.Shuffle(new[] { 0, 1, 2 }, 3)),
                AnyOf<double?>(null, null, null, 2 / 3.0, 5 / 3.0),
                AnyOf("auto", "auto", "trf", "powell"),
                (a, b, c, d) => new Drawn(a, b, c, d)
            );

        public string[] Changes()
        {
            string List(Func<int, string> item) => string.Join(", ", Order.Select(item));
            string Listed(int component) => $"Intensity{Array.IndexOf(Order, component) + 1}";

            return
            [
                $"sample.tau = {List(c => Numbers.Exact(Taus[c]))}",
                $"sample.tau.fit = {List(c => Setting.TextOf(!Components[c].FixedTau))}",
                $"sample.tau.max = {List(c => Numbers.Exact(Components[c].MostTau))}",
                $"sample.sigma.fit = {List(c => Setting.TextOf(Components[c].FreeSigma))}",
                $"sample.intensity.min = {List(c => Numbers.Exact(Components[c].LeastIntensity))}",
                Ratio is { } ratio ? $"ties.{Listed(0)} = {Numbers.Exact(ratio)} * {Listed(2)}" : "ties.Tau1 = none",
                $"fit.method = {Method}",
            ];
        }

        public void AssertHeldBy(PalsFit fit)
        {
            PalsParameter[] taus = [.. fit.All(Quantity.Tau)];
            PalsParameter[] shares = [.. fit.All(Quantity.Intensity)];
            for (int c = 0; c < Components.Length; c++)
            {
                if (Components[c].FixedTau)
                    Assert.Contains(taus, tau => !tau.Free && tau.Value == Taus[c]);
                Assert.InRange(taus[c].Value, taus[Math.Max(c - 1, 0)].Value, Components[c].MostTau);
                Assert.Equal(Components[c].MostTau, taus[c].Max);
                Assert.Equal(Components[c].FreeSigma, fit.Model[Quantity.Sigma, c].Free);
                Assert.Equal(Components[c].LeastIntensity, shares[c].Min);
                Assert.InRange(shares[c].Value, Components[c].LeastIntensity, 1);
            }

            if (Ratio is { } ratio)
                Near(ratio * shares[2].Value, shares[0].Value, 1e-9, "the tie");
        }
    }
}
