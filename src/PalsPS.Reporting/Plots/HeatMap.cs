using ScottPlot;
using ScottPlot.TickGenerators;

namespace PalsPS.Reporting;

/// <summary>
/// A covariance or correlation matrix as coloured cells with their values, blue for negative and red for positive.
/// </summary>
internal static class HeatMap
{
    // Covariances span many decades, so their colour follows the signed logarithm over this many.
    private const int Decades = 10;

    public static void Write(PalsFit fit, bool correlation, Stream stream)
    {
        PalsMatrix matrix = correlation ? fit.Correlation : fit.Covariance;
        int n = Math.Max(matrix.Names.Count, 1);
        int cell = Math.Max(correlation ? 50 : 68, 380 / n);
        double largest = Math.Ceiling(
            Math.Log10(matrix.ToArray().SelectMany(row => row).Select(Math.Abs).DefaultIfEmpty(1).Max())
        );
        double Level(double value) =>
            correlation
                ? value
                : Math.Sign(value) * Math.Clamp(1 + (Math.Log10(Math.Abs(value)) - largest) / Decades, 0, 1);
        int width = n * cell + 270;
        int height = n * cell + 175;
        Picture.Write(stream, "png", width, height, canvas =>
        {
            using Plot plot = Picture.NewPlot();
            var (across, down) = (new NumericManual(), new NumericManual());
            for (int i = 0; i < matrix.Names.Count; i++)
            {
                across.AddMajor(i + 0.5, matrix.Names[i]);
                down.AddMajor(n - i - 0.5, matrix.Names[i]);
                for (int j = 0; j < n; j++)
                {
                    double level = Level(matrix[i, j]);
                    Box(plot, j, j + 1, n - i - 1, n - i, level).LineColor = Colors.White;
                    Label(
                        plot,
                        correlation ? Invariant($"{matrix[i, j]:0.00}") : Invariant($"{matrix[i, j]:0.0e0}"),
                        j + 0.5,
                        n - i - 0.5,
                        Alignment.MiddleCenter,
                        Math.Abs(level) > 0.65 ? Colors.White : Colors.Black
                    );
                }
            }

            double bar = n + 18.0 / cell;
            double barEnd = n + 38.0 / cell;
            for (int k = 0; k < 100; k++)
                Box(plot, bar, barEnd, n * k / 100.0, n * (k + 1) / 100.0, (k + 0.5) / 50 - 1);
            foreach (double level in (double[])[-1, -0.5, 0, 0.5, 1])
            {
                string text =
                    correlation || level == 0
                        ? Numbers.Exact(level)
                        : Invariant($"{Math.Sign(level)}e{(int)(largest - Decades * (1 - Math.Abs(level)))}");
                Label(
                    plot,
                    text,
                    barEnd + 6.0 / cell,
                    n * (level + 1) / 2,
                    level == 1 ? Alignment.UpperLeft
                        : level == -1 ? Alignment.LowerLeft
                        : Alignment.MiddleLeft,
                    Colors.Black
                );
            }

            plot.Axes.Bottom.TickGenerator = across;
            plot.Axes.Left.TickGenerator = down;
            plot.Axes.Bottom.TickLabelStyle.Rotation = -45;
            plot.Axes.Bottom.TickLabelStyle.Alignment = Alignment.MiddleRight;
            plot.Axes.Bottom.TickLabelStyle.OffsetY = 6;
            plot.Axes.Title.Label.Text = correlation ? "Correlation" : "Covariance (signed logarithmic colour scale)";
            plot.Axes.FrameWidth(0);
            plot.Axes.SetLimits(0, n + 110.0 / cell, 0, n);
            plot.Layout.Fixed(new PixelPadding(left: 150, right: 10, bottom: 130, top: 45));
            plot.Render(canvas, width, height);
        });
    }

    private static ScottPlot.Plottables.Rectangle Box(
        Plot plot,
        double left,
        double right,
        double bottom,
        double top,
        double level
    )
    {
        ScottPlot.Plottables.Rectangle box = plot.Add.Rectangle(left, right, bottom, top);
        box.LineColor = box.FillColor = Color
            .FromHex("#f7f7f7")
            .MixedWith(Color.FromHex(level < 0 ? "#2166ac" : "#b2182b"), Math.Abs(level));
        return box;
    }

    private static void Label(Plot plot, string text, double x, double y, Alignment alignment, Color colour)
    {
        ScottPlot.Plottables.Text label = plot.Add.Text(text.Replace('-', '−'), x, y);
        label.LabelAlignment = alignment;
        label.LabelFontSize = 13;
        label.LabelFontColor = colour;
    }
}
