using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Forms;

namespace PalsPS.Fitting.Choice;

/// <summary>The moves that change a set-up's resolution or background, or the source term.</summary>
/// <param name="sums">Null for a spectrum alone.</param>
internal sealed class SpectrometerMoves(Experiment experiment, Sums? sums, Tried tried)
{
    /// <summary>One true model in ten is called inadequate, which only costs it a longer search.</summary>
    private const double LeastAdequateChance = 0.1;

    /// <summary>
    /// A richer resolution can replace a component that stood in for it, or uncover one, but hardly more than one. A
    /// falling background and one more long lifetime can stand in for each other too.
    /// </summary>
    /// <param name="step">The change in the number of components that goes with each move.</param>
    public IEnumerable<Move> Resolutions(Candidate centre, int step) =>
        centre.Setups().SelectMany(setup => OfSetup(centre, setup, step));

    public IEnumerable<Move> Sources(Candidate centre) =>
        experiment.Range.Sources.Except([centre.Forms[0].Source]).Select(source => WithSource(centre, source!));

    public Move WithSource(Candidate centre, SourceForm source) =>
        Move.Of(centre, experiment.All, form => form with { Source = source }) with
        {
            Source = sums?.Main.BestWith(form => form.Source == source, double.PositiveInfinity),
        };

    /// <summary>
    /// Several Gaussians have many minima, and a simpler form may have missed the one that now leads. It would then
    /// lose to a form whose additions do nothing.
    /// </summary>
    public IEnumerable<Move> Retries(Candidate centre)
    {
        Form form = centre.Forms[0];
        IEnumerable<Move> fewer = experiment.Range.Counts.Contains(form.Components - 1)
            ? [Move.Of(centre, [0], own => own.Recounted(own.Components - 1))]
            : [];
        return Resolutions(centre, step: 0)
            .Concat(fewer)
            .Where(move => move.Forms[0] is { Shape.Gaussians: > 1 } simpler && simpler.IsPartOf(form))
            .Select(move => move with { IsRetry = true });
    }

    /// <summary>
    /// In a sum of spectra with different widths, a further Gaussian may describe only their mixture. So it is also
    /// started from the spectrum with the most counts.
    /// </summary>
    public IEnumerable<Move> FromOneSpectrum(Candidate centre)
    {
        // Where a set-up has references, only those are summed, and they are alike.
        bool SumsSamples(int[] setup) => setup.Length > 1 && !setup.Any(b => experiment.Members[b].IsReference);
        foreach (int[] setup in centre.Setups().Where(SumsSamples))
        {
            int? gaussians = centre.Forms[setup[0]].Shape?.Gaussians;
            Move[] richer =
            [
                .. OfSetup(centre, setup, step: 0).Where(move => move.Forms[setup[0]].Shape?.Gaussians > gaussians),
            ];

            // Three Gaussians may have come from the sum's false minimum themselves.
            if (gaussians > 2)
                richer = [.. richer, Move.Of(centre, setup, form => form)];
            if (richer.Length == 0 || !setup.All(b => centre.Forms[b].HasOwnFwhm))
                continue;

            SumFits own = sums!.OfStrongest(setup, centre);
            foreach (Move move in richer)
            {
                if (own.BestWith(form => form.Shape == move.Forms[setup[0]].Shape, Sums.Slack) is { } start)
                    yield return move with
                    {
                        Resolution = start,
                        IsRetry = true,
                    };
            }
        }
    }

    /// <summary>
    /// Where Akaike's criterion favours the other background, that would take the weight from a resolution which was
    /// passed over only for a doubt. So such a resolution is tried with it too.
    /// </summary>
    public IEnumerable<Move> WithOtherBackground(Candidate leader)
    {
        static Form Toggled(Form form) => form.WithSlopeToggled();
        return from setup in leader.Setups()
            where tried.Find(Move.Of(leader, setup, Toggled).Forms)?.Aic < leader.Aic
            from rival in tried.Ranked()
            where rival.Bic < leader.Bic && !rival.IsOnlyRival
            let shape = rival.Forms[setup[0]].Shape
            where rival.Forms.SequenceEqual(Move.Of(leader, setup, form => form with { Shape = shape }).Forms)
            select Move.Of(rival, setup, Toggled);
    }

    private static bool IsRicher(Form form, Form than) =>
        form.Shape?.Extras > than.Shape?.Extras || (form.Sloping && !than.Sloping);

    /// <summary>Where only noise is left, a further component and a richer spectrometer cannot both pay.</summary>
    private static bool IsAdequate(Candidate centre)
    {
        if (centre.Trials is not [Trial only])
            return false;
        int degrees = only.Part.Data.Coarse.Bins - only.Map.Count;
        return degrees > 0 && PalsFit.UpperTail(centre.Statistic, degrees) > LeastAdequateChance;
    }

    private IEnumerable<Move> OfSetup(Candidate centre, int[] setup, int step)
    {
        int[] samples = Array.FindAll(setup, b => !experiment.Members[b].IsReference);
        bool areOdd = step < 0 && samples.Length > 0 && samples.All(b => centre.Forms[b].Extra > 0);
        Form Stepped(Form own) => areOdd ? own.WithOneFewer() : own.Recounted(own.Components + step);
        if (step != 0 && !areOdd && !MayRecount(centre, samples, step))
            yield break;

        // References settle the resolution, but say little of a slope.
        Form form = centre.Forms[setup[0]];
        ResolutionShape[] shapes = step != 0 && samples.Length < setup.Length ? [] : form.Shape?.Rivals ?? [];
        bool needsRivals = step == 0 && samples.Length == setup.Length;
        shapes = Array.FindAll(shapes, shape => needsRivals || !shape.IsOnlyRival);
        IEnumerable<Form> others = shapes.Except([form.Shape]).Select(shape => form with { Shape = shape });
        foreach (Form other in experiment.Range.MaySlope ? others.Append(form.WithSlopeToggled()) : others)
        {
            var move = Move.Of(centre, setup, own => own with { Shape = other.Shape, Sloping = other.Sloping });
            if (step != 0 && !MayGoWith(step, move, samples))
                continue;
            foreach (int b in step == 0 ? [] : samples)
                move.Forms[b] = Stepped(move.Forms[b]);

            if (sums is null || other.Shape == form.Shape)
                yield return move;
            else if (OnSum(move, step) is { } start)
                yield return move with
                {
                    Resolution = start,
                };
        }
    }

    /// <summary>
    /// Spectrometer and sample trade against each other where a set-up holds one group. Another resolution hardly
    /// doubles what a component gains in several spectra, so it must earn half its price as it is.
    /// </summary>
    private bool MayRecount(Candidate centre, int[] samples, int step)
    {
        if (!experiment.Groups().Any(samples.SequenceEqual))
            return false;
        int components = centre.Forms[samples[0]].Components + step;
        if (!experiment.Range.Counts.Contains(components))
            return false;
        if (step < 0 || sums is null)
            return true;
        return tried.Find(Move.Of(centre, samples, form => form.Recounted(components)).Forms) is { } more
            && 2 * (centre.Statistic - more.Statistic) > more.Prices.Bayes - centre.Prices.Bayes;
    }

    /// <summary>Two losses make no gain, and where only noise is left, two additions cannot both pay.</summary>
    private bool MayGoWith(int step, Move move, int[] samples)
    {
        Candidate centre = move.From;
        bool IsClose(Move alone) => tried.Find(alone.Forms)?.Score < centre.Score + Sums.Slack;

        bool isRicher = IsRicher(move.Forms[samples[0]], centre.Forms[samples[0]]);
        var fewer = Move.Of(centre, samples, own => own.Recounted(Math.Max(own.Components - 1, 0)));
        return step > 0
            ? !IsAdequate(centre) || (!isRicher && IsClose(move))
            : isRicher || (IsClose(move) && IsClose(fewer));
    }

    /// <summary>
    /// The start for a new shape. Null if the set-up's sum says that it has no chance. A sum of unlike spectra asks for
    /// too much, so it cannot rule out a simpler shape.
    /// </summary>
    private Trial? OnSum(Move move, int step)
    {
        Form[] present = Array.ConvertAll(move.Moved, b => move.From.Forms[b]);
        Form form = move.Forms[move.Moved[0]];
        bool areUnlike = present.Any(one => one.Extra > 0 || one.HasOwnLifetime);
        double margin = areUnlike && IsRicher(present[0], form) ? double.PositiveInfinity : Sums.Slack;

        SumFits sum = sums!.OfSetup(move.Moved);
        Trial? same = sum.BestWith(one => (one.Shape, one.Components) == (form.Shape, form.AllComponents), margin);
        return step == 0 ? same ?? sum.BestWith(one => one.Shape == form.Shape, margin) : same;
    }
}
