namespace PalsPS;

/// <summary>
/// One channel of a fit. <paramref name="Time"/> is its centre in ns after the zero channel's start, and
/// <paramref name="Residual"/> is in standard deviations. Fit = Background + Source + the sum of Components.
/// </summary>
public sealed record PalsCurvePoint(
    int Channel,
    double Time,
    double Counts,
    double Fit,
    double Residual,
    double Background,
    double Source,
    ImmutableArray<double> Components,
    bool Excluded
);

internal static class CurveBuilder
{
    public static Block[] Blocks(double start, double width, int count) =>
        [
            .. Enumerable
                .Range(0, (count + Block.MaxCount - 1) / Block.MaxCount)
                .Select(b => new Block(
                    start + b * Block.MaxCount * width,
                    width,
                    Math.Min(Block.MaxCount, count - b * Block.MaxCount)
                )),
        ];

    public static IReadOnlyList<PalsCurvePoint> Build(
        FitWindow window,
        ModelLayout layout,
        double[] state,
        double amplitude,
        bool poisson
    )
    {
        Shape shape = ModelShape.Of(layout, state);
        double[][] responses = Kernel.Responses(
            shape,
            Blocks(window.Time(window.Whole.First), window.Width, window.Whole.Count)
        );
        double background = state[layout[Quantity.Background]];
        return Array.AsReadOnly([
            .. Enumerable
                .Range(0, window.Whole.Count)
                .Select(i =>
                {
                    int channel = window.Whole.First + i;
                    double[] parts = [.. responses.Select((response, c) => amplitude * shape.Share[c] * response[i])];
                    double counts = window.Spectrum.Values[channel - 1];
                    double fit = background + parts.Sum();
                    double variance = poisson ? Math.Max(fit, Accumulator.LeastModel) : Math.Max(counts, 1);
                    return new PalsCurvePoint(
                        channel,
                        Math.Round(window.Time(channel + 0.5), 9),
                        counts,
                        fit,
                        (counts - fit) / Math.Sqrt(variance),
                        background,
                        parts.Skip(layout.SampleComponents).Sum(),
                        [.. parts.Take(layout.SampleComponents)],
                        !Array.Exists(window.Ranges, range => channel >= range.First && channel <= range.Last)
                    );
                }),
        ]);
    }
}
