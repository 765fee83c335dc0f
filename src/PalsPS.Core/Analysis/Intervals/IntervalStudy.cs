using MathNet.Numerics.Statistics;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Joint;
using PalsPS.Models.Parameters;

namespace PalsPS.Analysis.Intervals;

/// <summary>
/// What the three kinds of interval have in common. <see cref="Done"/> may be read from another thread while one runs.
/// </summary>
internal abstract class IntervalStudy(PalsFit fit, IntervalOptions options, CancellationToken cancellation)
{
    public const string Profile = "Profile";
    public const string Bootstrap = "Bootstrap";
    public const string Mcmc = "Mcmc";

    private int _steps;

    /// <summary>The share of the work that is done.</summary>
    public double Done => (double)_steps / Math.Max(1, TotalSteps);

    /// <summary>For a member of a joint fit, its model has what the other spectra say as a calibration.</summary>
    protected PalsFit Fit => field ??= WithOtherSpectra();
    protected IntervalOptions Options => options;
    protected CancellationToken Cancellation => cancellation;
    protected FitData Data { get; } = new(fit.Spectrum, fit.Config);

    /// <summary>How the state moves with one error of a background that was measured outside the fit.</summary>
    protected double[] BackgroundShift { get; } = fit.ShiftWithBackground();

    protected abstract int TotalSteps { get; }

    protected IntervalTarget[] Targets { get; } = IntervalTarget.Select(fit, options.Parameters);

    /// <summary>Says which components may change places without changing what a name means.</summary>
    protected ComponentOrder Order { get; } = new(fit.Model, OtherSpectra.Shared(fit));

    public static IntervalStudy Create(PalsFit fit, IntervalOptions options, CancellationToken cancellation = default)
    {
        if (fit.Config.Constraints == ConstraintModes.None)
        {
            throw PalsException.CannotAnalyse(
                fit.Name,
                "with constraints = none the shares have no scale, and so no intervals. "
                    + "Fit it with constraints = exact."
            );
        }
        return options.Method switch
        {
            Bootstrap => new BootstrapStudy(fit, options, cancellation),
            Mcmc => new McmcStudy(fit, options, cancellation),
            _ => new ProfileStudy(fit, options, cancellation),
        };
    }

    public abstract PalsInterval[] Run();

    protected void Step() => Interlocked.Increment(ref _steps);

    /// <summary>The central interval of a parameter's samples.</summary>
    protected PalsInterval Central(PalsParameter parameter, double[] samples)
    {
        double lower = samples.Quantile((1 - options.Level) / 2);
        double upper = samples.Quantile((1 + options.Level) / 2);
        return new PalsInterval(fit, parameter, options.Method, options.Level, lower, upper) { Samples = [.. samples] };
    }

    private PalsFit WithOtherSpectra()
    {
        PalsModel model = OtherSpectra.AsCalibration(fit);
        if (model.FreeCount == fit.Model.FreeCount)
            return fit with { Model = model };
        throw PalsException.CannotAnalyse(
            fit.Name,
            "its joint fit is too degenerate for intervals. Fit fewer parameters."
        );
    }
}

internal sealed record IntervalOptions(
    string Method,
    double Level = IntervalOptions.OneSigma,
    int Seed = 1,
    int? Samples = null,
    int Threads = -1,
    string[]? Parameters = null
)
{
    public const double OneSigma = 0.6826894921370859;
}
