using PalsPS.Common;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;

namespace PalsPS.Configuration.ModelSettings;

/// <summary>Refuses ties and priors that cannot hold, before any spectrum is read.</summary>
internal sealed class TieRules(PalsModel model, bool holdSums)
{
    /// <summary>Values from a fit hold their ties to 1e-8, and may come back as fixed values.</summary>
    private const double Tolerance = 1e-7;

    private readonly ParameterSpace _space = new(model, freeArea: false);

    /// <summary>What a tie can contradict. Each is tried together with those before it.</summary>
    private enum Obstacle
    {
        OtherTies,
        Sums,
        FixedValues,
        Bounds,
    }

    public void Check(Func<string, string> placeOf)
    {
        foreach (PalsModelParameter parameter in model.All)
        {
            if (parameter is not { Prior: not null, Free: false })
                continue;
            throw PalsException.BadConfig(
                placeOf(TieKeys.PriorKey(parameter.Name)),
                $"{parameter.Name} is fixed, so its prior would have no effect. Free it, or remove the prior."
            );
        }

        foreach (Tie tie in model.Equations)
            RequireValues(tie);
        for (int count = 1; count <= model.Equations.Length; count++)
        {
            if (CanHold(count, Obstacle.Bounds))
                continue;
            Obstacle obstacle = Enum.GetValues<Obstacle>().First(one => !CanHold(count, one));
            throw Error(model.Equations[count - 1], $"contradicts {Describe(count, obstacle)}");
        }
    }

    private static PalsException Error(Tie tie, string message) =>
        PalsException.BadConfig(tie.Place, $"the tie '{tie}' {message}");

    /// <summary>
    /// Sigma3 = 0.1 * Tau3 with Sigma3 left at its default would hold Tau3 at zero, which nobody means.
    /// </summary>
    private void RequireValues(Tie tie)
    {
        foreach (PalsModelParameter parameter in model.All)
        {
            if (parameter is { Free: false, Value: null } && tie.Coefficients.ContainsKey(parameter.Name))
            {
                throw Error(
                    tie,
                    $"names {parameter.Name}, which is fixed and has no value of its own. "
                        + $"Free it (-Free {parameter.Name}, or {parameter.Quantity.Key}.fit), or give its value."
                );
            }
        }
    }

    /// <summary>Whether the first ties can hold together with everything up to this obstacle.</summary>
    private bool CanHold(int count, Obstacle last)
    {
        int size = model.Layout.StateSize;
        double[] state = new double[size];
        for (int i = 0; i < model.All.Length; i++)
        {
            PalsModelParameter parameter = model.All[i];
            state[i] = parameter.KnownValue ?? Math.Clamp(0, parameter.Min, Math.Max(parameter.Min, parameter.Max));
        }

        List<LinearEquation> equations = [.. _space.TieEquations.Take(count)];
        if (last >= Obstacle.Sums && holdSums)
            equations.AddRange(_space.Sums);
        bool[] free = last >= Obstacle.FixedValues ? _space.Free : [.. Enumerable.Repeat(true, size)];
        double[] min = last >= Obstacle.Bounds ? _space.Min : [.. Enumerable.Repeat(double.NegativeInfinity, size)];
        double[] max = last >= Obstacle.Bounds ? _space.Max : [.. Enumerable.Repeat(double.PositiveInfinity, size)];

        new Projection(equations, free, min, max).TryMove(state);
        return equations.TrueForAll(equation =>
            Math.Abs(equation.Excess(state)) <= Tolerance * (1 + equation.Size(state))
        );
    }

    private string Describe(int count, Obstacle obstacle)
    {
        HashSet<string> linked = Linked(count);
        PalsModelParameter[] parameters = Array.FindAll(model.All, parameter => linked.Contains(parameter.Name));
        IEnumerable<string> earlier = model
            .Equations[..(count - 1)]
            .Where(tie => linked.Overlaps(tie.Coefficients.Keys))
            .Select(tie => $"'{tie}' ({tie.Place})");
        string others = string.Join(" and ", earlier);
        string given = others.Length > 0 ? $", given {others}" : "";

        IEnumerable<string> values = parameters
            .Where(p => !p.Free)
            .Select(p => $"{p.Name} = {Numbers.Short(p.KnownValue ?? 0, 6)}");
        IEnumerable<string> bounds = parameters
            .Where(p => p.Free)
            .Select(p => $"{p.Name} from {Numbers.Exact(p.Min)} to {Numbers.Exact(p.Max)}");
        return obstacle switch
        {
            Obstacle.OtherTies => $"the tie {others}. Correct or remove one of them.",
            Obstacle.Sums => $"the rule that shares sum to one{given}. Correct the tie.",
            Obstacle.FixedValues => $"the fixed {string.Join(", ", values)}{given}. Correct the tie, or free a value.",
            _ => $"the bounds ({string.Join(", ", bounds)}){given}. Correct the tie, or widen the bounds.",
        };
    }

    /// <summary>
    /// The parameters that the last of the first ties reaches, through the earlier ones and through the sums.
    /// </summary>
    private HashSet<string> Linked(int count)
    {
        List<string[]> sets = [.. model.Equations[..count].Select(tie => tie.Coefficients.Keys.ToArray())];
        HashSet<string> linked = [.. sets[^1]];
        sets.AddRange(model.Layout.Families.Select(family => Array.ConvertAll(family, i => model.Layout.Names[i])));
        while (sets.Find(linked.Overlaps) is { } reached)
        {
            linked.UnionWith(reached);
            sets.Remove(reached);
        }

        return linked;
    }
}
