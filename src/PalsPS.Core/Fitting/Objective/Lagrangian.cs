namespace PalsPS.Fitting.Objective;

/// <summary>Holds the sums to one by a penalty instead of by elimination: constraints = lagrangian.</summary>
internal sealed class Lagrangian
{
    private readonly LagrangianTerm[] _terms;

    public Lagrangian(SpectrumObjective objective)
    {
        _terms = [.. objective.Space.Sums.Select(sum => new LagrangianTerm(sum))];
        Augmented = objective.With(_terms);
    }

    public SpectrumObjective Augmented { get; }

    /// <summary>Call after each minimisation. Gives the largest violation that it left.</summary>
    public double Update(double[] state)
    {
        double worst = 0;
        foreach (LagrangianTerm term in _terms)
            worst = Math.Max(worst, term.Update(state));
        return worst;
    }
}
