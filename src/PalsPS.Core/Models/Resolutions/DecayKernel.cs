using System.Runtime.CompilerServices;
using PalsPS.Models.Columns;
using PalsPS.Models.Simd;

namespace PalsPS.Models.Resolutions;

/// <summary>
/// Exponentials past the prompt, where Ψ = exp(−u/τ + σ²/2τ²). Each is a geometric series over the bins, at one
/// multiplication a bin, and all the Gaussians merge into its height.
/// </summary>
internal sealed class DecayKernel<T>(Gaussians gaussians, Exponentials exponentials)
    where T : struct, ILanes<T>
{
    /// <summary>Below this, 1 − exp(−x) loses digits, and four terms of its series are exact.</summary>
    private const double SmallExponent = 1e-3;

    private Decays _decays = null!;
    private ColumnSet _columns = null!;

    /// <summary>
    /// Ψ of each exponential under each Gaussian at <see cref="_start"/>, and the share that tails leave it.
    /// </summary>
    private (double Left, TailShare Share)[] _left = [];

    private double _start;
    private double _binWidth;

    /// <summary>The series hold from <paramref name="start"/> on.</summary>
    public void Prepare(Decays decays, ColumnSet columns, double start)
    {
        _decays = decays;
        _columns = columns;
        _start = start;
        _binWidth = 0;
        if (_left.Length < exponentials.Count * gaussians.Count)
            _left = new (double, TailShare)[exponentials.Count * gaussians.Count];
        for (int k = 0; k < exponentials.Count; k++)
        {
            SetHeight(k);
            SetMultiples(k);
        }
    }

    /// <summary>Fills the bins from <paramref name="from"/> up to <paramref name="end"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Fill(Block block, int from, int end, bool derivatives)
    {
        if (block.Width != _binWidth)
            SetBinWidth(block.Width);
        for (int k = 0; k < exponentials.Count; k++)
            AddExponential(k, block, from, end, derivatives);
    }

    private void SetHeight(int k)
    {
        ref Exponential e = ref exponentials[k];
        double rate = 1 / e.Tau;
        for (int p = 0; p < gaussians.Count; p++)
        {
            double sigma = gaussians.Sigma(p);
            double u = _start - gaussians.Centre[p];
            double lag = sigma * sigma * rate;
            double exponent = (lag / 2 - u) * rate;

            // While u < σ²/τ the series does not hold yet; but then this exponential is gone with the Gaussian.
            bool gone = u < lag || exponent < Gaussians.LeastExponent / 2;
            double left = gone ? 0 : Math.Exp(exponent);
            TailShare share = gaussians.OwnShare(e.Tau, p);
            _left[k * gaussians.Count + p] = (left, share);
            e.Height += gaussians.Weight[p] * left * share.Value;
            e.HeightPerTau += gaussians.Weight[p] * left * (share.Value * (u - lag) * rate * rate + share.PerTau);
        }
    }

    private void SetMultiples(int k)
    {
        ref Exponential e = ref exponentials[k];
        double perHeight = e.IsSharp && e.Height > 0 ? _decays.Share[e.Component] / e.Height : 0;
        for (int p = 0; p < gaussians.Count; p++)
        {
            (double weight, double centre, double fwhm) = GaussianParts(k, p, perHeight);
            SetMultiple(gaussians.Weight.Columns[p], e.Component, weight);
            SetMultiple(gaussians.Centre.Columns[p], e.Component, centre);
            SetMultiple(gaussians.Fwhm.Columns[p], e.Component, fwhm);
            if (!gaussians.HasTails)
                continue;

            (double left, double right) = TailParts(k, p, perHeight);
            SetMultiple(gaussians.LeftTail.Columns[p], e.Component, left);
            SetMultiple(gaussians.RightTail.Columns[p], e.Component, right);
        }
    }

    private void SetMultiple(int column, int component, double multiple)
    {
        if (column >= 0)
            _columns.TailMultiples[column * _decays.Count + component] = multiple;
    }

    /// <summary>How high exponential k's series stands in the columns of Gaussian p, times a factor.</summary>
    [MethodImpl(Lanes.Inline)]
    private (double Weight, double Centre, double Fwhm) GaussianParts(int k, int p, double factor)
    {
        double rate = 1 / exponentials[k].Tau;
        ref (double Left, TailShare Share) height = ref _left[k * gaussians.Count + p];
        double perWeight = factor * height.Left * height.Share.Value;
        double perCentre = perWeight * gaussians.Weight[p] * rate;
        double perFwhm = perCentre * rate * gaussians.Fwhm[p] / (Gaussians.FwhmPerSigma * Gaussians.FwhmPerSigma);
        return (perWeight, perCentre, perFwhm);
    }

    private (double Left, double Right) TailParts(int k, int p, double factor)
    {
        (double left, TailShare share) = _left[k * gaussians.Count + p];
        double height = factor * gaussians.Weight[p] * left;
        return (height * share.PerLeft, height * share.PerRight);
    }

    private void SetBinWidth(double width)
    {
        _binWidth = width;
        for (int k = 0; k < exponentials.Count; k++)
        {
            ref Exponential e = ref exponentials[k];
            double x = width / e.Tau;
            e.Kept = Math.Exp(-Math.Min(x, Exponentials.Lifetimes));
            e.Lost = x < SmallExponent ? x * (1 - x / 2 * (1 - x / 3 * (1 - x / 4))) : 1 - e.Kept;
            for (int bins = 1; bins < T.Count; bins *= 2)
                e.Kept *= e.Kept;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddExponential(int k, Block block, int from, int blockEnd, bool derivatives)
    {
        ref Exponential e = ref exponentials[k];
        double rate = 1 / e.Tau;
        double start = block.Start + from * block.Width - _start;
        double binsLeft = (Exponentials.Lifetimes * e.Tau - start) / block.Width;
        if (binsLeft <= 0)
            return;
        int end = binsLeft < blockEnd - from ? from + Lanes.RoundUp((int)binsLeft + 1, T.Count) : blockEnd;
        var bins = new Bins(from, end, blockEnd);

        // The series itself stays in the scratch column, for the derivatives.
        int c = e.Component;
        ref double series = ref _columns.Scratch;
        ref double response = ref Revived(c, blockEnd);
        T time = T.MultiplyAdd(T.Indices, block.Width, start);
        T left = Elementary.Exp(T.Max(time * -rate, Gaussians.LeastExponent));
        T kept = e.Kept;
        T height = e.Weight * e.Height * e.Lost;
        for (nint i = from; i < end; i += T.Count)
        {
            T.Store(left, ref series, i);
            Lanes.Add(ref response, i, height, left);
            left *= kept;
        }
        if (!derivatives)
            return;

        // The derivative by τ is the same series times a straight line in time.
        double share = _decays.Share[c] * e.Weight;
        double slope = share * e.Height * e.Lost * rate * rate;
        double lostPerTau = -(1 - e.Lost) * block.Width * rate * rate;
        double first = share * (e.HeightPerTau * e.Lost + e.Height * lostPerTau) + slope * start;
        AddSeries(_decays.Tau.Columns[c], bins, first * e.PerTau, slope * block.Width * e.PerTau);
        AddSeries(_decays.Sigma.Columns[c], bins, first * e.PerSigma, slope * block.Width * e.PerSigma);
        if (_columns.Folded && e.IsSharp)
            return;

        for (int p = 0; p < gaussians.Count; p++)
        {
            (double weight, double centre, double fwhm) = GaussianParts(k, p, share * e.Lost);
            AddSeries(gaussians.Weight.Columns[p], bins, weight, 0);
            AddSeries(gaussians.Centre.Columns[p], bins, centre, 0);
            AddSeries(gaussians.Fwhm.Columns[p], bins, fwhm, 0);
            if (!gaussians.HasTails)
                continue;

            (double byLeft, double byRight) = TailParts(k, p, share * e.Lost);
            AddSeries(gaussians.LeftTail.Columns[p], bins, byLeft, 0);
            AddSeries(gaussians.RightTail.Columns[p], bins, byRight, 0);
        }
    }

    /// <summary>Adds (first + perBin · j) times the current series to a column, if there is that column.</summary>
    [MethodImpl(Lanes.Inline)]
    private void AddSeries(int column, Bins bins, double first, double perBin)
    {
        if (column < 0)
            return;
        ref double series = ref _columns.Scratch;
        ref double target = ref Revived(column, bins.BlockEnd);
        T factor = T.MultiplyAdd(T.Indices, perBin, first);
        if (perBin == 0)
        {
            for (nint i = bins.From; i < bins.End; i += T.Count)
                Lanes.Add(ref target, i, factor, T.Load(ref series, i));
            return;
        }

        T step = perBin * T.Count;
        for (nint i = bins.From; i < bins.End; i += T.Count)
        {
            Lanes.Add(ref target, i, factor, T.Load(ref series, i));
            factor += step;
        }
    }

    /// <summary>A folded block clears a column only once something is to be added to it.</summary>
    [MethodImpl(Lanes.Inline)]
    private ref double Revived(int column, int blockEnd)
    {
        if (_columns.Folded && !_columns.Alive[column])
            _columns.Values(column, blockEnd).Clear();
        _columns.Alive[column] = true;
        return ref _columns[column];
    }

    /// <summary>The bins in which a series is worth adding, and the end of their block.</summary>
    private readonly record struct Bins(int From, int End, int BlockEnd);
}
