namespace PalsPS;

/// <summary>
/// method = auto. Many short descents on coarsely binned counts find the minima; the few best are then finished on
/// the real counts. Nothing is random, so the result is repeatable.
/// </summary>
internal sealed class GlobalSearch(PalsModel model, FitData data, SpectrumObjective objective, Budget budget)
{
    // Minima closer than this in the statistic are taken for the same one.
    private const double Same = 0.02;

    /// <summary>A minimum within this of the best, two standard deviations, fits about as well.</summary>
    private const double Rival = 4;

    private readonly SpectrumObjective _coarse = SpectrumObjective.Of(model, data.Coarse);
    private readonly List<Solution> _minima = [];

    public Solution Run(double[] start)
    {
        var moves = new Moves(data, objective.Space);
        Descend(start);
        foreach (double[] state in moves.Fresh(start))
            Descend(state);
        for (int round = 0; round < 8 && _minima.Count > 0; round++)
        {
            Solution best = _minima.MinBy(minimum => minimum.Statistic)!;
            double before = best.Statistic;
            foreach (double[] state in moves.From(best.State))
                Descend(state);
            if (_minima.Min(minimum => minimum.Statistic) > before - 5 * Same)
                break;
        }

        // The coarse counts are always fitted by Poisson likelihood, so under χ² the given start gets its own descent
        // too.
        double least = _minima.Count == 0 ? 0 : _minima.Min(minimum => minimum.Statistic);
        List<double[]> starts =
        [
            .. _minima
                .Where(minimum => minimum.Statistic < least + 2 * Rival)
                .OrderBy(minimum => minimum.Statistic)
                .Take(4)
                .Select(minimum => minimum.State),
        ];
        if (starts.Count == 0 || !data.Full.Poisson)
            starts.Insert(0, start);
        Solution[] finished = [.. starts.Select(state => LocalFit.Run(objective, state, budget))];
        return Choose(finished);
    }

    /// <summary>
    /// A lifetime far beyond the window only imitates the background, and with a source term it can imitate a change of
    /// the source fraction too. Such a solution wins only if it fits clearly better than any without one.
    /// </summary>
    private Solution Choose(Solution[] finished)
    {
        double least = finished.Min(solution => solution.Statistic);
        double beyond = 3 * data.Window.End;
        if (!double.IsFinite(least))
            return finished[0];
        Solution[] close = [.. finished.Where(solution => solution.Statistic < least + Rival)];
        Solution[] visible =
        [
            .. close.Where(solution =>
                !model.Layout.Indices(Quantity.Tau).Any(i => model.All[i].Free && solution.State[i] > beyond)
            ),
        ];
        Solution[] field = visible.Length > 0 ? visible : close;
        Solution winner = field.First(solution => solution.Statistic <= field.Min(other => other.Statistic) + 1e-3);
        return winner with
        {
            Rivals = [.. field.Where(solution => !ReferenceEquals(solution, winner))],
            Note =
                field.Length < close.Length
                    ? "Passed over a solution that fits about as well with a lifetime far beyond the window, "
                        + "where it imitates the background."
                    : null,
        };
    }

    /// <summary>
    /// Of equal minima the first is kept, so Gaussians stay in the order that their start values gave them.
    /// </summary>
    private void Descend(double[] start)
    {
        if (budget.Exhausted)
            return;
        Solution found = LocalFit.Run(_coarse, start, budget, tolerance: 5e-3, evaluations: 150);
        if (
            double.IsFinite(found.Statistic)
            && !_minima.Exists(known => Math.Abs(known.Statistic - found.Statistic) < Same)
        )
        {
            _minima.Add(found);
        }
    }
}
