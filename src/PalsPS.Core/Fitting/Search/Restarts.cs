using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;

namespace PalsPS.Fitting.Search;

/// <summary>
/// The starts that a global search tries: spread over the lifetimes at first, and then changes that lead out of a false
/// minimum. Each is only a start, so its numbers decide how soon a minimum is found, and not where it lies.
/// </summary>
internal sealed class Restarts(FitData data, ParameterSpace space)
{
    // In ns. Fresh starts spread from a usual shortest lifetime to the longest of a metal, of a polymer, and of the
    // window.
    private const double UsualShortest = 0.15;
    private const double LongestInPolymers = 3;

    // A component put beyond an end goes far enough to be resolved from the one that is there.
    private const double BelowShortest = 3;
    private const double AboveLongest = 4;

    /// <summary>A lifetime that moves by less than this in ln τ slides back to where it was.</summary>
    private const double LeastMove = 0.3;

    /// <summary>The halves of a split component lie this factor to either side, which a fit can resolve.</summary>
    private const double Split = 1.3;

    /// <summary>
    /// A source lifetime is tried this factor shorter and longer: the step from the foil's to positronium's is two.
    /// </summary>
    private const double SourceStep = 3;

    /// <summary>In 1/ns: weak, even and saturated trapping, against a bulk rate of some 5 to 10.</summary>
    private static readonly double[] Rates = [0.3, 3, 30];

    private readonly Proposals _proposals = new(data, space);
    private readonly ResolutionRestarts _resolution = new(data, space);

    private ModelLayout Layout => space.Layout;

    /// <summary>Starts that owe nothing to the given lifetimes or time zero.</summary>
    public IEnumerable<double[]> Fresh(double[] given)
    {
        double[] state = _resolution.Fresh(given);
        return Spread(state).Prepend(FromGrid(state));
    }

    /// <summary>Starts with a state's resolution, and lifetimes that are spread evenly.</summary>
    public IEnumerable<double[]> Spread(double[] state)
    {
        double[] longest =
        [
            Proposals.LongestInMetals,
            Math.Min(LongestInPolymers, _proposals.Longest),
            _proposals.Longest / 2,
        ];

        // One lifetime has only one minimum.
        foreach (double end in Layout.SampleComponents > 1 ? longest : longest[..1])
            yield return WithLifetimes(state, LifetimeBasis.Grid(UsualShortest, end, Layout.SampleComponents));
    }

    /// <summary>Starts with the last component in each gap between the others, and beyond each end.</summary>
    public IEnumerable<double[]> LastComponent(double[] state)
    {
        int last = Layout[Quantity.Tau, Layout.Components - 1];
        double[] others = [.. new SampleAt(Layout, state).Tau[..^1].Order()];
        IEnumerable<double> places = FreePlaces(others).Where(tau => tau < _proposals.Longest);
        return places.Select(tau => _proposals.WithLinearPart(WithValue(state, last, tau)));
    }

    public IEnumerable<double[]> LastGaussian(double[] state) => _resolution.Reshaped(state, Layout.Gaussians - 1);

    public IEnumerable<double[]> Shoulders(double[] state) => _resolution.Shoulders(state);

    public List<double[]> From(double[] best, int moved) =>
        [
            FromGrid(best),
            .. Relocated(best, moved),
            .. Exchanged(best),
            .. _resolution.From(best),
            .. NewRates(best),
            .. SwappedWithSource(best),
        ];

    /// <summary>The state with the sample that a grid of lifetimes proposes.</summary>
    public double[] FromGrid(double[] state) => WithComponents(state, _proposals.FromGrid(state));

    /// <summary>
    /// Merges one component away, and puts it in a gap or beyond an end, or uses it to split another.
    /// </summary>
    private IEnumerable<double[]> Relocated(double[] best, int moved)
    {
        var sample = new SampleAt(Layout, best);
        double[] taus = sample.Tau;
        double[] intensities = sample.Intensity;
        int[] all = [.. Enumerable.Range(0, taus.Length)];
        if (all.Length == 1)
            yield break;

        foreach (int gone in all.Where(IsMovable).OrderBy(c => intensities[c]).Take(moved))
        {
            int[] others = [.. all.Where(c => c != gone).OrderBy(c => taus[c])];
            double[] rest = Array.ConvertAll(others, c => taus[c]);
            foreach (double tau in FreePlaces(rest))
            {
                if (Math.Abs(Math.Log(tau / taus[gone])) > LeastMove)
                    yield return WithLifetimes(best, [.. rest, tau]);
            }

            for (int j = 0; j < rest.Length; j++)
            {
                if (IsMovable(others[j]))
                {
                    yield return WithLifetimes(
                        best,
                        [.. rest[..j], rest[j] / Split, rest[j] * Split, .. rest[(j + 1)..]]
                    );
                }
            }
        }
    }

    private bool IsMovable(int component) =>
        component < Layout.Trapped || space.Free[Layout[Quantity.Tau, component - Layout.Trapped]];

    private double[] FreePlaces(double[] rising)
    {
        IEnumerable<double> gaps = rising.Zip(rising.Skip(1), (shorter, longer) => Math.Sqrt(shorter * longer));
        return [rising[0] / BelowShortest, rising[^1] * AboveLongest, _proposals.Longest, .. gaps];
    }

    /// <summary>
    /// Finds out whether settings that differ between two components would fit better the other way round.
    /// </summary>
    private IEnumerable<double[]> Exchanged(double[] best)
    {
        var order = new ComponentOrder(space.Model);
        int[] taus = Layout.Indices(Quantity.Tau);
        for (int a = 0; a < taus.Length; a++)
        {
            for (int b = 0; b < a; b++)
            {
                if (!space.Free[taus[a]] || !space.Free[taus[b]] || order.AreAlike(Quantity.Tau, a, b))
                    continue;
                double[] state = [.. best];
                state[taus[a]] = best[taus[b]];
                state[taus[b]] = best[taus[a]];
                yield return _proposals.WithLinearPart(StartValues.Completed(space, data, state));
            }
        }
    }

    public IEnumerable<double[]> NewRates(double[] best)
    {
        foreach (int i in Layout.Indices(Quantity.Kappa).Where(i => space.Free[i]))
        {
            foreach (double rate in Rates)
                yield return WithValue(best, i, rate);
        }

        foreach (int i in Layout.Indices(Quantity.SourceTau).Where(i => space.Free[i]))
        {
            yield return WithValue(best, i, best[i] / SourceStep);
            yield return WithValue(best, i, best[i] * SourceStep);
        }
    }

    /// <summary>
    /// The counts do not say where a positron annihilated, so a fitted source lifetime may be the sample's.
    /// </summary>
    private IEnumerable<double[]> SwappedWithSource(double[] best)
    {
        foreach (int source in Layout.Indices(Quantity.SourceTau).Where(i => space.Free[i]))
        {
            foreach (int sample in Layout.Indices(Quantity.Tau).Where(i => space.Free[i]))
            {
                double[] lifetimes = new SampleAt(Layout, WithValue(best, sample, best[source])).Tau;
                yield return WithLifetimes(WithValue(best, source, best[sample]), lifetimes);
            }
        }
    }

    private double[] WithValue(double[] from, int index, double value)
    {
        double[] state = [.. from];
        state[index] = value;
        return StartValues.Completed(space, data, state);
    }

    private double[] WithLifetimes(double[] from, double[] lifetimes) =>
        WithComponents(from, [.. lifetimes.Order().Select(tau => new ProposedComponent(tau, Share: 1))]);

    private double[] WithComponents(double[] from, List<ProposedComponent> components)
    {
        double[] state = [.. from];
        _proposals.Assign(state, space.Free, components);
        return _proposals.WithLinearPart(state);
    }
}
