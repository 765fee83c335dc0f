using System.Diagnostics;
using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Choice.Conclusions;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Doubts;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Finishing;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Joint;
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
            return Rank(data, FormRange.DefaultMaxComponents, all: false, cancellation)[0];
        PalsModel model = ResolutionLimits.WhereLeftOpen(data.Config.Model.Settled(), data);
        return OpenDoubts.AddedTo(SingleFit.Run(data, model, cancellation), data, cancellation);
    }

    /// <summary>The chosen fit, and with <paramref name="all"/> every other candidate after it, best first.</summary>
    public static PalsFit[] Rank(FitData data, int maxComponents, bool all, CancellationToken cancellation)
    {
        long began = Stopwatch.GetTimestamp();
        var experiment = Experiment.Alone(data, FormRange.Of(data.Config, maxComponents));
        var work = new JointWork(threads: 1, cancellation);
        PalsFit[] ranking = new Conclusion(experiment, new Walk(experiment, work), work).Rank(all).Fits[0];
        PalsFit chosen = OpenDoubts.AddedTo(ranking[0], data, cancellation);
        return [chosen with { Elapsed = Stopwatch.GetElapsedTime(began) }, .. ranking[1..]];
    }

    /// <summary>
    /// The configuration with its number of components left open. The sample's lists cannot hold for other numbers, so
    /// they go; bounds that all its components had in common stay. A tie or a prior on a component is refused.
    /// </summary>
    public static PalsConfig Opened(PalsConfig config)
    {
        if (config.Model.ChoosesComponents)
            return config;

        static bool IsCommonBound(Setting setting) =>
            setting.Key is "sample.tau.min" or "sample.tau.max" && setting.Items().Length == 1;
        Settings model = ConfigWriter.ToSettings(config.Model, "Find-PalsModel");
        Settings kept = model.Without(setting => ModelKeys.DescribesSample(setting.Key) && !IsCommonBound(setting));
        return config with { Model = ModelReader.Read(kept) };
    }
}
