using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;

namespace PalsPS.Fitting.Search;

/// <summary>A proposed component. Only the ratios of the shares matter.</summary>
internal readonly record struct ProposedComponent(double Tau, double Share);

/// <summary>
/// Proposes the sample's lifetimes and intensities, using the fact that the intensities enter linearly.
/// </summary>
internal sealed class Proposals(FitData data, ParameterSpace space)
{
    /// <summary>In ns: just under the bulk lifetimes of the densest metals.</summary>
    private const double Shortest = 0.08;

    /// <summary>In ns: about the longest lifetime without positronium. Every grid reaches it.</summary>
    public const double LongestInMetals = 0.5;

    /// <summary>In ns: just over ortho-positronium's lifetime in vacuum.</summary>
    private const double LongestInVacuum = 150;

    /// <summary>Lifetimes much longer than this part of the window cannot be told from the background.</summary>
    private const double PartOfWindow = 0.7;

    /// <summary>Where the background is known, a lifetime of this many windows still shows by its slope.</summary>
    private const double KnownBackgroundReach = 4;

    /// <summary>
    /// Neighbours on the grid are then about a factor of 1.4 apart, the least that a fit can resolve.
    /// </summary>
    private const int PointsPerEFolding = 3;
    private const int LeastPoints = 4;
    public const double Resolvable = 1.4;

    /// <summary>
    /// In ns: where no lifetime explains any counts, the search starts from that of free positrons in a polymer.
    /// </summary>
    private const double Fallback = 0.4;

    // At zero, an intensity would leave its lifetime without a gradient, and a trapping rate (1/ns) its defect's.
    // A background of zero, here as a part of the mean count, would start on its bound.
    private const double LeastShare = 0.003;
    private const double LeastRate = 0.01;
    private const double LeastBackground = 1e-4;

    /// <summary>At zero a sigma has no gradient either. It starts at a polymer's usual part of the lifetime.</summary>
    private const double UsualSpread = 0.15;

    /// <summary>Keeps a spectrum without signal from dividing by zero.</summary>
    private const double LeastAmplitude = 1e-9;

    /// <summary>The longest lifetime that is worth proposing.</summary>
    public double Longest =>
        Math.Clamp(
            (space.Model.SeesBeyondWindow ? KnownBackgroundReach : PartOfWindow) * data.Window.End,
            LongestInMetals,
            LongestInVacuum
        );

    private ModelLayout Layout => space.Layout;

    /// <summary>
    /// Non-negative amplitudes on a grid of lifetimes, merged or split into the sample's components, by rising
    /// lifetime.
    /// </summary>
    public List<ProposedComponent> FromGrid(double[] state)
    {
        int points = LeastPoints + (int)(PointsPerEFolding * Math.Log(Longest / Shortest));
        double[] grid = LifetimeBasis.Grid(Shortest, Longest, points);
        double[] amplitudes = new LifetimeBasis(data.Coarse, space.Model, state, grid).Amplitudes();
        List<ProposedComponent> found = [.. grid.Zip(amplitudes, (tau, share) => new ProposedComponent(tau, share))];
        found.RemoveAll(component => !(component.Share > 0));
        if (found.Count == 0)
            found.Add(new ProposedComponent(Fallback, 1));

        while (found.Count > Layout.SampleComponents)
            MergeClosest(found);
        while (found.Count < Layout.SampleComponents)
            SplitStrongest(found);
        return [.. found.OrderBy(component => component.Tau)];
    }

    /// <summary>
    /// Puts components, by rising lifetime, into the open places of a state. Those nearest to a lifetime that is not
    /// open are taken to be it.
    /// </summary>
    public void Assign(double[] state, bool[] open, List<ProposedComponent> proposed)
    {
        List<ProposedComponent> left = [.. proposed];
        int[] places = Layout.Indices(Quantity.Tau);
        foreach (int i in places.Where(i => !open[i]))
            left.Remove(left.MinBy(component => Math.Abs(Math.Log(component.Tau / state[i]))));

        if (Layout.Trapped > 0)
            AssignTrapped(state, open, left[..Layout.Trapped]);
        int next = Layout.Trapped;
        foreach (int i in places.Where(i => open[i]))
            state[i] = Math.Clamp(left[next++].Tau, space.Min[i], space.Max[i]);
    }

    /// <summary>The best shares for a state's lifetimes, one for each member of the sample's family.</summary>
    public double[] Shares(double[] state) => SharesFrom(Basis(state).Amplitudes());

    /// <summary>
    /// A start with a state's lifetimes and resolution, and the intensities and background that suit them best.
    /// </summary>
    public double[] WithLinearPart(double[] state)
    {
        LifetimeBasis basis = Basis(state);
        double[] amplitudes = basis.Amplitudes();
        foreach ((int i, double share) in Layout.Members(Family.Sample).Zip(SharesFrom(amplitudes)))
        {
            if (space.Free[i])
                state[i] = share;
        }

        foreach ((int i, double level) in basis.BackgroundIndices.Zip(amplitudes[Layout.SampleComponents..]))
            state[i] = Math.Max(level, LeastBackground * data.Full.Mean);
        for (int c = 0; c < Layout.Components; c++)
            StartSigma(state, c);
        return StartValues.Completed(space, data, state);
    }

    public void StartSigma(double[] state, int component)
    {
        int sigma = Layout[Quantity.Sigma, component];
        if (space.Free[sigma])
            state[sigma] = UsualSpread * state[Layout[Quantity.Tau, component]];
    }

    /// <summary>
    /// Ward's criterion in ln τ, softened so that a weak but distant component outlasts a strong pair of neighbours.
    /// </summary>
    private static void MergeClosest(List<ProposedComponent> found)
    {
        static double Cost(ProposedComponent a, ProposedComponent b) =>
            Math.Pow(Math.Log(b.Tau / a.Tau), 2) / Math.Sqrt(1 / a.Share + 1 / b.Share);

        int j = Enumerable.Range(0, found.Count - 1).MinBy(j => Cost(found[j], found[j + 1]));
        ProposedComponent shorter = found[j];
        ProposedComponent longer = found[j + 1];
        double share = shorter.Share + longer.Share;
        found[j] = new ProposedComponent(shorter.Tau * Math.Pow(longer.Tau / shorter.Tau, longer.Share / share), share);
        found.RemoveAt(j + 1);
    }

    private static void SplitStrongest(List<ProposedComponent> found)
    {
        ProposedComponent strongest = found.MaxBy(component => component.Share);
        int j = found.IndexOf(strongest);
        found[j] = new ProposedComponent(strongest.Tau / Resolvable, strongest.Share / 2);
        found.Insert(j + 1, new ProposedComponent(strongest.Tau * Resolvable, strongest.Share / 2));
    }

    /// <summary>The trapping model's components together are one member of the family.</summary>
    private double[] SharesFrom(double[] amplitudes)
    {
        double[] sample = amplitudes[..Layout.SampleComponents];
        double sum = Math.Max(sample.Sum(), LeastAmplitude);
        double ShareOf(int i) =>
            Layout.Quantities[i].OfTrapping
                ? sample[..Layout.Trapped].Sum()
                : sample[Layout.Trapped + Layout.MemberAt(i)];
        return Array.ConvertAll(Layout.Members(Family.Sample), i => Math.Max(ShareOf(i) / sum, LeastShare));
    }

    private LifetimeBasis Basis(double[] state) =>
        new(data.Coarse, space.Model, state, new SampleAt(Layout, state).Tau);

    /// <summary>λb = Σ I λ and κ_j = I_j (λ1 − λ_j).</summary>
    private void AssignTrapped(double[] state, bool[] open, List<ProposedComponent> found)
    {
        void Put(int i, double value)
        {
            if (open[i])
                state[i] = Math.Clamp(value, space.Min[i], space.Max[i]);
        }

        double sum = found.Sum(component => component.Share);
        Put(Layout[Quantity.BulkTau], sum / found.Sum(component => component.Share / component.Tau));
        for (int j = 0; j < Layout.Defects; j++)
        {
            ProposedComponent defect = found[j + 1];
            double kappa = defect.Share / sum * (1 / found[0].Tau - 1 / defect.Tau);
            Put(Layout[Quantity.DefectTau, j], defect.Tau);
            Put(Layout[Quantity.Kappa, j], Math.Max(kappa, LeastRate));
        }
    }
}
