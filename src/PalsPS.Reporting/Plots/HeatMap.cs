using PalsPS.Common;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace PalsPS.Reporting.Plots;

/// <summary>
/// A covariance or correlation matrix as coloured cells with their values, blue for negative and red for positive. A
/// cell is one unit of the plot, and a colour's level runs from −1 to 1.
/// </summary>
internal sealed class HeatMap
{
    /// <summary>Covariances span many decades, so their colour follows the signed logarithm over this many.</summary>
    private const int Decades = 10;

    /// <summary>
    /// The digits are then 13 pixels high, as on a screen. More would only swell the file, whose size is nearly all
    /// lettering.
    /// </summary>
    private const float PixelsPerUnit = 1;

    // In the sheet's units: cells that hold their numbers, a matrix as wide as its title, and the colour bar beside it.
    private const int CorrelationCell = 50;
    private const int CovarianceCell = 68;
    private const int LeastMatrix = 380;
    private const double BarFrom = 18;
    private const double BarTo = 38;
    private const double BarLabels = 44;
    private const int BarRoom = 110;
    private const int BarSteps = 100;

    /// <summary>From this level on, white text reads better than black.</summary>
    private const double DarkLevel = 0.65;

    private static readonly PixelPadding Margins = new(left: 150, right: 10, bottom: 130, top: 45);
    private static readonly double[] LabelledLevels = [-1, -0.5, 0, 0.5, 1];

    private readonly Picture _picture = new("png");
    private readonly PalsMatrix _matrix;
    private readonly bool _correlation;
    private readonly int _size;
    private readonly int _cell;
    private readonly double _topDecade;

    private HeatMap(PalsFit fit, bool correlation)
    {
        _correlation = correlation;
        _matrix = correlation ? fit.Correlation : fit.Covariance;
        _size = Math.Max(_matrix.Names.Count, 1);
        _cell = Math.Max(correlation ? CorrelationCell : CovarianceCell, LeastMatrix / _size);
        double largest = _matrix.ToArray().SelectMany(row => row).Select(Math.Abs).DefaultIfEmpty(1).Max();
        _topDecade = Math.Ceiling(Math.Log10(largest));
    }

    private int Width => _size * _cell + BarRoom + (int)Margins.Horizontal;

    private int Height => _size * _cell + (int)Margins.Vertical;

    public static void Write(PalsFit fit, bool correlation, Stream stream)
    {
        var map = new HeatMap(fit, correlation);
        Sheet sheet = Sheet.Page with { Width = map.Width, Height = map.Height, PixelsPerUnit = PixelsPerUnit };
        map._picture.Write(stream, sheet, map.Draw);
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
        var full = Color.FromHex(level < 0 ? "#2166ac" : "#b2182b");
        ScottPlot.Plottables.Rectangle box = plot.Add.Rectangle(left, right, bottom, top);
        box.FillColor = Color.FromHex("#f7f7f7").MixedWith(full, Math.Abs(level));
        box.LineColor = box.FillColor;
        return box;
    }

    private void Label(Plot plot, string text, double x, double y, Alignment alignment, Color colour)
    {
        ScottPlot.Plottables.Text label = plot.Add.Text(text.Replace('-', '−'), x, y);
        label.LabelAlignment = alignment;
        label.LabelFontSize = 13;
        label.LabelStyle.Font = _picture.Lettering.For(text);
        label.LabelFontColor = colour;
    }

    private void Draw(SkiaSharp.SKCanvas canvas)
    {
        using Plot plot = _picture.NewPlot();
        for (int row = 0; row < _matrix.Names.Count; row++)
        {
            for (int column = 0; column < _matrix.Names.Count; column++)
                DrawCell(plot, row, column);
        }

        DrawBar(plot);
        NameAxes(plot);
        string title = _correlation ? "Correlation" : "Covariance (signed logarithmic colour scale)";
        _picture.Lettering.Write(
            canvas,
            title,
            Lettering.Title,
            new Pixel(Margins.Left + _size * _cell / 2f, Margins.Top / 2),
            Alignment.MiddleCenter
        );
        plot.Axes.FrameWidth(0);
        plot.Axes.SetLimits(0, Beside(BarRoom), 0, _size);
        plot.Layout.Fixed(Margins);
        plot.Render(canvas, Width, Height);
    }

    private double Beside(double pixels) => _size + pixels / _cell;

    private double Level(double value)
    {
        if (_correlation)
            return value;
        double decadesDown = _topDecade - Math.Log10(Math.Abs(value));
        return Math.Sign(value) * Math.Clamp(1 - decadesDown / Decades, 0, 1);
    }

    private void DrawCell(Plot plot, int row, int column)
    {
        double value = _matrix[row, column];
        double level = Level(value);
        int top = _size - row;
        Box(plot, column, column + 1, top - 1, top, level).LineColor = Colors.White;

        string text = _correlation ? Numbers.Fixed(value, 2) : Invariant($"{value:0.0e0}");
        Color ink = Math.Abs(level) > DarkLevel ? Colors.White : Colors.Black;
        Label(plot, text, column + 0.5, top - 0.5, Alignment.MiddleCenter, ink);
    }

    private void DrawBar(Plot plot)
    {
        double step = (double)_size / BarSteps;
        for (int k = 0; k < BarSteps; k++)
            Box(plot, Beside(BarFrom), Beside(BarTo), k * step, (k + 1) * step, level: 2 * (k + 0.5) / BarSteps - 1);

        foreach (double level in LabelledLevels)
        {
            int power = (int)(_topDecade - Decades * (1 - Math.Abs(level)));
            string text = _correlation || level == 0 ? Numbers.Exact(level) : Invariant($"{Math.Sign(level)}e{power}");
            Alignment alignment = level switch
            {
                1 => Alignment.UpperLeft,
                -1 => Alignment.LowerLeft,
                _ => Alignment.MiddleLeft,
            };
            Label(plot, text, Beside(BarLabels), _size * (level + 1) / 2, alignment, Colors.Black);
        }
    }

    private void NameAxes(Plot plot)
    {
        var across = new NumericManual();
        var down = new NumericManual();
        for (int i = 0; i < _matrix.Names.Count; i++)
        {
            across.AddMajor(i + 0.5, _matrix.Names[i]);
            down.AddMajor(_size - i - 0.5, _matrix.Names[i]);
        }

        plot.Axes.Bottom.TickGenerator = across;
        plot.Axes.Left.TickGenerator = down;
        plot.Axes.Bottom.TickLabelStyle.Rotation = -45;
        plot.Axes.Bottom.TickLabelStyle.Alignment = Alignment.MiddleRight;
        plot.Axes.Bottom.TickLabelStyle.OffsetY = 6;
    }
}
