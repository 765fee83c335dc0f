using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Finishing;
using PalsPS.Spectra;

namespace PalsPS.Fitting;

/// <summary>One spectrum and one configuration in, one fit out.</summary>
internal static class Fitter
{
    public static PalsFit Fit(PalsSpectrum spectrum, PalsConfig config, CancellationToken cancellation = default) =>
        WithShapeHint(spectrum, config, data => Fit(data, cancellation));

    /// <summary>
    /// When a spectrum of the wrong shape cannot be fitted, its shape is the likely cause, and the error says so.
    /// </summary>
    public static T WithShapeHint<T>(PalsSpectrum spectrum, PalsConfig config, Func<FitData, T> work)
    {
        spectrum = FitWindow.Aimed(config.ReadOptions.ApplyTo(spectrum), config);
        try
        {
            TimeScale.RequirePossible(spectrum.Label, spectrum.Prompt, spectrum.RequireWidth());
            return work(new FitData(spectrum, config));
        }
        catch (PalsException e) when (spectrum.Prompt is { Found: true, Warning: { } shape })
        {
            throw e.WithHint(shape.Message);
        }
    }

    public static PalsFit Fit(FitData data, CancellationToken cancellation)
    {
        if (data.Config.ChoosesModel)
            return new ModelSelector(data, ModelSelector.DefaultMaxComponents, cancellation).Rank(all: false)[0];
        return SingleFit.Run(data, ResolutionLimits.WhereLeftOpen(data.Config.Model.Settled(), data), cancellation);
    }
}
