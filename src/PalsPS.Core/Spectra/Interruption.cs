using PalsPS.Spectra.Features;

namespace PalsPS.Spectra;

/// <summary>
/// How far a decay can be followed if a small echo in it is left out. An echo is a weak, delayed copy of the spectrum,
/// so it fades as the spectrum itself does.
/// </summary>
/// <param name="Gap">The channels of the echo. Null if there is none, or if the decay does not go on behind it.</param>
internal sealed record Interruption(ChannelRange? Gap, DecayEnd End)
{
    /// <summary>The echo has faded where all that is left of it adds less than this to χ².</summary>
    private const double Faded = 1;

    /// <param name="wanted">The channel up to which nothing else may disturb the decay.</param>
    public static Interruption Of(PalsSpectrum spectrum, int wanted)
    {
        DecayEnd end = WindowFinder.Limit(spectrum);
        if (end.Step is not { Rises: true } step)
            return new Interruption(Gap: null, end);

        Pulse pulse = spectrum.Prompt;
        using var sums = new RunningSums(spectrum.Features.Counts);
        int radius = (int)pulse.Rise + 1;
        int reach = 2 * (step.Index - end.Index + radius);
        int top = sums.Highest(step.Index, step.Index + reach, radius, step: 1);
        double level = sums.Mean(end.Index - reach, end.Index);
        double strength = (sums.Around(top, radius) - level) / (sums.Around(pulse.Peak, radius) - pulse.Floor);

        // The copy can be foretold only for as long as the spectrum itself was free of it.
        int longest = end.Index - pulse.Peak;
        int age = longest;
        for (double left = 0; age > 0 && left < Faded; age--)
        {
            double copy = strength * (sums.Around(pulse.Peak + age, radius) - pulse.Floor);
            left += copy * copy / Math.Max(sums.Around(top + age, radius), 1);
        }

        int resumes = top + age + radius;
        int liveEnd = spectrum.Features.Live.To;
        if (2 * age > longest || resumes + reach > liveEnd)
            return new Interruption(Gap: null, end);
        DecayEnd later = DecayEnd.Of(sums, pulse, resumes, liveEnd);
        bool goesOn = later.Step is null || later.Index >= wanted;
        return goesOn ? new Interruption(new ChannelRange(end.Index + 1, resumes), later) : new(Gap: null, end);
    }
}
