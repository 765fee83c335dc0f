using PalsPS.Common;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Search;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Checks;

/// <summary>The warnings of the rule that components keep their names.</summary>
internal static class NameChecks
{
    public static List<PalsWarning> Run(FitOutcome outcome) =>
        [.. SortedList(outcome.Listed), .. Renumbered(outcome), .. BetterOrder(outcome.Model, outcome.Solution)];

    public static PalsWarning[] BetterOrder(PalsModel model, Solution solution)
    {
        if (solution.BetterOrder is not { } better)
            return [];
        List<(string, string)> changes = new ComponentOrder(model).Renumbered(better.State);
        string gain = Numbers.Fixed(solution.Statistic - better.Statistic, 1);
        string message =
            $"The statistic of this spectrum would be lower by {gain} with the settings on other components "
            + $"({Listed(changes, "of", "on")}). Components are numbered by rising lifetime; "
            + "check that each flag, bound, tie and prior names the one that you mean.";
        return [new PalsWarning(WarningCodes.BetterOrder, message)];
    }

    private static PalsWarning[] Renumbered(FitOutcome outcome)
    {
        List<(string, string)> changes = new ComponentOrder(outcome.Model, outcome.Shared).Renumbered(
            outcome.Solution.State
        );
        if (changes.Count == 0)
            return [];
        string message =
            "Components are numbered by rising lifetime, and some ended in another order than the model's. "
            + $"Their settings went with them ({Listed(changes, "of", "now on")}). "
            + "Check that this is what you mean, or bound the lifetimes so that they cannot cross.";
        return [new PalsWarning(WarningCodes.Renumbered, message)];
    }

    /// <summary>
    /// Flags and bounds stand in lists beside their values. Ties and priors spell out a name, which sorting changes.
    /// </summary>
    private static PalsWarning[] SortedList(PalsModel listed)
    {
        if (ListOrder.IsSorted(listed))
            return [];
        int[] from = ListOrder.Of(listed);
        List<(string, string)> changes = [];
        for (int place = 0; place < listed.All.Length; place++)
        {
            int i = from[place];
            if (i != place && (listed.IsTied(i) || listed.All[i].Prior is not null))
                changes.Add((listed.All[i].Name, listed.All[place].Name));
        }

        if (changes.Count == 0)
            return [];
        string message =
            "The lifetimes were not listed in rising order, and ties and priors went with their components "
            + $"({Listed(changes, "of", "now on")}). List them in rising order to keep the names.";
        return [new PalsWarning(WarningCodes.Renumbered, message)];
    }

    private static string Listed(List<(string Old, string New)> changes, string from, string to) =>
        string.Join(", ", changes.Select(change => $"those {from} {change.Old} {to} {change.New}"));
}
