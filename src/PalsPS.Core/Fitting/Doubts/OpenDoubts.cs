using PalsPS.Fitting.Data;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Results;
using PalsPS.Models.Constraints;

namespace PalsPS.Fitting.Doubts;

/// <summary>The last step of every fit, chosen or given: it gets the rivals that need no choice of model.</summary>
internal static class OpenDoubts
{
    public static PalsFit AddedTo(PalsFit fit, FitData data, CancellationToken cancellation)
    {
        if (InheritedDoubts.Of(fit, cancellation).ToArray() is [_, ..] inherited)
            fit = fit with { Rivals = [.. fit.Rivals, .. inherited] };
        return Valleys.AddedTo(fit, data, cancellation);
    }

    /// <summary>
    /// Each spectrum has rivals of its own, so its total error of a shared parameter is only an estimate. All get the
    /// root mean square of those.
    /// </summary>
    public static PalsFit[] AddedTo(PalsFit[] fits, FitData[] data, JointWork work)
    {
        fits = work.Each(fits.Length, b => AddedTo(fits[b], data[b], work.Cancellation));
        static SharedParameter? Shared(PalsFit fit, PalsParameter parameter) =>
            fit.Sharing.ElementAtOrDefault(fit.Model.Layout.IndexOf(parameter.Name));
        ILookup<SharedParameter?, double> variances = fits.SelectMany(
                fit => fit.Parameters,
                (fit, one) => (Fit: fit, One: one)
            )
            .ToLookup(pair => Shared(pair.Fit, pair.One), pair => Math.Pow(pair.One.TotalError, 2));
        Dictionary<SharedParameter, double> totals = variances
            .Where(sharers => sharers.Key is not null)
            .ToDictionary(sharers => sharers.Key!, sharers => Math.Sqrt(sharers.Average()));
        PalsParameter Agreed(PalsFit fit, PalsParameter one) =>
            one.Error > 0 && Shared(fit, one) is { } shared ? one with { TotalError = totals[shared] } : one;
        return Array.ConvertAll(fits, fit => fit.WithParameters(one => Agreed(fit, one)));
    }
}
