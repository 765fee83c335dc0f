using PalsPS.Models.Columns;
using PalsPS.Models.Curves;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Models.Resolutions;

/// <summary>
/// A measured resolution, which is level within each of its cells. At the time u into a cell of width h and share m,
/// with E = exp(−u/τ), the positrons that have arrived and not yet decayed are D = D₀·E + m·τ(1 − E)/h. The share left
/// is Ψ = D + those still to arrive, and a bin's share is the fall of Ψ between its edges.
/// </summary>
internal sealed class CurveResolution(CurveCells cells) : IResolution
{
    private readonly KernelInput _zero = new(1);
    private readonly KernelInput _noise = new(cells.Modes[0].Length);
    private readonly Exponentials _exponentials = new();
    private readonly List<CurveDecay> _tables = [];

    /// <summary>The cells' shares with the noise that the state gives them.</summary>
    private readonly double[] _shares = new double[cells.Shares.Length];

    // Values at a block's edges: Ψ, its derivatives by τ and by time zero, and those of the signal by each mode.
    private readonly double[] _left = new double[Block.MaxCount + 1];
    private readonly double[] _perTau = new double[Block.MaxCount + 1];
    private readonly double[] _perZero = new double[Block.MaxCount + 1];
    private double[]? _perMode;

    private Decays _decays = null!;
    private ColumnSet _columns = null!;

    public KernelInput[] Inputs => field ??= [_zero, _noise];

    public (double Start, double End) Reach => (Start, Start + cells.Shares.Length * cells.Width);

    private double Start => _zero[0] + cells.Start;

    private int Modes => _noise.Values.Length;

    public void Read(DualState state)
    {
        _zero.Set(0, state[Quantity.TimeZero]);
        for (int k = 0; k < Modes; k++)
            _noise.Set(k, state[Quantity.CurveNoise, k]);
    }

    public void Prepare(Decays decays, ColumnSet columns)
    {
        _decays = decays;
        _columns = columns;
        columns.Claim();
        for (int cell = 0; cell < _shares.Length; cell++)
            _shares[cell] = cells.Shares[cell] + Vectors.Dot(_noise.Values, cells.Modes[cell]);

        _exponentials.Expand(decays);
        while (_tables.Count < _exponentials.Count)
            _tables.Add(new CurveDecay(cells, _shares));
        for (int k = 0; k < _exponentials.Count; k++)
            _tables[k].Prepare(_exponentials[k].Tau);
    }

    public void Fill(Block block, bool derivatives, bool mayFold = false)
    {
        _columns.Clear(block, derivatives);
        bool byModes = derivatives && Array.Exists(_noise.Columns, column => column != KernelInput.NoColumn);
        if (byModes)
            Array.Clear(_perMode ??= new double[(Block.MaxCount + 1) * Modes]);

        for (int k = 0; k < _exponentials.Count; k++)
            AddExponential(k, block, derivatives, byModes);
        for (int mode = 0; byModes && mode < Modes; mode++)
        {
            for (int edge = 0; edge <= block.Count; edge++)
                _left[edge] = _perMode![edge * Modes + mode];
            _columns.Add(_noise.Columns[mode], 1, ToBins(_left, block));
        }
    }

    private static Span<double> ToBins(double[] edges, Block block)
    {
        for (int bin = 0; bin < block.Count; bin++)
            edges[bin] -= edges[bin + 1];
        return edges.AsSpan(0, block.Count);
    }

    private void AddExponential(int k, Block block, bool derivatives, bool byModes)
    {
        ref Exponential e = ref _exponentials[k];
        CurveDecay table = _tables[k];
        double share = _decays.Share[e.Component] * e.Weight;
        for (int edge = 0; edge <= block.Count; edge++)
        {
            CurveDecay.Place place = table.PlaceAt(block.Start + edge * block.Width - Start);
            (_left[edge], _perTau[edge], _perZero[edge]) = table.Left(place);
            if (byModes)
                table.AddModes(place, share, _perMode.AsSpan(edge * Modes, Modes));
        }

        _columns.Add(e.Component, e.Weight, ToBins(_left, block));
        if (!derivatives)
            return;
        Span<double> byTau = ToBins(_perTau, block);
        _columns.Add(_decays.Tau.Columns[e.Component], share * e.PerTau, byTau);
        _columns.Add(_decays.Sigma.Columns[e.Component], share * e.PerSigma, byTau);
        _columns.Add(_zero.Columns[0], share, ToBins(_perZero, block));
    }
}
