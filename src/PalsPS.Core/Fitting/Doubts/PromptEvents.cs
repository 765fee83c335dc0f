using PalsPS.Fitting.Data;
using PalsPS.Fitting.Results;
using PalsPS.Models;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Doubts;

/// <summary>
/// Scattered gamma rays give coincidences without a lifetime. No fit can tell them from the resolution and the shortest
/// component, and they lower all other intensities. So the counts are fitted again without them, as a rival.
/// </summary>
internal static class PromptEvents
{
    private const string Doubt = "prompt events";

    /// <summary>Spectrometers have from none to about this share of them. The rival stands for the upper end.</summary>
    private const double MostShare = 0.01;

    /// <summary>In ns: a lifetime that no resolution shows.</summary>
    private const double NoLifetime = 1e-3;

    /// <summary>
    /// A reference's curve has a lifetime, and does not give the prompt's shape. A beam's clock gives the start, so
    /// that no gamma ray can both start and stop it.
    /// </summary>
    public static bool MayBeIn(PalsModel model) => model is { Period: null, Curve: null or { Tau: 0 } };

    /// <summary>The pooled counts of a fit, less the most prompt events that they may hold.</summary>
    public static FitData Removed(PalsFit fit, FitData data)
    {
        data = data.Pooled();
        double[] shape = new SignalModel(fit.Model).Responses(fit.State, [NoLifetime], data.Full.Blocks)[0];
        return data.WithCounts(data.Full.Less(Vectors.Times(MostShare * fit.SignalCounts, shape)));
    }

    /// <param name="without">The fit of the counts without them.</param>
    /// <param name="pooled">The fit of all counts on the same bins.</param>
    public static Rival AsRival(PalsFit without, PalsFit pooled, PalsFit chosen) =>
        Counterparts.AsRival(without, pooled, chosen) with
        {
            Model = Doubt,
            Doubt = Doubt,
            Weight = Rival.Undecided,
        };
}
