namespace PalsPS;

internal static class Objectives
{
    public const string Poisson = "poisson", Chi2 = "chi2";
}

internal static class Methods
{
    public const string Auto = "auto", Trf = "trf", NelderMead = "nelder-mead", Powell = "powell", DualAnnealing = "dual-annealing";
}

internal static class ConstraintModes
{
    public const string Exact = "exact", Lagrangian = "lagrangian", None = "none";
}

internal static class WindowModes
{
    public const string Auto = "auto", Fraction = "fraction", Manual = "manual";
}

internal static class ReportFormats
{
    /// <summary>The extensions of a run folder's files.</summary>
    public static IReadOnlyList<string> All { get; } = ["txt", "json", "csv", "png", "pdf", "html"];
}
