namespace PalsPS.Fitting.Experiments;

/// <summary>One spectrum's fits, the chosen one first, or why it has none.</summary>
internal sealed record Outcome(PalsFit[] Fits, PalsException? Fault = null)
{
    /// <summary>Even a fault of the module's own must name its file, and must not cost the other spectra.</summary>
    public static Outcome Of(string label, Func<PalsFit[]> fit)
    {
        try
        {
            return new Outcome(fit());
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            return new Outcome([], e as PalsException ?? PalsException.Internal(label, e));
        }
    }
}
