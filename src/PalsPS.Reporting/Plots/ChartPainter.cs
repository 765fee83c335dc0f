using ScottPlot;
using ScottPlot.TickGenerators;

namespace PalsPS.Reporting;

/// <summary>
/// Draws a chart with ScottPlot. A logarithmic axis is drawn as the logarithm, with ticks labelled to suit.
/// </summary>
internal static class ChartPainter
{
    private const int Width = 800;
    private const int Height = 580;
    private const int Split = 410;

    public static void Write(Chart chart, Stream stream, string format) =>
        Picture.Write(stream, format, Width, Height, canvas =>
        {
            for (int p = 0; p < chart.Panels.Count; p++)
            {
                bool first = p == 0;
                bool last = p == chart.Panels.Count - 1;
                using Plot plot = Draw(chart, chart.Panels[p], last);
                if (first && chart.Title.Length > 0)
                    plot.Axes.Title.Label.Text = chart.Title.Length > 75 ? chart.Title[..72] + "..." : chart.Title;
                plot.Layout.Fixed(
                    new PixelPadding(
                        left: 85,
                        right: 22,
                        bottom: last ? 60 : 7,
                        top: !first ? 5
                            : chart.Title.Length > 0 ? 40
                            : 18
                    )
                );
                int state = canvas.Save();
                canvas.Translate(0, first ? 0 : Split);
                plot.Render(canvas, Width, (last ? Height : Split) - (first ? 0 : Split));
                canvas.RestoreToCount(state);
            }
        });

    private static Plot Draw(Chart chart, Panel panel, bool labelX)
    {
        Plot plot = Picture.NewPlot();
        foreach (Series series in panel.Series)
            Add(plot, series, chart.X, panel.Y);
        plot.Axes.AutoScale();
        SetUp(plot.Axes.Bottom, chart.X);
        SetUp(plot.Axes.Left, panel.Y);
        if (!labelX)
        {
            plot.Axes.Bottom.Label.Text = "";
            plot.Axes.Bottom.TickLabelStyle.IsVisible = false;
        }
        plot.Legend.Alignment = Alignment.UpperRight;
        plot.Legend.OutlineWidth = 0;
        plot.Legend.ShadowColor = Colors.Transparent;
        plot.Legend.BackgroundColor = Colors.White.WithAlpha(0.8);
        plot.Legend.OutlineColor = Colors.Transparent;
        return plot;
    }

    private static double Place(Axis axis, double value) => axis.Logarithmic ? Math.Log10(value) : value;

    private static void Add(Plot plot, Series series, Axis x, Axis y)
    {
        // What lies far outside the view is left out, which keeps vector files small.
        bool Shown(int i) =>
            double.IsFinite(Place(x, series.X[i]))
            && double.IsFinite(Place(y, series.Y[i]))
            && (series.X.Length <= 2 || x.View is null || series.X[i] <= x.View[1] + 0.01 * (x.View[1] - x.View[0]))
            && !(y is { Logarithmic: true, View: not null } && series.Y[i] < 1e-6 * y.View[0]);
        int[] shown = [.. Enumerable.Range(0, series.X.Length).Where(Shown)];
        if (shown.Length == 0)
            return;
        double[] xs = [.. shown.Select(i => Place(x, series.X[i]))];
        double[] ys = [.. shown.Select(i => Place(y, series.Y[i]))];
        var colour = Color.FromHex(series.Colour);
        if (series.Errors is { } errors)
        {
            double[] above = [.. shown.Select((i, k) => Place(y, series.Y[i] + errors[i]) - ys[k])];
            double[] below =
            [
                .. shown.Select(
                    (i, k) =>
                        ys[k]
                        - Place(
                            y,
                            y.Logarithmic
                                ? Math.Max(series.Y[i] - errors[i], series.Y[i] / 100)
                                : series.Y[i] - errors[i]
                        )
                ),
            ];
            plot.Add.Plottable(
                new ScottPlot.Plottables.ErrorBar(xs, ys, null, null, above, below) { Color = colour, LineWidth = 1.3f }
            );
        }

        ScottPlot.Plottables.Scatter scatter = plot.Add.Scatter(xs, ys, colour);
        bool line = series.Mark is Mark.Line or Mark.Dashed;
        scatter.LegendText = series.Name;
        scatter.LineWidth = line ? 1.5f : 0;
        scatter.MarkerSize =
            line ? 0
            : series.Mark == Mark.Dots ? 3
            : 8;
        if (series.Mark == Mark.Dashed)
            scatter.LinePattern = LinePattern.DenselyDashed;
    }

    private static void SetUp(IAxis drawn, Axis axis)
    {
        drawn.Label.Text = axis.Label;
        if (axis.View is [var least, var most])
        {
            drawn.Min = Place(axis, least);
            drawn.Max = Place(axis, most);
        }
        if (axis.Step is { } step)
        {
            drawn.TickGenerator = new NumericFixedInterval(step) { LabelFormatter = Label };
            return;
        }

        if (!axis.Logarithmic)
        {
            drawn.TickGenerator = new NumericAutomatic { LabelFormatter = Label, MinimumTickSpacing = 30 };
            return;
        }

        var ticks = new NumericManual();
        double decades = drawn.Max - drawn.Min;
        for (int power = (int)Math.Max(Math.Floor(drawn.Min), -30); power <= Math.Min(drawn.Max, 30); power++)
        {
            for (int digit = 1; digit <= 9; digit++)
            {
                double position = power + Math.Log10(digit);
                if (digit == 1 || decades < 1 || (decades < 2.6 && digit is 2 or 5))
                {
                    ticks.AddMajor(
                        position,
                        decades < 2.6 || power is 0 or 1 ? Numbers.Short(digit * Math.Pow(10, power)) : Power(power)
                    );
                }
                else
                {
                    ticks.AddMinor(position);
                }
            }
        }
        drawn.TickGenerator = ticks;
    }

    private static string Label(double value) => Numbers.Short(Math.Round(value, 12) + 0.0, 6).Replace('-', '−');

    private static string Power(int power) =>
        "10" + string.Concat(Invariant($"{power}").Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));
}
