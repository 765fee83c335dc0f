using PalsPS.Fitting.Results;
using PalsPS.Reporting.Columns;
using PalsPS.Spectra.Features;

namespace PalsPS.Reporting.Charts;

/// <summary>
/// The picture of one spectrum, and overlays of several, which are normalised and aligned at their peaks.
/// </summary>
internal static class SpectrumCharts
{
    /// <summary>The part of the axis's range that is left empty, so that nothing touches the frame.</summary>
    private const double SideMargin = 0.01;

    // An overlay starts this many rise times before the peak, and has about this many symbols along its tail.
    private const double RisesBefore = 7;
    private const double SymbolsInView = 60;

    // Without a fit, an overlay ends a quarter after the last pool that stands this factor above the lowest level.
    private const double AboveFloor = 1.5;
    private const double PastFading = 1.25;

    private const double Headroom = 2;

    public static readonly Symbol TimeAfterPeak = new("Time after the peak", Unit: "ns");

    public static Chart Of(PalsSpectrum spectrum, bool showsFeatures = false)
    {
        double[] counts = spectrum.Values;
        double Position(double index) =>
            spectrum.ChannelWidth is { } width ? (index + 1 - spectrum.PeakChannel) * width : index + 1;

        // Dead channels at either end are left out.
        int first = Math.Max(0, Array.FindIndex(counts, count => count > 0));
        int last = Math.Clamp(Array.FindLastIndex(counts, count => count > 0), first + 1, counts.Length);
        double[] live = counts[first..Math.Min(last + 1, counts.Length)];
        List<Range> pools = Pools.Of(live.Length, Pools.LevelOf(live), _ => 1);
        var points = new Series(
            "",
            [.. pools.Select(pool => Position(first + Middle(pool)))],
            [.. pools.Select(pool => live[pool].Average())],
            Mark.Dots,
            Palette.Nth(0)
        );

        double margin = SideMargin * (Position(last) - Position(first));
        var x = Axis.Of(
            spectrum.ChannelWidth is null ? new Symbol("Channel") : TimeAfterPeak,
            view: [Position(first) - margin, Position(last) + margin]
        );
        Series[] series = [points, .. showsFeatures ? FeatureMarks.Of(spectrum, Position) : []];
        return new Chart(spectrum.Name, x, [new Panel(new Axis("Counts per channel", Logarithmic: true), series)])
        {
            IsWide = true,
            Warnings = [.. spectrum.Warnings.Select(warning => warning.ToString())],
        };
    }

    /// <summary>A spectrum with a fit also gets its curve and its residuals.</summary>
    public static Chart Overlay(
        IReadOnlyList<(PalsSpectrum Spectrum, PalsFit? Fit)> items,
        string[] labels,
        double[]? view
    )
    {
        bool inChannels = items.All(item => item.Spectrum.ChannelWidth is null);
        Layer[] layers =
        [
            .. items.Select(item => new Layer(item.Spectrum, item.Fit, inChannels ? 1 : item.Spectrum.RequireWidth())),
        ];
        view ??= [layers.Min(layer => layer.Start), layers.Max(layer => layer.Fades)];

        List<Series> counts = [];
        List<Series> curves = [];
        List<Series> residuals = [];
        foreach ((int i, Layer layer) in layers.Index())
        {
            PalsCurvePoint[] points = layer.Points((view[1] - view[0]) / SymbolsInView);
            Series Marks(string name, PalsCurvePoint[] shown, Func<PalsCurvePoint, double> y) =>
                new(name, [.. shown.Select(layer.Time)], [.. shown.Select(y)], Mark.Symbols, Palette.Nth(i))
                {
                    Style = i,
                };
            counts.Add(Marks(labels[i], points, point => point.Counts / layer.Top));
            if (layer.Curve is not { } curve)
                continue;
            curves.Add(Marks("", [.. curve], point => point.Fit / layer.Top) with { Mark = Mark.Line, Style = 0 });
            residuals.Add(Marks("", [.. points.Where(point => !point.Excluded)], point => point.Residual));
        }

        IEnumerable<double> inView = counts.SelectMany(series =>
            series.Y.Where((y, k) => y > 0 && series.X[k] >= view[0] && series.X[k] <= view[1])
        );
        var heights = new Axis(
            "Counts, relative to the peak",
            Logarithmic: true,
            [inView.DefaultIfEmpty(1).Min() / Headroom, Headroom]
        );
        List<Panel> panels = [new Panel(heights, [.. counts, .. curves])];
        if (residuals.Count > 0)
            panels.Add(FitChart.Residuals([.. residuals], view[0], view[1], view[1]));

        IEnumerable<PalsWarning> warnings = items.SelectMany(item => item.Fit?.Warnings ?? item.Spectrum.Warnings);
        return new Chart(
            "",
            Axis.Of(inChannels ? new Symbol("Channels after the peak") : TimeAfterPeak, view: view),
            panels
        )
        {
            Warnings = [.. warnings.Select(warning => $"{warning.Name}: {warning}")],
        };
    }

    private static double Middle(Range pool) => (pool.Start.Value + pool.End.Value - 1) / 2.0;

    /// <summary>One spectrum of an overlay.</summary>
    private sealed class Layer
    {
        private readonly PalsSpectrum _spectrum;
        private readonly double _width;
        private readonly double _peak;

        public Layer(PalsSpectrum spectrum, PalsFit? fit, double width)
        {
            _spectrum = spectrum;
            _width = width;
            Curve = fit?.BuildCurve();
            (_peak, Top) = Summit(spectrum);
        }

        public IReadOnlyList<PalsCurvePoint>? Curve { get; }

        public double Top { get; }

        public double Start =>
            Math.Max(
                -RisesBefore * _spectrum.Prompt.Rise * _width,
                Curve is null ? -_peak * _width : Time(Curve[0]) - _width
            );

        public double Fades
        {
            get
            {
                if (Curve is not null)
                    return Time(Curve[0]) + FitChart.EndOfView(Curve) - Curve[0].Time;
                PalsCurvePoint[] after = [.. Points(double.MaxValue).Where(point => Time(point) >= 0)];
                if (after.Length < 2)
                    return _width;

                // The level before the peak is the background, unless the tail never comes down to it.
                double floor = Math.Max(
                    _spectrum.Prompt.Floor,
                    after[(after.Length * 3 / 4)..].Min(point => point.Counts)
                );
                PalsCurvePoint faded = after.FirstOrDefault(point => point.Counts < AboveFloor * floor, after[^1]);
                return Math.Max(_width, Math.Min(PastFading * Time(faded), Time(after[^1])));
            }
        }

        /// <summary>A point's own time counts from its fit's zero channel, and this from the peak.</summary>
        public double Time(PalsCurvePoint point) =>
            point.Time - (Curve is null ? _peak * _width : Curve[0].Time + (_peak + 1 - Curve[0].Channel) * _width);

        public PalsCurvePoint[] Points(double longestTime)
        {
            int first = Curve is null ? 0 : Curve[0].Channel - 1;
            Func<int, int> leastLength = Pools.Widening(_spectrum.Prompt, first, longestTime / _width);
            if (Curve is not null)
                return Pools.Of(Curve, leastLength);

            double[] counts = _spectrum.Values;
            PalsCurvePoint Mean(Range pool) =>
                new(pool.Start.Value + 1, Middle(pool) * _width, counts[pool].Average(), 0, 0, 0, 0, [], false);
            return [.. Pools.Of(counts.Length, Pools.LevelOf(counts), leastLength).Select(Mean)];
        }

        /// <summary>
        /// The top of a parabola through the counts within half a rise time of the peak, as an index from 0 and a
        /// height. The highest channel alone would be moved and raised by its noise.
        /// </summary>
        private static (double Index, double Height) Summit(PalsSpectrum spectrum)
        {
            Pulse prompt = spectrum.Prompt;
            int reach = Math.Max(1, (int)Math.Round(prompt.Rise / 2));
            (double, double) highest = (prompt.Peak, Math.Max(prompt.Floor + prompt.Height, 1));
            if (prompt.Peak < reach || prompt.Peak + reach >= spectrum.Channels)
                return highest;

            double[] offsets = [.. Enumerable.Range(-reach, 2 * reach + 1).Select(offset => (double)offset)];
            double[] parabola = MathNet.Numerics.Fit.Polynomial(
                offsets,
                spectrum.Values[(prompt.Peak - reach)..(prompt.Peak + reach + 1)],
                2
            );
            double top = -parabola[1] / (2 * parabola[2]);
            return parabola[2] < 0 && Math.Abs(top) <= reach
                ? (prompt.Peak + top, parabola[0] + parabola[1] * top / 2)
                : highest;
        }
    }
}
