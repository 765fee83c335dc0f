using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

/// <summary>How ties and priors are written, read and refused.</summary>
public class TieConfigTests
{
    private const string Positronium = "ties.Intensity1 = Intensity3 / 3";

    [Theory]
    [InlineData("[ties]\nIntensity1 = Intensity2 * Intensity3", 4, "is not linear")]
    [InlineData("[ties]\nIntensity1 / Intensity3 = 0.333", 4, "is not linear")]
    [InlineData("[ties]\nTau1 = 1 / Tau2", 4, "is not linear")]
    [InlineData("[ties]\nTau1 = Tau2^2", 4, "is not linear")]
    [InlineData("[ties]\nTau1 = sqrt(Tau2)", 4, "is not linear")]
    [InlineData("[ties]\nTau1 = Tau2 / 0", 4, "divides by zero")]
    [InlineData("[ties]\nTau1 = 0,3 * Tau2", 4, "at ',3 * Tau2'")]
    [InlineData("[ties]\nTau1 = (Tau2", 4, "ends too early")]
    [InlineData("[ties]\nTau1 = Tau1", 4, "leaves no parameter")]
    [InlineData("[ties]\nTau1 = Tau2 = Tau3", 4, "is not one equation")]
    [InlineData("[ties]\nTau1 = 0.1; Tau2 = 0.4", 4, "looks like another tie")]
    [InlineData("[ties]\n\n\nIntensty1 = Intensity3 / 3", 6, "Did you mean 'Intensity1'?")]
    [InlineData("[ties]\nTau4 = 3", 4, "'Tau4' is no parameter")]
    [InlineData("[ties]\nSigma3 = Tau3 / 10", 4, "fixed and has no value of its own")]
    [InlineData(
        "[ties]\nTau1 = Tau2 / 3\nTau2 = 3 * Tau1 + 1",
        5,
        "contradicts the tie 'Tau1 = Tau2 / 3' (pals.ini, line 4)"
    )]
    [InlineData("[ties]\nIntensity1 + Intensity2 = 0.9 - Intensity3", 4, "shares sum to one")]
    [InlineData("tau.fit = no, no, yes\n[ties]\nTau1 = Tau2 / 3", 5, "the fixed Tau1 = 0.125, Tau2 = 0.4")]
    [InlineData("tau.max = 3\n[ties]\nTau3 = Tau2 + 5", 5, "Tau3 from 0.01 to 3")]
    [InlineData("intensity.min = 0.3, 0, 0\n[ties]\nIntensity1 = Intensity3 / 3", 5, "contradicts the bounds")]
    [InlineData("[priors]\nTau1 = 0.125, 0", 4, "must be positive")]
    [InlineData("[priors]\nTau1 = 0.125, -0.01", 4, "must be positive")]
    [InlineData("[priors]\nTau1 = 0.125, 1e-30", 4, "too small")]
    [InlineData("[priors]\nTau1 = 0.125", 4, "needs a value and its error")]
    [InlineData("[priors]\nIntensity1 = 20, 1", 4, "shares are fractions of one")]
    [InlineData("[priors]\nMeanLifetime = 0.8, 0.1", 4, "is no parameter")]
    [InlineData("tau.fit = no\n[priors]\nTau1 = 0.125, 0.005", 5, "its prior would have no effect")]
    public void A_bad_tie_or_prior_is_refused_with_its_line(string lines, int line, string cause)
    {
        string ini = $"[sample]\ntau = 0.125, 0.4, 2\n{lines}";
        string message = Assert.Throws<PalsException>(() => ConfigReader.Parse(ini, "pals.ini")).Message;
        Assert.StartsWith($"pals.ini, line {line}: ", message, StringComparison.Ordinal);
        Assert.Contains(cause, message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_component_cannot_be_named_while_their_number_is_open()
    {
        var bare = Assert.Throws<PalsException>(() => ConfigReader.Parse("[priors]\nTau1 = 0.125, 0.005", "pals.ini"));
        var opened = Assert.Throws<PalsException>(() => Fitter.Opened(Config(Polymer, Positronium)));
        Assert.All([bare, opened], error =>
            Assert.Contains("their number is left open", error.Message, StringComparison.Ordinal)
        );
    }

    /// <summary>Each is a·Tau1 + b·Tau2 = c.</summary>
    [Theory]
    [InlineData("tau1 = TAU2 / 4", "Tau1 = Tau2 / 4", 1, -0.25, 0)]
    [InlineData("2 * (Tau1 + 0.1) = -Tau2 * -3 - 1 # remark", "2 * (Tau1 + 0.1) = -Tau2 * -3 - 1", 2, -3, -1.2)]
    [InlineData("+Tau2 − Tau1 = .5e-1 ; Tau2 is longer", "+Tau2 − Tau1 = .5e-1", -1, 1, 0.05)]
    [InlineData("Tau1 + Tau1 + 0 * Tau3 = 90 / 10 / 3 - Tau2 + Tau3 * 0.1 * 3 - 0.3 * Tau3", null, 2, 1, 3)]
    public void A_tie_is_read_as_its_equation(string line, string? shown, double a, double b, double c)
    {
        PalsModel model = Read($"[ties]\n{line}");
        Tie tie = model.Equations.Single();
        Assert.Equal(shown ?? line, tie.ToString());
        Assert.Equal([("Tau1", a), ("Tau2", b)], tie.Coefficients.Select(term => (term.Key, term.Value)).Order());
        Near(c, tie.Constant, 1e-15);
    }

    [Theory]
    [InlineData("tau.fit = no\n[ties]\nTau1 = 0.12500001")]
    [InlineData("tau.max = 3\n[ties]\nTau3 = Tau2 + 2.99")]
    [InlineData("sigma = 0, 0, 0\n[ties]\nTau1 = Sigma3 + 0.1")]
    [InlineData("[fit]\nconstraints = none\n[ties]\nIntensity1 + Intensity2 = 0.9 - Intensity3")]
    [InlineData("[resolution]\ntime_zero.fit = yes\n[ties]\nTimeZero = 2 * Shift1")]
    [InlineData("[resolution]\ntime_zero.fit = yes\n[ties]\nTimeZero = Shift1")]
    [InlineData("[priors]\nTimeZero = 0, 0.01")]
    [InlineData("[ties]\nTau1 = 0.125\ntau1 = Tau3 / 16\nTAU1 = Tau2 / 3\n[priors]\nTau2 = 0.4, 1e-9")]
    public void A_tie_or_prior_that_can_hold_is_accepted_and_written_back(string lines)
    {
        PalsConfig config = ConfigReader.Parse($"[sample]\ntau = 0.125, 0.4, 2\n{lines}", "pals.ini");
        Assert.True(config.Model.HasTiesOrPriors);
        Assert.Equal(
            LayerTests.Meaning(config),
            LayerTests.Meaning(ConfigReader.Parse(config.ToString(), "again.ini"))
        );

        Settings spelled = Typed([
            .. ConfigWriter.ToSettings(config, true).All.Select(one => $"{TieKeys.Spelled(one)} = {one.Text}"),
        ]);
        Assert.Equal(config.Model.Ties, ConfigReader.Bind(spelled).Model.Ties);
    }

    [Theory]
    [InlineData(
        "[resolution]\ntime_zero.fit = yes\n[ties]\nTimeZero + Shift1 = 0",
        "*time_zero and every shift are free*Fix one shift*"
    )]
    [InlineData(
        "tau.fit = no\n[ties]\nTau1 = 0.125001",
        "*contradicts the fixed Tau1 = 0.125. Correct the tie, or free a value."
    )]
    [InlineData(
        "[ties]\nFwhm1 = 0.2\nTau1 = Tau2\nTau2 = Tau3\nTau1 = Tau3 + 1",
        "*the tie 'Tau1 = Tau2' (pals.ini, line 5) and 'Tau2 = Tau3' (pals.ini, line 6). Correct*"
    )]
    [InlineData(
        "[ties]\nIntensity2 = 0.5\nIntensity1 = 0.7",
        "*bounds (Intensity1 from 0 to 1, Intensity2 from 0 to 1, Intensity3 from 0 to 1), given 'Intensity2 = 0.5'*"
    )]
    [InlineData("[ties]\nTau1 = Tau2 * 1e999", "*too large*")]
    [InlineData("[ties]\nTau1 = Tau2 ** 2", "*is not linear*as a product*")]
    [InlineData("[ties]\nTau1 = Tau2²", "*cannot be read*at '²'*")]
    [InlineData("[ties]\nTau1 = 3 Tau2", "*cannot be read*at 'Tau2'. Write*a * in each product.")]
    [InlineData("[ties]\nTau1 = _x", "*cannot be read*at '_x'*")]
    [InlineData("[ties]\nTau1 = .", "*cannot be read*ends too early*")]
    [InlineData("[ties]\nTau1 =", "*ends too early*")]
    [InlineData("[ties]\nSourceFraction = 0.1", "*'SourceFraction' is no parameter of this model. Use one of*")]
    [InlineData(
        "model = trapping\n[ties]\nTau1 = 0.1",
        "*'Tau1' is no parameter of this model. The trapping model's own*"
    )]
    [InlineData("model = trapping\n[ties]\nFwhm2 = 0.1", "*of this model. Did you mean*")]
    [InlineData("[priors]\ntau3 = 100, 1e-8", "*prior of Tau3 is 1E-08, and is too small*fix it.")]
    public void A_refusal_says_what_is_in_the_way(string lines, string message) =>
        Like(message, Refusal(() => Read(lines)));

    [Fact]
    public void A_tie_without_end_is_refused() =>
        Like("*more than 50 brackets*", Refusal(() => Read($"[ties]\nTau1 = {new string('(', 999)}")));

    [Fact]
    public void A_prior_frees_its_parameter_and_its_family_and_settles_the_Gaussians()
    {
        PalsModel model = Read(
            "[source]\ntau = 0.4, 2\nintensity = 0.9, 0.1\nfraction = 0.1\n[priors]\nSourceIntensity2 = 0.1, 0.02"
        );
        Assert.Equal(
            ["SourceIntensity1 = 0.9", "SourceIntensity2 = 0.1 (prior 0.1 ± 0.02)"],
            model.All.Where(p => p.Free && p.Quantity.Part == Part.Source).Select(p => p.ToString())
        );
        Assert.Null(model.Gaussians);

        PalsModel zero = Read("[priors]\nTimeZero = 0, 0.01");
        Assert.False(zero[Quantity.Sigma].Free);
        Assert.Equal(1, Read("[priors]\nFwhm1 = 0.2, 0.01\nTau1 = 0.1, 0.1").Gaussians);
    }

    private static PalsModel Read(string lines) =>
        ConfigReader.Parse($"[sample]\ntau = 0.125, 0.4, 2\n{lines}", "pals.ini").Model;
}
