using PalsPS.Models.Parameters;

namespace PalsPS.Analysis.Budgets;

/// <summary>
/// Reads another fit's resolution under the names of one's own. The order of Gaussians means nothing, so they are
/// paired by their widths. Nor does it matter whether time zero or a shift carries their common place.
/// </summary>
internal static class GaussianMatch
{
    /// <summary>Null if the other resolution is of another kind.</summary>
    public static double? ValueIn(PalsModel other, PalsModel own, string name)
    {
        bool isSameKind =
            own.Gaussians == other.Gaussians
            && own.Uses(Quantity.LeftTail) == other.Uses(Quantity.LeftTail)
            && own.Uses(Quantity.RightTail) == other.Uses(Quantity.RightTail);
        if (!isSameKind)
            return null;

        int[] ownOrder = ByWidth(own);
        int[] otherOrder = ByWidth(other);
        int Partner(int gaussian) => otherOrder[Array.IndexOf(ownOrder, gaussian)];
        double Centre(int gaussian) =>
            Value(other, Quantity.TimeZero, 0) + Value(other, Quantity.Shift, Partner(gaussian));

        // A fitted time zero is measured by the Gaussian whose shift is held.
        int anchor = Array.FindIndex(own.Layout.Indices(Quantity.Shift), i => !own.All[i].Free);
        bool floats = own[Quantity.TimeZero].Free && anchor >= 0;
        double timeZero = floats
            ? Centre(anchor) - Value(own, Quantity.Shift, anchor)
            : Value(own, Quantity.TimeZero, 0);

        int index = own.Layout.IndexOf(name);
        Quantity quantity = own.Layout.Quantities[index];
        if (quantity == Quantity.TimeZero)
            return timeZero;
        int member = own.Layout.MemberAt(index);
        return quantity == Quantity.Shift ? Centre(member) - timeZero : Value(other, quantity, Partner(member));
    }

    private static double Value(PalsModel model, Quantity quantity, int member) => model[quantity, member].Value ?? 0;

    private static int[] ByWidth(PalsModel model) =>
        [.. Enumerable.Range(0, model.Layout.Gaussians).OrderBy(gaussian => Value(model, Quantity.Fwhm, gaussian))];
}
