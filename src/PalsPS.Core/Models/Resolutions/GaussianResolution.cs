using System.Runtime.CompilerServices;
using PalsPS.Models.Columns;
using PalsPS.Models.Parameters;
using PalsPS.Models.Simd;

namespace PalsPS.Models.Resolutions;

/// <summary>
/// A sum of Gaussians. Under the prompt each exponential needs error functions (<see cref="PromptKernel{T}"/>); past
/// it, it is a geometric series (<see cref="DecayKernel{T}"/>). Before it there is nothing.
/// </summary>
internal sealed class GaussianResolution<T> : IResolution
    where T : struct, ILanes<T>
{
    private readonly Gaussians _gaussians;
    private readonly Exponentials _exponentials = new();
    private readonly PromptKernel<T> _prompt;
    private readonly DecayKernel<T> _decay;
    private Decays _decays = null!;
    private ColumnSet _columns = null!;
    private double _promptStart;
    private double _promptEnd;

    public GaussianResolution(int count)
    {
        _gaussians = new Gaussians(count);
        _prompt = new PromptKernel<T>(_gaussians, _exponentials);
        _decay = new DecayKernel<T>(_gaussians, _exponentials);
        Inputs = [_gaussians.Fwhm, _gaussians.Centre, _gaussians.Weight];
    }

    public KernelInput[] Inputs { get; }

    public void Read(DualState state) => _gaussians.Read(state);

    public void Prepare(Decays decays, ColumnSet columns)
    {
        _decays = decays;
        _columns = columns;
        columns.Claim();
        _exponentials.Expand(decays);
        (_promptStart, _promptEnd) = _gaussians.Prompt();
        _decay.Prepare(decays, columns, _promptEnd);
    }

    [MethodImpl(Lanes.Hot)]
    public void Fill(Block block, bool derivatives, bool mayFold = false)
    {
        // The bins of the prompt, from and to, in whole vectors.
        int end = Lanes.RoundUp(block.Count, T.Count);
        double firstBin = Math.Floor((_promptStart - block.Start) / block.Width);
        double lastBin = Math.Ceiling((_promptEnd - block.Start) / block.Width);
        int from = (int)Math.Clamp(firstBin, 0, end) / T.Count * T.Count;
        int to = Lanes.RoundUp((int)Math.Clamp(lastBin, 0, end), T.Count);
        bool holdsPrompt = from < to;

        int filled = derivatives ? _columns.Count : _columns.Components;
        _columns.Folded = mayFold && !holdsPrompt;
        Array.Fill(_columns.Alive, holdsPrompt);
        if (!_columns.Folded)
        {
            for (int c = 0; c < filled; c++)
                _columns.Values(c, end + T.Count).Clear();
        }

        if (holdsPrompt)
            _prompt.Fill(_decays, _columns, block, from, to, derivatives);
        if (to < end)
            _decay.Fill(block, to, end, derivatives);
    }
}
