using System.Text.RegularExpressions;
using PalsPS.Common;

namespace PalsPS.Reporting.Columns;

/// <summary>A row's warnings: the codes of all in one column, and those of the serious ones in another.</summary>
internal static partial class WarningColumns
{
    public const string All = "Warnings";
    public const string Serious = "SeriousWarnings";

    private static readonly HashSet<string> KnownCodes =
    [
        .. typeof(WarningCodes).GetFields().Select(field => field.Name),
    ];

    public static void Fill(Row row, IEnumerable<PalsWarning> warnings)
    {
        row[All] = Codes(warnings);
        row[Serious] = SeriousCodes(warnings);
    }

    public static string SeriousCodes(IEnumerable<PalsWarning> warnings) =>
        Codes(warnings.Where(warning => warning.IsSerious));

    public static string[] AllIn(Row row) => CodesIn(row, All);

    /// <summary>A row without the column, as in an older summary, is judged by its codes alone.</summary>
    public static string[] SeriousIn(Row row) =>
        row.ContainsKey(Serious)
            ? CodesIn(row, Serious)
            : Array.FindAll(AllIn(row), code => !WarningCodes.IsUsuallyRemark(code));

    private static string Codes(IEnumerable<PalsWarning> warnings) =>
        string.Join(", ", warnings.Select(warning => warning.Code).Distinct());

    private static string[] CodesIn(Row row, string column)
    {
        MatchCollection words = Word().Matches(row.GetValueOrDefault(column)?.ToString() ?? "");
        return [.. words.Select(word => word.Groups[1].Value).Where(KnownCodes.Contains).Distinct()];
    }

    /// <summary>A code stands alone, or before its message.</summary>
    [GeneratedRegex(@"(?:^|, )(\w+)(?=:|,|$)")]
    private static partial Regex Word();
}
