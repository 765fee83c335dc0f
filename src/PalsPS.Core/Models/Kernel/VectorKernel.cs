using System.Runtime.CompilerServices;

namespace PalsPS;

/// <summary>
/// With D = ½ exp(−u/τ + σ²/2τ²) erfc(z), z = (σ/τ − u/σ)/√2, and φ the Gaussian's density, the share left after u is
/// Ψ = D + ½ erfc(u/√2σ), and ∂Ψ/∂u = −D/τ, ∂Ψ/∂σ = σ(D/τ² − φ/τ), ∂Ψ/∂τ = (D(u − σ²/τ) + φσ²)/τ².
/// Past the prompt φ vanishes and each exponential is a geometric series.
/// </summary>
internal sealed class VectorKernel<T>(Shape shape, ColumnPlan plan, int spareColumns)
    : Kernel(shape, plan, spareColumns)
    where T : struct, ILanes<T>
{
    // Beyond 8σ a Gaussian is below 2e-14 of its height; after 36 lifetimes an exponential is below 3e-16.
    private const double PromptSigmas = 8;
    private const double Lifetimes = 36;

    // Exponents are cut off here, so that no product of two columns becomes a slow denormal number.
    private const double LeastExponent = -200;
    private const double HalfRootTwo = 0.7071067811865476;
    private const double InverseRootTwoPi = 0.3989422804014327;

    private readonly Exponentials _exponentials = new();
    private double[] _tailByGaussian = [];
    private double _promptStart;
    private double _tailStart;
    private double _tailWidth;
    private int _end;

    public override void Prepare()
    {
        base.Prepare();
        _exponentials.Expand(Shape);
        int gaussians = Shape.Fwhm.Length;
        if (_tailByGaussian.Length < _exponentials.Count * gaussians)
            _tailByGaussian = new double[_exponentials.Count * gaussians];
        _promptStart = double.PositiveInfinity;
        _tailStart = double.NegativeInfinity;
        _tailWidth = 0;
        for (int p = 0; p < gaussians; p++)
        {
            double reach = PromptSigmas * Shape.Fwhm[p] / Shape.FwhmPerSigma;
            _promptStart = Math.Min(_promptStart, Shape.Centre[p] - reach);
            _tailStart = Math.Max(_tailStart, Shape.Centre[p] + reach);
        }

        for (int k = 0; k < _exponentials.Count; k++)
        {
            ref Exponential e = ref _exponentials[k];
            double rate = 1 / e.Tau;
            for (int p = 0; p < gaussians; p++)
            {
                double sigma = Shape.Fwhm[p] / Shape.FwhmPerSigma;
                double u = _tailStart - Shape.Centre[p];
                double lag = sigma * sigma * rate;

                // While u < σ²/τ the series does not hold yet; but then this exponential is gone with the Gaussian.
                double exponent = (lag / 2 - u) * rate;
                double left = u < lag || exponent < LeastExponent / 2 ? 0 : Math.Exp(exponent);
                _tailByGaussian[k * gaussians + p] = left;
                e.Tail += Shape.Weight[p] * left;
                e.TailPerTau += Shape.Weight[p] * left * (u - lag) * rate * rate;
            }
            for (int p = 0; p < gaussians; p++)
            {
                (double weight, double centre, double fwhm) = GaussianParts(
                    k,
                    p,
                    e.IsSharp && e.Tail > 0 ? Shape.Share[e.Component] / e.Tail : 0
                );
                SetMultiple(Plan.Weight[p], e.Component, weight);
                SetMultiple(Plan.Centre[p], e.Component, centre);
                SetMultiple(Plan.Fwhm[p], e.Component, fwhm);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void Fill(Block block, bool derivatives, bool mayFold = false)
    {
        int columns = derivatives ? Plan.Count : Shape.Tau.Length;
        int end = Lanes.RoundUp(block.Count, T.Count);
        int from = (int)Math.Clamp(Math.Floor((_promptStart - block.Start) / block.Width), 0, end) / T.Count * T.Count;
        int to = Lanes.RoundUp(
            (int)Math.Clamp(Math.Ceiling((_tailStart - block.Start) / block.Width), 0, end),
            T.Count
        );
        Folded = mayFold && from >= to;
        _end = end;
        Array.Fill(Alive, from < to);
        if (!Folded)
        {
            for (int c = 0; c < columns; c++)
                Values(c, end + T.Count).Clear();
        }

        if (from < to)
        {
            for (int p = 0; p < Shape.Fwhm.Length; p++)
            {
                FillGaussian(block, p, from, to);
                for (int k = 0; k < _exponentials.Count; k++)
                    AddPrompt(ref _exponentials[k], p, from, to, derivatives);
            }
            for (int c = 0; c < columns; c++)
                EdgesToBins(ref Column(c), from, to);
        }

        if (to == end)
            return;
        if (block.Width != _tailWidth)
            SetTailWidth(block.Width);
        for (int k = 0; k < _exponentials.Count; k++)
            AddTail(k, block, to, end, derivatives);
    }

    /// <summary>How high exponential k's series stands in the columns of Gaussian p, times a factor.</summary>
    [MethodImpl(Lanes.Inline)]
    private (double Weight, double Centre, double Fwhm) GaussianParts(int k, int p, double factor)
    {
        double rate = 1 / _exponentials[k].Tau;
        double alone = factor * _tailByGaussian[k * Shape.Fwhm.Length + p];
        double perCentre = alone * Shape.Weight[p] * rate;
        return (alone, perCentre, perCentre * rate * Shape.Fwhm[p] / (Shape.FwhmPerSigma * Shape.FwhmPerSigma));
    }

    private void SetMultiple(int column, int component, double multiple)
    {
        if (column >= 0)
            TailMultiples[column * Shape.Tau.Length + component] = multiple;
    }

    /// <summary>A folded block clears a column only once something is to be added to it.</summary>
    [MethodImpl(Lanes.Inline)]
    private ref double Revived(int column)
    {
        if (Folded && !Alive[column])
            Values(column, _end).Clear();
        Alive[column] = true;
        return ref Column(column);
    }

    [MethodImpl(Lanes.Inline)]
    private static void Add(ref double column, nint i, T factor, T value) =>
        T.Store(T.MultiplyAdd(factor, value, T.Load(ref column, i)), ref column, i);

    /// <summary>What all exponentials share at each edge: u/σ, ½ exp(−u²/2σ²) and ½ erfc(u/√2σ).</summary>
    [MethodImpl(Lanes.Hot)]
    private void FillGaussian(Block block, int p, int from, int to)
    {
        ref double scratch = ref Scratch;
        double perSigma = Shape.FwhmPerSigma / Shape.Fwhm[p];
        T start = (block.Start - Shape.Centre[p]) * perSigma;
        T step = block.Width * perSigma;
        for (nint i = from; i <= to; i += T.Count)
        {
            T x = T.MultiplyAdd(T.Indices + (double)i, step, start);
            T bell = Elementary.Exp(T.Max(x * x * -0.5, LeastExponent)) * 0.5;
            T beyond = bell * Erfcx.Of(T.Abs(x) * HalfRootTwo);
            T.Store(x, ref scratch, i);
            T.Store(bell, ref scratch, Stride + i);
            T.Store(T.IfPositive(x, beyond, 1.0 - beyond), ref scratch, 2 * Stride + i);
        }
    }

    /// <summary>
    /// Adds one exponential under one Gaussian to the columns, which hold values at the bins' edges for now.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void AddPrompt(ref Exponential e, int p, int from, int to, bool derivatives)
    {
        int c = e.Component;
        double sigma = Shape.Fwhm[p] / Shape.FwhmPerSigma;
        double rate = 1 / e.Tau;
        double ratio = sigma * rate;
        double weight = Shape.Weight[p];
        double share = Shape.Share[c] * e.Weight;
        double both = share * weight;
        int tau = Plan.Tau[c];
        int spread = Plan.Sigma[c];
        int fwhm = Plan.Fwhm[p];
        int centre = Plan.Centre[p];
        int gaussian = Plan.Weight[p];
        ref double scratch = ref Scratch;
        ref double response = ref Column(c);
        for (nint i = from; i <= to; i += T.Count)
        {
            T x = T.Load(ref scratch, i);
            T bell = T.Load(ref scratch, Stride + i);
            T z = ratio - x;
            T plain = Elementary.Exp(T.Max(T.IfPositive(z, 0.0, (ratio / 2 - x) * ratio), LeastExponent));
            T scaled = bell * Erfcx.Of(T.Abs(z) * HalfRootTwo);
            T d = T.IfPositive(z, scaled, plain - scaled);
            T psi = d + T.Load(ref scratch, 2 * Stride + i);
            Add(ref response, i, weight * e.Weight, psi);
            if (!derivatives)
                continue;

            T density = bell * (2 * InverseRootTwoPi);
            T perTau = (density - d * z) * (both * ratio * rate);
            if (tau >= 0)
                Add(ref Column(tau), i, e.PerTau, perTau);
            if (spread >= 0)
                Add(ref Column(spread), i, e.PerSigma, perTau);
            if (fwhm >= 0)
                Add(ref Column(fwhm), i, both * rate / Shape.FwhmPerSigma, d * ratio - density);
            if (centre >= 0)
                Add(ref Column(centre), i, both * rate, d);
            if (gaussian >= 0)
                Add(ref Column(gaussian), i, share, psi);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void EdgesToBins(ref double column, int from, int to)
    {
        for (nint i = from; i < to; i += T.Count)
            T.Store(T.Load(ref column, i) - T.Load(ref column, i + 1), ref column, i);
        T.Store(0.0, ref column, to);
    }

    private void SetTailWidth(double width)
    {
        _tailWidth = width;
        for (int k = 0; k < _exponentials.Count; k++)
        {
            ref Exponential e = ref _exponentials[k];
            double x = width / e.Tau;
            e.Lost = x < 1e-3 ? x * (1 - x / 2 * (1 - x / 3 * (1 - x / 4))) : 1 - Math.Exp(-x);
            e.Kept = Math.Exp(Math.Max(-x * T.Count, LeastExponent));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddTail(int k, Block block, int from, int end, bool derivatives)
    {
        ref Exponential e = ref _exponentials[k];
        double rate = 1 / e.Tau;
        double start = block.Start + from * block.Width - _tailStart;
        double binsLeft = (Lifetimes * e.Tau - start) / block.Width;
        if (binsLeft <= 0)
            return;
        if (binsLeft < end - from)
            end = from + Lanes.RoundUp((int)binsLeft + 1, T.Count);

        int c = e.Component;
        ref double decay = ref Scratch;
        ref double response = ref Revived(c);
        T time = T.MultiplyAdd(T.Indices, block.Width, start);
        T left = Elementary.Exp(T.Max(time * -rate, LeastExponent));
        T kept = e.Kept;
        T height = e.Weight * e.Tail * e.Lost;
        for (nint i = from; i < end; i += T.Count)
        {
            T.Store(left, ref decay, i);
            Add(ref response, i, height, left);
            left *= kept;
        }
        if (!derivatives)
            return;

        // The derivative by τ is the same series times a straight line in time.
        double share = Shape.Share[c] * e.Weight;
        double slope = share * e.Tail * e.Lost * rate * rate;
        double first =
            share * (e.TailPerTau * e.Lost - e.Tail * (1 - e.Lost) * block.Width * rate * rate) + slope * start;
        AddSeries(Plan.Tau[c], from, end, first * e.PerTau, slope * block.Width * e.PerTau);
        AddSeries(Plan.Sigma[c], from, end, first * e.PerSigma, slope * block.Width * e.PerSigma);
        if (Folded && e.IsSharp)
            return;
        for (int p = 0; p < Shape.Fwhm.Length; p++)
        {
            (double weight, double centre, double fwhm) = GaussianParts(k, p, share * e.Lost);
            AddSeries(Plan.Weight[p], from, end, weight, 0);
            AddSeries(Plan.Centre[p], from, end, centre, 0);
            AddSeries(Plan.Fwhm[p], from, end, fwhm, 0);
        }
    }

    /// <summary>Adds (first + perBin · j) times the current exponential to a column, if the plan has it.</summary>
    [MethodImpl(Lanes.Inline)]
    private void AddSeries(int column, int from, int end, double first, double perBin)
    {
        if (column < 0)
            return;
        ref double decay = ref Scratch;
        ref double target = ref Revived(column);
        T factor = T.MultiplyAdd(T.Indices, perBin, first);
        T step = perBin * T.Count;
        if (perBin == 0)
        {
            for (nint i = from; i < end; i += T.Count)
                Add(ref target, i, factor, T.Load(ref decay, i));
            return;
        }
        for (nint i = from; i < end; i += T.Count, factor += step)
            Add(ref target, i, factor, T.Load(ref decay, i));
    }
}
