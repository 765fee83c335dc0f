using System.Runtime.CompilerServices;
using PalsPS.Models.Columns;
using PalsPS.Models.Simd;

namespace PalsPS.Models.Resolutions;

/// <summary>
/// Adds the terms M̄(l) and M(r) of <see cref="TailShare"/>. Each is one exponential under one bare Gaussian, which a
/// resolution of its own gives; M̄ is that in a mirror. It then goes to every component in that one's share.
/// </summary>
internal sealed class TailKernel<T>
    where T : struct, ILanes<T>
{
    private readonly Gaussians _gaussians;
    private readonly Exponentials _exponentials;
    private readonly Term[] _terms;

    public TailKernel(Gaussians gaussians, Exponentials exponentials)
    {
        _gaussians = gaussians;
        _exponentials = exponentials;
        _terms =
        [
            .. Enumerable.Range(0, 2 * gaussians.Count).Select(i => new Term(gaussian: i / 2, isLeft: i % 2 == 0)),
        ];
    }

    public void Prepare()
    {
        foreach (Term term in _terms)
            term.Prepare(_gaussians);
    }

    public bool Reaches(Block block)
    {
        foreach (Term term in _terms)
        {
            if (term.Reaches(block))
                return true;
        }

        return false;
    }

    public void Fill(Decays decays, ColumnSet columns, Block block, bool derivatives)
    {
        foreach (Term term in _terms)
        {
            if (!term.Reaches(block))
                continue;
            Block reached = term.Reached(block);
            term.Fill(reached, derivatives);
            Distribute(term, decays, columns, reached.Count, derivatives);
        }
    }

    /// <summary>Adds a multiple of a term's column to one of the signal's, if there is that one.</summary>
    [MethodImpl(Lanes.Inline)]
    private static void Add(ColumnSet columns, int column, double factor, Span<double> values)
    {
        if (column == KernelInput.NoColumn)
            return;

        // The last vector runs into the room that every column has after its bins.
        ref double source = ref values[0];
        ref double target = ref columns[column];
        T multiple = factor;
        for (nint i = 0; i < values.Length; i += T.Count)
            Lanes.Add(ref target, i, multiple, T.Load(ref source, i));
        columns.Alive[column] = true;
    }

    [MethodImpl(Lanes.Hot)]
    private void Distribute(Term term, Decays decays, ColumnSet columns, int bins, bool derivatives)
    {
        int p = term.Gaussian;
        double weight = _gaussians.Weight[p];
        Span<double> shape = term.Values(Term.Shape, bins);

        // The term's share of the whole signal, and its derivatives by the two tails.
        double total = 0;
        double perLeft = 0;
        double perRight = 0;
        for (int k = 0; k < _exponentials.Count; k++)
        {
            ref Exponential e = ref _exponentials[k];
            TailShare share = term.IsLeft
                ? TailShare.Left(e.Tau, _gaussians.Left(p), _gaussians.Right(p))
                : TailShare.Right(e.Tau, _gaussians.Left(p), _gaussians.Right(p));
            Add(columns, e.Component, weight * e.Weight * share.Value, shape);
            if (!derivatives)
                continue;

            double part = decays.Share[e.Component] * e.Weight;
            Add(columns, decays.Tau.Columns[e.Component], weight * part * share.PerTau * e.PerTau, shape);
            Add(columns, decays.Sigma.Columns[e.Component], weight * part * share.PerTau * e.PerSigma, shape);
            total += part * share.Value;
            perLeft += part * share.PerLeft;
            perRight += part * share.PerRight;
        }

        if (!derivatives)
            return;
        int left = _gaussians.LeftTail.Columns[p];
        int right = _gaussians.RightTail.Columns[p];
        Add(columns, _gaussians.Weight.Columns[p], total, shape);
        Add(columns, left, weight * perLeft, shape);
        Add(columns, right, weight * perRight, shape);
        Add(columns, term.IsLeft ? left : right, weight * total, term.Values(Term.ByTail, bins));
        Add(columns, _gaussians.Fwhm.Columns[p], weight * total, term.Values(Term.ByFwhm, bins));
        Add(columns, _gaussians.Centre.Columns[p], term.Direction * weight * total, term.Values(Term.ByCentre, bins));
    }

    /// <summary>One tail of one Gaussian.</summary>
    private sealed class Term
    {
        public const int Shape = 0;
        public const int ByTail = 1;
        public const int ByFwhm = 2;
        public const int ByCentre = 3;
        private const int ColumnCount = 4;

        private readonly Gaussians _bare = new(1);
        private readonly Decays _decay = new(1);
        private readonly ColumnSet _columns = new(components: 1, ColumnCount, spare: 0, Layer.Tail);
        private readonly GaussianResolution<T> _resolution;
        private (double Start, double End) _reach;

        public Term(int gaussian, bool isLeft)
        {
            Gaussian = gaussian;
            IsLeft = isLeft;
            _resolution = new GaussianResolution<T>(_bare);
            _bare.Weight.Set(0, 1);
            _decay.Share.Set(0, 1);
            _decay.Tau.Columns[0] = ByTail;
            _bare.Fwhm.Columns[0] = ByFwhm;
            _bare.Centre.Columns[0] = ByCentre;
        }

        public int Gaussian { get; }

        public bool IsLeft { get; }

        /// <summary>−1 where time runs backwards.</summary>
        public int Direction => IsLeft ? -1 : 1;

        public void Prepare(Gaussians all)
        {
            double tail = IsLeft ? all.Left(Gaussian) : all.Right(Gaussian);
            _reach = (double.PositiveInfinity, double.NegativeInfinity);
            if (tail == 0)
                return;

            _decay.Tau.Set(0, tail);
            _bare.Fwhm.Set(0, all.Fwhm[Gaussian]);
            _bare.Centre.Set(0, Direction * all.Centre[Gaussian]);
            _resolution.Prepare(_decay, _columns);
            (double start, double end) = _bare.Prompt();

            // At most exp(σ²/2τ² − u/τ) is left at u: the closer limit, unless the tail is far shorter than σ.
            double sigma = _bare.Sigma(0);
            double decayStart = Math.Min(end, _bare.Centre[0] + sigma * sigma / (2 * tail));
            _reach = (start, decayStart + Exponentials.Lifetimes * tail);
        }

        public bool Reaches(Block block)
        {
            Block seen = Seen(block);
            return seen.Start < _reach.End && seen.End > _reach.Start;
        }

        /// <summary>The block without the bins after this term has ended, in whole vectors.</summary>
        public Block Reached(Block block)
        {
            double end = IsLeft ? -_reach.Start : _reach.End;
            int bins = (int)Math.Clamp(Math.Ceiling((end - block.Start) / block.Width), 1, block.Count);
            return block with { Count = Math.Min(Lanes.RoundUp(bins, T.Count), block.Count) };
        }

        public void Fill(Block block, bool derivatives)
        {
            _resolution.Fill(Seen(block), derivatives);
            for (int column = 0; IsLeft && column < (derivatives ? ColumnCount : 1); column++)
                _columns.Values(column, block.Count).Reverse();
        }

        public Span<double> Values(int column, int bins) => _columns.Values(column, bins);

        private Block Seen(Block block) => IsLeft ? block with { Start = -block.End } : block;
    }
}
