using PalsPS.Fitting.Data;

namespace PalsPS.Fitting.Choice;

/// <summary>What the Bayesian information criterion, and what Akaike's, charge for the unknowns of a fit.</summary>
internal sealed record Prices(double Bayes, double Akaike)
{
    /// <summary>What an unknown gains by chance. No criterion may charge less.</summary>
    private const double Chance = 1;

    private const double OfAkaike = 2;

    public static Prices Of(FitData data, int unknowns) => new(unknowns * FormFitter.Price(data), unknowns * OfAkaike);

    /// <summary>The Bayesian criterion of a fit of these data.</summary>
    public static double Bic(FitData data, PalsFit fit) => fit.Statistic + Of(data, fit.Unknowns).Bayes;

    /// <summary>
    /// Each spectrum pays for its own unknowns, so that a component is one that a single spectrum can show. A width is
    /// different: holes differ in size in all samples of a kind, or in none. That is one claim, so one spectrum pays
    /// for it, and the others only what they would gain by chance. Akaike's criterion treats a sloping background
    /// like that too, since a slope that is too slight for one spectrum to show still shifts them all.
    /// </summary>
    /// <param name="spectra">Each with the number of its own unknowns.</param>
    /// <param name="samples">How many of them are no reference.</param>
    public static Prices OfSeries(Form form, (FitData Data, int Own)[] spectra, int samples, int shared)
    {
        int repeatedWidths = int.PopCount(form.Widths) * Math.Max(0, samples - 1);
        int repeatedSlopes = form.Sloping ? spectra.Length - 1 : 0;

        double bayes = shared * Math.Log(spectra.Sum(one => (double)one.Data.Full.Channels));
        bayes += spectra.Sum(one => one.Own * FormFitter.Price(one.Data));
        bayes -= repeatedWidths * (spectra.Min(one => FormFitter.Price(one.Data)) - Chance);

        double akaike = (shared + spectra.Sum(one => one.Own)) * OfAkaike;
        akaike -= (repeatedWidths + repeatedSlopes) * (OfAkaike - Chance);
        return new Prices(bayes, akaike);
    }
}
