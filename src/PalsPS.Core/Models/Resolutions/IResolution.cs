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

    /// <summary>The resolution of a model, for vectors of this many doubles.</summary>
    static IResolution For(PalsModel model, int lanes)
    {
        IResolution single = model.Curve is { } curve ? new CurveResolution(curve.Cells) : OfGaussians(model, lanes);
        return model.Period is { } period ? new PulsedResolution(single, period) : single;
    }

    private static IResolution OfGaussians(PalsModel model, int lanes)
    {
        var gaussians = new Gaussians(model.Layout.Gaussians, model.HasTails);
        return lanes switch
        {
            8 => new GaussianResolution<Lanes8>(gaussians),
            4 => new GaussianResolution<Lanes4>(gaussians),
            2 => new GaussianResolution<Lanes2>(gaussians),
            _ => new GaussianResolution<Lanes1>(gaussians),
        };
    }
}
