using System.Globalization;
using PalsPS.Common;
using PalsPS.Models.Parameters;
using PalsPS.Spectra.Features;

namespace PalsPS.Fitting.Data;

/// <summary>
/// The counts in a stretch before the peak, which lies outside the window and so tests a fitted background. A
/// converter's channel widths wander by a few percent over its range, and a long lifetime falls slowly. Both can pass
/// for a slope within the window, and neither continues before the peak.
/// </summary>
/// <param name="Halves">The counts in the stretch's two halves.</param>
/// <param name="Time">That of its middle.</param>
internal sealed record LevelBefore((double Early, double Late) Halves, int Channels, double Time)
{
    // In rise times before the edge: clear of the peak's pedestal, and no further from it than a decay is long.
    private const double Earliest = 40;
    private const double Latest = 12;

    // Counts agree within three standard deviations, and one prediction is clearly further off than another by two.
    private const double Agreeing = 3;
    private const double Further = 2;

    /// <summary>With fewer counts, the halves could differ by a third unnoticed.</summary>
    private const double LeastForLevel = 400;

    /// <summary>On measured spectra the level before the peak differs from the fitted background by up to 3%.</summary>
    private const double UsualStep = 0.03;

    /// <summary>The channels of the stretch, numbered from 1.</summary>
    public ChannelRange Range { get; private init; }

    /// <summary>What it says of the background behind the peak. Null if it is too sparse, or not level.</summary>
    public PalsPrior? Background =>
        IsLevel
            ? new(Rounded(Counts / Channels), Rounded(double.Hypot(UsualStep * Counts, Math.Sqrt(Counts)) / Channels))
            : null;

    private double Counts => Halves.Early + Halves.Late;

    /// <summary>
    /// Only a stretch that is itself level is surely background, and not the place where the converter's range begins.
    /// </summary>
    private bool IsLevel => Counts >= LeastForLevel && Agree(Halves.Early, Halves.Late);

    public static LevelBefore Of(FitWindow window)
    {
        Pulse prompt = window.Spectrum.Prompt;
        int earliest = (int)Math.Max(prompt.Edge - Earliest * prompt.Rise, PulseSearch.Bookkeeping);
        int to = (int)Math.Max(prompt.Edge - Latest * prompt.Rise, earliest);
        int half = (to - earliest) / 2;
        double Sum(int from) => window.Spectrum.Values[from..(from + half)].Sum();
        return new LevelBefore((Sum(to - 2 * half), Sum(to - half)), 2 * half, window.Time(to - half + 1))
        {
            Range = new ChannelRange(to - 2 * half + 1, to),
        };
    }

    /// <summary>The stretches of several spectra together. It can judge predictions, and not make them.</summary>
    public static LevelBefore Sum(IReadOnlyList<LevelBefore> all) =>
        new((all.Sum(one => one.Halves.Early), all.Sum(one => one.Halves.Late)), Channels: 0, Time: 0);

    /// <summary>
    /// True if the counts can be trusted, and clearly favour what a flat background predicts over what a sloping one
    /// does.
    /// </summary>
    public bool RulesOut(double flat, double sloping)
    {
        bool favourFlat = Math.Abs(sloping - Counts) > Math.Abs(flat - Counts) + Further * Math.Sqrt(Counts + 1);
        return favourFlat && (IsLevel || Agree(Counts, flat));
    }

    /// <summary>
    /// By how many standard deviations a freely fitted background lies above this level in the middle of the window. A
    /// lifetime far beyond the window does that. Zero where the level says nothing, as under a pulsed beam's tail.
    /// </summary>
    public double ExcessOf(PalsModel model, double[] state, FitWindow window)
    {
        if (Background is not { } level || model.Period is not null || model.HasKnownBackground)
            return 0;
        double middle = window.Time((window.Whole.First + window.Whole.Last) / 2);
        double slope = state[model.Layout[Quantity.BackgroundSlope]];
        double fitted = state[model.Layout[Quantity.Background]] + slope * middle;
        return Math.Max(0, (fitted - level.Value) / level.Error);
    }

    public double Predicted(PalsModel fitted)
    {
        double level = fitted[Quantity.Background].Value ?? 0;
        double slope = fitted[Quantity.BackgroundSlope].Value ?? 0;
        return Channels * (level + slope * Time);
    }

    /// <summary>Users read the prior, and four digits are more than it is known to.</summary>
    private static double Rounded(double value) => double.Parse(Numbers.Short(value), CultureInfo.InvariantCulture);

    private static bool Agree(double counts, double other) =>
        Math.Abs(other - counts) < Stretch.ChannelRipple * counts + Agreeing * Math.Sqrt(counts + 1);
}
