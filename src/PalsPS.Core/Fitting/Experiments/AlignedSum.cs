using PalsPS.Fitting.Data;
using PalsPS.Models.Parameters;
using PalsPS.Spectra;

namespace PalsPS.Fitting.Experiments;

/// <summary>
/// The sum of a series' spectra, aligned at their edges. It has the counts to show the resolution, and a global search
/// on it gives the start for all of them.
/// </summary>
internal static class AlignedSum
{
    public static FitData Of(FitData strongest, IEnumerable<FitData> members)
    {
        FitWindow window = strongest.Window;
        double[] sum = [.. window.Spectrum.Values];
        foreach (FitWindow other in members.Select(member => member.Window))
        {
            if (ReferenceEquals(other, window) || !CountRules.AreSameWidth(other.Width, window.Width))
                continue;

            // Index + offset is the other's channel of the same time. Where its window has ended, its last level goes
            // on.
            int offset = (int)Math.Round(other.Spectrum.Prompt.Edge - window.Spectrum.Prompt.Edge);
            int tail = Math.Max(1, other.Whole.Count / 10);
            double level = other.Mean(new ChannelRange(other.Whole.Last - tail + 1, other.Whole.Last));
            for (int i = 0; i < sum.Length; i++)
                sum[i] += i + offset < other.Whole.Last ? other.Spectrum.Values[Math.Max(i + offset, 0)] : level;
        }

        // A background that is held for one spectrum is not that of the sum.
        double scale =
            sum[(window.Whole.First - 1)..window.Whole.Last].Sum()
            / window.Spectrum.Values[(window.Whole.First - 1)..window.Whole.Last].Sum();
        PalsModel model = strongest.Config.Model.Map(
            (parameter, _) => parameter.Quantity.Part == Part.Background ? Scaled(parameter, scale) : parameter
        );
        return new FitData(window.Spectrum with { Values = sum }, strongest.Config with { Model = model });
    }

    private static PalsModelParameter Scaled(PalsModelParameter parameter, double scale) =>
        parameter with
        {
            Value = parameter.Value * scale,
            GivenMin = null,
            GivenMax = null,
            Prior = null,
        };
}
