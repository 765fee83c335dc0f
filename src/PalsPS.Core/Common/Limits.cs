namespace PalsPS.Common;

/// <summary>The documented limits on input. Each is checked before memory is taken for the input.</summary>
internal static class Limits
{
    public const int MinChannels = 16;
    public const int Channels = 4_000_000;
    public const long SpectrumBytes = 256L << 20;
    public const long ConfigBytes = 1L << 20;

    /// <summary>Room for some 100,000 rows. A log takes many times its size in memory.</summary>
    public const long LogBytes = 16L << 20;

    public const int Components = 12;
    public const int Gaussians = 8;

    /// <summary>Whole numbers are exact in a double up to about 9e15.</summary>
    public const double Count = 1e15;

    /// <summary>The most counts in a channel for which Poisson noise can be drawn as a 32-bit number.</summary>
    public const double NoisyCount = 1e9;

    public const double MinChannelWidth = 1e-6;
    public const double MaxChannelWidth = 1e3;
}
