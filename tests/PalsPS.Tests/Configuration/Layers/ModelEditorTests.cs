using PalsPS.Configuration.Layers;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Storage;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

/// <summary>What New-PalsModel does. Settings are split at '|', and names at spaces.</summary>
public class ModelEditorTests
{
    private const string Two = "sample.tau = 0.2, 2";
    private const string Source = "source.tau = 0.4|source.fraction = 0.1";
    private const string Tied = Two + "|ties.Tau1 = Tau2 / 10|priors.Fwhm1 = 0.2, 0.1";

    [Theory]
    [InlineData(Two, "", "Tau*", "Tau2", Two + "|sample.tau.fit = no, yes")]
    [InlineData(Source, "", "", "SampleFraction", Source + "|source.fraction.fit = yes")]
    [InlineData(Source + "|source.fraction.fit = yes", "", "SourceFraction", "", Source)]
    [InlineData("background.range = 1-9", "", "", "Background", "")]
    [InlineData("resolution.shift = 0", "", "Shift1", "", "resolution.shift = 0|resolution.shift.fit = no")]
    [InlineData("", "", "", "Fwhm1", "resolution.gaussians = 1")]
    [InlineData("", "", "", "Sigma*", "sample.sigma.fit = yes")]
    [InlineData(Two + "|priors.Tau1 = 0.2, 0.1", "", "Tau1", "", Two + "|sample.tau.fit = no, yes")]
    [InlineData(
        Two + "|sample.tau.fit = no",
        "priors.Tau1 = 0.2, 0.1",
        "",
        "",
        Two + "|sample.tau.fit = yes, no|priors.Tau1 = 0.2, 0.1"
    )]
    [InlineData(Two + "|sample.tau.fit = no", "priors.Tau1 = none", "", "", Two + "|sample.tau.fit = no")]
    [InlineData(
        Tied + "|sample.tau.max = 9",
        "sample.tau = 0.1, 0.4, 2",
        "",
        "",
        "sample.tau = 0.1, 0.4, 2|priors.Fwhm1 = 0.2, 0.1"
    )]
    [InlineData(Tied, "sample.model = trapping", "", "", "sample.model = trapping|priors.Fwhm1 = 0.2, 0.1")]
    [InlineData("sample.tau.max = 9", Two, "", "", Two + "|sample.tau.max = 9")]
    [InlineData(
        "sample.model = trapping|sample.tau = 2",
        "sample.components = 3|sample.model = trapping",
        "",
        "",
        "sample.model = trapping|sample.tau = 2"
    )]
    public void An_edit_gives_what_one_file_would(string basis, string values, string fix, string free, string expected)
    {
        PalsModel edited = ModelEditor.Edit(Base(basis), Typed(LayerTests.Split(values)), Names(fix), Names(free), []);
        Assert.Equal(Meaning(Base(expected)), Meaning(edited));
    }

    [Fact]
    public void Percent_can_be_typed_over_a_stored_fit()
    {
        PalsFit stored = FitFile.Parse(FitFile.Write(FitOwn(Config(TwoLifetimes))), "fit.json").Fit;
        PalsModelParameter first = ModelEditor.Edit(stored.Model, Typed("sample.intensity = 70, 30"), [], [], [])[
            Quantity.Intensity
        ];
        Assert.Equal((0.7, 1), (first.Value, first.Max));
    }

    [Fact]
    public void Later_bounds_replace_earlier_ones()
    {
        PalsModel model = ModelEditor.Edit(null, Typed(Two), [], [], [new("Tau*", 0.1, 9), new("tau2", 1, 3)]);
        Assert.Equal([(0.1, 9), (1, 3), (0, 1)], model.Parameters.Take(3).Select(p => (p.Min, p.Max)));
    }

    [Theory]
    [InlineData(Two + "|sample.tau.fit = no, yes", Two, "", "Tau1 fixed")]
    [InlineData(Two + "|sample.tau.fit = no, yes", Two, "Tau1", "")]
    [InlineData(Two + "|sample.tau.fit = no, yes", "resolution.fwhm = 0.2", "", "")]
    [InlineData(Two + "|sample.tau.fit = no, yes", "sample.intensity = 0.5, 0.5", "", "")]
    [InlineData(Two + "|sample.tau.fit = no, yes", Two + "|priors.Tau1 = 0.2, 0.1", "", "")]
    [InlineData(Two + "|sample.sigma.fit = no, yes|source.fraction.fit = yes|source.tau = 0.4", Two, "", "Sigma2 free")]
    [InlineData(
        Two + "|sample.intensity.min = 0.9, 0|sample.tau.max = 200, 3",
        Two,
        "",
        "Tau2 within 0.01 to 3, Intensity1 within 0.9 to 1"
    )]
    [InlineData(Two + "|priors.Tau2 = 2, 0.1", Two, "", "the prior 2 ± 0.1 of Tau2")]
    [InlineData(Source + "|source.fraction.fit = yes", "source.fraction = 0", "", "SourceFraction free")]
    public void Settings_that_new_values_inherit_are_listed(string basis, string values, string fix, string expected)
    {
        Settings typed = Typed(LayerTests.Split(values));
        PalsModel edited = ModelEditor.Edit(Base(basis), typed, Names(fix), [], []);
        Assert.Equal(expected, string.Join(", ", ModelEditor.Inherited(edited, typed, Names(fix), [], [])));
    }

    [Fact]
    public void Bounds_that_were_given_again_are_not_listed_as_inherited()
    {
        NamedBounds[] bounds = [new("Tau2", 1, 3)];
        PalsModel edited = ModelEditor.Edit(Base(Two), Typed(Two), [], [], bounds);
        Assert.Empty(ModelEditor.Inherited(edited, Typed(Two), [], [], bounds));
    }

    [Theory]
    [InlineData(Two, "Tua1", "-Fix: 'Tua1' matches no parameter of this model. Did you mean 'Tau1'?")]
    [InlineData(Two, "SourceFraction", "-Fix: 'SourceFraction' matches no parameter*")]
    [InlineData("", "Tau1", "-Fix: 'Tau1' names one component, but their number is not set. Give -Components or -Tau.")]
    [InlineData("", "*1", "-Fix: '*1' names one component*")]
    [InlineData("", "Tau*", "New-PalsModel: Tau1 is fixed but has no value*")]
    [InlineData(Two + "|priors.Tau1 = 0.2, 0.1", "Tau1", "-Set: Tau1 is fixed, so its prior would have no effect*")]
    [InlineData("source.tau = 382|source.fraction = 0.1", "", "-Set: SourceTau1 is 382 ns, which no spectrum has*")]
    public void A_bad_edit_is_refused(string values, string fix, string message) =>
        Like(message, Refusal(() => ModelEditor.Edit(null, Typed(LayerTests.Split(values)), Names(fix), [], [])));

    private static string[] Names(string names) => names.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static PalsModel Base(string settings) => ModelReader.Read(Typed(LayerTests.Split(settings)));

    private static string Meaning(PalsModel model) => LayerTests.Meaning(PalsConfig.Defaults with { Model = model });
}
