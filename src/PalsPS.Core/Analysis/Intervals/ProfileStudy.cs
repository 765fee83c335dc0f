using MathNet.Numerics.Distributions;

namespace PalsPS;

/// <summary>
/// Profile likelihood: holds one parameter, refits the rest, and finds where the statistic has risen by the level's χ²
/// quantile.
/// </summary>
internal sealed class ProfileStudy(PalsFit fit, IntervalOptions options, CancellationToken cancellation)
    : IntervalStudy(fit, options, cancellation)
{
    private readonly double _sigmas = Normal.InvCDF(0, 1, (1 + options.Level) / 2);

    protected override int TotalSteps => 2 * Targets.Length;

    public override PalsInterval[] Run()
    {
        End[] ends = Workers.Map(
            TotalSteps,
            Options.Threads,
            k => Follow(Targets[k / 2].Parameter, Targets[k / 2].Index, k % 2 == 0 ? -1 : 1),
            Cancellation
        );
        return
        [
            .. Targets.Select(
                (target, k) =>
                {
                    End lower = ends[2 * k];
                    End upper = ends[2 * k + 1];
                    List<PalsWarning> warnings = [];
                    if (lower.Open || upper.Open)
                    {
                        warnings.Add(
                            new(
                                "OpenInterval",
                                $"The interval of {target.Parameter.Name} ends at a bound, "
                                    + "not where the data rule it out. Read it as a limit."
                            )
                        );
                    }
                    if (Math.Min(lower.Least, upper.Least) < Fit.Statistic - 0.1)
                    {
                        warnings.Add(
                            new(
                                "DeeperMinimum",
                                "A deeper minimum than the fit's turned up. Fit again with method = auto."
                            )
                        );
                    }
                    return new PalsInterval(Fit, target.Parameter, Profile, Options.Level, lower.Value, upper.Value)
                    {
                        Warnings = [.. warnings],
                    };
                }
            ),
        ];
    }

    /// <summary>
    /// Walks outwards, each refit starting from the last point inside. √(rise) is close to linear in the parameter,
    /// which guides the steps.
    /// </summary>
    private End Follow(PalsParameter parameter, int index, int direction)
    {
        var objective = SpectrumObjective.Of(
            Fit.Model.Map((spec, i) => i == index ? spec with { GivenFree = false } : spec),
            Data.Full
        );
        double room = Math.Abs(Limit(parameter, index, direction) - parameter.Value);
        double least = Fit.Statistic;
        double first = Math.Min(parameter.Error, objective.Space.Scale(Fit.State, index, Data.Full.Mean) / 10);
        (double Distance, double Root, double[] State) inside = (0, 0, Fit.State);
        (double Distance, double Root)? outside = null;
        double distance = Math.Min(first, room);
        for (int attempt = 0; attempt < 80; attempt++)
        {
            double[] start = [.. inside.State];
            start[index] = parameter.Value + direction * distance;
            objective.Space.MakeFeasible(start);
            Solution solution = LocalFit.Run(objective, start, new Budget(null, Cancellation));
            double root = Math.Sqrt(Math.Clamp(solution.Statistic - Fit.Statistic, 0, 1e6));
            least = Math.Min(least, solution.Statistic);
            if (Math.Abs(root - _sigmas) < 2e-3 * _sigmas)
                break;
            if (root < _sigmas)
                inside = (distance, root, solution.State);
            else
                outside = (distance, root);
            if (inside.Distance >= room)
                break;

            // A point outside may only have been a refit that lost its way, so once the bracket is tight it is tried
            // again from close by.
            if (outside is { } far && far.Distance - inside.Distance < 0.01 * far.Distance)
            {
                if (root >= _sigmas)
                    break;
                distance = far.Distance;
                outside = null;
            }
            else
            {
                distance = outside is { } beyond
                    ? inside.Distance
                        + (beyond.Distance - inside.Distance)
                            * Math.Clamp((_sigmas - inside.Root) / (beyond.Root - inside.Root), 0.05, 0.95)
                    : Math.Min(room, distance * Math.Clamp(_sigmas / root, 1.003, 2));
            }
        }
        Step();
        return new End(parameter.Value + direction * distance, inside.Distance >= room, least);
    }

    /// <summary>A parameter's own bound, or for a share, what the rest of its family leaves it.</summary>
    private double Limit(PalsParameter parameter, int index, int direction)
    {
        int[]? family = Array.Find(Fit.Model.Layout.Families, members => members.Contains(index));
        double others = family
            ?.Where(i => i != index)
            .Sum(i =>
                Fit.Model.All[i] is { Free: true } spec
                    ? direction < 0
                        ? spec.Max
                        : spec.Min
                    : Fit.State[i]
            )
            ?? 0;
        if (family is null)
            return direction < 0 ? parameter.Min : Math.Min(parameter.Max, Limits.Count);
        return direction < 0 ? Math.Max(parameter.Min, 1 - others) : Math.Min(parameter.Max, 1 - others);
    }

    private readonly record struct End(double Value, bool Open, double Least);
}
