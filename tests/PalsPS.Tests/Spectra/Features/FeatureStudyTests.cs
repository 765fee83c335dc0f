using MathNet.Numerics.Distributions;
using PalsPS.Analysis;
using PalsPS.Spectra;
using PalsPS.Spectra.Features;

namespace PalsPS.Tests;

/// <summary>Peaks and combs are found in spectra that were thinned, spoilt or drawn at random.</summary>
public class FeatureStudyTests(Xunit.Abstractions.ITestOutputHelper output)
{
    [ReferenceFact]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void The_edge_of_a_measured_spectrum_survives_thinning_rebinning_shifts_spikes_and_dead_ends()
    {
        string[] others =
        [
            "positronium/*",
            "series/semiconductors/*",
            "series/kapton/*",
            "prompts/co60*",
            "prompts/delays/*",
            "prompts/measured-resolution/*",
            "awkward/delays/*",
            "awkward/s*",
            "awkward/two-pulses.txt",
            "palsfit/*.dat",
            "columns/*",
        ];
        PalsSpectrum[] spectra = [.. Measured.All, .. others.SelectMany(pattern => Measured.Read(pattern))];
        var random = new Random(1);
        int repeats = Coverage.IsFull ? 40 : 3;
        List<string> misses = [];
        foreach (PalsSpectrum spectrum in spectra.SelectMany(one => Enumerable.Repeat(one, repeats)))
        {
            (double move, string how) = MoveOfEdge(spectrum, random);
            if (!(move < 1))
                misses.Add($"{spectrum.Name}, {how}: {move:F1} FWHMs");
        }

        output.WriteLine($"{misses.Count} of {repeats * spectra.Length} moved:\n{string.Join('\n', misses.Take(60))}");
        Assert.InRange(misses.Count, 0, 0.01 * repeats * spectra.Length);
    }

    /// <summary>The FWHM is 140 channels, of which the rise time is about half.</summary>
    [Fact]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void An_edge_of_750_counts_gives_the_resolution_within_the_limits_of_a_choice()
    {
        PalsConfig truth = Config(
            "[spectrum]\nchannel_width = 0.003\n[sample]\ntau = 0.34\n[resolution]\nfwhm = 0.42",
            "background.level = 0.002",
            "simulation.channels = 16384",
            "simulation.counts = 750"
        );
        double rise = Exact(truth with { SimulationCounts = 1e8 }).Prompt.Rise;
        PalsSpectrum[] spectra = Repeats(truth, Coverage.IsFull ? 2000 : 100);
        int off = spectra.Count(spectrum => spectrum.Prompt.Rise / rise is < 0.4 or > 2);
        output.WriteLine($"{off} of {spectra.Length} rise times are off");
        Assert.InRange(off, 0, 0.01 * spectra.Length);
        Assert.All(spectra, spectrum => Assert.Empty(spectrum.Warnings));
    }

    [Fact]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void Uneven_combs_with_shoulders_give_their_width()
    {
        var random = new Random(2);
        for (int repeat = 0; repeat < (Coverage.IsFull ? 1000 : 40); repeat++)
        {
            int peaks = random.Next(3, 31);
            double sigma = 1.5 * Math.Pow(20, random.NextDouble());
            double spacing = sigma * (14 + 30 * random.NextDouble());
            double least = 300 * Math.Pow(300, random.NextDouble());
            double[] means = new double[(int)((peaks + 2) * spacing)];
            Array.Fill(means, least / sigma * 0.003 * random.NextDouble());
            for (int p = 0; p < peaks; p++)
            {
                double counts = least * Math.Pow(15, random.NextDouble());
                double centre = (p + 1.5) * spacing;
                AddGaussian(means, counts, centre, sigma);
                AddGaussian(
                    means,
                    0.4 * random.NextDouble() * counts,
                    centre + sigma * (7 * random.NextDouble() - 3.5),
                    sigma
                );
            }

            // A shoulder moves its peak's centroid by up to σ.
            PalsSpectrum comb = CountRules.Wrap($"comb{repeat}", Drawn(means, random), null);
            PalsChannelWidth line = DelayLine.Fit([comb], [1]);
            Assert.Equal((repeat, peaks), (repeat, line.Delays.Count));
            Near(spacing, 1 / line.ChannelWidth, 2 * sigma / (peaks - 1));
        }
    }

    [Fact]
    public void Flat_noise_has_no_peak_however_many_counts_it_has()
    {
        var random = new Random(3);
        foreach (double level in new[] { 0.001, 0.03, 1, 4.5, 100, 1e6 })
        {
            for (int repeat = 0; repeat < 10; repeat++)
                Assert.Empty(new SpectrumFeatures(Drawn([.. Enumerable.Repeat(level, 16384)], random)).Pulses);
        }
    }

    [Fact]
    public void A_short_lifetime_under_a_left_tail_is_a_lifetime_spectrum()
    {
        PalsConfig truth = Config(
            TwoLifetimes,
            "sample.tau = 0.105",
            "sample.intensity =",
            "resolution.fwhm = 0.3",
            "resolution.left_tail = 0.1"
        );
        Assert.All(Repeats(truth, 50), spectrum => Assert.Empty(spectrum.Warnings));
    }

    private static void AddGaussian(double[] means, double counts, double centre, double sigma)
    {
        for (int i = 0; i < means.Length; i++)
            means[i] += counts * Normal.PDF(centre, sigma, i);
    }

    private static double[] Drawn(double[] means, Random random) =>
        Array.ConvertAll(means, mean => mean > 0 ? (double)Poisson.Sample(random, mean) : 0);

    /// <summary>In FWHMs of the resolution, which are 1.8 rise times.</summary>
    private static (double Move, string How) MoveOfEdge(PalsSpectrum spectrum, Random random)
    {
        Pulse before = spectrum.Prompt;
        double fwhm = 1.8 * before.Rise;

        // The counts to keep are those of the spectrum's own pulse, which a converter's noise can outnumber.
        double total = spectrum.Features.Counts.Sum();
        double kept = Math.Min(total, 700 * Math.Pow(100, Math.Max(0, 1.25 * random.NextDouble() - 0.25)));
        double Thinned(double count) =>
            count * kept / total < 30 && kept < total / 10
                ? count > 0
                    ? Poisson.Sample(random, count * kept / total)
                    : 0
                : Binomial.Sample(random, kept / total, (int)count);

        int rebin = random.Next(1, Math.Max(2, (int)(before.Rise / 2)));
        int shift = random.Next(-(int)Math.Max(0, before.Edge - 5 * fwhm) / 2, 200);
        IEnumerable<double> moved =
        [
            .. new double[Math.Max(shift, 0)],
            .. spectrum.Values.Skip(-shift).Select(Thinned),
        ];
        double[] counts = [.. moved.Chunk(rebin).Select(channels => channels.Sum())];
        double edge = (before.Edge + shift + 0.5) / rebin - 0.5;
        int clear = (int)(3 * fwhm / rebin);

        int spikes = random.Next(3);
        double height = counts.Max();
        for (int s = 0; s < spikes; s++)
            counts[random.Next(counts.Length)] += Math.Round((height + 10) * Math.Pow(100, random.NextDouble()));
        if (random.Next(2) == 0)
        {
            Array.Clear(counts, 0, random.Next(Math.Max(0, (int)edge - clear)));
            counts.AsSpan(random.Next(Math.Min((int)edge + 10 * clear, counts.Length), counts.Length)).Clear();
        }

        Pulse after = new SpectrumFeatures(counts).Main;
        double move = after.Found ? Math.Abs(after.Edge - edge) * rebin / fwhm : double.PositiveInfinity;
        return (move, $"{kept:F0} counts, rebinned by {rebin}, {spikes} spikes, edge {after.Edge:F0} for {edge:F0}");
    }
}
