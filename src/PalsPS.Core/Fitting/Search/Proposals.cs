namespace PalsPS;

/// <summary>
/// Proposes the sample's lifetimes and intensities, using the fact that the intensities enter linearly.
/// </summary>
internal sealed class Proposals(FitData data, ParameterSpace space)
{
    private ModelLayout Layout => space.Layout;

    /// <summary>Lifetimes much beyond the window's end cannot be told from the background.</summary>
    public double Longest => Math.Clamp(0.7 * data.Window.End, 0.5, 150);

    /// <summary>
    /// Non-negative amplitudes on a grid of lifetimes, merged or split into this many components, by rising lifetime.
    /// </summary>
    public List<(double Tau, double Share)> FromGrid(double[] state, int count)
    {
        double[] grid = LifetimeBasis.Grid(0.08, Longest, 4 + (int)(3 * Math.Log(Longest / 0.08)));
        double[] amplitudes = Basis(state, grid).Amplitudes();
        List<(double Tau, double Share)> found = [.. grid.Zip(amplitudes).Where(pair => pair.Second > 0)];
        if (found.Count == 0)
            found.Add((0.4, 1));

        // Ward's criterion in ln τ, softened so that a weak but distant component outlasts a strong pair of neighbours.
        while (found.Count > count)
        {
            int j = Enumerable
                .Range(0, found.Count - 1)
                .MinBy(j =>
                    Math.Pow(Math.Log(found[j + 1].Tau / found[j].Tau), 2)
                    / Math.Sqrt(1 / found[j].Share + 1 / found[j + 1].Share)
                );
            double share = found[j].Share + found[j + 1].Share;
            found[j] = (found[j].Tau * Math.Pow(found[j + 1].Tau / found[j].Tau, found[j + 1].Share / share), share);
            found.RemoveAt(j + 1);
        }
        while (found.Count < count)
        {
            int j = found.IndexOf(found.MaxBy(component => component.Share));
            (double tau, double share) = found[j];
            found[j] = (tau / 1.4, share / 2);
            found.Insert(j + 1, (tau * 1.4, share / 2));
        }
        return [.. found.OrderBy(component => component.Tau)];
    }

    /// <summary>
    /// Puts components, by rising lifetime, into the open places of a state. Those nearest to a lifetime that is not
    /// open are taken to be it.
    /// </summary>
    public void Assign(double[] state, bool[] open, List<(double Tau, double Share)> found)
    {
        found = [.. found];
        int[] places = Layout.Indices(Quantity.Tau);
        foreach (int i in places.Where(i => !open[i]))
            found.Remove(found.MinBy(component => Math.Abs(Math.Log(component.Tau / state[i]))));
        if (Layout.Trapped > 0)
            AssignTrapped(state, open, found[..Layout.Trapped]);
        foreach (
            (int i, var component) in places
                .Where(i => open[i])
                .OrderBy(i => space.Min[i] * space.Max[i])
                .Zip(found.Skip(Layout.Trapped))
        )
        {
            state[i] = Math.Clamp(component.Tau, space.Min[i], space.Max[i]);
        }
    }

    /// <summary>
    /// The best shares for a state's lifetimes, one for each member of the sample's family. None is zero, or its
    /// lifetime could not move.
    /// </summary>
    public double[] Shares(double[] state) => Shares(state, out _);

    /// <summary>
    /// A start with a state's lifetimes and resolution, and the intensities and background that suit them best.
    /// </summary>
    public double[] WithLinearPart(double[] state)
    {
        double[] shares = Shares(state, out double background);
        int[] family = Layout.Families[0];
        for (int j = 0; j < family.Length; j++)
        {
            if (space.Free[family[j]])
                state[family[j]] = shares[j];
        }
        if (space.Free[Layout[Quantity.Background]])
            state[Layout[Quantity.Background]] = Math.Max(background, 1e-4 * data.Full.Mean);
        for (int j = 0; j < Layout.Components; j++)
        {
            if (space.Free[Layout[Quantity.Sigma, j]])
                state[Layout[Quantity.Sigma, j]] = 0.15 * state[Layout[Quantity.Tau, j]];
        }
        return StartValues.Completed(space, data, state);
    }

    private double[] Shares(double[] state, out double background)
    {
        double[] amplitudes = Basis(state, SampleComponents.Of(Layout, state).Tau).Amplitudes();
        double[] sample = amplitudes[..Layout.SampleComponents];
        double sum = Math.Max(sample.Sum(), 1e-9);
        background = amplitudes[^1];
        double[] shares = Layout.Trapped == 0 ? sample : [sample[..Layout.Trapped].Sum(), .. sample[Layout.Trapped..]];
        return [.. shares.Select(share => Math.Max(share / sum, 0.003))];
    }

    private LifetimeBasis Basis(double[] state, double[] lifetimes) =>
        new(data.Coarse, Layout, state, lifetimes, space.Free[Layout[Quantity.Background]]);

    /// <summary>λb = Σ I λ and κ_j = I_j (λ1 − λ_j).</summary>
    private void AssignTrapped(double[] state, bool[] open, List<(double Tau, double Share)> found)
    {
        void Put(int i, double value) => state[i] = open[i] ? Math.Clamp(value, space.Min[i], space.Max[i]) : state[i];
        double sum = found.Sum(component => component.Share);
        Put(Layout[Quantity.BulkTau], sum / found.Sum(component => component.Share / component.Tau));
        for (int j = 0; j < Layout.Defects; j++)
        {
            Put(Layout[Quantity.DefectTau, j], found[j + 1].Tau);
            Put(
                Layout[Quantity.Kappa, j],
                Math.Max(found[j + 1].Share / sum * (1 / found[0].Tau - 1 / found[j + 1].Tau), 0.01)
            );
        }
    }
}
