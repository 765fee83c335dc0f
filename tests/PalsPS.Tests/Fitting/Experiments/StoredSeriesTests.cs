using MathNet.Numerics.Statistics;
using PalsPS.Analysis.Budgets;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.Text;
using PalsPS.Fitting;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Storage;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

/// <summary>What a series shares survives storage, and calibrates later fits.</summary>
public class StoredSeriesTests
{
    private static readonly PalsFit[] Series = SeriesTests.Fit(
        ReferenceTests.Spectra(),
        Config("", ReferenceTests.Silicon)
    );

    [Theory]
    [InlineData("fit.series = yes")]
    [InlineData(ReferenceTests.Silicon)]
    [InlineData("references.Si = 0.218, 0.002|fit.shared = Tau2|source_fractions.metal2 = 0.12")]
    [InlineData("references.Si = 0.218|sample.model = trapping|fit.shared = *Tau*|fit.objective = chi2")]
    [InlineData("references.Si = 0.218|background.range = 20-150|priors.Fwhm1 = 0.22, 0.001")]
    public void A_members_settings_give_its_values_and_errors_again(string settings) =>
        Assert.All(SeriesTests.Fit(ReferenceTests.Spectra(), Config("", LayerTests.Split(settings))), IsRepeated);

    [Fact]
    public void So_do_those_of_a_calibrated_series_and_of_a_joint_fit()
    {
        PalsConfig calibrated = Calibrated(Series, "sample.components = 2");
        PalsSpectrum[] samples = [ReferenceTests.Sample("a", 11), ReferenceTests.Sample("b", 12)];
        Assert.All(SeriesTests.Fit(samples, calibrated), IsRepeated);
        Assert.All(Jointly([.. samples.Select(one => (one, calibrated))], ["Tau2"], threads: 1), IsRepeated);
    }

    [ReferenceFact]
    public void So_do_those_of_measured_indium() =>
        Assert.All(SeriesTests.Fit(Measured.Series("indium"), threads: 2), IsRepeated);

    [Fact]
    public void A_background_range_adds_the_same_error_whether_the_model_was_chosen_or_given()
    {
        PalsSpectrum[] spectra = SeriesTests.Simulated(1)[..2];
        string[] given =
        [
            "sample.components = 2",
            "resolution.left_tail = 0.05",
            "resolution.right_tail = 0.05",
            "ties.LeftTail1 = RightTail1",
        ];
        PalsFit chosen = SeriesTests.Fit(spectra, Config("", "background.range = 20-40", given[0]))[0];
        PalsFit stated = SeriesTests.Fit(spectra, Config("", ["background.range = 20-40", .. given]))[0];
        Near(Math.Sqrt(chosen.Find("Background").Value / 21), chosen.Find("Background").Error, 1e-9);
        Near(stated.MeanLifetimeError, chosen.MeanLifetimeError, 0.05 * stated.MeanLifetimeError);
    }

    [Fact]
    public void The_covariance_between_members_is_that_of_their_repeats()
    {
        PalsConfig config = Config(
            "",
            "references.Si = 0.218",
            "source.tau = 0.382, 2",
            "resolution.gaussians = 1",
            "sample.components = 2",
            "fit.shared = Tau2, Fwhm1"
        );
        PalsFit[] Repeat(int seed) =>
            SeriesTests.Fit(
                [
                    ReferenceTests.Sample("Si", 3 * seed, "sample.tau = 0.218", "sample.intensity = 1"),
                    ReferenceTests.Sample("a", 3 * seed + 1),
                    ReferenceTests.Sample("b", 3 * seed + 2),
                ],
                config
            );

        const int Repeats = 600;
        PalsFit[][] all = Workers.Map(Repeats, -1, Repeat, default);
        foreach (
            (int a, string first, int b, string second) in new[]
            {
                (1, "MeanLifetime", 2, "MeanLifetime"),
                (1, "Tau1", 2, "Intensity2"),
                (0, "SourceFraction", 1, "Tau2"),
            }
        )
        {
            static PalsParameter Result(PalsFit fit, string name) => fit.Find(name) ?? fit.Mean;
            double seen = Correlation.Pearson(
                all.Select(fits => Result(fits[a], first).Value),
                all.Select(fits => Result(fits[b], second).Value)
            );
            PalsFit[] one = all[0];
            double stated =
                one[a].CovarianceWith(one[b], first, second)
                / (Result(one[a], first).Error * Result(one[b], second).Error);

            // Fisher's z of a correlation has the error 1 / √(n − 3).
            Near(Math.Atanh(seen), Math.Atanh(stated), 3 / Math.Sqrt(Repeats - 3), $"{first} with {second}");
            Assert.True(Math.Abs(stated) > 0.15);
        }
    }

    [Fact]
    public void The_covariance_survives_storage_and_is_the_variance_for_what_is_shared()
    {
        PalsFit[] stored = Array.ConvertAll(Series, Stored);
        Assert.Equal(
            Series[1].CovarianceWith(Series[2], "MeanLifetime"),
            stored[1].CovarianceWith(stored[2], "MeanLifetime")
        );
        double variance = Math.Pow(Series[0].Find("BaseFraction").Error, 2);
        Near(variance, stored[0].CovarianceWith(stored[3], "BaseFraction"), 1e-6 * variance);
        Near(Series[1].MeanLifetimeError, Math.Sqrt(stored[1].CovarianceWith(Series[1], "MeanLifetime")), 1e-12);
        Assert.Contains("\"formatVersion\": 4", FitFile.Write(Series[0]), StringComparison.Ordinal);

        PalsFit other = SeriesTests.Fit(ReferenceTests.Spectra()[1..])[0];
        Assert.Equal(0, stored[2].CovarianceWith(other, "MeanLifetime"));
        Like("*no result 'Tau9'*", Refusal(() => stored[1].CovarianceWith(stored[2], "Tau9")));
    }

    [Fact]
    public void Members_that_were_stored_without_their_common_errors_still_have_their_covariance()
    {
        PalsFit[] fits = SeriesTests.Fit(SeriesTests.Simulated(1)[..3]);
        PalsFit[] old = Array.ConvertAll(fits, fit => Stored(fit with { SeriesId = null, CommonErrors = [] }));
        double expected = fits[0].CovarianceWith(fits[1], "Tau1");
        Near(expected, old[0].CovarianceWith(old[1], "Tau1"), 1e-5 * expected);
    }

    /// <summary>
    /// A spectrum with few counts adds nothing to a calibration, so it has the calibration's own values.
    /// </summary>
    [Fact]
    public void Fits_under_one_calibration_and_odd_spectra_have_its_errors_in_common()
    {
        PalsConfig config = Calibrated(Series, "sample.components = 2");
        PalsFit Weak(int seed) =>
            Fitter.Fit(ReferenceTests.Sample($"weak{seed}", seed, "simulation.counts = 2e4"), config);

        double variance = Math.Pow(Series[0].Find("BaseFraction").Error, 2);
        Near(variance, Stored(Weak(1)).CovarianceWith(Stored(Weak(2)), "BaseFraction"), 0.02 * variance);

        PalsSpectrum odd = ReferenceTests.Sample("odd", 5, "resolution.fwhm = 0.4", "simulation.counts = 1e5");
        PalsFit[] fits = SeriesTests.Fit([odd, .. ReferenceTests.Spectra()], Config("", ReferenceTests.Silicon));
        Assert.Equal(fits[1].SeriesId, fits[0].SeriesId);
        variance = Math.Pow(fits[1].Find("BaseFraction").Error, 2);
        Near(variance, Stored(fits[0]).CovarianceWith(fits[1], "BaseFraction"), 0.03 * variance);
    }

    [Fact]
    public void A_series_calibrates_as_a_whole_and_unrelated_fits_do_not()
    {
        PalsFit fit = Fitter.Fit(ReferenceTests.Sample("later", 20), Calibrated(Series));
        Assert.Equal(("the series of Si", 2), (fit.Model.Calibration, fit.Model.Components));
        Near(ReferenceTests.Mean, fit.MeanLifetime, Math.Min(4 * fit.MeanLifetimeError, 0.002));
        Like(
            "*2 different series*",
            Refusal(() => Calibrated([.. Series, .. SeriesTests.Fit(ReferenceTests.Spectra()[1..])]))
        );
        Like("*each made alone*", Refusal(() => Calibrated([fit, fit])));
    }

    [Fact]
    public void A_width_that_drifted_along_the_series_is_left_to_be_fitted()
    {
        List<string> remarks = [];
        PalsFit[] drifting = SeriesTests.Fit(SeriesTests.Simulated(1, drift: 0.08));
        PalsModel model = ConfigReader
            .Bind(Calibrations.Expanded(Typed("fit.calibration = x"), remarks.Add, drifting))
            .Model;
        Assert.True(model[Quantity.Fwhm].Free);
        Assert.Equal(["LeftTail1", "RightTail1"], model.Calibrated.Names);
        Like("*Fwhm1 differed between the spectra*", remarks[^1]);
    }

    [Theory]
    [InlineData("source.fraction = 0.2")]
    [InlineData("sample.fraction = 0.8")]
    [InlineData("source_fractions.lat* = 0.2")]
    public void A_fraction_beside_or_above_a_calibration_is_held(string setting)
    {
        PalsSpectrum spectrum = ReferenceTests.Sample("later", 20, "source.fraction = 0.2");
        Settings below = Calibrations.Expanded(Typed("fit.calibration = x"), _ => { }, Series);
        foreach (
            PalsConfig config in new[] { Calibrated(Series, setting), ConfigReader.Bind(below.With(Typed(setting))) }
        )
        {
            PalsFit fit = Fitter.Fit(spectrum, config);
            Near(0.2, fit.Find("SourceFraction").Value, 1e-12);
            Near(ReferenceTests.Mean, fit.MeanLifetime, 4 * fit.MeanLifetimeError);
        }
    }

    /// <summary>Every time is proportional to the channel width, whatever the spectra share.</summary>
    [Fact]
    public void A_members_budget_lets_the_shared_parameters_follow_the_channel_width()
    {
        PalsFit fit = SeriesTests.Fit(SeriesTests.Simulated(1)[..4])[0];
        PalsSensitivity[] budgets = new Sensitivity(fit, new Refits(default)).Run([("ChannelWidth", 1e-4)]);
        Near(0.01 * fit.Find("Tau1").Value, budgets.Single(one => one.Name == "Tau1").Inputs, 5e-5);
        Near(0, budgets.Single(one => one.Name == "Intensity1").Inputs, 2e-4);
    }

    private static PalsFit Stored(PalsFit fit) => FitFile.Parse(FitFile.Write(fit), "fit.json").Fit;

    private static PalsConfig Calibrated(PalsFit[] fits, params string[] more) =>
        ConfigReader.Bind(Calibrations.Expanded(Typed(["fit.calibration = series", .. more]), _ => { }, fits));

    internal static void IsRepeated(PalsFit fit)
    {
        string used = IniFile.Format(ConfigWriter.ToSettings(Stored(fit).Config, complete: true));
        PalsFit again = Fitter.Fit(fit.Spectrum, ConfigReader.Parse(used, "pals_used.ini"));
        SameResult(fit, again, errors: 0.02);
        Near(fit.MeanLifetimeError, again.MeanLifetimeError, 0.02 * fit.MeanLifetimeError);
        Assert.Subset(Codes(fit).ToHashSet(), Codes(again).ToHashSet());
    }
}
