using System.Text;
using PalsPS.Common;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Plots;
using SkiaSharp;

namespace PalsPS.Tests;

public class FigureTests
{
    private static readonly PalsFit[] Fits =
    [
        .. Enumerable
            .Range(0, 12)
            .Select(i => FitOwn(Config(TwoLifetimes, $"sample.tau = 0.3, {Numbers.Exact(1 + i / 2.0)}"), i)),
    ];

    /// <summary>The panels are drawn without the legend, and its place must then be blank.</summary>
    [Theory]
    [InlineData(2, false)]
    [InlineData(12, false)]
    [InlineData(12, true)]
    public void A_legend_covers_nothing(int series, bool wide)
    {
        string[] names = [.. Enumerable.Range(1, series).Select(i => $"Sample {i}")];
        Chart Trend(int seed)
        {
            var random = new Random(seed);
            double slope = 2 * random.NextDouble() - 1;
            double[] x = [.. Enumerable.Range(0, 5 * series).Select(i => i % 5.0)];
            double Value(double place) => slope * place + seed % 3 * random.NextDouble();
            Row[] rows =
            [
                .. x.Select(place => new Row
                {
                    ["T"] = place,
                    ["Tau3"] = Value(place),
                    ["Tau3Error"] = 0.2,
                }),
            ];
            string[] groups = [.. names.SelectMany(name => Enumerable.Repeat(name, 5))];
            return new TrendChart(new TrendPoints(rows, Units.Plain, false), "T", false, groups).Of(
                ["Tau3"],
                logY: false
            );
        }

        Chart overlay = SpectrumCharts.Overlay([.. Fits[^series..].Select(fit => (fit.Spectrum, fit))], names, null);
        foreach (Chart chart in Enumerable.Range(0, 9).Select(Trend).Concat([overlay, FitChart.Of(Fits[series - 1])]))
        {
            var picture = new Picture("png");
            var layout = new ChartLayout(chart with { IsWide = wide }, picture.Lettering);
            using var bitmap = new SKBitmap(layout.Sheet.Width, layout.Sheet.Height);
            using var canvas = new SKCanvas(bitmap);
            canvas.Clear(SKColors.White);
            new ChartPainter(picture, canvas).PaintPanels(layout);

            SKRectI box = SKRectI.Round(layout.LegendArea);
            SKColor[] pixels = bitmap.Pixels;
            Assert.True(box.Height >= 19 && new SKRectI(0, 0, bitmap.Width, bitmap.Height).Contains(box));
            Assert.Contains(pixels, pixel => pixel != SKColors.White);
            Assert.DoesNotContain(pixels.Where((_, i) => box.Contains(i % bitmap.Width, i / bitmap.Width)), pixel =>
                pixel != SKColors.White
            );
        }
    }

    [Fact]
    public void Twelve_series_have_twelve_shapes() =>
        Assert.Equal(
            12,
            Enumerable
                .Range(0, 12)
                .Select(i => Styles.Marker(new Series("", [], [], Mark.ErrorBars, "#000000") { Style = i }).Shape)
                .Distinct()
                .Count()
        );

    [Fact]
    public void An_overlay_has_its_peaks_at_zero_and_one()
    {
        PalsSpectrum Drawn(params string[] changes) => Exact(Config(TwoLifetimes, changes));
        PalsSpectrum[] spectra =
        [
            Drawn(),
            Drawn("resolution.shift = 0.604", "simulation.counts = 1e8", "background.level = 500"),
        ];
        Series[] series = SpectrumCharts
            .Overlay([.. spectra.Select(spectrum => (spectrum, (PalsFit)null))], ["a", "b"], null)
            .Named;
        double Height(Series one, double time) => MathNet.Numerics.Interpolate.Linear(one.X, one.Y).Interpolate(time);
        // Pooling and joining the points by lines cut a little off the top.
        Assert.All(series, one => Near(1, Height(one, 0), 0.03));
        Near(Height(series[0], -0.15), Height(series[1], -0.15), 0.01);
        Near(Height(series[0], 0.3), Height(series[1], 0.3), 0.005);
    }

    [Fact]
    public void Few_counts_are_pooled_without_a_bias()
    {
        PalsFit fit = FitOwn(Config(TwoLifetimes, "simulation.counts = 2e4", "background.level = 0.3"));
        PalsCurvePoint[] pooled = [.. Pools.Of(fit.Curve, _ => 1).Where(point => point.Fit < 3)];
        Assert.DoesNotContain(pooled, point => point.Counts == 0);
        Near(1, pooled.Average(point => point.Counts / point.Fit), 0.1);
        Near(1, pooled.Average(point => point.Residual * point.Residual), 0.4);
        Assert.Equal(Fits[0].Curve, Pools.Of(Fits[0].Curve, _ => 1));
    }

    [Theory]
    [InlineData(0.195, 0.31, false, "0.20 0.25 0.30")]
    [InlineData(-1.2, 1.2, false, "−1 0 1")]
    [InlineData(0, 5e-7, false, "0 2×10⁻⁷ 4×10⁻⁷")]
    [InlineData(0.5, 2000, true, "1 10 10² 10³")]
    public void Numbers_on_an_axis_are_round_and_alike(double from, double to, bool logarithmic, string labels) =>
        Assert.Equal(
            labels,
            string.Join(
                ' ',
                Ticks.Of(new Axis("", logarithmic, [from, to]), 4).Select(tick => tick.Label).OfType<string>()
            )
        );

    [Fact]
    public void A_subset_keeps_the_outlines_of_its_letters_and_no_others()
    {
        SKTypeface whole = new Lettering(embedded: false).For("");
        using var font = new SKFont(whole);
        using var subset = new SKFont(FontSubset.Of(whole, "äτ"));
        string Outline(SKFont from, char letter) => from.GetGlyphPath(from.GetGlyph(letter)).ToSvgPathData();
        Assert.Equal((Outline(font, 'ä'), Outline(font, 'τ')), (Outline(subset, 'ä'), Outline(subset, 'τ')));
        Assert.Equal(0, subset.GetGlyph('x'));
    }

    [ChineseFontTheory]
    [InlineData("样品")]
    [InlineData("サンプル")]
    [InlineData("Образец")]
    public void A_title_gets_a_font_that_has_its_letters(string title)
    {
        foreach (bool embedded in new[] { false, true })
        {
            using var font = new SKFont(new Lettering(embedded).For(title));
            Assert.All(font.GetGlyphs(title), glyph =>
                Assert.True(glyph > 0 && font.GetGlyphPath(glyph).PointCount > 0)
            );
        }

        using var pdf = new MemoryStream();
        ChartPainter.Write(FitChart.Of(Fits[0]) with { Title = title }, pdf, "pdf");
        Assert.InRange(pdf.Length, 1, 300_000);
        Assert.Contains("/FontFile2", Encoding.Latin1.GetString(pdf.ToArray()), StringComparison.Ordinal);
    }

    private sealed class ChineseFontTheoryAttribute : TheoryAttribute
    {
        public ChineseFontTheoryAttribute()
        {
            static bool HasChinese(string family) =>
                new SKFont(SKFontManager.Default.MatchFamily(family)).ContainsGlyphs("样サ");
            Skip = SKFontManager.Default.FontFamilies.Any(HasChinese) ? null : "No Chinese font is installed.";
        }
    }

    /// <summary>
    /// Skia's own decoder checks the sums, and widths that leave a remainder of four pixels are among the cases.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(103)]
    public void A_png_keeps_every_pixel(int width)
    {
        const int Height = 20;
        byte[] pixels = new byte[4 * width * Height];
        new Random(width).NextBytes(pixels);
        for (int alpha = 3; alpha < pixels.Length; alpha += 4)
            pixels[alpha] = byte.MaxValue;
        Array.Copy(pixels, 0, pixels, 4 * width, 4 * width);

        using var file = new MemoryStream();
        PngFile.Write(file, pixels, width, Height, pixelsPerInch: 300);
        using var read = SKBitmap.Decode(file.ToArray(), new SKImageInfo(width, Height, SKColorType.Rgba8888));
        Assert.Equal(pixels, read.Bytes);
    }
}
