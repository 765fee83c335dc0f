using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Search;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

/// <summary>What a choice charges for an unknown, and how far it lets a resolution go.</summary>
public class PriceAndLimitTests
{
    private static readonly PalsSpectrum Spectrum = Exact(Config(TwoLifetimes));

    /// <summary>Three spectra of 1,000, 1,000 and 500 channels, each with six unknowns, share four more.</summary>
    [Theory]
    [InlineData(0, false, 3, 0, 0)]
    [InlineData(0b11, false, 3, 4, 4)]
    [InlineData(0b1, true, 2, 1, 3)]
    [InlineData(0b1, false, 0, 0, 0)]
    public void A_series_pays_for_shared_unknowns_by_all_its_channels(
        int widths,
        bool sloping,
        int samples,
        int cheapForBayes,
        int cheapForAkaike
    )
    {
        static (FitData, int) Part(int channels) =>
            (new FitData(Spectrum, Config("", "window.first = 101", $"window.last = {100 + channels}")), 6);

        var form = new Form(2, ResolutionShape.Plain, sloping) { Widths = widths };
        Prices prices = Prices.OfSeries(form, [Part(1000), Part(1000), Part(500)], samples, shared: 4);
        double whole = 4 * Math.Log(2500) + 12 * Math.Log(1000) + 6 * Math.Log(500);
        Near(whole - cheapForBayes * (Math.Log(500) - 1), prices.Bayes, 1e-9);
        Assert.Equal(2 * 22 - cheapForAkaike, prices.Akaike);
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
