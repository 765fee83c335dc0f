using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Models;
using PalsPS.Models.Columns;

namespace PalsPS.Fitting.Results;

/// <summary>A fit's curve and its parts, channel by channel.</summary>
internal static class CurveBuilder
{
    /// <summary>Times are rounded to an attosecond, which only removes the noise of binary arithmetic.</summary>
    private const int TimeDecimals = 9;

    public static IReadOnlyList<PalsCurvePoint> Build(
        FitWindow window,
        PalsModel model,
        double[] state,
        double amplitude,
        bool poisson
    )
    {
        Block[] blocks = Block.Covering(window.Time(window.Whole.First), window.Width, window.Whole.Count);
        var signal = new SignalModel(model);
        double[][] responses = signal.Responses(state, blocks);
        double[] background = new BackgroundModel(model).Counts(state, blocks);
        int sampleParts = model.Layout.SampleComponents;

        var points = new PalsCurvePoint[window.Whole.Count];
        bool[] isFitted = new bool[points.Length];
        foreach (ChannelRange range in window.Ranges)
            Array.Fill(isFitted, true, range.First - window.Whole.First, range.Count);

        double[] parts = new double[responses.Length];
        for (int i = 0; i < points.Length; i++)
        {
            int channel = window.Whole.First + i;
            double decays = 0;
            double source = 0;
            for (int c = 0; c < parts.Length; c++)
            {
                parts[c] = amplitude * signal.Decays.Share[c] * responses[c][i];
                decays += parts[c];
                source += c < sampleParts ? 0 : parts[c];
            }

            double counts = window.Spectrum.Values[channel - 1];
            double fit = background[i] + decays;
            double variance = poisson ? Math.Max(fit, Accumulator.LeastModel) : Math.Max(counts, 1);
            points[i] = new PalsCurvePoint(
                channel,
                Time: Math.Round(window.Time(channel + 0.5), TimeDecimals),
                counts,
                fit,
                Residual: (counts - fit) / Math.Sqrt(variance),
                background[i],
                source,
                Components: ImmutableArray.Create(parts, 0, sampleParts),
                Excluded: !isFitted[i]
            );
        }

        return Array.AsReadOnly(points);
    }
}
