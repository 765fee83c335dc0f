using PalsPS.Fitting.Storage;
using PalsPS.Spectra;

namespace PalsPS.Analysis;

/// <summary>Values to compare a fit with: another fit's, or the truth behind a simulation.</summary>
internal sealed record FitReference(IReadOnlyDictionary<string, double> Values, PalsFit? Fit, double? ZeroChannel)
{
    public static FitReference Of(PalsFit fit) =>
        new(fit.Parameters.ToDictionary(p => p.Name, p => p.Value), fit, fit.ZeroChannel);

    public static FitReference Of(PalsSpectrum spectrum)
    {
        if (spectrum.Truth is { } truth)
            return new FitReference(truth, null, TruthFile.ZeroChannel(spectrum));
        throw PalsException.CannotAnalyse(
            spectrum.Label,
            "it has no truth to compare with. Pass a fit, a run folder or a truth file as -Reference."
        );
    }

    /// <summary>The truth of a fit's own spectrum, which may still be in a file beside it.</summary>
    public static FitReference TruthOf(PalsFit fit) =>
        Of(fit.Spectrum.Truth is null ? TruthFile.Attach(fit.Spectrum) : fit.Spectrum);

    public static FitReference Read(string path)
    {
        if (!path.EndsWith("truth.json", StringComparison.OrdinalIgnoreCase))
            return Of(FitFile.Read(path).Fit);
        (IReadOnlyDictionary<string, double> values, double? zero) = TruthFile.Read(path);
        return new FitReference(values, null, zero);
    }
}
