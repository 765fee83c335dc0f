using PalsPS.Fitting.Data;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;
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
            int from = Math.Clamp(-offset, 0, sum.Length);
            int to = Math.Clamp(other.Whole.Last - offset, from, sum.Length);
            for (int i = 0; i < from; i++)
                sum[i] += other.Spectrum.Values[0];
            Vectors.AddTo(sum.AsSpan(from), 1, other.Spectrum.Values.AsSpan(Math.Max(offset, 0), to - from));
            for (int i = to; i < sum.Length; i++)
                sum[i] += level;
        }

        // A background that is held for one spectrum is not that of the sum.
        double scale =
            new ArraySegment<double>(sum, window.Whole.First - 1, window.Whole.Count).Average()
            / window.Mean(window.Whole);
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
