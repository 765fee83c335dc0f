using System.ComponentModel;

namespace PalsPS.Commands;

/// <summary>
/// The cells of the default views. It is public only so that PalsPS.Format.ps1xml can call it, and is not for scripts.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Display
{
    public static string WithError(double value, double error) => Numbers.WithError(value, error);

    public static string Rounded(double value, double error) => Numbers.RoundedTo(value, error);

    public static string Brief(double value) => double.IsInfinity(value) ? "" : Numbers.Short(value);

    public static string Fixed(double value, int decimals) => Numbers.Fixed(value, decimals);

    /// <summary>Names in a series differ at either end, so a long one loses its middle.</summary>
    public static string Name(string name, int width) =>
        name.Length <= width ? name : $"{name[..(width / 2)]}…{name[^((width - 1) / 2)..]}";

    public static string Estimates(PalsTrapping trapping, string prefix) =>
        string.Join(
            ' ',
            trapping
                .Parameters.Where(p => p.Name.StartsWith(prefix, StringComparison.Ordinal))
                .Select(p =>
                    Math.Abs(p.Value) is > 0 and < 1e-3 && (int)Math.Floor(Math.Log10(Math.Abs(p.Value))) is var power
                        ? Invariant(
                            $"{Numbers.WithError(p.Value / Math.Pow(10, power), p.Error / Math.Pow(10, power))}e{power}"
                        )
                        : Numbers.WithError(p.Value, p.Error)
                )
        );

    /// <summary>
    /// One quantity of all components, lined up if there is room, and with fewer digits or no errors if there is not.
    /// </summary>
    public static string Members(PalsFit fit, string quantity, int width)
    {
        PalsParameter[] members = [.. fit.All(Quantity.Of(quantity)!)];
        string[] full = Array.ConvertAll(members, member => Numbers.WithError(member.Value, member.Error));
        string aligned = string.Join(' ', full.Select(cell => cell.PadRight(members.Length < 4 ? 12 : 10))).TrimEnd();
        string tight = string.Join(' ', full);
        return aligned.Length <= width ? aligned
            : tight.Length <= width ? tight
            : string.Join(' ', members.Select(member => Numbers.Short(member.Value, 3)));
    }
}
