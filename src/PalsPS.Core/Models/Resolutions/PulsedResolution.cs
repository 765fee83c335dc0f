using PalsPS.Models.Columns;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Models.Resolutions;

/// <summary>
/// A pulsed beam: Σ_k S(t + kP) over the response S to a single pulse. The pulses near a block are added one by one. Of
/// all earlier ones only plain exponentials are left, whose sum is the first of them times F = 1 / (1 − exp(−P/τ)).
/// </summary>
internal sealed class PulsedResolution(IResolution single, double period) : IResolution
{
    /// <summary>Only a search that has strayed to a resolution far wider than the period comes near this.</summary>
    private const int MostNearPulses = 64;

    private readonly Exponentials _exponentials = new();
    private readonly Dictionary<(int, int), (Decays Plain, ColumnSet Columns)> _workspaces = [];
    private Decays _decays = null!;
    private ColumnSet _columns = null!;

    // The components as sharp exponentials, and their columns for one pulse: their responses, their derivatives by the
    // lifetime, and then the resolution's.
    private Decays _plain = null!;
    private ColumnSet _pulse = null!;

    /// <summary>The single pulse's inputs again, but with the result's columns.</summary>
    public KernelInput[] Inputs { get; } = Array.ConvertAll(single.Inputs, input => input.WithOwnColumns());

    public (double Start, double End) Reach => (double.NegativeInfinity, double.PositiveInfinity);

    public void Read(DualState state) => single.Read(state);

    public void Prepare(Decays decays, ColumnSet columns)
    {
        _decays = decays;
        _columns = columns;
        columns.Claim();
        _exponentials.Expand(decays);
        (_plain, _pulse) = Workspace(_exponentials.Count, columns.Count);
        for (int k = 0; k < _exponentials.Count; k++)
            _plain.Tau.Set(k, _exponentials[k].Tau);

        for (int i = 0; i < Inputs.Length; i++)
        {
            for (int member = 0; member < Inputs[i].Columns.Length; member++)
            {
                int column = Inputs[i].Columns[member];
                single.Inputs[i].Columns[member] = column == KernelInput.NoColumn ? column : 2 * _plain.Count + column;
            }
        }
    }

    public void Fill(Block block, bool derivatives, bool mayFold = false)
    {
        _columns.Clear(block, derivatives);

        SetShares(earlier: false);
        (double start, double end) = single.Reach;
        int firstNear = (int)Math.Floor((start - block.End) / period) + 1;
        int firstEarlier = (int)Math.Ceiling((end - block.Start) / period);
        firstNear = Math.Max(firstNear, firstEarlier - MostNearPulses - (int)((block.End - block.Start) / period));
        for (int pulse = firstNear; pulse < firstEarlier; pulse++)
            AddPulse(block with { Start = block.Start + pulse * period }, derivatives, earlier: false);

        SetShares(earlier: true);
        AddPulse(block with { Start = block.Start + firstEarlier * period }, derivatives, earlier: true);
    }

    private (Decays, ColumnSet) Workspace(int exponentials, int resultColumns)
    {
        if (_workspaces.TryGetValue((exponentials, resultColumns), out (Decays, ColumnSet) known))
            return known;

        var plain = new Decays(exponentials);
        for (int k = 0; k < exponentials; k++)
            plain.Tau.Columns[k] = exponentials + k;
        var columns = new ColumnSet(exponentials, 2 * exponentials + resultColumns, spare: 0, Layer.Pulse);
        return _workspaces[(exponentials, resultColumns)] = (plain, columns);
    }

    /// <summary>F and ∂F/∂τ = F (F − 1) P/τ².</summary>
    private (double Sum, double PerTau) Pulses(double tau, bool earlier)
    {
        if (!earlier)
            return (1, 0);
        double sum = 1 / (1 - Math.Exp(-period / tau));
        return (sum, sum * (sum - 1) * period / (tau * tau));
    }

    private void SetShares(bool earlier)
    {
        for (int k = 0; k < _exponentials.Count; k++)
        {
            ref Exponential e = ref _exponentials[k];
            _plain.Share.Set(k, _decays.Share[e.Component] * e.Weight * Pulses(e.Tau, earlier).Sum);
        }

        single.Prepare(_plain, _pulse);
    }

    private void AddPulse(Block moved, bool derivatives, bool earlier)
    {
        single.Fill(moved, derivatives);
        for (int k = 0; k < _exponentials.Count; k++)
        {
            ref Exponential e = ref _exponentials[k];
            (double sum, double sumPerTau) = Pulses(e.Tau, earlier);
            Span<double> response = _pulse.Values(k, moved.Count);
            _columns.Add(e.Component, e.Weight * sum, response);
            if (!derivatives)
                continue;

            Span<double> byTau = _pulse.Values(_plain.Tau.Columns[k], moved.Count);
            Vectors.AddTo(byTau, _decays.Share[e.Component] * e.Weight * sumPerTau, response);
            _columns.Add(_decays.Tau.Columns[e.Component], e.PerTau, byTau);
            _columns.Add(_decays.Sigma.Columns[e.Component], e.PerSigma, byTau);
        }

        if (!derivatives)
            return;
        foreach (KernelInput input in Inputs)
        {
            foreach (int column in input.Columns)
            {
                if (column != KernelInput.NoColumn)
                    _columns.Add(column, 1, _pulse.Values(2 * _plain.Count + column, moved.Count));
            }
        }
    }
}
