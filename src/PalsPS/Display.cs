using System.ComponentModel;
using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS.Commands;

/// <summary>
/// The cells of the default views. It is public only so that PalsPS.Format.ps1xml can call it, and is not for scripts.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Display
{
    /// <summary>Smaller values, such as concentrations, are shown with a power of ten.</summary>
    private const double LeastPlain = 1e-3;

    // The width of a cell such as 0.1436(35), with room to spare while there are few.
    private const int NarrowCell = 10;
    private const int WideCell = 12;
    private const int MostWideCells = 3;

    public static string WithError(double value, double error) => Numbers.WithError(value, error);

    public static string Rounded(double value, double error) => Numbers.RoundedTo(value, error);

    public static string Brief(double value) => double.IsInfinity(value) ? "" : Numbers.Short(value);

    public static string Fixed(double value, int decimals) => Numbers.Fixed(value, decimals);

    /// <summary>Names in a series differ at either end, so a long one loses its middle.</summary>
    public static string Name(string name, int width) =>
        name.Length <= width ? name : $"{name[..(width / 2)]}…{name[^((width - 1) / 2)..]}";

    public static string Estimates(PalsTrapping trapping, string prefix)
    {
        IEnumerable<PalsEstimate> chosen = trapping.Parameters.Where(p =>
            p.Name.StartsWith(prefix, StringComparison.Ordinal)
        );
        return string.Join(' ', chosen.Select(Scientific));
    }

    /// <summary>
    /// One quantity of all components, lined up if there is room, and with fewer digits or no errors if there is not.
    /// </summary>
    public static string Members(PalsFit fit, string quantity, int width)
    {
        PalsParameter[] members = [.. fit.All(Quantity.Of(quantity)!)];
        string[] full = Array.ConvertAll(members, member => Numbers.WithError(member.Value, member.Error));
        int cellWidth = members.Length <= MostWideCells ? WideCell : NarrowCell;
        string aligned = string.Join(' ', full.Select(cell => cell.PadRight(cellWidth))).TrimEnd();
        if (aligned.Length <= width)
            return aligned;

        string tight = string.Join(' ', full);
        return tight.Length <= width
            ? tight
            : string.Join(' ', members.Select(member => Numbers.Short(member.Value, 3)));
    }

    private static string Scientific(PalsEstimate estimate)
    {
        double size = Math.Abs(estimate.Value);
        if (size is not (> 0 and < LeastPlain))
            return Numbers.WithError(estimate.Value, estimate.Error);
        int power = (int)Math.Floor(Math.Log10(size));
        double unit = Math.Pow(10, power);
        return Invariant($"{Numbers.WithError(estimate.Value / unit, estimate.Error / unit)}e{power}");
    }
}
