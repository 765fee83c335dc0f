namespace PalsPS;

/// <summary>
/// The starts that a global search tries: spread over the lifetimes at first, and then changes that lead out of a false
/// minimum.
/// </summary>
internal sealed class Moves(FitData data, ParameterSpace space)
{
    private readonly Proposals _proposals = new(data, space);
    private readonly ModelLayout _layout = space.Layout;

    /// <summary>Starts that owe nothing to the given lifetimes or time zero.</summary>
    public IEnumerable<double[]> Fresh(double[] given)
    {
        double[] state = [.. given];
        double[] centres = Centres(given);
        double offset = StartValues.Centre(data.Window) - Vectors.Dot(centres, given.AsSpan(_layout[Quantity.Weight]));
        StartValues.PlaceGaussians(_layout, space.Free, state, [.. centres.Select(centre => centre + offset)]);
        for (int p = 0; p < _layout.Gaussians; p++)
            Put(state, _layout[Quantity.Fwhm, p], Math.Min(StartValues.Fwhm(data.Window), 0.5) * (1 + 0.3 * p));
        space.MakeFeasible(state);

        yield return WithLifetimes(state, _proposals.FromGrid(state, _layout.SampleComponents));
        foreach (double longest in (double[])[0.5, Math.Min(3, _proposals.Longest), _proposals.Longest / 2])
            yield return WithLifetimes(state, Equal(LifetimeBasis.Grid(0.15, longest, _layout.SampleComponents)));
    }

    public IEnumerable<double[]> From(double[] best) =>
        [.. Relocated(best), .. Exchanged(best), .. NewGaussians(best), .. NewRates(best)];

    private static List<(double, double)> Equal(IEnumerable<double> lifetimes) =>
        [.. lifetimes.Order().Select(tau => (tau, 1.0))];

    /// <summary>
    /// Merges one component away, and uses it to split another, or puts it in a gap or beyond an end.
    /// </summary>
    private IEnumerable<double[]> Relocated(double[] best)
    {
        yield return WithLifetimes(best, _proposals.FromGrid(best, _layout.SampleComponents));
        var sample = SampleComponents.Of(_layout, best);
        bool Movable(int c) => c < _layout.Trapped || space.Free[_layout[Quantity.Tau, c - _layout.Trapped]];
        foreach (
            int gone in Enumerable.Range(0, sample.Tau.Length).Where(Movable).OrderBy(c => sample.Intensity[c]).Take(3)
        )
        {
            int[] others =
            [
                .. Enumerable.Range(0, sample.Tau.Length).Where(c => c != gone).OrderBy(c => sample.Tau[c]),
            ];
            double[] rest = [.. others.Select(c => sample.Tau[c])];
            if (rest.Length == 0)
                continue;
            double[] places =
            [
                rest[0] / 3,
                rest[^1] * 4,
                _proposals.Longest,
                .. rest.Zip(rest.Skip(1), (a, b) => Math.Sqrt(a * b)),
            ];
            foreach (double tau in places.Where(tau => Math.Abs(Math.Log(tau / sample.Tau[gone])) > 0.3))
                yield return WithLifetimes(best, Equal([.. rest, tau]));
            for (int j = 0; j < rest.Length; j++)
            {
                if (Movable(others[j]))
                {
                    yield return WithLifetimes(
                        best,
                        Equal([.. rest[..j], rest[j] / 1.3, rest[j] * 1.3, .. rest[(j + 1)..]])
                    );
                }
            }
        }
    }

    /// <summary>
    /// Where two components differ in flags, bounds or fixed values, it matters which of them takes which lifetime.
    /// </summary>
    private IEnumerable<double[]> Exchanged(double[] best)
    {
        bool Differs(int a, int b) =>
            space.Free[a] != space.Free[b]
            || space.Min[a] != space.Min[b]
            || space.Max[a] != space.Max[b]
            || (!space.Free[a] && best[a] != best[b]);
        for (int a = 0; a < _layout.Components; a++)
        {
            for (int b = 0; b < a; b++)
            {
                if (
                    !Quantity.All.Any(quantity =>
                        quantity.Group == Group.Sample && Differs(_layout[quantity, a], _layout[quantity, b])
                    )
                )
                {
                    continue;
                }
                double[] state = [.. best];
                if (Swap(state, Quantity.Tau, a, b))
                    yield return _proposals.WithLinearPart(Feasible(state));
            }
        }
    }

    private IEnumerable<double[]> NewGaussians(double[] best)
    {
        double[] centres = Centres(best);
        ReadOnlySpan<double> weights = best.AsSpan(_layout[Quantity.Weight], _layout.Gaussians);
        double middle = Vectors.Dot(weights, centres);
        double width = Math.Clamp(Vectors.Dot(weights, best.AsSpan(_layout[Quantity.Fwhm])), 0.1, 0.6);

        // With few counts on the edge, its position and width have false minima of their own.
        bool weak = data.Window.Spectrum.Prompt is var prompt && prompt.Height < 20 * Math.Sqrt(prompt.Floor + 1);
        for (int p = 0; p < _layout.Gaussians && (weak || _layout.Gaussians > 1); p++)
        {
            if (!space.Free[_layout[Quantity.Fwhm, p]] && !space.Free[_layout[Quantity.Shift, p]])
                continue;
            foreach (
                (double shift, double widen) in ((double, double)[])
                    [(-0.6, 0.8), (0.6, 0.8), (-0.6, 1.5), (0.6, 1.5), (0, 0.6), (0, 2)]
            )
            {
                double[] state = [.. best];
                StartValues.PlaceGaussians(
                    _layout,
                    space.Free,
                    state,
                    [.. centres.Select((centre, q) => q == p ? middle + shift * width : centre)]
                );
                Put(state, _layout[Quantity.Fwhm, p], widen * width);
                if (_layout.Gaussians > 1)
                    Put(state, _layout[Quantity.Weight, p], 0.15);
                yield return Feasible(state);
            }
            for (int q = 0; q < p; q++)
            {
                double[] state = [.. best];
                double[] swapped = [.. centres];
                (swapped[p], swapped[q]) = (swapped[q], swapped[p]);
                StartValues.PlaceGaussians(_layout, space.Free, state, swapped);
                Swap(state, Quantity.Fwhm, p, q);
                yield return Feasible(state);
            }
        }
    }

    private IEnumerable<double[]> NewRates(double[] best) =>
        from i in _layout.Indices(Quantity.Kappa).Concat(_layout.Indices(Quantity.SourceTau))
        where space.Free[i]
        from value in _layout.Quantities[i] == Quantity.Kappa ? (double[])[0.3, 3, 30] : [best[i] / 3, best[i] * 3]
        select Feasible([.. best.Select((old, j) => j == i ? value : old)]);

    private double[] WithLifetimes(double[] from, List<(double, double)> components)
    {
        double[] state = [.. from];
        _proposals.Assign(state, space.Free, components);
        return _proposals.WithLinearPart(state);
    }

    private double[] Feasible(double[] state) => StartValues.Completed(space, data, state);

    private double[] Centres(double[] state) => ModelShape.Of(_layout, state).Centre;

    private void Put(double[] state, int index, double value) =>
        state[index] = space.Free[index] ? value : state[index];

    private bool Swap(double[] state, Quantity quantity, int a, int b)
    {
        a = _layout[quantity, a];
        b = _layout[quantity, b];
        if (space.Free[a] && space.Free[b])
            (state[a], state[b]) = (state[b], state[a]);
        return space.Free[a] && space.Free[b];
    }
}
