using PalsPS.Common;
using ScottPlot;
using SkiaSharp;

namespace PalsPS.Reporting.Plots;

/// <summary>
/// A covariance or correlation matrix as coloured cells with their values, blue for negative and red for positive. A
/// colour's level runs from −1 to 1.
/// </summary>
internal sealed class HeatMap(PalsMatrix matrix, bool correlation)
{
    /// <summary>Covariances span many decades, so their colour follows the signed logarithm over this many.</summary>
    private const int Decades = 10;

    // In pixels: cells that hold their numbers, a matrix as wide as its title, and the room around it.
    private const int CorrelationCell = 50;
    private const int CovarianceCell = 68;
    private const int LeastMatrix = 380;
    private const int Left = 150;
    private const int Top = 45;
    private const int Beyond = 130;
    private const int Gap = 8;
    private const int BarWidth = 20;
    private const float Digits = 13;

    /// <summary>From this level on, white text reads better than black.</summary>
    private const double DarkLevel = 0.65;

    private static readonly double[] LabelledLevels = [-1, -0.5, 0, 0.5, 1];

    private readonly Picture _picture = new("png");
    private readonly double _topDecade = Math.Ceiling(
        Math.Log10(matrix.ToArray().SelectMany(row => row).Select(Math.Abs).DefaultIfEmpty(1).Max())
    );

    private int Side => Math.Max(LeastMatrix, matrix.Names.Count * (correlation ? CorrelationCell : CovarianceCell));

    public static void Write(PalsFit fit, bool correlation, Stream stream)
    {
        var map = new HeatMap(correlation ? fit.Correlation : fit.Covariance, correlation);

        // More pixels would only swell the file, whose size is nearly all lettering.
        Sheet sheet = Sheet.Page with
        {
            Width = Left + map.Side + Beyond,
            Height = Top + map.Side + Beyond,
            PixelsPerUnit = 1,
        };
        map._picture.Write(stream, sheet, map.Draw);
    }

    private static void Fill(SKCanvas canvas, SKRect box, double level)
    {
        var full = Color.FromHex(level < 0 ? "#2166ac" : "#b2182b");
        using var paint = new SKPaint { Color = Color.FromHex("#f7f7f7").MixedWith(full, Math.Abs(level)).ToSKColor() };
        canvas.DrawRect(box, paint);
    }

    private void Draw(SKCanvas canvas)
    {
        Lettering lettering = _picture.Lettering;
        string title = correlation ? "Correlation" : "Covariance (signed logarithmic colour scale)";
        lettering.Write(canvas, title, Lettering.Title, new Pixel(Left + Side / 2f, Top / 2f));
        float cell = (float)Side / matrix.Names.Count;
        foreach ((int row, string name) in matrix.Names.Index())
        {
            for (int column = 0; column < matrix.Names.Count; column++)
            {
                var box = SKRect.Create(Left + column * cell, Top + row * cell, cell - 1, cell - 1);
                DrawCell(canvas, box, matrix[row, column]);
            }

            float middle = (row + 0.5f) * cell;
            var beside = new Pixel(Left - Gap, Top + middle);
            var below = new Pixel(Left + middle, Top + Side + Gap);
            lettering.Write(canvas, name, Lettering.TickLabel, beside, Alignment.MiddleRight);
            lettering.Write(canvas, name, Lettering.TickLabel, below, Alignment.MiddleRight, rotation: -45);
        }

        DrawBar(canvas, left: Left + Side + 2 * Gap);
    }

    private void DrawCell(SKCanvas canvas, SKRect box, double value)
    {
        double decadesDown = _topDecade - Math.Log10(Math.Abs(value));
        double level = correlation ? value : Math.Sign(value) * Math.Clamp(1 - decadesDown / Decades, 0, 1);
        Fill(canvas, box, level);

        string text = correlation ? Numbers.Fixed(value, 2) : Invariant($"{value:0.0e0}");
        Color ink = Math.Abs(level) > DarkLevel ? Colors.White : Colors.Black;
        _picture.Lettering.Write(canvas, text.Replace('-', '−'), Digits, new Pixel(box.MidX, box.MidY), ink: ink);
    }

    private void DrawBar(SKCanvas canvas, float left)
    {
        for (int line = 0; line < Side; line++)
            Fill(canvas, SKRect.Create(left, Top + line, BarWidth, 1), level: 1 - 2 * (line + 0.5) / Side);

        foreach (double level in LabelledLevels)
        {
            int power = (int)(_topDecade - Decades * (1 - Math.Abs(level)));
            string text = correlation || level == 0 ? Numbers.Exact(level) : Invariant($"{Math.Sign(level)}e{power}");
            var at = new Pixel(left + BarWidth + Gap, Top + Side * (1 - level) / 2);
            _picture.Lettering.Write(canvas, text.Replace('-', '−'), Digits, at, Alignment.MiddleLeft);
        }
    }
}
