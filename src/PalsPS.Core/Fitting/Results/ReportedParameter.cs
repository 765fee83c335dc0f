using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;

namespace PalsPS.Fitting.Results;

/// <summary>
/// A parameter as a function of the state: one of its elements, or derived from several and then without a spec.
/// </summary>
internal sealed record ReportedParameter(
    string Name,
    Quantity Quantity,
    double Value,
    double[] Slope,
    int Index,
    PalsModelParameter? Spec
)
{
    public const int NoIndex = -1;

    // The optimizer stays strictly inside the bounds, so "at" a bound means within a hundredth of the error. An error
    // counts for at most a tenth of the value's size, or a vague value would be at every bound.
    private const double NearPerError = 0.01;
    private const double MostErrorPerSize = 0.1;
    private const double LeastSize = 0.1;
    private const double AlwaysNear = 1e-9;

    /// <summary>
    /// In ns. A sigma acts through its square, so a descent stops further from zero than it does for others.
    /// </summary>
    private const double SizeOfSigma = 1;

    /// <summary>
    /// The parameters that a model uses, with the lifetimes and intensities that the trapping model implies.
    /// </summary>
    public static List<ReportedParameter> All(PalsModel model, double[] state)
    {
        ModelLayout layout = model.Layout;
        List<ReportedParameter> reported = [];
        foreach (Quantity quantity in layout.Table)
        {
            if (layout.Trapped > 0)
                reported.AddRange(Trapped(layout, state, quantity));
            if (!model.Uses(quantity))
                continue;
            for (int member = 0; member < layout.Count(quantity); member++)
            {
                int i = layout[quantity, member];
                double[] slope = new double[state.Length];
                slope[i] = 1;
                reported.Add(new ReportedParameter(layout.Names[i], quantity, state[i], slope, i, model.All[i]));
            }
        }

        return reported;
    }

    public PalsParameter WithError(double[][] covariance)
    {
        double error = new Derived(Value, Slope).Error(covariance);
        if (Spec is null)
            return PalsParameter.Derived(Name, Value, error);

        double size = Quantity == Quantity.Sigma ? SizeOfSigma : Math.Max(Math.Abs(Value), LeastSize);
        double near = Math.Max(NearPerError * Math.Min(error, MostErrorPerSize * size), AlwaysNear);
        bool atBound = Spec.Free && error > 0 && Math.Min(Value - Spec.Min, Spec.Max - Value) < near;
        return new PalsParameter(Name, Value, error, Spec.Free, Spec.Min, Spec.Max, atBound);
    }

    private static IEnumerable<ReportedParameter> Trapped(ModelLayout layout, double[] state, Quantity quantity)
    {
        if (quantity != Quantity.Tau && quantity != Quantity.Intensity)
            yield break;
        var sample = new SampleAt(layout, state);
        for (int c = 0; c < layout.Trapped; c++)
        {
            Derived derived = sample.Derive(all => quantity == Quantity.Tau ? all[c].Tau : all[c].Intensity);
            string name = Invariant($"{quantity.Name}{c + 1}");
            yield return new ReportedParameter(name, quantity, derived.Value, derived.Slope, NoIndex, null);
        }
    }
}
