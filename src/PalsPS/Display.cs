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

    /// <summary>Room for a cell such as 0.14363(35).</summary>
    private const int CellWidth = 11;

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
    /// One quantity of all components, in cells of one width, of which a console of 80 columns takes two to a line.
    /// More cells than the width holds are broken into such lines here.
    /// </summary>
    public static string Members(PalsFit fit, string quantity, int width)
    {
        string[] cells =
        [
            .. fit.All(Quantity.Of(quantity)!)
                .Select(member => Numbers.WithError(member.Value, member.TotalError).PadRight(CellWidth)),
        ];
        int perLine = cells.Length * (CellWidth + 1) <= width ? cells.Length : 2;
        return string.Join('\n', cells.Chunk(perLine).Select(line => string.Join(' ', line).TrimEnd()));
    }

    private static string Scientific(PalsEstimate estimate)
    {
        double size = Math.Abs(estimate.Value);
        if (size is not (> 0 and < LeastPlain))
            return Numbers.WithError(estimate.Value, estimate.TotalError);
        int power = (int)Math.Floor(Math.Log10(size));
        double unit = Math.Pow(10, power);
        return Invariant($"{Numbers.WithError(estimate.Value / unit, estimate.TotalError / unit)}e{power}");
    }
}
