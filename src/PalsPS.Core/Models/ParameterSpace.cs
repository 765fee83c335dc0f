namespace PalsPS;

/// <summary>The states that a fit may visit: which elements move, their bounds, and the sums that must hold.</summary>
internal sealed class ParameterSpace
{
    public ParameterSpace(PalsModel model, bool freeArea)
    {
        Layout = model.Layout;
        int count = Layout.Area + 1;
        Free = new bool[count];
        Min = new double[count];
        Max = new double[count];
        for (int i = 0; i < Layout.Area; i++)
        {
            Free[i] = model.All[i].Free;
            Min[i] = model.All[i].Min;
            Max[i] = model.All[i].Max;
        }
        Free[^1] = freeArea;
        Max[^1] = double.PositiveInfinity;
    }

    public ModelLayout Layout { get; }
    public bool[] Free { get; }
    public double[] Min { get; }
    public double[] Max { get; }

    /// <summary>
    /// Moves a state's free elements into their bounds, and scales free shares to what the fixed ones leave.
    /// </summary>
    public void MakeFeasible(double[] state)
    {
        for (int i = 0; i < state.Length; i++)
        {
            if (Free[i] && (i == Layout.Area || Layout.Quantities[i].Family == Family.None))
                state[i] = Math.Clamp(state[i], Min[i], Max[i]);
        }
        foreach (int[] family in Layout.Families)
            Share(family, state);
    }

    /// <summary>
    /// A step in this element that changes the spectrum's shape markedly. It sets the optimizers' metric.
    /// </summary>
    public double Scale(double[] state, int index, double meanCounts)
    {
        if (index == Layout.Area)
            return Math.Max(state[index], meanCounts);
        Quantity quantity = Layout.Quantities[index];
        if (quantity.Family != Family.None)
            return Math.Sqrt(state[index] + 1e-3);
        if (quantity == Quantity.Shift || quantity == Quantity.TimeZero)
            return state[Layout[Quantity.Fwhm]] / 2;
        if (quantity == Quantity.Background)
            return state[index] + Math.Min(1, 0.01 * meanCounts);
        if (quantity == Quantity.Kappa)
            return state[index] + 0.1 / state[Layout[Quantity.BulkTau]];
        return quantity == Quantity.Sigma
            ? state[index] + 0.2 * state[Layout[Quantity.Tau, index - Layout[quantity]]]
            : state[index];
    }

    private void Share(int[] family, double[] state)
    {
        double left = 1;
        double sum = 0;
        foreach (int i in family)
        {
            if (Free[i])
                sum += state[i] = Math.Max(state[i], 0);
            else
                left -= state[i];
        }
        if (Math.Abs(sum - left) > 1e-14 && sum > 0)
        {
            foreach (int i in family)
            {
                if (Free[i])
                    state[i] *= left / sum;
            }
        }

        // What clamping adds or takes is spread over the members in proportion to the room they have.
        double missing = left;
        double room = 0;
        foreach (int i in family)
        {
            if (Free[i])
                missing -= state[i] = Math.Clamp(state[i], Min[i], Max[i]);
        }
        if (Math.Abs(missing) <= 1e-14)
            return;
        double[] bound = missing > 0 ? Max : Min;
        foreach (int i in family)
        {
            if (Free[i])
                room += bound[i] - state[i];
        }
        foreach (int i in family)
        {
            if (Free[i] && room != 0)
                state[i] += (bound[i] - state[i]) * Math.Min(1, missing / room);
        }
    }
}
