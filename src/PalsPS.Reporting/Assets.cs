namespace PalsPS.Reporting;

/// <summary>Third-party files that the build puts in bin/assets.</summary>
internal static class Assets
{
    private const string Font = "Inter-Regular.ttf";

    /// <summary>The assemblies lie in bin/&lt;platform&gt;, or in bin where there is no precompiled copy.</summary>
    public static string FontPath()
    {
        string folder = Path.GetDirectoryName(typeof(Assets).Assembly.Location)!;
        string beside = Path.Combine(folder, "assets", Font);
        string above = Path.GetFullPath(Path.Combine(folder, "..", "assets", Font));
        return Array.Find([beside, above], File.Exists)
            ?? throw PalsException.BadFile(Font, "this part of the module is missing. Build or install PalsPS again.");
    }
}
