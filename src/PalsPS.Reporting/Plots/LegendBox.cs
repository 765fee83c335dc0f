using PalsPS.Reporting.Charts;
using ScottPlot;
using SkiaSharp;

namespace PalsPS.Reporting.Plots;

/// <summary>A legend that covers no data: in a free corner of the first panel, or else above it.</summary>
internal sealed class LegendBox
{
    private const float RowHeight = 19;
    private const float SampleWidth = 26;
    private const float Gap = 6;
    private const float BetweenColumns = 12;

    /// <summary>From the frame, clear of its ticks.</summary>
    private const float Inset = 8;

    private readonly Series[] _series;
    private readonly string[] _names;
    private readonly Lettering _lettering;
    private readonly float _itemWidth;

    /// <summary>The room for the samples of symbols and lines, before the names.</summary>
    private readonly float _indent;

    public LegendBox(Series[] series, Lettering lettering, float widest)
    {
        _series = series;
        _lettering = lettering;
        _indent = series.All(one => one.Mark == Mark.Note) ? 0 : SampleWidth + Gap;
        _names = Array.ConvertAll(series, one => lettering.Fitted(one.Name, Lettering.Legend, widest - _indent));
        _itemWidth = _indent + _names.Select(name => lettering.Width(name, Lettering.Legend)).DefaultIfEmpty().Max();
    }

    /// <summary>
    /// The first corner, from the top right on, that none of the traces comes near. Null if there is none.
    /// </summary>
    public SKRect? Within(SKRect area, Trace[] traces)
    {
        area.Inflate(-Inset, -Inset);
        foreach (int columns in (int[])[1, 2])
        {
            SKSize size = SizeWith(columns);
            if (size.Width > area.Width || size.Height > area.Height)
                continue;
            float right = area.Right - size.Width;
            float low = area.Bottom - size.Height;
            SKPoint[] corners = [new(right, area.Top), new(area.Left, area.Top), new(right, low), new(area.Left, low)];
            foreach (SKRect box in corners.Select(corner => SKRect.Create(corner, size)))
            {
                if (!traces.Any(trace => trace.Touches(box)))
                    return box;
            }
        }

        return null;
    }

    /// <summary>Its size with as many columns as fit this width.</summary>
    public SKSize SizeAcross(float width) => SizeWith(Math.Clamp(ColumnsIn(width), 1, Math.Max(_series.Length, 1)));

    public void Draw(SKCanvas canvas, SKRect box)
    {
        using var paint = Paint.NewDisposablePaint();
        int rows = (int)Math.Round(box.Height / RowHeight);
        foreach ((int i, Series series) in _series.Index())
        {
            float left = box.Left + i / rows * (_itemWidth + BetweenColumns);
            float middle = box.Top + (i % rows + 0.5f) * RowHeight;
            Series large = series.Mark == Mark.Symbols ? series with { Mark = Mark.ErrorBars } : series;
            if (series.IsLine)
                Styles.Line(series).Render(canvas, new PixelLine(left, middle, left + SampleWidth, middle), paint);
            else
                Styles.Marker(large).Render(canvas, new Pixel(left + SampleWidth / 2, middle), paint);
            var start = new Pixel(left + _indent, middle);
            _lettering.Write(canvas, _names[i], Lettering.Legend, start, Alignment.MiddleLeft);
        }
    }

    private int ColumnsIn(float width) => (int)((width + BetweenColumns) / (_itemWidth + BetweenColumns));

    private SKSize SizeWith(int columns)
    {
        int rows = (_series.Length + columns - 1) / columns;
        int filled = (_series.Length + rows - 1) / Math.Max(rows, 1);
        return new SKSize(filled * (_itemWidth + BetweenColumns) - BetweenColumns, rows * RowHeight);
    }
}
