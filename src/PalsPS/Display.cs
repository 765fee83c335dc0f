using System.ComponentModel;
using PalsPS.Analysis.Laws;
using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS.Commands;

/// <summary>
/// The cells of the default views. It is public only so that PalsPS.Format.ps1xml can call it, and is not for scripts.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Display
{
    /// <summary>Room for a cell such as 0.14363(35).</summary>
    private const int CellWidth = 11;

    public static string WithError(double value, double error) => Numbers.WithError(value, error);

    public static string Rounded(double value, double error) => Numbers.RoundedTo(value, error);

    /// <summary>Its value, rounded to its error, or else its lower limit.</summary>
    public static string ValueOrLimit(double value, double error, double? limit) =>
        limit is { } least ? Numbers.Above(least) : Numbers.RoundedTo(value, error);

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

    /// <summary>A line for each, with its total error and its unit.</summary>
    public static string Parameters(PalsTrend trend)
    {
        string Line(PalsEstimate one)
        {
            string state = one.Error switch
            {
                0 => " (held)",
                double.PositiveInfinity => " (undetermined)",
                _ => "",
            };
            return $"{one.Name} = {Scientific(one)} {one.Unit}".TrimEnd() + state;
        }

        return string.Join('\n', trend.Parameters.Select(Line));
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
        IEnumerable<string> widths = fit.All(Quantity.Sigma)
            .Where(sigma => quantity == Quantity.Tau.Name && sigma.Value > 0)
            .Select(sigma => $"{sigma}");
        return string.Join('\n', cells.Chunk(perLine).Select(line => string.Join(' ', line).TrimEnd()).Concat(widths));
    }

    private static string Scientific(PalsEstimate estimate)
    {
        if (estimate.LowerLimit is { } limit)
            return Numbers.Above(limit);
        (string digits, int power) = Numbers.Scientific(estimate.Value, estimate.TotalError);
        return power == 0 ? digits : Invariant($"{digits}e{power}");
    }
}
