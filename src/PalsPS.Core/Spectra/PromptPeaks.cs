using PalsPS.Spectra.Features;

namespace PalsPS.Spectra;

/// <summary>A prompt peak's centre, as a channel number, and its counting error.</summary>
internal sealed record PromptPeak(string Spectrum, double Centre, double Error);

/// <summary>Finds the prompt peaks of a spectrum that was taken at one or more delays.</summary>
internal static class PromptPeaks
{
    /// <summary>
    /// Delays are counted for unequal times, but a peak with less than this part of the largest is a reflection.
    /// </summary>
    private const double LeastPart = 0.02;

    /// <summary>
    /// In FWHMs, about 3σ. The centroid takes in this much to either side, which leaves out a pedestal.
    /// </summary>
    private const double Core = 1.25;

    /// <summary>By rising channel.</summary>
    public static List<PromptPeak> In(PalsSpectrum spectrum)
    {
        SpectrumFeatures features = spectrum.Features;
        if (!features.Main.Found)
        {
            throw PalsException.CannotAnalyse(
                spectrum.Label,
                "no peak stands out from the noise. Check the file, or leave it and its delay out."
            );
        }

        List<Pulse> peaks = Joined(features.Pulses);
        double least = LeastPart * peaks.Max(peak => peak.Area);
        return
        [
            .. peaks.Where(peak => peak.Area > least).Select(peak => Centroid(spectrum.Name, features.Counts, peak)),
        ];
    }

    /// <summary>A pulse that lies within a FWHM of another is its shoulder, and the two are one peak.</summary>
    private static List<Pulse> Joined(Pulse[] pulses)
    {
        List<Pulse> peaks = [];
        foreach (Pulse pulse in pulses)
        {
            if (peaks is [.., var last] && pulse.Edge - (last.Edge + last.Width) < Math.Max(last.Width, pulse.Width))
            {
                double width = pulse.Edge + pulse.Width - last.Edge;
                peaks[^1] = last with { Width = width, Height = (last.Area + pulse.Area) / width };
            }
            else
            {
                peaks.Add(pulse);
            }
        }

        return peaks;
    }

    /// <summary>The range is moved onto the centroid for as long as that moves by more than its error.</summary>
    private static PromptPeak Centroid(string name, double[] counts, Pulse peak)
    {
        double centre = peak.Edge + peak.Width / 2;
        double reach = Core * peak.Width + 1;
        for (int round = 0; ; round++)
        {
            double total = 0;
            double moment = 0;
            double variance = 0;
            for (int i = Math.Max(0, (int)(centre - reach)); i < Math.Min(counts.Length, centre + reach + 1); i++)
            {
                // A channel at the end of the range counts with the part of it that lies inside.
                double part = Math.Clamp(reach + 0.5 - Math.Abs(i - centre), 0, 1);
                total += part * (counts[i] - peak.Floor);
                moment += part * (counts[i] - peak.Floor) * (i - centre);
                variance += Math.Pow(part * (i - centre), 2) * counts[i];
            }

            centre += moment / total;
            if (!(Math.Abs(moment) > Math.Sqrt(variance)) || round > reach)
                return new PromptPeak(name, centre + 1, Math.Sqrt(variance) / total);
        }
    }
}
