using System.Buffers;
using System.Runtime.CompilerServices;

namespace PalsPS;

/// <summary>
/// The warnings that follow from a fit's residuals. Channels are pooled until they expect ten counts, since χ² is not
/// χ²-distributed below that; where every channel does, the pooled χ² is Pearson's.
/// </summary>
internal sealed class ResidualChecks : IDisposable
{
    private const double LeastExpected = 10;
    private const double PoorBelow = 1e-3;
    private const double StructureSigmas = 5;

    private readonly FitData _data;
    private readonly double[] _excess;
    private readonly double[] _expected;
    private readonly int[] _firstChannel;
    private readonly int _pools;
    private readonly int _sparse;
    private readonly double _pooled;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ResidualChecks(FitData data, double[] curve)
    {
        BinnedCounts counts = data.Full;

        // Rented, because for a long window these are large objects, which only a full collection frees.
        _data = data;
        _excess = ArrayPool<double>.Shared.Rent(counts.Bins + 1);
        _expected = ArrayPool<double>.Shared.Rent(counts.Bins + 1);
        _firstChannel = ArrayPool<int>.Shared.Rent(counts.Bins + 1);
        _excess[0] = 0;
        _expected[0] = 0;
        double excess = 0;
        double expected = 0;
        double pearson = 0;
        double pooled = 0;
        int pools = 0;
        int sparse = 0;
        _firstChannel[0] = data.Window.Ranges[0].First;
        for (int b = 0; b < counts.Blocks.Length; b++)
        {
            int first = (int)Math.Round(counts.Blocks[b].Start / data.Window.Width + data.Window.ZeroChannel);
            ReadOnlySpan<double> ys = counts.Counts.AsSpan(counts.Offsets[b], counts.Blocks[b].Count);
            ReadOnlySpan<double> fs = curve.AsSpan(counts.Offsets[b], ys.Length);
            for (int i = 0; i < ys.Length; i++)
            {
                double f = fs[i] > Accumulator.LeastModel ? fs[i] : Accumulator.LeastModel;
                double r = ys[i] - f;
                double term = r * r / f;
                pearson += term;
                excess = excess + r;
                expected = expected + f;
                if (f < LeastExpected)
                    sparse++;
                if (expected < LeastExpected)
                    continue;
                pooled += expected == f ? term : excess * excess / expected;
                _excess[pools + 1] = _excess[pools] + excess;
                _expected[pools + 1] = _expected[pools] + expected;
                _firstChannel[pools + 1] = first + i + 1;
                excess = 0;
                expected = 0;
                pools = pools + 1;
            }
        }

        // What is left over expects too little to be judged alone, but a surplus there must still count.
        Pearson = pearson;
        _pooled = pooled + excess * excess / LeastExpected;
        _pools = pools;
        _sparse = sparse;
    }

    public double Pearson { get; }

    public void Dispose()
    {
        ArrayPool<double>.Shared.Return(_excess);
        ArrayPool<double>.Shared.Return(_expected);
        ArrayPool<int>.Shared.Return(_firstChannel);
    }

    public List<PalsWarning> Run(PalsFit fit)
    {
        List<PalsWarning> warnings = [];
        int degrees = Math.Max(1, _pools - fit.Unknowns);
        if (_pooled > degrees + 3 * Math.Sqrt(2.0 * degrees) && PalsFit.UpperTail(_pooled, degrees) < PoorBelow)
        {
            double misfit = 100 * Math.Sqrt((_pooled - degrees) / Math.Max(_expected[_pools], 1));
            warnings.Add(
                new PalsWarning(
                    "PoorFit",
                    Invariant(
                        $"The model does not describe the counts: reduced chi-square {_pooled / degrees:F3}{(_sparse > 0 ? " over pooled channels" : "")}, "
                    )
                        + $"a misfit of {Numbers.Short(misfit, 2)}% rms beyond the noise. "
                        + (
                            misfit < 1
                                ? "With many counts a spectrometer's own non-linearity can do that; the errors are "
                                    + "then too small. Try another Gaussian."
                                : "Try another component or Gaussian, a source term, or a narrower window."
                        )
                )
            );
        }

        (int from, int to, double sigmas) = Strongest();
        if (Math.Abs(sigmas) > StructureSigmas)
            warnings.Add(Structure(fit, from, to, sigmas));
        if (!_data.Full.Poisson && _sparse > 0.1 * _data.Full.Channels)
        {
            warnings.Add(
                new PalsWarning(
                    "LowCounts",
                    $"{_sparse} channels expect under ten counts, where chi2 biases the background and long "
                        + "lifetimes. Use objective = poisson."
                )
            );
        }
        return warnings;
    }

    /// <summary>The run of pools, of any power-of-two length, whose summed residual is most significant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int From, int To, double Sigmas) Strongest()
    {
        (int From, int To, double Sigmas) best = (0, 0, 0);
        for (int width = 1; width <= _pools; width *= 2)
        {
            for (int from = 0, step = Math.Max(1, width / 2); from + width <= _pools; from += step)
            {
                double excess = _excess[from + width] - _excess[from];
                double expected = _expected[from + width] - _expected[from];
                if (excess * excess < StructureSigmas * StructureSigmas * expected)
                    continue;

                // The square root makes Poisson counts close to normal.
                double sigmas = 2 * (Math.Sqrt(Math.Max(0, expected + excess)) - Math.Sqrt(expected));
                if (
                    Math.Abs(sigmas) < Math.Abs(excess) / Math.Sqrt(expected)
                    && Math.Abs(sigmas) > Math.Abs(best.Sigmas)
                )
                {
                    best = (from, from + width, sigmas);
                }
                else if (excess < 0 && -excess / Math.Sqrt(expected) > Math.Abs(best.Sigmas))
                {
                    best = (from, from + width, excess / Math.Sqrt(expected));
                }
            }
        }
        return best;
    }

    private PalsWarning Structure(PalsFit fit, int from, int to, double sigmas)
    {
        var range = new ChannelRange(_firstChannel[from], _firstChannel[to] - 1);
        double start = _data.Window.Time(range.First);
        double end = _data.Window.Time(range.Last + 1);
        double percent = 100 * Math.Abs(_excess[to] - _excess[from]) / (_expected[to] - _expected[from]);
        bool atPrompt =
            (start + end) / 2
            < _data.Window.Time(fit.Spectrum.PeakChannel) + 2 * fit.State[fit.Model.Layout[Quantity.Fwhm]];
        return new PalsWarning(
            "ResidualStructure",
            Invariant(
                $"Channels {range} ({start:0.##} to {end:0.##} ns) lie {Numbers.Short(percent, 2)}% {(sigmas > 0 ? "above" : "below")} the fit, by {Math.Abs(sigmas):F1} standard deviations. "
            )
                + (
                    atPrompt
                        ? "That is at the peak: try another Gaussian, or start the window later."
                        : "That is in the tail: try another component, or exclude the range if it is an artefact."
                )
        );
    }
}
