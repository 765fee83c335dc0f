namespace PalsPS.Spectra;

/// <summary>A prompt peak's centre, as a channel number, and its counting error.</summary>
internal sealed record PromptPeak(string Spectrum, double Centre, double Error);

/// <summary>Finds the prompt peaks of a spectrum that was taken at one or more delays.</summary>
internal static class PromptPeaks
{
    /// <summary>
    /// Delays are counted for unequal times, but a peak below this part of the highest is a reflection.
    /// </summary>
    private const double LeastHeight = 0.02;

    /// <summary>
    /// In rise times, about 3σ. The centroid takes in this much to either side, which leaves out a pedestal.
    /// </summary>
    private const double Core = 2;

    /// <summary>In rise times. Peaks that are closer than this overlap, and a pedestal is no further peak.</summary>
    private const double Reach = 6;

    /// <summary>Each round brings the range onto the centroid to a tenth of what was missing.</summary>
    private const int Rounds = 5;

    /// <summary>By rising channel.</summary>
    public static List<PromptPeak> In(PalsSpectrum spectrum)
    {
        Prompt highest = spectrum.Prompt;
        if (!highest.Found)
        {
            throw PalsException.CannotAnalyse(
                spectrum.Label,
                "no peak stands out from the noise. Check the file, or leave it and its delay out."
            );
        }

        List<PromptPeak> peaks = [];
        double[] counts = Spikes.Bridged(spectrum.Values, Spikes.In(spectrum.Values, highest));
        for (
            Prompt prompt = highest;
            prompt.Found && prompt.Height > LeastHeight * highest.Height;
            prompt = Prompt.Find(counts)
        )
        {
            int from = Math.Max(0, (int)(prompt.Peak - Reach * highest.Rise));
            int to = Math.Min(counts.Length, (int)(prompt.Peak + Reach * highest.Rise) + 1);
            peaks.Add(Centroid(spectrum.Name, counts, prompt.Peak, highest));
            counts = [.. counts.Select((count, i) => i >= from && i < to ? highest.Floor : count)];
        }

        return [.. peaks.OrderBy(peak => peak.Centre)];
    }

    private static PromptPeak Centroid(string name, double[] counts, int top, Prompt shape)
    {
        double centre = top;
        double error = 0;
        double reach = Core * shape.Rise + 1;
        for (int round = 0; round < Rounds; round++)
        {
            double total = 0;
            double moment = 0;
            double variance = 0;
            for (int i = Math.Max(0, (int)(centre - reach)); i < Math.Min(counts.Length, centre + reach + 1); i++)
            {
                // A channel at the end of the range counts with the part of it that lies inside.
                double part = Math.Clamp(reach + 0.5 - Math.Abs(i - centre), 0, 1);
                total += part * (counts[i] - shape.Floor);
                moment += part * (counts[i] - shape.Floor) * (i - centre);
                variance += Math.Pow(part * (i - centre), 2) * counts[i];
            }

            centre += moment / total;
            error = Math.Sqrt(variance) / total;
        }

        return new PromptPeak(name, centre + 1, error);
    }
}
