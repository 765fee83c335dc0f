using PalsPS.Fitting;
using PalsPS.Reporting.Charts;
using PalsPS.Spectra;
using PalsPS.Spectra.Features;

namespace PalsPS.Tests;

/// <summary>The pictures of counts, and the pools that few counts are drawn in.</summary>
public class SpectrumChartTests
{
    private static readonly PalsSpectrum Smooth = Exact(Config(TwoLifetimes, "simulation.counts = 1e6"));

    [Theory]
    [InlineData(0.01, "Time after the peak (ns)")]
    [InlineData(null, "Channel")]
    public void A_spectrum_is_shown_whole_without_its_dead_ends(double? width, string label)
    {
        double[] counts = [0, 0, 0, .. Smooth.Values, 0, 0];
        PalsSpectrum spectrum = CountRules.Wrap("run", counts, width).Noting("Spike", "Passed over.");
        Chart chart = SpectrumCharts.Of(spectrum);
        double Place(int channel) => (channel - spectrum.PeakChannel) * width ?? channel;

        Series points = chart.Panels.Single().Series.Single();
        Assert.Equal(Smooth.Values, points.Y);
        Assert.Equal(Enumerable.Range(4, 2048).Select(Place), points.X);
        double margin = 0.01 * (Place(2051) - Place(4));
        Near(Place(4) - margin, chart.X.View[0], 1e-9);
        Near(Place(2051) + margin, chart.X.View[1], 1e-9);
        Assert.Equal(("run", label, true, ""), (chart.Title, chart.X.Label, chart.IsWide, points.Name));
        Assert.Equal(new Axis("Counts per channel", Logarithmic: true), chart.Panels[0].Y);
        Assert.Equal(["Spike: Passed over."], chart.Warnings);
    }

    /// <summary>The long component, 1500·exp(−t/2), falls to half the background of 10 at 11.4 ns.</summary>
    [Theory]
    [InlineData(0.01, "Time after the peak (ns)")]
    [InlineData(null, "Channels after the peak")]
    public void An_overlay_runs_from_before_the_peak_to_a_quarter_after_the_decay(double? width, string label)
    {
        PalsSpectrum plain = CountRules.Wrap("a", Smooth.Values, width).Noting("Spike", "Passed over.");
        Chart chart = SpectrumCharts.Overlay([(plain, null)], ["first"], null);
        double unit = width ?? 1;
        Near(-7 * plain.Prompt.Rise * unit, chart.X.View[0], 1e-9);
        Near(1.25 * 1130 * unit, chart.X.View[1], 70 * unit);
        Near(10 / Smooth.Values.Max() / 2, chart.Panels.Single().Y.View[0], 1e-5);
        Assert.Equal(("", label, "first"), (chart.Title, chart.X.Label, chart.Named.Single().Name));
        Assert.Equal(("Counts, relative to the peak", true), (chart.Panels[0].Y.Label, chart.Panels[0].Y.Logarithmic));
        Assert.Equal(["a: Spike: Passed over."], chart.Warnings);
    }

    [Fact]
    public void A_fit_is_shown_as_far_as_the_residuals_that_its_warning_names()
    {
        PalsFit fit = Fitter.Fit(Smooth, Config(TwoLifetimes));
        int channel = fit.LastChannel - 5;
        double time = (channel - fit.ZeroChannel) * Smooth.ChannelWidth!.Value;
        PalsWarning bump = new("ResidualStructure", $"Channels {channel}-{channel + 1} lie 9% above the fit.");

        Assert.True(FitChart.Of(fit).X.View[1] < time);
        Assert.True(FitChart.Of(fit with { Warnings = [bump] }).X.View[1] > time);
    }

    [Fact]
    public void An_overlay_of_fits_has_each_curve_through_its_counts_and_no_residual_where_it_is_excluded()
    {
        PalsConfig config = Config(TwoLifetimes, "window.exclude = 400-600");
        PalsFit fit = Fitter.Fit(Smooth, config) with { Warnings = [new("PoorFit", "Poor.")] };
        Chart chart = SpectrumCharts.Overlay([(Smooth, fit), (Smooth, null)], ["a", "b"], [-0.1, 5]);
        (Series fitted, Series bare, Series curve) = (chart.Named[0], chart.Named[1], chart.Panels[0].Series[2]);
        double OnCurve(double time) => MathNet.Numerics.Interpolate.Linear(curve.X, curve.Y).Interpolate(time);

        foreach (
            (double time, double height) in fitted.X.Zip(fitted.Y).Concat(bare.X.Zip(bare.Y)).Where(p => p.First > 0)
        )
            Near(1, height / OnCurve(time), 0.02);
        Near(1, curve.Y.Max(), 0.005);
        Near(0, curve.X[Array.IndexOf(curve.Y, curve.Y.Max())], 0.01);
        Near(OnCurve(5) / 2, chart.Panels[0].Y.View[0], 0.05 * OnCurve(5) / 2);
        Assert.Equal((1, Mark.Line, 0), (bare.Style, curve.Mark, curve.Style));
        Assert.DoesNotContain(chart.Panels[1].Series[0].X, time => time is > 2 and < 3.8);
        Assert.InRange(fitted.X.Count(time => time is > 3 and < 5), 20, 30);
        Assert.Equal(["test: PoorFit: Poor."], chart.Warnings);

        Chart whole = SpectrumCharts.Overlay([(Smooth, fit)], ["a"], null);
        Near(curve.X[0] - 0.01, whole.X.View[0], 1e-9);
        Near(FitChart.Of(fit).X.View[1] + curve.X[0] - fit.Curve[0].Time, whole.X.View[1], 1e-9);
    }

    /// <summary>
    /// A channel with 8 counts stands alone. Others are pooled to 14, and a rest under 8 joins the last pool.
    /// </summary>
    [Theory]
    [InlineData("8 8 9", 1, -1, "0..1 1..2 2..3")]
    [InlineData("8 7 7 7 7 8", 1, -1, "0..1 1..3 3..5 5..6")]
    [InlineData("3 3 3 3 3 3 3 3", 1, -1, "0..5 5..8")]
    [InlineData("3 3 3 3 3 3 3", 1, -1, "0..7")]
    [InlineData("3 3 3 3 3 3 3", 1, 5, "0..5 5..7")]
    [InlineData("3 3 3 3 3 3 3", 1, 2, "0..2 2..7")]
    [InlineData("2 2", 1, -1, "0..2")]
    [InlineData("9 9 9 9 9", 2, -1, "0..2 2..4 4..5")]
    public void Few_counts_are_pooled(string counts, int leastLength, int boundary, string pools)
    {
        double[] level = [.. counts.Split(' ').Select(count => double.Parse(count, null))];
        Assert.Equal(
            pools,
            string.Join(' ', Pools.Of(level.Length, i => level[i], _ => leastLength, i => i == boundary))
        );
    }

    [Fact]
    public void A_pool_of_a_fit_has_the_means_of_its_channels_and_the_residual_of_their_sum()
    {
        PalsCurvePoint[] curve = [new(1, 0, 20, 10, 0, 1, 2, [3], false), new(2, 1, 40, 26, 0, 3, 6, [9], false)];
        PalsCurvePoint pool = Pools.Of(curve, _ => 2).Single();
        Assert.Equal(
            (0.5, 30, 18, 2, 4, 6),
            (pool.Time, pool.Counts, pool.Fit, pool.Background, pool.Source, pool.Components[0])
        );
        Near((60 - 36) / Math.Sqrt(36), pool.Residual, 1e-12);
    }

    /// <summary>The mean of 0, 1, 2… over 25 channels to either side, as far as there are any.</summary>
    [Theory]
    [InlineData(0, 12.5)]
    [InlineData(50, 50)]
    [InlineData(99, 86.5)]
    public void The_level_is_a_running_mean(int channel, double level) =>
        Assert.Equal(level, Pools.LevelOf([.. Enumerable.Range(0, 100).Select(i => (double)i)])(channel));

    [Fact]
    public void Pools_widen_with_the_time_since_the_peak_up_to_a_limit()
    {
        Pulse prompt = Smooth.Prompt;
        Func<int, int> length = Pools.Widening(prompt, firstIndex: 100, longest: 40);
        int peak = prompt.Peak - 100;
        Assert.Equal([(int)(prompt.Rise / 2), 20, 40], [length(peak), length(peak + 510), length(peak + 1500)]);
    }

    [Fact]
    public void Few_counts_of_a_spectrum_are_drawn_as_the_means_of_their_pools()
    {
        double[] counts = [.. Enumerable.Range(0, 42).Select(i => i % 2 == 0 ? 1.0 : 3.0)];
        Series points = SpectrumCharts.Of(CountRules.Wrap("run", counts, null)).Panels[0].Series[0];
        Assert.All(points.Y, mean => Near(2, mean, 0.25));
        Assert.InRange(points.Y.Length, 5, 6);
    }

    /// <summary>
    /// The counts lie on a parabola of height 10,000, whose top is 0.3 channels after the highest one.
    /// </summary>
    [Fact]
    public void An_overlay_is_aligned_and_normalised_at_the_top_between_the_channels()
    {
        static double Parabola(double sinceTop) => Math.Max(10, 10_000 - 10 * sinceTop * sinceTop);

        double[] counts = [.. Enumerable.Range(0, 200).Select(i => Parabola(i - 40.3))];
        Chart chart = SpectrumCharts.Overlay([(CountRules.Wrap("a", counts, 0.01), null)], ["a"], [-0.4, 0.2]);
        Series points = chart.Named[0];
        Assert.All(points.X.Zip(points.Y), point => Near(Parabola(100 * point.First) / 10_000, point.Second, 1e-9));
        Near(-0.403, SpectrumCharts.Overlay([(CountRules.Wrap("a", counts, 0.01), null)], ["a"], null).X.View[0], 1e-9);
    }

    [Fact]
    public void Residuals_set_their_own_range_as_far_as_they_are_in_view()
    {
        var residuals = new Series("", [0, 1, 2], [1, -10, 50], Mark.Dots, Palette.Counts);
        Axis axis = FitChart.Residuals([residuals], start: 0, endOfView: 1, end: 2).Y;
        Assert.Equal(("Residual (σ)", -11, 11), (axis.Label, axis.View[0], axis.View[1]));
    }

    [Theory]
    [InlineData(null, "Counts")]
    [InlineData(100, "Counts, pooled")]
    public void A_fits_picture_says_when_its_counts_are_pooled(int? points, string name)
    {
        PalsConfig config = Config(TwoLifetimes);
        Chart chart = FitChart.Of(Fitter.Fit(Smooth, config), points);
        Series counts = chart.Named[0];
        Assert.Equal((name, "Time (ns)", true), (counts.Name, chart.X.Label, chart.IsWide));
        Assert.Equal(counts.X.Length, chart.Named[^1].X.Length);
        Assert.Equal(("Counts per channel", true), (chart.Panels[0].Y.Label, chart.Panels[0].Y.Logarithmic));
        Assert.Equal([0, 1, 2, 0, 0], chart.Named.Select(series => series.Style));
        Assert.Equal([false, true, true, true, true], chart.Named.Select(series => series.IsLine));
        Assert.Contains(chart.Remarks, remark => remark.StartsWith("Window: ", StringComparison.Ordinal));

        // The view holds 1,750 channels, so 100 points are 18 channels apart once the peak is past.
        double[] late = Array.FindAll(counts.X, time => time is > 10 and < 12);
        Near(points is null ? 0.01 : 0.18, late[1] - late[0], 1e-9);
    }

    [Fact]
    public void A_pool_without_expected_counts_has_no_residual()
    {
        PalsCurvePoint empty = new(1, 0, 0, 0, 0, 0, 0, [0], false);
        Assert.Equal(0, Pools.Of([empty, empty], _ => 2).Single().Residual);
    }
}
