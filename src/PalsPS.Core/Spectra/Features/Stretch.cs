namespace PalsPS.Spectra.Features;

/// <summary>
/// The mean count of some neighbouring channels. Every feature of a spectrum is a difference between such stretches
/// that counting noise cannot explain. Twice the root of a Poisson count has a variance of one, whatever its mean.
/// </summary>
internal readonly record struct Stretch(double Mean, double Channels)
{
    /// <summary>
    /// In standard deviations. Thousands of stretches are tested in each spectrum, so chance must not reach this.
    /// </summary>
    public const double Significant = 5.5;

    /// <summary>A converter's channels differ in width by a few percent, which is no feature.</summary>
    public const double ChannelRipple = 0.03;

    /// <summary>A level that is known so well that its own noise does not count.</summary>
    public static Stretch Level(double mean) => new(mean, double.PositiveInfinity);

    /// <summary>The mean that a stretch of some channels needs to stand this many deviations above this one.</summary>
    public double Threshold(double sigmas, double channels)
    {
        // Half a count keeps an empty stretch from being certain.
        double root = Math.Sqrt(Mean + 0.5 / Channels) + sigmas / 2 * Math.Sqrt(1 / Channels + 1 / channels);
        return root * root;
    }

    /// <summary>True if this is higher than another by more than some part of that one, and significantly so.</summary>
    public bool IsAbove(Stretch lower, double part = ChannelRipple)
    {
        // Nearly all stretches fail this weaker test, which needs no root.
        double excess = Mean - lower.Mean;
        bool mayBe = excess * Math.Abs(excess) * Channels > Significant * Significant * lower.Mean;
        return mayBe && excess > part * lower.Mean && Mean > lower.Threshold(Significant, Channels);
    }
}
