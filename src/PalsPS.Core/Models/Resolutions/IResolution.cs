using PalsPS.Models.Columns;
using PalsPS.Models.Parameters;
using PalsPS.Models.Simd;

namespace PalsPS.Models.Resolutions;

/// <summary>
/// The spectrometer's response: it gives each decay component's share of each bin, and the derivatives of their sum.
/// After a change of state, call <see cref="Read"/> and <see cref="Prepare"/>, and then <see cref="Fill"/> for each
/// block.
/// </summary>
internal interface IResolution
{
    /// <summary>What <see cref="Read"/> sets.</summary>
    KernelInput[] Inputs { get; }

    /// <summary>
    /// After <see cref="Prepare"/>: before this range there is no signal, and after it only plain exponentials.
    /// </summary>
    (double Start, double End) Reach { get; }

    void Read(DualState state);

    void Prepare(Decays decays, ColumnSet columns);

    /// <summary>With <paramref name="mayFold"/>, the block may come back <see cref="ColumnSet.Folded"/>.</summary>
    void Fill(Block block, bool derivatives, bool mayFold = false);

    static IResolution For(PalsModel model, bool wide)
    {
        IResolution single = model.Curve is { } curve ? new CurveResolution(curve.Cells) : OfGaussians(model, wide);
        return model.Period is { } period ? new PulsedResolution(single, period) : single;
    }

    private static IResolution OfGaussians(PalsModel model, bool wide)
    {
        var gaussians = new Gaussians(model.Layout.Gaussians, model.HasTails);
        return wide ? new GaussianResolution<WideLanes>(gaussians) : new GaussianResolution<UsualLanes>(gaussians);
    }
}
