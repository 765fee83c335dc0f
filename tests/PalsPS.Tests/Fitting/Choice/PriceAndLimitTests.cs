using MathNet.Numerics.Distributions;
using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Search;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

/// <summary>What a choice charges for an unknown, and how far it lets a resolution go.</summary>
public class PriceAndLimitTests
{
    private static readonly PalsSpectrum Spectrum = Exact(Config(TwoLifetimes));

    /// <summary>
    /// Each of three spectra has a lifetime, a time zero, a background and an area, and they share a width. The three
    /// lifetimes are one claim.
    /// </summary>
    [Fact]
    public void A_series_pays_for_what_it_shares_by_all_its_channels_and_for_a_claim_once()
    {
        const string Window = "window.first = 41|window.last = 340";
        Prices prices = SmallSeries.Candidates($"{SmallSeries.Plain}|{Window}", "", "", "")[0].Prices;
        double lifetimes = Math.Pow(Math.Sqrt(3) + Math.Sqrt(Math.Log(300)) - 1, 2);
        Near(9 * Math.Log(300) + Math.Log(900) + lifetimes, prices.Bayes, 1e-9);
        Assert.Equal(2 * 13, prices.Akaike);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(10)]
    [InlineData(200)]
    public void Chance_pays_for_a_claim_about_many_spectra_about_as_seldom_as_for_one(int spectra)
    {
        const double PriceOfOne = 7;
        double ofOne = 1 - ChiSquared.CDF(1, PriceOfOne);
        double ofAll = 1 - ChiSquared.CDF(spectra, Prices.OfClaim(spectra, PriceOfOne));
        Near(ofOne, ofAll, ofOne / 3);
    }

    /// <summary>There are 45 ways to pick two spectra of ten.</summary>
    [Fact]
    public void A_departure_needs_decisive_evidence_and_pays_for_saying_which_spectra()
    {
        Near(10 + 2 * Math.Log(45), Prices.OfDeparture(2, of: 10), 1e-9);
        Assert.Equal(0, Prices.OfDeparture(0, of: 10));
    }

    [Theory]
    [InlineData(0.5, 1)]
    [InlineData(8, 4)]
    public void What_all_spectra_gain_raises_the_price_of_standing_out(double usualGain, double factor)
    {
        var data = new FitData(Spectrum, Config("", "window.first = 101", "window.last = 1100"));
        Near(10 + factor * 2 * Math.Log(1000), Prices.OfStandingOut(unknowns: 2, data, usualGain), 1e-9);
    }

    /// <summary>The limits are in units of the FWHM that the edge shows, and a shift's count from its centre.</summary>
    [Theory]
    [InlineData(2, "None", "Fwhm2", 0.5, 2.5)]
    [InlineData(2, "None", "Shift2", -0.75, 0.75)]
    [InlineData(1, "Equal", "RightTail1", 0, 1)]
    [InlineData(1, "Separate", "LeftTail1", 0, 1)]
    [InlineData(1, "Separate", "RightTail1", 0, 1 / 3.0)]
    public void A_chosen_resolution_has_physical_limits(
        int gaussians,
        string tails,
        string name,
        double least,
        double most
    )
    {
        var data = new FitData(
            Spectrum,
            Config("", "window.first = 100", "window.last = 1000", "resolution.time_zero = 0.1")
        );
        var form = new Form(2, new ResolutionShape(gaussians, Enum.Parse<Tails>(tails)));
        PalsModel model = ResolutionLimits.Applied(FormModels.Build(data.Config.Model, form), data.Window);
        PalsModelParameter limited = model.All[model.Layout.IndexOf(name)];

        double fwhm = ResolutionStart.Fwhm(data.Window);
        double origin = limited.Quantity == Quantity.Shift ? ResolutionStart.Centre(data.Window) - 0.1 : 0;
        Near(origin + least * fwhm, limited.Min, 0.0005);
        Near(origin + most * fwhm, limited.Max, 0.0005);
    }
}
