using PalsPS.Spectra;
using PalsPS.Spectra.Features;

namespace PalsPS.Reporting.Charts;

/// <summary>What was found in a spectrum, as upright lines for its picture.</summary>
internal static class FeatureMarks
{
    /// <param name="position">Where an index from 0 lies on the picture's axis.</param>
    public static IEnumerable<Series> Of(PalsSpectrum spectrum, Func<double, double> position)
    {
        SpectrumFeatures features = spectrum.Features;
        Pulse main = spectrum.Prompt;
        ChannelRange? window = main.Found ? WindowFinder.Auto(spectrum, fromFoot: true).Channels : null;
        int[] liveEnds = [features.Live.From, features.Live.To];
        (string Name, IEnumerable<int> Indices)[] kinds =
        [
            ("Peak", main.Found ? [main.Peak] : []),
            ("Window", window is { } range ? [range.First - 1, range.Last - 1] : []),
            ("Other pulse", features.Pulses.Where(pulse => pulse != main).Select(pulse => pulse.Peak)),
            ("Spike", features.Spikes.Select(spike => spike.Pulse.Peak)),
            ("Shoulder", main.Shoulder is { } shoulder ? [shoulder] : []),
            ("Edge of dead channels", liveEnds.Where(end => end > 0 && end < spectrum.Channels)),
        ];

        // The counts have the palette's first colour.
        foreach ((int k, (string name, IEnumerable<int> indices)) in kinds.Index())
        {
            double[] places = [.. indices.Select(index => position(index))];
            if (places.Length > 0)
                yield return new Series(name, places, Y: [], Mark.Upright, Palette.Nth(k + 1));
        }
    }
}
