using PalsPS.Models.Columns;
using PalsPS.Models.Parameters;
using PalsPS.Models.Resolutions;
using PalsPS.Models.Samples;
using PalsPS.Models.Simd;

namespace PalsPS.Models;

/// <summary>
/// The signal S = Σ share · response, put together from the sample, the source term and the resolution. It fills the
/// columns block by block, and says how they combine to the derivative along any direction of the state.
/// One instance serves one thread, and allocates nothing once built.
/// </summary>
internal sealed class SignalModel
{
    private readonly ModelLayout _layout;
    private readonly DualState _state;
    private readonly ISampleModel _sample;
    private readonly SampleComponent[] _components;
    private readonly IResolution _resolution;

    // The free elements that the decays and the resolution read. Most directions move only one of the two.
    private int[] _decayElements = [];
    private int[] _resolutionElements = [];

    /// <summary>There will be columns for the derivatives by the elements marked <paramref name="free"/>.</summary>
    public SignalModel(PalsModel model, bool[]? free = null, int spareColumns = 0, bool? wide = null)
    {
        _layout = model.Layout;
        _state = new DualState(_layout);
        _sample = ISampleModel.For(_layout);
        _components = new SampleComponent[_layout.SampleComponents];
        _resolution = IResolution.For(model, wide ?? Lanes.AreWide);
        Decays = new Decays(_layout.SampleComponents + _layout.Sources);

        Columns = new ColumnSet(Decays.Count, free is null ? Decays.Count : Plan(free), spareColumns);
    }

    /// <summary>The sample's components first, then the source's.</summary>
    public Decays Decays { get; }

    public ColumnSet Columns { get; }

    /// <summary>Call after each change of the state, and before <see cref="Fill"/>.</summary>
    public void Set(double[] state)
    {
        Read(state, direction: null);
        _resolution.Prepare(Decays, Columns);
    }

    public void Fill(Block block, bool derivatives, bool mayFold = false) =>
        _resolution.Fill(block, derivatives, mayFold);

    /// <summary>
    /// Adds factor · ∂S/∂x, as coefficients of the columns, to a row. The state moves along the direction with x.
    /// </summary>
    public void AddSlope(double[] state, double[] direction, double factor, Span<double> row)
    {
        _state.Values = state;
        _state.Direction = direction;
        if (Moves(direction, _decayElements))
        {
            ReadDecays();
            Decays.Share.AddSlopes(factor, row);
            Decays.Tau.AddSlopes(factor, row);
            Decays.Sigma.AddSlopes(factor, row);
        }

        if (Moves(direction, _resolutionElements))
        {
            _resolution.Read(_state);
            foreach (KernelInput input in _resolution.Inputs)
                input.AddSlopes(factor, row);
        }
    }

    /// <summary>The response of each of the model's components in every bin of the blocks, at unit share.</summary>
    public double[][] Responses(double[] state, IReadOnlyList<Block> blocks)
    {
        Read(state, direction: null);
        return Responses(Decays, blocks);
    }

    /// <summary>The responses of sharp components with other lifetimes, and after them those of the source's.</summary>
    public double[][] Responses(double[] state, IReadOnlyList<double> lifetimes, IReadOnlyList<Block> blocks)
    {
        Read(state, direction: null);
        var others = new Decays(lifetimes.Count + _layout.Sources);
        for (int j = 0; j < lifetimes.Count; j++)
            others.Tau.Set(j, lifetimes[j]);
        for (int j = 0; j < _layout.Sources; j++)
            others.Tau.Set(lifetimes.Count + j, Decays.Tau[_layout.SampleComponents + j]);
        return Responses(others, blocks);
    }

    private static bool Moves(double[] direction, int[] elements)
    {
        foreach (int i in elements)
        {
            if (direction[i] != 0)
                return true;
        }

        return false;
    }

    private double[][] Responses(Decays decays, IReadOnlyList<Block> blocks)
    {
        int bins = blocks.Sum(block => block.Count);
        double[][] responses = [.. decays.Tau.Values.Select(_ => new double[bins])];
        var columns = new ColumnSet(decays.Count, decays.Count + Columns.Count, spare: 0);
        _resolution.Prepare(decays, columns);

        int done = 0;
        foreach (Block block in blocks)
        {
            _resolution.Fill(block, derivatives: false);
            for (int c = 0; c < responses.Length; c++)
                columns.Values(c, block.Count).CopyTo(responses[c].AsSpan(done));
            done += block.Count;
        }
        return responses;
    }

    private void Read(double[] state, double[]? direction)
    {
        _state.Values = state;
        _state.Direction = direction;
        ReadDecays();
        _resolution.Read(_state);
    }

    private void ReadDecays()
    {
        _sample.Evaluate(_state, _components);
        Dual sampleFraction = _state[Quantity.SampleFraction];
        for (int c = 0; c < _components.Length; c++)
        {
            Decays.Tau.Set(c, _components[c].Tau);
            Decays.Sigma.Set(c, _components[c].Sigma);
            Decays.Share.Set(c, _components[c].Intensity * sampleFraction);
        }

        Dual sourceFraction = _state[Quantity.SourceFraction];
        for (int j = 0; j < _layout.Sources; j++)
        {
            int c = _components.Length + j;
            Decays.Tau.Set(c, _state[Quantity.SourceTau, j]);
            Decays.Share.Set(c, _state[Quantity.SourceIntensity, j] * sourceFraction);
        }
    }

    /// <summary>Gives a column to each input that depends on a free element, and gives the number of columns.</summary>
    private int Plan(bool[] free)
    {
        // A slope of NaN survives all arithmetic, so it marks exactly what a free element reaches, whatever the values.
        _state.Values = new double[free.Length];
        Array.Fill(_state.Values, 1);
        _state.Direction = Array.ConvertAll(free, isFree => isFree ? double.NaN : 0);
        ReadDecays();
        _decayElements = _state.TakeRead(free);
        _resolution.Read(_state);
        _resolutionElements = _state.TakeRead(free);

        for (int i = 0; i < _layout.Area; i++)
        {
            bool isRead = _decayElements.Contains(i) || _resolutionElements.Contains(i);
            bool isOfSignal =
                _layout.Quantities[i].Part != Part.Background && !FractionLaw.Concerns(_layout.Quantities[i]);
            if (free[i] && !isRead && isOfSignal)
            {
                throw new InvalidOperationException(
                    $"No part of the model reads {_layout.Names[i]}, so it has no derivative."
                );
            }
        }

        int count = Decays.Count;
        foreach (KernelInput input in (KernelInput[])[Decays.Share, Decays.Tau, Decays.Sigma, .. _resolution.Inputs])
            count = input.Plan(count);
        return count;
    }
}
