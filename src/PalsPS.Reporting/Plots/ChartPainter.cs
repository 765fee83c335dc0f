using PalsPS.Common;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace PalsPS.Reporting.Plots;

/// <summary>
/// Draws a chart with ScottPlot. A logarithmic axis is drawn as the logarithm, with ticks labelled to suit.
/// </summary>
internal static class ChartPainter
{
    // In pixels. A second panel begins at the split.
    private const int Width = 800;
    private const int Height = 580;
    private const int Split = 410;

    /// <summary>In characters: what fits the width.</summary>
    private const int LongestTitle = 75;

    // Points further outside the view are left out, which keeps vector files small: a part of the x range, and a
    // factor below a logarithmic y range.
    private const double BeyondView = 0.01;
    private const double BelowView = 1e-6;

    /// <summary>On a logarithmic axis, an error bar that would reach zero ends this factor below its point.</summary>
    private const double LongestLogBar = 100;

    /// <summary>Up to this many decades, 2 and 5 are labelled too, and labels are written out.</summary>
    private const double FewDecades = 2.6;
    private const int MostPower = 30;

    public static void Write(Chart chart, Stream stream, string format) =>
        Picture.Write(stream, format, Width, Height, canvas =>
        {
            for (int p = 0; p < chart.Panels.Count; p++)
                Paint(canvas, chart, p);
        });

    private static void Paint(SkiaSharp.SKCanvas canvas, Chart chart, int panel)
    {
        bool first = panel == 0;
        bool last = panel == chart.Panels.Count - 1;
        using Plot plot = Draw(chart, chart.Panels[panel], labelX: last);
        var margins = new PixelPadding(left: 85, right: 22, bottom: last ? 60 : 7, top: first ? 18 : 5);
        if (first && chart.Title.Length > 0)
        {
            plot.Axes.Title.Label.Text =
                chart.Title.Length > LongestTitle ? chart.Title[..(LongestTitle - 3)] + "..." : chart.Title;
            margins.Top = 40;
        }

        plot.Layout.Fixed(margins);
        int top = first ? 0 : Split;
        int bottom = last ? Height : Split;
        int saved = canvas.Save();
        canvas.Translate(0, top);
        plot.Render(canvas, Width, bottom - top);
        canvas.RestoreToCount(saved);
    }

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
        bool Shown(int i)
        {
            bool drawable = double.IsFinite(Place(x, series.X[i])) && double.IsFinite(Place(y, series.Y[i]));
            bool beyond =
                series.X.Length > 2 && x.View is [var from, var to] && series.X[i] > to + BeyondView * (to - from);
            bool below = y is { Logarithmic: true, View: [var least, _] } && series.Y[i] < BelowView * least;
            return drawable && !beyond && !below;
        }

        int[] shown = [.. Enumerable.Range(0, series.X.Length).Where(Shown)];
        if (shown.Length == 0)
            return;
        double[] xs = [.. shown.Select(i => Place(x, series.X[i]))];
        double[] ys = [.. shown.Select(i => Place(y, series.Y[i]))];
        var colour = Color.FromHex(series.Colour);
        if (series.Errors is { } errors)
        {
            double[] above = [.. shown.Select((i, k) => Place(y, series.Y[i] + errors[i]) - ys[k])];
            double LowerEnd(int i) =>
                Math.Max(series.Y[i] - errors[i], y.Logarithmic ? series.Y[i] / LongestLogBar : double.MinValue);
            double[] below = [.. shown.Select((i, k) => ys[k] - Place(y, LowerEnd(i)))];
            plot.Add.Plottable(
                new ScottPlot.Plottables.ErrorBar(xs, ys, null, null, above, below) { Color = colour, LineWidth = 1.3f }
            );
        }

        ScottPlot.Plottables.Scatter scatter = plot.Add.Scatter(xs, ys, colour);
        bool line = series.Mark is Mark.Line or Mark.Dashed;
        scatter.LegendText = series.Name;
        scatter.LineWidth = line ? 1.5f : 0;
        scatter.MarkerSize = series.Mark switch
        {
            Mark.Dots => 3,
            Mark.ErrorBars => 8,
            _ => 0,
        };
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
        drawn.TickGenerator = axis switch
        {
            { Step: { } step } => new NumericFixedInterval(step) { LabelFormatter = Label },
            { Logarithmic: true } => LogTicks(drawn.Min, drawn.Max),
            _ => new NumericAutomatic { LabelFormatter = Label, MinimumTickSpacing = 30 },
        };
    }

    private static NumericManual LogTicks(double least, double most)
    {
        var ticks = new NumericManual();
        double decades = most - least;
        for (int power = (int)Math.Max(Math.Floor(least), -MostPower); power <= Math.Min(most, MostPower); power++)
        {
            bool writtenOut = decades < FewDecades || power is 0 or 1;
            for (int digit = 1; digit <= 9; digit++)
            {
                double position = power + Math.Log10(digit);
                bool labelled = digit == 1 || decades < 1 || (decades < FewDecades && digit is 2 or 5);
                if (labelled)
                    ticks.AddMajor(position, writtenOut ? Numbers.Short(digit * Math.Pow(10, power)) : Power(power));
                else
                    ticks.AddMinor(position);
            }
        }

        return ticks;
    }

    /// <summary>Rounding removes a tick's binary noise.</summary>
    private static string Label(double value) => Numbers.Short(Math.Round(value, 12), 6).Replace('-', '−');

    private static string Power(int power) =>
        "10" + string.Concat(Invariant($"{power}").Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));
}
