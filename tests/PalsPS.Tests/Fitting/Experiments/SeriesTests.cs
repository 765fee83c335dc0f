using MathNet.Numerics.Statistics;
using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Joint;
using PalsPS.Optimizers;
using PalsPS.Spectra;

namespace PalsPS.Tests;

/// <summary>A folder as one experiment.</summary>
public class SeriesTests(Xunit.Abstractions.ITestOutputHelper output)
{
    internal const string Spectrometer = """
[spectrum]
channel_width = 0.01
[sample]
tau = 0.16, 0.38
intensity = 0.6, 0.4
[resolution]
fwhm = 0.2
left_tail = 0.05
right_tail = 0.05
[background]
level = 10
[simulation]
channels = 2048
""";

    private const int Length = 10;

    /// <summary>In ns, of the mean lifetime from the first spectrum to the last.</summary>
    private const double Trend = 0.003;

    /// <summary>A usual run finds a coverage to 5%, and the full study to 1.5%.</summary>
    private static readonly int SeriesRepeats = Coverage.IsFull ? 1000 : 80;

    [Fact]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void Errors_of_the_values_and_of_their_trend_cover_the_truth_and_a_steady_width_is_shared()
    {
        PalsFit[][] all = Workers.Map(SeriesRepeats, -1, seed => Fit(Simulated(seed)), default);
        double Place(int b) => b / (Length - 1.0);

        // The values of one series share an error, so only one of each is independent.
        output.WriteLine(
            Coverage.Holds(
                "MeanLifetime",
                0,
                all.Select(
                    (fits, i) =>
                        (
                            fits[i % Length].MeanLifetime - 0.248 - Trend * Place(i % Length),
                            fits[i % Length].MeanLifetimeError
                        )
                )
            )
        );

        // That shared error cancels in a trend, as the covariance between the spectra knows.
        output.WriteLine(Coverage.Holds("trend", Trend, all.Select(fits => SlopeWithCovariance(fits, Place))));

        // A line through the values as they are reported counts it all the same, and errs on the safe side.
        (double Value, double Error)[] lines = Array.ConvertAll(all, fits => Slope(fits, Place));
        double covered = lines.Count(line => Math.Abs(line.Value - Trend) <= line.Error) / (double)lines.Length;
        output.WriteLine($"trend from the reported errors: coverage {covered:F3}");
        Near(0.68, covered, Coverage.IsFull ? 0.06 : 0.16, "coverage of the trend");

        int drifting = all.Count(fits => Codes(fits[0]).Contains("InstrumentDrift"));
        output.WriteLine($"{drifting} of {all.Length} steady series were called drifting");
        Assert.InRange(drifting, 0, 0.05 * all.Length);
    }

    [Fact]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void A_width_that_drifts_by_five_percent_is_reported_and_freed()
    {
        PalsFit[][] all = Workers.Map(
            Coverage.IsFull ? 1000 : 10,
            -1,
            seed => Fit(Simulated(seed, drift: 0.05)),
            default
        );
        int drifting = all.Count(fits => Codes(fits[0]).Contains("InstrumentDrift"));
        output.WriteLine($"{drifting} of {all.Length} drifting series were reported");
        Assert.InRange(drifting, 0.9 * all.Length, all.Length);
        Near(0.01, all.Average(fits => fits[^1].Find("Fwhm1").Value - fits[0].Find("Fwhm1").Value), 0.001);
        Assert.Equal(["LeftTail1", "RightTail1"], all[0][0].Joint.Shared);
    }

    [ReferenceFact]
    public void The_number_of_threads_changes_no_digit_of_a_measured_series_with_odd_spectra()
    {
        PalsSpectrum[] spectra = Measured.Series("semiconductors");
        (double, double)[] Means(int threads) =>
            Array.ConvertAll(Fit(spectra, threads: threads), fit => (fit.MeanLifetime, fit.MeanLifetimeTotalError));

        Assert.Equal(Means(1), Means(5));
    }

    [Fact]
    public void The_order_of_the_input_and_the_number_of_threads_change_nothing()
    {
        PalsSpectrum[] spectra = Simulated(1)[..4];
        PalsFit[] forwards = Fit(spectra);
        PalsFit[] backwards = Fit([.. Enumerable.Reverse(spectra)], threads: 2);
        Assert.Equal(spectra.Select(spectrum => spectrum.Name), forwards.Select(fit => fit.Name));
        Assert.All(forwards.Zip(Enumerable.Reverse(backwards)), pair => SameResult(pair.First, pair.Second, errors: 0));
        Assert.Equal(["Fwhm1", "LeftTail1", "RightTail1"], forwards[0].Joint.Shared);
        Assert.All(forwards, fit => Assert.Empty(fit.Warnings));
        Like(
            "Chose 2 components, 1 Gaussian with tied tails from * candidates, for a series of 4 spectra that "
                + "share Fwhm1, *",
            forwards[0].Notes[^1]
        );
    }

    [Theory]
    [InlineData("resolution.fwhm = 0.3", "*is 0.* ns wide, and the others' 0.*", 0.248)]
    [InlineData("resolution.left_tail = 0.09", "*resolution does not suit odd*", 0.248)]
    [InlineData("resolution.left_tail = 0.09|simulation.counts = 2e8", "*resolution does not suit odd*", 0.248)]
    [InlineData("sample.tau = 0.16, 0.38, 2|sample.intensity = 0.5, 0.3, 0.2", "*odd need* 3 components*", 0.594)]
    public void An_odd_spectrum_stays_with_a_remark_and_does_not_pull_the_others(string odd, string remark, double mean)
    {
        PalsSpectrum[] spectra = Simulated(2)[..5];
        PalsSpectrum stranger = Exact(Config(Spectrometer, LayerTests.Split(odd))) with { Name = "odd" };
        PalsFit[] fits = Fit([stranger, .. spectra]);
        Like(remark, fits[0].Warnings[^1].Message);
        Assert.Equal((6, false), (fits[0].Joint.Spectra, SeverityTests.IsMarked(fits[0])));
        Near(mean, fits[0].MeanLifetime, fits[0].MeanLifetimeError);
        foreach ((PalsFit without, PalsFit with) in Fit(spectra).Zip(fits[1..]))
            Near(without.MeanLifetime, with.MeanLifetime, 0.5 * without.MeanLifetimeError);
    }

    [Fact]
    public void A_component_that_half_the_series_has_gives_each_its_mean_lifetime()
    {
        PalsSpectrum[] spectra =
        [
            .. Enumerable
                .Range(0, 6)
                .Select(b =>
                    Simulate(
                        Config(Spectrometer, b < 3 ? "sample.intensity = 1, 0" : "sample.intensity = 0.6, 0.4"),
                        seed: b
                    )
                ),
        ];
        PalsFit[] fits = Fit(spectra);
        Assert.All(fits[..3], fit => Near(0.16, fit.MeanLifetime, 4 * fit.MeanLifetimeError));
        Assert.All(fits[3..], fit => Near(0.248, fit.MeanLifetime, 4 * fit.MeanLifetimeError));
    }

    [Fact]
    public void Spectra_may_differ_in_channel_width_and_length()
    {
        string[] scales =
        [
            "spectrum.channel_width = 0.025",
            "simulation.channels = 700",
            "spectrum.channel_width = 0.005|simulation.channels = 8000",
        ];
        PalsFit[] fits = Fit([
            .. scales.Select((scale, b) => Simulate(Config(Spectrometer, LayerTests.Split(scale)), seed: b)),
        ]);
        Assert.All(fits, fit => Assert.Equal(3, fit.Joint.Spectra));
        Assert.All(fits, fit => Near(0.248, fit.MeanLifetime, 4 * fit.MeanLifetimeError));
    }

    [Theory]
    [InlineData(
        "sample.tau = 0.16, auto|sample.tau.fit = no, yes|ties.Intensity1 = 1.5 * Intensity2",
        "Fwhm1 LeftTail1 RightTail1"
    )]
    [InlineData(
        "sample.components = 2|resolution.gaussians = 2|fit.objective = chi2|window.first = 180|window.last = 900",
        "Fwhm1 Fwhm2 Weight1 Weight2 Shift*"
    )]
    [InlineData(
        "sample.components = 2|resolution.fwhm = 0.2|resolution.left_tail = 0.05|resolution.right_tail = "
            + "0.05|resolution.fwhm.fit = no|background.range = 10-100",
        "LeftTail1 RightTail1"
    )]
    [InlineData(
        "sample.model = trapping|background.level = 10|background.level.fit = no",
        "Fwhm1 LeftTail1 RightTail1"
    )]
    [InlineData(
        "sample.components = 1|source.tau = 0.38|source.fraction = 0.3|source.fraction.fit = yes",
        "SourceFraction SampleFraction Fwhm1 LeftTail1 RightTail1"
    )]
    public void What_the_user_gives_is_honoured(string settings, string shared)
    {
        PalsConfig config = Config("", LayerTests.Split(settings));
        PalsFit[] fits = Fit([.. Repeats(Config(Spectrometer), 3)], config);
        Like(shared, string.Join(' ', fits[0].Joint.Shared));
        foreach (PalsFit fit in fits)
        {
            Assert.Equal(config.Model.Components, fit.Model.Components);
            Assert.Equal((config.Objective, config.LastChannel ?? fit.LastChannel), (fit.Objective, fit.LastChannel));
            Assert.Subset(fit.Model.Ties.ToHashSet(), config.Model.Ties.ToHashSet());
            Assert.All(config.Model.Parameters.Where(given => given is { Free: false, Value: not null }), given =>
                Assert.Equal((given.Value.Value, 0.0), (fit.Find(given.Name).Value, fit.Find(given.Name).Error))
            );
            Near(config.Model.Layout.Sources > 0 ? 0.16 : 0.248, fit.MeanLifetime, 0.003);
        }
    }

    [Fact]
    public void All_candidates_are_listed_for_each_spectrum_and_a_series_can_be_stopped()
    {
        (PalsSpectrum, PalsConfig)[] inputs = [.. Simulated(1)[..2].Select(spectrum => (spectrum, Config("")))];
        PalsFit[][] rankings =
        [
            .. new ExperimentFitter(new JointWork(1, default), 2, all: true).Fit(inputs).Select(one => one.Fits),
        ];
        Assert.Equal(rankings[0].Select(fit => fit.Model.ToString()), rankings[1].Select(fit => fit.Model.ToString()));
        Assert.Equal(Enumerable.Range(1, rankings[0].Length), rankings[0].Select(fit => fit.Selection.Rank));
        Assert.Contains(rankings[0], fit => fit.Model.Components == 1);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            new ExperimentFitter(new JointWork(1, new CancellationToken(true)), 2).Fit(inputs)
        );
    }

    [ReferenceFact]
    public void Repeats_of_one_sample_scatter_as_their_errors_say()
    {
        PalsFit[] fits = Fit(Measured.Series("repeats"), threads: 2);
        double mean =
            fits.Sum(fit => fit.MeanLifetime / Math.Pow(fit.MeanLifetimeError, 2))
            / fits.Sum(fit => Math.Pow(fit.MeanLifetimeError, -2));
        double birge = Math.Sqrt(
            fits.Sum(fit => Math.Pow((fit.MeanLifetime - mean) / fit.MeanLifetimeError, 2)) / (fits.Length - 1)
        );
        output.WriteLine($"{Summary(fits)}, Birge ratio {birge:F2}");
        Assert.InRange(Means(fits).StandardDeviation(), 0, 0.0015);
        Assert.InRange(birge, 0, 1.3);
    }

    [ReferenceFact]
    public void A_silicon_reference_keeps_its_known_lifetime()
    {
        PalsFit[] fits = Fit(Measured.Series("silicon"), threads: 2);
        output.WriteLine(Summary(fits));
        Assert.InRange(Means(fits).StandardDeviation(), 0, 0.0015);
        Assert.InRange(Means(fits).Average(), 0.215, 0.225);
    }

    /// <summary>The best fit with two Gaussians and tails has no tails left, so it is the one without.</summary>
    [ReferenceFact]
    public void No_form_for_silicon_ranks_above_the_chosen_one()
    {
        PalsFit[] ranking = new ExperimentFitter(new JointWork(2, default), 5, all: true)
            .Fit([.. Measured.Series("silicon").Select(spectrum => (spectrum, Config("")))])[0]
            .Fits;
        Assert.All(ranking[1..], fit => Assert.True(fit.Selection.DeltaBic > 0, $"{fit.Model}"));
    }

    [ReferenceFact]
    public void The_lifetime_of_indium_rises_with_its_temperature()
    {
        PalsFit[] fits = Fit(Measured.Series("indium"), threads: 2);
        double[] celsius =
        [
            .. fits.Select(fit =>
                (double)int.Parse(fit.Name.Split('-', ',')[1], System.Globalization.CultureInfo.InvariantCulture)
            ),
        ];
        double rank = Correlation.Spearman(celsius, Means(fits));
        output.WriteLine($"{Summary(fits)}, rank correlation {rank:F2}");
        Assert.InRange(rank, 0.9, 1);
    }

    [ReferenceFact]
    public void A_beam_changes_its_width_and_one_spectrum_has_a_stray_bunch()
    {
        PalsFit[] fits = Fit(Measured.Series("zirconia"), threads: 2);
        output.WriteLine(Summary(fits));
        Assert.All(Means(fits), mean => Assert.InRange(mean, 0.183, 0.192));
        Assert.StartsWith("14_", fits.Single(fit => Codes(fit).Contains("Interrupted")).Name, StringComparison.Ordinal);
        Assert.Contains("InstrumentDrift", Codes(fits[0]));
    }

    internal static PalsFit[] Fit(PalsSpectrum[] spectra, PalsConfig config = null, int threads = 1) =>
        [
            .. new ExperimentFitter(new JointWork(threads, default), 5)
                .Fit([.. spectra.Select(spectrum => (spectrum, config ?? Config("")))])
                .Select(outcome => outcome.Fault is null ? outcome.Fits.Single() : throw outcome.Fault),
        ];

    /// <summary>
    /// Time zero drifts by 4 ps from each spectrum to the next. Nothing but the counts and their width is passed on.
    /// </summary>
    internal static PalsSpectrum[] Simulated(int seed, double drift = 0) =>
        [
            .. Enumerable
                .Range(0, Length)
                .Select(b =>
                {
                    double place = b / (Length - 1.0);
                    string[] changes =
                    [
                        $"sample.tau = 0.16, {Numbers.Exact(0.38 + Trend / 0.4 * place)}",
                        $"resolution.fwhm = {Numbers.Exact(0.2 * (1 + drift * place))}",
                        $"resolution.shift = {Numbers.Exact(0.004 * b)}",
                    ];
                    return CountRules.Wrap(
                        $"run{b}",
                        new Simulator(Config(Spectrometer, changes)).Draw("", seed, b).Values,
                        0.01
                    );
                }),
        ];

    private static double[] Means(PalsFit[] fits) => Array.ConvertAll(fits, fit => fit.MeanLifetime);

    private static string Summary(PalsFit[] fits) =>
        $"{fits[0].Model}: {Means(fits).Min():F4} to {Means(fits).Max():F4}, scatter "
        + $"{Means(fits).StandardDeviation():F5}";

    /// <summary>
    /// A straight line through the mean lifetimes, as a user would draw it from the values and their errors.
    /// </summary>
    private static (double Value, double Error) Slope(PalsFit[] fits, Func<int, double> place)
    {
        double[] weights = Array.ConvertAll(fits, fit => Math.Pow(fit.MeanLifetimeError, -2));
        double middle = weights.Select((weight, b) => weight * place(b)).Sum() / weights.Sum();
        double spread = weights.Select((weight, b) => weight * Math.Pow(place(b) - middle, 2)).Sum();
        return (
            fits.Select((fit, b) => weights[b] * (place(b) - middle) * fit.MeanLifetime).Sum() / spread,
            1 / Math.Sqrt(spread)
        );
    }

    /// <summary>The same line through equally weighted values, with its error from their whole covariance.</summary>
    private static (double Value, double Error) SlopeWithCovariance(PalsFit[] fits, Func<int, double> place)
    {
        double[] offsets = [.. fits.Select((_, b) => place(b) - 0.5)];
        double[] weights = Array.ConvertAll(offsets, offset => offset / Vectors.Dot(offsets, offsets));
        double[][] covariance = Array.ConvertAll(fits, a =>
            Array.ConvertAll(fits, b => a.CovarianceWith(b, "MeanLifetime"))
        );
        return (Vectors.Dot(weights, Means(fits)), Vectors.Error(weights, covariance));
    }
}
