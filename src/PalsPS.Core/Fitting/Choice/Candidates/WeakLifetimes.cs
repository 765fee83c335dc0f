using PalsPS.Common;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Search;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice.Candidates;

/// <summary>
/// The lifetimes that a group may share without being told to. Sharing can hide a trend of about one error. That does
/// no harm where a component is faint, or where one spectrum hardly determines its lifetime.
/// </summary>
internal static class WeakLifetimes
{
    /// <summary>With a larger error, a lifetime shows no trend, and its noise spoils the other values.</summary>
    private const double MostRelativeError = 0.2;

    /// <summary>Para-positronium has at most a quarter. A stronger one that is vague is unresolved, not weak.</summary>
    private const double MostIntensity = 0.25;

    /// <summary>Which of some components are weak in a spectrum. Both are given as a bit for each component.</summary>
    /// <param name="spectra">More than one for a sum, whose errors are smaller than those of its spectra.</param>
    public static int Of(JointPart part, int among, int spectra = 1)
    {
        ModelLayout layout = part.Model.Layout;
        double[]? errors = null;
        bool IsWeak(int component)
        {
            int tau = layout[Quantity.Tau, component];
            double intensity = part.State[layout[Quantity.Intensity, component]];
            if (intensity < Physical.MostFromSurfaces || intensity > MostIntensity)
                return intensity < Physical.MostFromSurfaces;
            errors ??= Starts.ErrorsOfSample(part);
            return errors[tau] * Math.Sqrt(spectra) > MostRelativeError * part.State[tau];
        }

        return Components(among).Where(IsWeak).Sum(component => 1 << component);
    }

    /// <summary>Which of some components are weak in most of the parts.</summary>
    public static int InMost(JointPart[] parts, int among)
    {
        IEnumerable<int> votes = parts.SelectMany(part => Components(Of(part, among)));
        return votes
            .CountBy(component => component)
            .Where(vote => 2 * vote.Value > parts.Length)
            .Sum(vote => 1 << vote.Key);
    }

    /// <summary>The components whose bits are set.</summary>
    public static IEnumerable<int> Components(int bits) =>
        Enumerable.Range(0, Limits.Components).Where(component => (bits & (1 << component)) != 0);
}
