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
            term.Fill(block, derivatives);
            Distribute(term, decays, columns, block.Count, derivatives);
        }
    }

    private void Distribute(Term term, Decays decays, ColumnSet columns, int bins, bool derivatives)
    {
        int p = term.Gaussian;
        double weight = _gaussians.Weight[p];
        ReadOnlySpan<double> shape = term.Values(Term.Shape, bins);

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
            columns.Add(e.Component, weight * e.Weight * share.Value, shape);
            if (!derivatives)
                continue;

            double part = decays.Share[e.Component] * e.Weight;
            columns.Add(decays.Tau.Columns[e.Component], weight * part * share.PerTau * e.PerTau, shape);
            columns.Add(decays.Sigma.Columns[e.Component], weight * part * share.PerTau * e.PerSigma, shape);
            total += part * share.Value;
            perLeft += part * share.PerLeft;
            perRight += part * share.PerRight;
        }

        if (!derivatives)
            return;
        int left = _gaussians.LeftTail.Columns[p];
        int right = _gaussians.RightTail.Columns[p];
        columns.Add(_gaussians.Weight.Columns[p], total, shape);
        columns.Add(left, weight * perLeft, shape);
        columns.Add(right, weight * perRight, shape);
        columns.Add(term.IsLeft ? left : right, weight * total, term.Values(Term.ByTail, bins));
        columns.Add(_gaussians.Fwhm.Columns[p], weight * total, term.Values(Term.ByFwhm, bins));
        columns.Add(_gaussians.Centre.Columns[p], term.Direction * weight * total, term.Values(Term.ByCentre, bins));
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
        private readonly ColumnSet _columns = new(components: 1, ColumnCount, spare: 0, ownMemory: true);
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
            _reach = (start, end + Exponentials.Lifetimes * tail);
        }

        public bool Reaches(Block block)
        {
            Block seen = Seen(block);
            return seen.Start < _reach.End && seen.End > _reach.Start;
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
