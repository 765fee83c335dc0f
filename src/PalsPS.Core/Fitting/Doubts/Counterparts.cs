using PalsPS.Fitting.Results;
using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Doubts;

/// <summary>
/// Reads another model's fit under the names of the chosen one. Where the other splits a component, its parts are
/// merged again, which keeps the sum of the intensities and the mean lifetime.
/// </summary>
internal sealed class Counterparts(PalsFit chosen, PalsFit other)
{
    private readonly ModelLayout _layout = chosen.Model.Layout;
    private readonly SampleAt _sample = new(other.Model.Layout, other.State);

    /// <summary>
    /// Other fits are made on pooled bins, so each value is taken as a shift from the chosen model's on the same bins.
    /// </summary>
    public static Rival AsRival(PalsFit other, PalsFit pooled, PalsFit chosen)
    {
        var counterparts = new Counterparts(chosen, other);
        List<string> names = [];
        List<double> values = [];
        List<double[]> slopes = [];
        foreach ((int i, PalsModelParameter parameter) in chosen.Model.All.Index())
        {
            if (chosen.StateCovariance[i][i] == 0 || counterparts.Of(i) is not { } theirs)
                continue;
            names.Add(parameter.Name);
            values.Add(chosen.State[i] + (theirs.Value - pooled.State[i]));
            slopes.Add(theirs.Slope);
        }

        double[] Row(double[] a) => [.. slopes.Select(b => Vectors.Form(a, other.StateCovariance, b))];
        Derived positrons = other.At(SampleMean.OfPositrons);
        double mean = chosen.MeanPositronLifetime + (positrons.Value - pooled.MeanPositronLifetime);
        return new Rival(other.Model.ToString(), Weight: 0, [.. names], [.. values], [.. slopes.Select(Row)])
        {
            PositronMean =
                double.IsFinite(mean) && chosen.MeanPositronLifetimeError > 0
                    ? [mean, positrons.Error(other.StateCovariance)]
                    : null,
        };
    }

    /// <summary>Null where the other model has nothing that means the same, as for a Gaussian.</summary>
    public Derived? Of(int element)
    {
        Quantity quantity = _layout.Quantities[element];
        if (quantity.List == ListKind.Sample && other.Model.Layout.Components != _layout.Components)
            return Merged(quantity, _layout.MemberAt(element), chosen.State[element]);

        bool meansTheSame =
            quantity.Part is Part.Sample or Part.Source
            && other.Model.Layout.Count(quantity) == _layout.Count(quantity);
        if (!meansTheSame)
            return null;

        int index = other.Model.Layout[quantity, _layout.MemberAt(element)];
        double[] slope = new double[other.State.Length];
        slope[index] = 1;
        return new Derived(other.State[index], slope);
    }

    private static Dual Root(Dual square) =>
        square.Value > 0 ? new Dual(Math.Sqrt(square.Value), square.Slope / (2 * Math.Sqrt(square.Value))) : 0;

    /// <summary>A component that the other model lacks has no intensity there, and keeps its own lifetime.</summary>
    private Derived Merged(Quantity quantity, int component, double own)
    {
        int[] parts = PartsOf(component);
        Dual Formula(SampleComponent[] all)
        {
            Dual Sum(Func<SampleComponent, Dual> term) => parts.Aggregate((Dual)0, (sum, c) => sum + term(all[c]));

            Dual intensity = Sum(part => part.Intensity);
            if (quantity == Quantity.Intensity)
                return intensity;
            if (intensity.Value <= 0)
                return own;

            Dual tau = Sum(part => part.Intensity * part.Tau) / intensity;
            Dual Square(SampleComponent part) => part.Sigma * part.Sigma + (part.Tau - tau) * (part.Tau - tau);
            return quantity == Quantity.Tau ? tau : Root(Sum(part => part.Intensity * Square(part)) / intensity);
        }

        return _sample.Derive(Formula);
    }

    /// <summary>The other's components that are nearer to this one, in ln τ, than to any other.</summary>
    private int[] PartsOf(int component)
    {
        double[] taus = _sample.Tau;
        double Distance(int own, double tau) => Math.Abs(Math.Log(tau / chosen.State[_layout[Quantity.Tau, own]]));
        int Nearest(double tau) => Enumerable.Range(0, _layout.Components).MinBy(own => Distance(own, tau));

        return [.. Enumerable.Range(0, taus.Length).Skip(_layout.Trapped).Where(c => Nearest(taus[c]) == component)];
    }
}
