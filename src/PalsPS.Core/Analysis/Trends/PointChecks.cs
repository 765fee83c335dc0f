using PalsPS.Common;

namespace PalsPS.Analysis.Trends;

/// <summary>The warnings that follow from where a trend's points come from, whatever the law.</summary>
internal static class PointChecks
{
    public static IEnumerable<PalsWarning> Run(Observation[] points, Observation[] undetermined, string y)
    {
        if (undetermined.Length > 0)
            yield return new(
                WarningCodes.LeftOut,
                $"Left out the points whose {y} is not determined: {Names(undetermined)}."
            );

        Observation[] repeated =
        [
            .. points
                .GroupBy(point => point.Dependence?.Counts ?? (object)(point.Name, point.X, point.Y, point.Error))
                .Where(same => same.Count() > 1)
                .SelectMany(same => same),
        ];
        if (repeated.Length > 0)
        {
            yield return new(
                WarningCodes.SameRun,
                $"The same counts were given more than once: {Names(repeated)}. That makes the errors too small. Pipe "
                    + "in each spectrum once. A folder can hold several runs of one."
            );
        }

        if (Minority(points, point => point.HasSourceTerm) is [var first, ..] odd)
        {
            string have =
                first.HasSourceTerm == true
                    ? "have a source correction, and the others have none"
                    : "have no source correction, and the others have one";
            yield return new(
                WarningCodes.MixedModels,
                $"{Names(odd)} {have}. The step between them passes for a trend. Fit all spectra in one command."
            );
        }

        if (Minority(points, point => point.Components) is [_, ..] unlike)
        {
            yield return new(
                WarningCodes.MixedModels,
                $"{Names(unlike)} have another number of components than the rest, so their {y} may be another "
                    + "component's. Use a mean lifetime, or give -Components to the fit."
            );
        }
    }

    private static string Names(IEnumerable<Observation> points) =>
        Spelling.Some(points.Select(point => point.Name).Distinct());

    /// <summary>The points that differ from most in something. Those of which it is not known do not count.</summary>
    private static Observation[] Minority<T>(Observation[] points, Func<Observation, T?> property)
        where T : struct =>
        [
            .. points
                .Where(point => property(point) is not null)
                .GroupBy(property)
                .OrderByDescending(alike => alike.Count())
                .Skip(1)
                .SelectMany(alike => alike),
        ];
}
