using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

/// <summary>Which candidate leads, once one spectrum of a series has had to drop an unphysical component.</summary>
public class TriedTests
{
    private static readonly Candidate Sound = SmallSeries.Candidates("resolution.gaussians = 1", "", "", "")[0];

    /// <summary>The first spectrum is unphysical with three components, and also with two.</summary>
    [Fact]
    public void The_drop_leads_and_not_a_far_worse_candidate_that_happens_to_be_physical()
    {
        Candidate rich = Made(components: 3, worseBy: 0, isPhysical: false);
        Candidate dropped = Made(components: 2, worseBy: 300, isPhysical: false);
        Tried tried = Holding(rich, dropped, Made(components: 1, worseBy: 7000, isPhysical: true));
        Assert.Same(rich, tried.Leader);

        tried.Enforce(new Move(rich, [0], dropped.Forms));
        Assert.Same(dropped, tried.Leader);
        Assert.DoesNotContain(rich, tried.Ranked());
    }

    [Fact]
    public void What_is_gained_elsewhere_is_not_lost_because_the_dropped_component_is_back()
    {
        Candidate rich = Made(components: 3, worseBy: 1000, isPhysical: false);
        Candidate dropped = Made(components: 2, worseBy: 1050, isPhysical: true);
        Candidate farBetter = Made(components: 4, worseBy: 0, isPhysical: false);
        Tried tried = Holding(rich, dropped);
        tried.Enforce(new Move(rich, [0], dropped.Forms));
        tried.Keep(farBetter);
        Assert.Same(farBetter, tried.Leader);
    }

    private static Tried Holding(params Candidate[] candidates)
    {
        var tried = new Tried();
        Array.ForEach(candidates, tried.Keep);
        return tried;
    }

    /// <summary>The sound candidate, with another first spectrum.</summary>
    private static Candidate Made(int components, double worseBy, bool isPhysical)
    {
        const double FarBelowTheResolution = 0.011;
        Trial first = Sound.Trials[0];
        double[] state = [.. first.Part.State];
        if (!isPhysical)
            state[first.Part.Model.Layout[Quantity.Tau, 0]] = FarBelowTheResolution;
        first = first.Fitted(state, first.Covariance) with { Form = first.Form with { Components = components } };
        return new Candidate([first, .. Sound.Trials[1..]], Sound.Statistic + worseBy, Sound.Prices);
    }
}
