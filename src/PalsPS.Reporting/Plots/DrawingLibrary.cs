namespace PalsPS.Reporting.Plots;

/// <summary>
/// Finds out whether pictures can be drawn here. Nothing else may touch the drawing library before this has answered,
/// since its objects fail again when they are collected, and that would end the process.
/// </summary>
internal static class DrawingLibrary
{
    private static readonly Lazy<PalsException?> Trial = new(Try);

    /// <summary>Why no pictures can be drawn; null if they can.</summary>
    public static PalsException? Fault => Trial.Value;

    private static PalsException? Try()
    {
        try
        {
            Load();
            return null;
        }
        catch (Exception e)
            when (e
                    is TypeLoadException
                        or TypeInitializationException
                        or IOException
                        or BadImageFormatException
                        or InvalidOperationException
                        or PalsException
            )
        {
            string cause = e.GetBaseException().Message.Split('\n')[0].Trim().TrimEnd('.');
            return PalsException.CannotWrite(
                "The pictures",
                $"the drawing library cannot be loaded ({cause}), so no PNG, PDF or SVG is written. Install "
                    + "PalsPS again, or leave png and pdf out of the formats; HTML needs no library.",
                e
            );
        }
    }

    /// <summary>Apart, because a missing assembly fails the call of a method that names it.</summary>
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
    private static void Load()
    {
        SkiaSharp.SkiaSharpVersion.CheckNativeLibraryCompatible(throwIfIncompatible: true);
        _ = ScottPlot.Version.VersionString;
        _ = Assets.FontPath();
    }
}
