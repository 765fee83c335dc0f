namespace PalsPS.Tests;

/// <summary>
/// Checks errors against the scatter of repeats. The build's task Study runs these tests at their full size.
/// </summary>
internal static class Coverage
{
    public const string Kind = nameof(Kind);
    public const string Study = nameof(Study);

    public static readonly bool IsFull = Environment.GetEnvironmentVariable("PALSPS_STUDY") is not null;
    public static readonly int Repeats = IsFull ? 500 : 60;

    /// <summary>Each limit is three times the scatter of its figure. Gives the figures.</summary>
    public static string Holds(
        string name,
        double truth,
        IEnumerable<(double Value, double Error)> estimates,
        double bias = 0
    )
    {
        double[] pulls = [.. estimates.Select(estimate => (estimate.Value - truth) / estimate.Error)];
        double covered = pulls.Count(pull => Math.Abs(pull) <= 1) / (double)pulls.Length;
        Near(0, pulls.Average(), bias + 3 / Math.Sqrt(pulls.Length), $"offset of {name}");
        Near(0.683, covered, 3 * Math.Sqrt(0.683 * 0.317 / pulls.Length), $"coverage of {name}");
        return $"{name}: offset {pulls.Average():F2}, coverage {covered:F3}";
    }

    public static string Holds(string name, double truth, PalsFit[] fits, double bias = 0) =>
        Holds(
            name,
            truth,
            fits.Select(fit =>
                name == "MeanLifetime"
                    ? (fit.MeanLifetime, fit.MeanLifetimeError)
                    : (fit.Find(name).Value, fit.Find(name).Error)
            ),
            bias
        );
}
