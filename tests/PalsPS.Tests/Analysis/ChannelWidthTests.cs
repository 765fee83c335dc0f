using PalsPS.Analysis;

namespace PalsPS.Tests;

/// <summary>The time scale from prompt peaks at known delays.</summary>
public class ChannelWidthTests
{
    [Fact]
    public void Peaks_in_several_files_or_in_one_give_the_width_with_its_error()
    {
        PalsChannelWidth[] pairs =
        [
            .. Enumerable.Range(0, 60).Select(seed => DelayLine.Fit([Prompt(0, seed), Prompt(4, 100 + seed)], [4])),
        ];
        Coverage.Holds("width", Events.Width, pairs.Select(line => (line.ChannelWidth, line.ChannelWidthError)));

        PalsSpectrum[] runs = [Prompt(6, 1), Prompt(0, 2), Prompt(3, 3)];
        PalsSpectrum sum = runs[0] with
        {
            Values = [.. runs[0].Values.Select((_, i) => runs.Sum(run => run.Values[i]))],
        };
        foreach (
            PalsChannelWidth line in new[]
            {
                DelayLine.Fit(runs, [3]),
                DelayLine.Fit(runs, [16, 10, 13]),
                DelayLine.Fit([sum], [3]),
                DelayLine.Fit([sum], [6, 3, 0]),
            }
        )
        {
            Near(Events.Width, line.ChannelWidth, 2e-5);
            Assert.All(line.Residuals, residual => Near(0, residual, 0.003));
        }

        Assert.Equal([6, 0, 3], DelayLine.Fit(runs, [3]).Delays);
    }

    /// <summary>
    /// Residuals of (−1, 2, −1)·d/3 leave the slope alone, and give it the error d·√(2/3) / (√2 · 120 channels).
    /// </summary>
    [Fact]
    public void A_wrong_cable_shows_in_the_residuals_and_in_the_error()
    {
        PalsChannelWidth line = DelayLine.Fit([Prompt(0, 1), Prompt(3, 2), Prompt(6, 3)], [0, 3.09, 6]);
        Near(0.06, line.Residuals[1], 0.003);
        Near(0.09 / Math.Sqrt(3) / 120, line.ChannelWidthError, 2e-5);
    }

    /// <summary>
    /// Residuals of (1, −1, −1, 1)·d have two degrees of freedom, and the peaks a spread of 5 · 80² channels².
    /// </summary>
    [Fact]
    public void The_scatter_of_more_peaks_is_shared_among_their_degrees_of_freedom()
    {
        PalsSpectrum[] runs = [Prompt(0, 1), Prompt(2, 2), Prompt(4, 3), Prompt(6, 4)];
        PalsChannelWidth line = DelayLine.Fit(runs, [0.1, 1.9, 3.9, 6.1]);
        Near(0.1 * Math.Sqrt(4 / 2.0 / 5) / 80, line.ChannelWidthError, 2e-5);
        Like("0.0250*(*) ns", line.ToString());
    }

    [Theory]
    [InlineData(new[] { 0.0 }, new[] { 4.0 }, "*1 peak(s), at channel 8*needs two*")]
    [InlineData(new[] { 0.0, 2, 4 }, new[] { 0.0, 2 }, "*-Delay has 2 values, and there are 3 peak(s)*")]
    [InlineData(new[] { 0.0, 2, 6 }, new[] { 2.0 }, "*do not suit*a step is missing*")]
    [InlineData(new[] { 0.0, 1, 8 }, new[] { 10.0, 12, 18 }, "*do not suit*at channel 8*, 12*, 40*: one misses*")]
    [InlineData(new[] { 0.0, 2 }, new[] { 0.0 }, "*all delays are the same*")]
    public void Delays_that_do_not_match_the_peaks_are_refused(double[] peaks, double[] delays, string message) =>
        Like(message, Refusal(() => DelayLine.Fit(peaks.Select(delay => Prompt(delay, 1)), delays)));

    [ReferenceFact]
    public void Measured_prompts_give_their_laboratorys_width() =>
        Near(0.00675, DelayLine.Fit(Measured.Read("prompts/delays/*"), [4]).ChannelWidth, 0.00003);

    private static PalsSpectrum Prompt(double delay, int seed) =>
        new Events
        {
            Taus = [0],
            Background = 1,
            Count = 20_000,
            Delay = delay,
        }.Draw(seed);
}
