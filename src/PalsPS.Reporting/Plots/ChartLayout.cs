using PalsPS.Reporting.Charts;
using SkiaSharp;

namespace PalsPS.Reporting.Plots;

/// <summary>Where a chart's panels and its legend lie. Margins follow from the text that they have to hold.</summary>
internal sealed class ChartLayout
{
    // Distances in the picture's units. The room for a label includes the space around it.
    public const float LabelRoom = 28;
    public const float TickRoom = 9;
    public const float TitleRoom = 40;
    private const float Edge = 14;
    private const float RightEdge = 22;
    private const float Between = 12;
    public const float NumberRoom = 23;
    private const float LeastPanel = 95;

    // Numbers on an axis are at least this far apart, and slanted names this far.
    private const float NumbersApartX = 62;
    private const float NumbersApartY = 34;
    private const float SlantedApart = 24;
    private const float LongestName = 150;

    private readonly Chart _chart;
    private readonly Lettering _lettering;
    private readonly Sheet _paper;
    private readonly Panel?[][] _rows;

    public ChartLayout(Chart chart, Lettering lettering)
    {
        _chart = Views.Resolved(chart);
        _lettering = lettering;
        _paper = chart.IsWide ? Sheet.Page : Sheet.Column;
        _rows = [.. _chart.Panels.Chunk(chart.Columns)];

        float top = chart.Title.Length > 0 ? TitleRoom : Edge;
        float scale = _chart.X.Above is null ? 0 : LabelRoom + NumberRoom;
        Frames = Arrange(top + scale, LeftMargin());
        if (_chart.Named.Length > 0)
        {
            SKRect first = Frames[0].Area;
            Legend = new LegendBox(_chart.Named, lettering, first.Width);
            SKRect? inside = Legend.Within(first, [.. Frames[0].Series.Select(series => Trace.Of(series, Frames[0]))]);
            LegendArea = inside
                ?? SKRect.Create(new SKPoint(first.Left, top - Between / 2), Legend.SizeAcross(first.Width));
            if (inside is null)
                Frames = Arrange(top + LegendArea.Height + scale, first.Left);
        }

        float width = Frames.Max(frame => frame.Area.Right) + RightEdge;
        float height = Frames.Max(frame => frame.Area.Bottom + frame.Below);
        Sheet = _paper with
        {
            Width = (int)Math.Round(Math.Max(width, _paper.Width)),
            Height = (int)Math.Ceiling(height),
        };
    }

    public Frame[] Frames { get; }

    public LegendBox? Legend { get; }

    public SKRect LegendArea { get; }

    public Sheet Sheet { get; }

    private static Tick[] TicksDown(Axis axis, float height) => Ticks.Of(axis, (int)(height / NumbersApartY));

    private float Widest(IEnumerable<Tick> ticks) =>
        ticks.Select(tick => _lettering.Width(tick.Label ?? "", Lettering.TickLabel)).DefaultIfEmpty().Max();

    private float HeightOf(Panel panel, float width) =>
        panel.Height > 0 ? (float)(panel.Height * _paper.Height) : width;

    /// <summary>Room for the numbers beside the first column, and for a slanted first name below it.</summary>
    private float LeftMargin()
    {
        float width = Math.Max(_paper.Width / (float)_chart.Columns, LeastPanel);
        IEnumerable<Panel> labelled = _rows
            .Select(row => row[0])
            .OfType<Panel>()
            .Where(panel => panel.Y.Label.Length > 0);
        float numbers = Widest(labelled.SelectMany(panel => TicksDown(panel.Y, HeightOf(panel, width))));
        float margin = LabelRoom + numbers + TickRoom + Edge / 2;
        (Tick[] names, bool slants) = TicksAcross(_chart.X, _paper.Width - margin - RightEdge);
        return MathF.Ceiling(slants ? Math.Max(margin, Widest(names.Take(1)) * MathF.Sqrt(0.5f)) : margin);
    }

    private Frame[] Arrange(float top, float left)
    {
        // Neighbours that each have numbers below them keep further apart.
        float between = _rows.Length > 1 && _rows[0][0]!.X?.Label.Length is null or 0 ? Between : 2 * Between;
        float width = Math.Max((_paper.Width - left - RightEdge + between) / _chart.Columns - between, LeastPanel);
        List<Frame> frames = [];
        foreach ((int r, Panel?[] row) in _rows.Index())
        {
            int before = frames.Count;
            foreach ((int c, Panel? panel) in row.Index())
            {
                if (panel is null)
                    continue;
                Axis x = panel.X ?? (r == _rows.Length - 1 ? _chart.X : _chart.X with { Label = "" });
                frames.Add(
                    FrameOf(panel, x, SKRect.Create(left + c * (width + between), top, width, HeightOf(panel, width)))
                );
            }

            // The labels of one row stand on one line.
            float below = frames.Skip(before).Max(frame => frame.Below);
            for (int i = before; i < frames.Count; i++)
                frames[i] = frames[i] with { Below = below };
            top = frames[^1].Area.Bottom + below;
        }

        if (_chart.X.Above is not null)
            frames[0] = frames[0] with { TopTicks = Ticks.Above(_chart.X) };
        return [.. frames];
    }

    private Frame FrameOf(Panel panel, Axis x, SKRect area)
    {
        (Tick[] across, bool slants) = TicksAcross(x, area.Width);
        float numbers = slants ? (Widest(across) + Lettering.TickLabel) * MathF.Sqrt(0.5f) : NumberRoom;
        return new Frame(area, x, panel.Y, panel.Series, across, TicksDown(panel.Y, area.Height))
        {
            SlantsLabels = slants,
            Below = x.Label.Length > 0 ? TickRoom + numbers + LabelRoom : Between,
        };
    }

    /// <summary>
    /// The most ticks whose labels stand side by side; or, where too few would be left, slanted ones.
    /// </summary>
    private (Tick[] Ticks, bool Slanted) TicksAcross(Axis axis, float width)
    {
        Tick[] Shortened(Tick[] ticks) =>
            Array.ConvertAll(ticks, tick =>
                tick with
                {
                    Label = tick.Label is null ? null : _lettering.Fitted(tick.Label, Lettering.TickLabel, LongestName),
                }
            );
        bool Fit(Tick[] ticks)
        {
            double[] places = [.. ticks.Where(tick => tick.Label is not null).Select(tick => tick.Place)];
            double closest = places
                .Skip(1)
                .Zip(places, (next, place) => next - place)
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min();
            return closest / (axis.Place(axis.View![1]) - axis.Place(axis.View[0])) * width >= Widest(ticks) + Between;
        }

        int most = axis.Categories?.Count ?? Math.Max((int)(width / NumbersApartX) + 1, 3);
        bool mayBeUpright = axis.Categories is not null || _chart.Panels[0]!.Height > 0;
        for (; mayBeUpright && most >= (axis.Categories?.Count ?? 3); most--)
        {
            Tick[] ticks = Shortened(Ticks.Of(axis, most));
            if (Fit(ticks))
                return (ticks, false);
        }

        float apart = axis.Categories is null ? NumbersApartY : SlantedApart;
        return (Shortened(Ticks.Of(axis, (int)(width / apart))), true);
    }
}
