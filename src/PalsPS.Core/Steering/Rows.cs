using PalsPS.Models.Parameters;

namespace PalsPS.Steering;

/// <summary>
/// The three names of a component's parameter on the page. Its row keeps one name whatever happens. Its name in the
/// settings follows the order of the start values, and its name in a fit the order of the fitted lifetimes.
/// </summary>
/// <param name="model">With the numbers of its rows.</param>
/// <param name="fitted">The model of the fit that is shown.</param>
internal sealed class Rows(PalsModel model, PalsModel fitted)
{
    private ModelLayout Layout => model.Layout;

    /// <summary>
    /// Gives each component without a row one. A list that has lost them all, as one does that is read from text,
    /// takes those of an earlier model with as many. A new component gets the next number.
    /// </summary>
    public static PalsModel Numbered(PalsModel model, PalsModel? earlier = null)
    {
        int[] RowsOf(PalsModel one, ListKind list)
        {
            int[] rows = new int[one.Layout.Sizes.Of(list)];
            foreach (
                (int i, PalsModelParameter parameter) in one.All.Index().Where(pair => pair.Item.Quantity.List == list)
            )
                rows[one.Layout.MemberAt(i)] = Math.Max(rows[one.Layout.MemberAt(i)], parameter.Row);
            return rows;
        }

        int[] Completed(ListKind list)
        {
            int[] rows = RowsOf(model, list);
            if (rows.All(row => row == 0) && earlier?.Layout.Sizes.Of(list) == rows.Length)
                rows = RowsOf(earlier, list);
            int last = rows.Append(list == ListKind.Sample ? model.Layout.Trapped : 0).Max();
            return Array.ConvertAll(rows, row => row > 0 ? row : ++last);
        }

        ListKind[] lists = [ListKind.Sample, ListKind.Source, ListKind.Gaussian, ListKind.Defect];
        Dictionary<ListKind, int[]> all = lists.ToDictionary(list => list, Completed);
        return model.Map(
            (one, i) =>
                all.TryGetValue(one.Quantity.List, out int[]? rows)
                    ? one with
                    {
                        Row = rows[model.Layout.MemberAt(i)],
                    }
                    : one
        );
    }

    public static string NameOf(PalsModelParameter parameter) =>
        parameter.Row > 0 ? Invariant($"{parameter.Quantity.Name}{parameter.Row}") : parameter.Name;

    /// <summary>
    /// The settings' name for a row. A name without a number, such as Tau for a new one, stays as it is.
    /// </summary>
    public string InSettings(string row)
    {
        if (Array.Find(model.All, one => NameOf(one) == row) is { } parameter)
            return parameter.Name;
        bool isGone = Quantity.Of(row) is { List: not ListKind.Single } quantity && quantity.Name != row;
        return isGone ? throw Edit.Refusal($"{row} follows from other parameters, or is gone. Edit another.") : row;
    }

    /// <summary>A text in the settings' names, such as a tie, in the names that the page shows.</summary>
    public string AsShown(string text) =>
        Tie.Rewritten(text, name => Layout.IndexOf(name) is >= 0 and var i ? InFit(i) ?? name : name);

    public string FromShown(string text)
    {
        bool IsShownAs(int i, string name) => name.Equals(InFit(i), StringComparison.OrdinalIgnoreCase);
        return Tie.Rewritten(text, name =>
            model.All.Where((_, i) => IsShownAs(i, name)).FirstOrDefault()?.Name ?? name
        );
    }

    /// <summary>
    /// An element's name in the fit. A fixed lifetime is known by its value, and the free ones keep their order. Null
    /// if the fit has another number of components.
    /// </summary>
    public string? InFit(int element)
    {
        Quantity quantity = Layout.Quantities[element];
        if (fitted.Layout.Count(quantity) != Layout.Count(quantity))
            return null;
        if (Array.Find(Layout.Lifetimes, one => one.List == quantity.List) is not { } lifetime)
            return model.All[element].Name;

        int[] members = [.. Enumerable.Range(0, Layout.Count(lifetime))];
        List<int> left = [.. members];
        var ranks = new int?[members.Length];
        foreach (int c in members.Where(c => !model[lifetime, c].Free))
        {
            int found = left.FindIndex(rank => fitted[lifetime, rank].Value == model[lifetime, c].Value);
            if (found < 0)
                continue;
            ranks[c] = left[found];
            left.RemoveAt(found);
        }

        int member = Layout.MemberAt(element);
        return fitted[quantity, ranks[member] ?? left[ranks[..member].Count(rank => rank is null)]].Name;
    }
}
