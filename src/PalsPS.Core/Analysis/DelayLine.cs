using PalsPS.Common;
using PalsPS.Optimizers;
using PalsPS.Spectra;

namespace PalsPS.Analysis;

/// <summary>The channel width as the slope of known delays against the centroids of their prompt peaks.</summary>
internal static class DelayLine
{
    private const string Place = "Measure-PalsChannelWidth";

    /// <summary>
    /// A step that was skipped moves some peak off the line by more than this part of a step, even among three peaks.
    /// The cables of a delay box err by less.
    /// </summary>
    private const double MostMiss = 0.2;

    /// <summary>
    /// One delay is the step between neighbouring peaks, in whichever order they come. Several are those of the peaks
    /// in the order of the spectra, and by rising channel within each.
    /// </summary>
    public static PalsChannelWidth Fit(IEnumerable<PalsSpectrum> spectra, double[] delays)
    {
        PromptPeak[] peaks = [.. spectra.SelectMany(PromptPeaks.In)];
        string found =
            $"{peaks.Length} peak(s), at channel "
            + $"{string.Join(", ", peaks.Select(peak => Numbers.Fixed(peak.Centre, 0)))}";
        if (peaks.Length < 2)
        {
            throw PalsException.CannotAnalyse(
                Place,
                $"there is {found}, and a time scale needs two. Add a spectrum at another delay."
            );
        }

        if (delays is [double step])
        {
            double[] rising = [.. peaks.Select(peak => peak.Centre).Order()];
            delays = Array.ConvertAll(peaks, peak => step * Array.IndexOf(rising, peak.Centre));
        }

        if (delays.Length != peaks.Length)
        {
            throw PalsException.CannotAnalyse(
                Place,
                $"-Delay has {delays.Length} values, and there are {found}. Give one for each peak, or the step "
                    + "between them."
            );
        }

        double[] distinct = [.. delays.Distinct().Order()];
        if (distinct.Length < 2)
        {
            throw PalsException.CannotAnalyse(
                Place,
                "all delays are the same, so they show no time scale. Give the step between the peaks, in ns."
            );
        }

        PalsChannelWidth line = Line(peaks, delays);
        double smallestStep = distinct.Zip(distinct.Skip(1), (earlier, later) => later - earlier).Min();
        double worst = line.Residuals.Max(Math.Abs);
        if (!(worst < MostMiss * smallestStep))
        {
            throw PalsException.CannotAnalyse(
                Place,
                $"the delays do not suit the {found}: one misses the line by {Numbers.Short(worst, 2)} ns. If a "
                    + "step is missing or the order differs, give -Delay for each peak."
            );
        }

        return line;
    }

    /// <summary>
    /// The delays' own errors usually outweigh the counting errors, so all peaks weigh alike, and their scatter gives
    /// the error where it is the larger.
    /// </summary>
    private static PalsChannelWidth Line(PromptPeak[] peaks, double[] delays)
    {
        double[] centres = Array.ConvertAll(peaks, peak => peak.Centre);
        (double offset, double slope) = MathNet.Numerics.Fit.Line(centres, delays);
        double[] residuals = [.. centres.Zip(delays, (centre, delay) => delay - offset - slope * centre)];

        double mean = centres.Average();
        double spread = centres.Sum(centre => Math.Pow(centre - mean, 2));
        double counting =
            Math.Abs(slope) * Math.Sqrt(peaks.Sum(peak => Math.Pow((peak.Centre - mean) * peak.Error, 2))) / spread;
        double scatter =
            peaks.Length > 2 ? Math.Sqrt(Vectors.Dot(residuals, residuals) / (peaks.Length - 2) / spread) : 0;
        return new PalsChannelWidth(
            Math.Abs(slope),
            Math.Max(counting, scatter),
            Lists.Of(delays),
            Lists.Of(centres),
            Lists.Of(residuals)
        );
    }
}
