using System.Runtime.CompilerServices;
using PalsPS.Models.Columns;
using PalsPS.Models.Parameters;
using PalsPS.Models.Simd;

namespace PalsPS.Models.Resolutions;

/// <summary>
/// A sum of Gaussians. Under the prompt each exponential needs error functions (<see cref="PromptKernel{T}"/>); past
/// it, it is a geometric series (<see cref="DecayKernel{T}"/>). Tails add terms of their own (<see
/// cref="TailKernel{T}"/>).
/// </summary>
internal sealed class GaussianResolution<T> : IResolution
    where T : struct, ILanes<T>
{
    private readonly Gaussians _gaussians;
    private readonly Exponentials _exponentials = new();
    private readonly PromptKernel<T> _prompt;
    private readonly DecayKernel<T> _decay;
    private readonly TailKernel<T>? _tails;
    private Decays _decays = null!;
    private ColumnSet _columns = null!;
    private double _promptStart;
    private double _promptEnd;

    public GaussianResolution(Gaussians gaussians)
    {
        _gaussians = gaussians;
        _prompt = new PromptKernel<T>(_gaussians, _exponentials);
        _decay = new DecayKernel<T>(_gaussians, _exponentials);
        Inputs = [_gaussians.Fwhm, _gaussians.Centre, _gaussians.Weight];
        if (!gaussians.HasTails)
            return;

        _tails = new TailKernel<T>(gaussians, _exponentials);
        Inputs = [.. Inputs, gaussians.LeftTail, gaussians.RightTail];
    }

    public KernelInput[] Inputs { get; }

    public (double Start, double End) Reach
    {
        get
        {
            (double start, double end) = _gaussians.Prompt();
            for (int p = 0; _tails is not null && p < _gaussians.Count; p++)
            {
                start = Math.Min(start, _promptStart - Exponentials.Lifetimes * _gaussians.Left(p));
                end = Math.Max(end, _promptEnd + Exponentials.Lifetimes * _gaussians.Right(p));
            }

            return (start, end);
        }
    }

    public void Read(DualState state) => _gaussians.Read(state);

    public void Prepare(Decays decays, ColumnSet columns)
    {
        _decays = decays;
        _columns = columns;
        columns.Claim();
        _exponentials.Expand(decays);
        if (_tails is not null)
            _exponentials.AvoidRightTails(_gaussians);
        _tails?.Prepare();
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
        bool holdsTails = _tails is not null && _tails.Reaches(block);
        _columns.Folded = mayFold && !holdsPrompt && !holdsTails;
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
        if (holdsTails)
            _tails!.Fill(_decays, _columns, block, derivatives);
    }
}
