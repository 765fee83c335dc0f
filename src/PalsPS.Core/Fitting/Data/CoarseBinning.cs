using PalsPS.Spectra.Features;

namespace PalsPS.Fitting.Data;

/// <summary>
/// A few hundred bins that widen along the tail. Sums of Poisson counts are Poisson, and the model is integrated over
/// each bin, so this gives an exact likelihood that loses next to no information. Searches run on it.
/// </summary>
internal sealed class CoarseBinning
{
    /// <summary>Three bins on the rising edge fix its position and width.</summary>
    private const int BinsOnEdge = 3;

    /// <summary>In ns: a third of the shortest lifetimes, however slow the edge seems.</summary>
    private const double WidestFineBin = 0.04;

    /// <summary>The finest bins reach over 8 rise times before the edge, and over 16 after it.</summary>
    private const int FineBinsBefore = 24;
    private const int FineBinsAfter = 48;

    /// <summary>
    /// Bins widen by this factor whenever the time since the edge has: faster decays are gone by then.
    /// </summary>
    private const int Widening = 3;

    /// <summary>Before the prompt there is only a level, which a few bins show.</summary>
    private const int BackgroundBins = 16;

    private readonly double _edge;
    private readonly int _fine;

    public CoarseBinning(FitWindow window)
    {
        Pulse prompt = window.Spectrum.Prompt;
        _edge = prompt.Edge;

        _fine = Math.Max(1, (int)Math.Min(prompt.Rise / BinsOnEdge, WidestFineBin / window.Width));
    }

    public BinSize At(int channel)
    {
        int beforeFineBins = (int)_edge - FineBinsBefore * _fine - channel;
        if (beforeFineBins > 0)
            return new BinSize(Math.Max(_fine, beforeFineBins / BackgroundBins), beforeFineBins);

        long size = _fine;
        long reach = FineBinsAfter * size;
        while (_edge + reach < channel + size)
        {
            size *= Widening;
            reach *= Widening;
        }

        return new BinSize((int)size, (int)Math.Min(_edge + reach - channel, int.MaxValue));
    }
}

/// <summary>The channels in a bin, and over how many channels from here on that size holds.</summary>
internal readonly record struct BinSize(int Channels, int HoldsFor);
