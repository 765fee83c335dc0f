using MathNet.Numerics.Distributions;
using PalsPS.Spectra;

namespace PalsPS.Tests;

/// <summary>Draws a spectrum one annihilation at a time, with nothing of the module's kernel in it.</summary>
internal sealed record Events
{
    public const double Width = 0.025;
    public const int Channels = 512;
    public const int ZeroChannel = 81;

    public double[] Taus { get; init; } = [0.3, 2];

    public double FirstIntensity { get; init; } = 0.7;

    public double Fwhm { get; init; } = 0.22;

    public double LeftTail { get; init; }

    public double RightTail { get; init; }

    public double Delay { get; init; }
    public double Background { get; init; } = 20;

    public double Slope { get; init; }

    public double? Period { get; init; }

    public int Count { get; init; } = 100_000;

    public PalsSpectrum Draw(int seed)
    {
        var random = new Random(seed);
        double Decay(double mean) => mean == 0 ? 0 : -mean * Math.Log(1 - random.NextDouble());

        double[] counts = new double[Channels];
        for (int left = Poisson.Sample(random, Count); left > 0; left--)
        {
            double tau = random.NextDouble() < FirstIntensity ? Taus[0] : Taus[^1];
            double blur = Normal.Sample(random, 0, Fwhm / (2 * Math.Sqrt(2 * Math.Log(2))));
            double time = Delay + Decay(tau) + blur + Decay(RightTail) - Decay(LeftTail);

            // A pulsed beam times each annihilation against the latest pulse, whichever one brought the positron.
            double sinceStart = time + (ZeroChannel - 1) * Width;
            if (Period is { } period)
                sinceStart -= period * Math.Floor(sinceStart / period);
            if (sinceStart >= 0 && sinceStart < Channels * Width)
                counts[(int)(sinceStart / Width)]++;
        }

        for (int i = 0; i < Channels && Background > 0; i++)
            counts[i] += Poisson.Sample(random, Background + Slope * (i + 1.5 - ZeroChannel) * Width);
        return CountRules.Wrap("events", counts, Width);
    }
}
