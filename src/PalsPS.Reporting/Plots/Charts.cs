namespace PalsPS.Reporting;

/// <summary>What the module's pictures show.</summary>
internal static class Charts
{
    private const string Data = "#8c96a0";
    private const string Ink = "#111111";
    private const string Faint = "#666666";

    // Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
    private static readonly string[] Palette = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

    public static Chart Of(PalsFit fit)
    {
        IReadOnlyList<PalsCurvePoint> curve = fit.Curve;
        PalsCurvePoint[] used = [.. curve.Where(p => !p.Excluded)];
        PalsCurvePoint[] left = [.. curve.Where(p => p.Excluded)];
        static Series Make(
            string name,
            IReadOnlyList<PalsCurvePoint> points,
            Func<PalsCurvePoint, double> y,
            Mark mark,
            string colour
        ) => new(name, [.. points.Select(p => p.Time)], [.. points.Select(y)], mark, colour);

        List<Series> series = [Make("Counts", used, p => p.Counts, Mark.Dots, Data)];
        if (left.Length > 0)
            series.Add(Make("Excluded", left, p => p.Counts, Mark.Dots, "#e8c9a0"));
        foreach (
            (int c, (PalsParameter tau, PalsParameter share)) in fit.All(Quantity.Tau)
                .Zip(fit.All(Quantity.Intensity))
                .Index()
        )
        {
            series.Add(
                Make(
                    $"τ{c + 1} = {Numbers.WithError(tau.Value, tau.Error)} ns, "
                        + $"I{c + 1} = {Numbers.WithError(share.Value, share.Error)}",
                    curve,
                    p => p.Components[c],
                    Mark.Line,
                    Palette[c % Palette.Length]
                )
            );
        }
        if (fit.Model.Layout.Sources > 0)
            series.Add(Make("Source", curve, p => p.Source, Mark.Dashed, "#7b3294"));
        if (curve[0].Background > 0)
            series.Add(Make("Background", curve, p => p.Background, Mark.Dashed, Faint));
        series.Add(Make(Invariant($"Fit, χ²/ν = {fit.ReducedChiSquare:F3}"), curve, p => p.Fit, Mark.Line, Ink));

        // The view ends a little after the decay sinks into the background's noise.
        double background = curve[0].Background;
        double start = curve[0].Time;
        double end = curve[^1].Time;
        double fades = curve.LastOrDefault(p => p.Fit - background > 0.5 * Math.Sqrt(Math.Max(background, 0.5)))?.Time
            ?? end;
        end = Math.Min(end, start + 1.25 * Math.Max(fades - start, 1));
        double top = Math.Max(curve.Max(p => p.Counts), 2);
        double reach = Math.Max(
            4,
            1.1 * used.Where(p => p.Time <= end).Select(p => Math.Abs(p.Residual)).DefaultIfEmpty().Max()
        );
        return new Chart(
            fit.Name,
            new Axis("Time (ns)", View: [start - 0.015 * (end - start), end]),
            [
                new Panel(
                    new Axis("Counts per channel", true, [Math.Clamp(background / 10, 0.3, top / 10), 2 * top]),
                    series
                ),
                new Panel(
                    new Axis("Residual (σ)", View: [-reach, reach], Step: Math.Floor(0.8 * reach)),
                    [
                        Make("", used, p => p.Residual, Mark.Dots, Data),
                        new Series("", [start, curve[^1].Time], [0, 0], Mark.Line, Ink),
                    ]
                ),
            ]
        )
        {
            Table =
            [
                ["Parameter", "Value", "Error", "Unit"],
                .. TextReport.ParameterRows(fit),
            ],
            Remarks = [.. TextReport.Facts(fit).Select(fact => $"{fact.Label}: {fact.Text}")],
            Warnings = [.. fit.Warnings.Select(warning => warning.ToString())],
        };
    }

    public static Chart Of(PalsSpectrum spectrum)
    {
        double[] x =
        [
            .. Enumerable
                .Range(1, spectrum.Channels)
                .Select(channel =>
                    spectrum.ChannelWidth is { } width ? (channel - spectrum.PeakChannel) * width : channel
                ),
        ];
        int first = Math.Max(0, Array.FindIndex(spectrum.Values, count => count > 0));
        int last = Math.Max(first + 1, Array.FindLastIndex(spectrum.Values, count => count > 0));
        double margin = 0.01 * (x[Math.Min(last, x.Length - 1)] - x[first]) + 1e-9;
        return new Chart(
            spectrum.Name,
            new Axis(
                spectrum.ChannelWidth is null ? "Channel" : "Time after the peak (ns)",
                View: [x[first] - margin, x[Math.Min(last, x.Length - 1)] + margin]
            ),
            [
                new Panel(
                    new Axis("Counts per channel", true),
                    [new Series("", x, spectrum.Values, Mark.Dots, Palette[0])]
                ),
            ]
        )
        {
            Warnings = [.. spectrum.Warnings.Select(warning => warning.ToString())],
        };
    }

    public static Chart Of(IReadOnlyList<PalsDistribution> distributions) =>
        new(
            string.Join(", ", distributions.Select(d => d.Name).Distinct().Take(4)),
            new Axis("Lifetime τ (ns)", true, [distributions.Min(d => d.Tau[0]), distributions.Max(d => d.Tau[^1])]),
            [
                new Panel(
                    new Axis("Intensity per unit of ln τ", View: [0, 1.15 * distributions.Max(d => d.Density.Max())]),
                    [
                        .. distributions.Select(
                            (d, i) =>
                                new Series(
                                    distributions.All(other => other.Name == d.Name)
                                        ? d.Method
                                        : $"{d.Name}, {d.Method}",
                                    [.. d.Tau],
                                    [.. d.Density],
                                    Mark.Line,
                                    Palette[i % Palette.Length]
                                )
                        ),
                    ]
                ),
            ]
        )
        {
            Table =
            [
                ["Spectrum", "Method", "τ (ns)", "Width (ns)", "Intensity"],
                .. distributions.SelectMany(d =>
                    d.Peaks.Select(p =>
                        (string[])
                            [
                                d.Name,
                                d.Method,
                                Numbers.WithError(p.Tau, p.TauError),
                                Numbers.WithError(p.Width, p.WidthError),
                                Numbers.WithError(p.Intensity, p.IntensityError),
                            ]
                    )
                ),
            ],
            Warnings = [.. distributions.SelectMany(d => d.Warnings).Select(warning => warning.ToString()).Distinct()],
        };

    /// <summary>
    /// Values against another, with error bars. Each column is one name's values and errors, in the order of x.
    /// </summary>
    public static Chart Trend(
        string xName,
        double[] x,
        IReadOnlyList<(string Name, double[] Values, double[] Errors)> columns,
        bool logX,
        bool logY
    )
    {
        string[] units = [.. columns.Select(column => Units.Of(column.Name)).Distinct()];
        string label =
            columns.Count == 1
                ? Units.Label(columns[0].Name)
                : string.Join(", ", columns.Select(column => column.Name))
                    + (units is [{ Length: > 0 } unit] ? $" ({unit})" : "");
        return new Chart(
            "",
            new Axis(Units.Label(xName), logX),
            [
                new Panel(
                    new Axis(label, logY),
                    [
                        .. columns.Select(
                            (column, i) =>
                                new Series(
                                    columns.Count == 1 ? "" : column.Name,
                                    x,
                                    column.Values,
                                    Mark.ErrorBars,
                                    Palette[i % Palette.Length],
                                    column.Errors
                                )
                        ),
                    ]
                ),
            ]
        )
        {
            Table =
            [
                [Units.Label(xName), .. columns.Select(column => Units.Label(column.Name))],
                .. x.Select(
                    (value, row) =>
                        (string[])
                            [
                                Numbers.Short(value, 6),
                                .. columns.Select(column => Numbers.WithError(column.Values[row], column.Errors[row])),
                            ]
                ),
            ],
        };
    }
}
