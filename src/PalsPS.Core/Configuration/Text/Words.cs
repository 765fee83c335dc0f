namespace PalsPS.Configuration.Text;

internal static class Objectives
{
    public const string Poisson = "poisson";
    public const string Chi2 = "chi2";
}

internal static class Methods
{
    public const string Auto = "auto";
    public const string Trf = "trf";
    public const string NelderMead = "nelder-mead";
    public const string Powell = "powell";
    public const string DualAnnealing = "dual-annealing";
}

internal static class ConstraintModes
{
    public const string Exact = "exact";
    public const string Lagrangian = "lagrangian";
    public const string None = "none";
}

internal static class WindowModes
{
    public const string Auto = "auto";
    public const string Fraction = "fraction";
    public const string Manual = "manual";
}

internal static class ReportFormats
{
    /// <summary>The extensions of a run folder's files.</summary>
    public static IReadOnlyList<string> All { get; } = ["txt", "json", "csv", "png", "pdf", "html"];
}

internal static class WindowKeys
{
    public const string Mode = "window.mode";
    public const string First = "window.first";
    public const string Last = "window.last";
    public const string StartFraction = "window.start_fraction";
    public const string StopFraction = "window.stop_fraction";
}
