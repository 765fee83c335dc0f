using MathNet.Numerics.Distributions;
using PalsPS.Common;

namespace PalsPS.Analysis.Intervals;

/// <summary>
/// Profile likelihood: holds one parameter, refits the rest, and finds where the statistic has risen by the level's χ²
/// quantile.
/// </summary>
internal sealed class ProfileStudy(PalsFit fit, IntervalOptions options, CancellationToken cancellation)
    : IntervalStudy(fit, options, cancellation)
{
    /// <summary>A refit that is lower by this, far more than any tolerance, is in another minimum.</summary>
    private const double Deeper = 0.1;

    private readonly double _sigmas = Normal.InvCDF(0, 1, (1 + options.Level) / 2);

    protected override int TotalSteps => 2 * Targets.Length;

    public override PalsInterval[] Run()
    {
        ProfileEnd[] ends = Workers.Map(
            TotalSteps,
            Options.Threads,
            k => Follow(Targets[k / 2], k % 2 == 0 ? -1 : 1),
            Cancellation
        );
        return [.. Targets.Select((target, k) => Interval(target, ends[2 * k], ends[2 * k + 1]))];
    }

    private ProfileWalk Walk(IntervalTarget target, int direction, CancellationToken cancellation) =>
        new(Fit, Data.Full, target, direction, cancellation);

    /// <summary>Drawn long after the command has ended, so nothing stops it.</summary>
    private ProfilePoint[] Curve(IntervalTarget target, ProfileEnd lower, ProfileEnd upper) =>
        [
            .. Walk(target, -1, CancellationToken.None).Trace(lower.Value).Reverse(),
            new(target.Parameter.Value, 0),
            .. Walk(target, 1, CancellationToken.None).Trace(upper.Value),
        ];

    private ProfileEnd Follow(IntervalTarget target, int direction)
    {
        ProfileEnd end = Walk(target, direction, Cancellation).To(_sigmas);
        Step();
        double shift = target.ShiftWith(BackgroundShift, Fit);
        if (shift == 0)
            return end;

        // The profile holds a measured background, whose error is independent and adds in quadrature.
        PalsParameter parameter = target.Parameter;
        double reach = double.Hypot(end.Value - parameter.Value, _sigmas * shift);
        return end with { Value = Math.Clamp(parameter.Value + direction * reach, parameter.Min, parameter.Max) };
    }

    private PalsInterval Interval(IntervalTarget target, ProfileEnd lower, ProfileEnd upper)
    {
        PalsParameter parameter = target.Parameter;
        List<PalsWarning> warnings = [];
        if (lower.AtBound || upper.AtBound)
        {
            warnings.Add(
                new(
                    WarningCodes.OpenInterval,
                    $"The interval of {parameter.Name} ends at a bound, "
                        + "not where the data rule it out. Read it as a limit."
                )
            );
        }

        if (lower.AtCrossing || upper.AtCrossing)
        {
            warnings.Add(
                new(
                    WarningCodes.OpenInterval,
                    $"The interval of {parameter.Name} ends where components with different settings would change "
                        + "places, "
                        + "not where the data rule it out. Read it as a limit."
                )
            );
        }

        if (Math.Min(lower.LeastRise, upper.LeastRise) < -Deeper)
        {
            warnings.Add(
                new(
                    WarningCodes.DeeperMinimum,
                    "A deeper minimum than the fit's turned up. Fit again with method = auto."
                )
            );
        }

        return new PalsInterval(Fit, parameter, Profile, Options.Level, lower.Value, upper.Value)
        {
            Warnings = [.. warnings],
            Profile = new(() => Curve(target, lower, upper)),
        };
    }
}
