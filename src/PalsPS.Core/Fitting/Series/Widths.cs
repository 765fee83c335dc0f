using MathNet.Numerics.Statistics;
using PalsPS.Common;
using PalsPS.Fitting.Joint;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Series;

/// <summary>
/// The main Gaussian's width along a series: each spectrum's own in a trial, and then tested for being one.
/// </summary>
internal static class Widths
{
    /// <summary>A steady spectrometer is called drifting once in a hundred series.</summary>
    private const double DriftChance = 0.01;

    /// <summary>The element of the state that is a width of each spectrum's own, if there is one.</summary>
    public static int? Index(SeriesTrial trial)
    {
        JointPart part = trial.Parts[0];
        int[] own = Array.FindAll(part.Model.Layout.Indices(Quantity.Fwhm), i =>
            part.Model.All[i].Free && !part.Shared[i]
        );
        return own is [int index] ? index : null;
    }

    /// <summary>The trial with one width for all spectra.</summary>
    public static SeriesTrial Shared(SeriesTrial trial, SeriesWork work)
    {
        if (Index(trial) is not { } index)
            return trial;
        double median = trial.Parts.Select(part => part.State[index]).Median();
        bool[] shared = [.. trial.Parts[0].Shared];
        shared[index] = true;
        JointPart WithMedian(JointPart part) =>
            part with
            {
                Shared = shared,
                State = [.. part.State.Select((value, i) => i == index ? median : value)],
            };
        return SeriesTrial.Descend(trial.Pilot, Array.ConvertAll(trial.Parts, WithMedian), work);
    }

    /// <summary>The likelihood-ratio test of one width against a width for each spectrum.</summary>
    public static bool Drift(SeriesTrial own, SeriesWork work)
    {
        SeriesTrial shared = Shared(own, work);
        int degrees = (own.Own - shared.Own) * own.Parts.Length + own.Common - shared.Common;
        return degrees > 0 && PalsFit.UpperTail(shared.Statistic - own.Statistic, degrees) < DriftChance;
    }

    public static PalsWarning Warning(SeriesTrial trial, PalsFit[] fits)
    {
        string name = trial.Parts[0].Model.All[Index(trial)!.Value].Name;
        PalsParameter[] widths = [.. fits.Select(fit => fit.Find(name)!).OrderBy(width => width.Value)];
        string range =
            $"{Numbers.WithError(widths[0].Value, widths[0].Error)} to "
            + $"{Numbers.WithError(widths[^1].Value, widths[^1].Error)} ns";
        return new PalsWarning(
            WarningCodes.InstrumentDrift,
            $"The resolution's width changes along the series by more than chance: {name} runs from {range}. So "
                + "each spectrum has its own width, and only the shape is shared. Check that a trend does not "
                + "follow the width."
        );
    }
}
