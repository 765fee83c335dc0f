namespace PalsPS.Reporting.Columns;

/// <summary>The names under which a value's two errors stand beside it, such as Tau1Error and Tau1TotalError.</summary>
internal static class ErrorColumns
{
    public const string Statistical = "Error";
    public const string Total = "TotalError";

    /// <summary>
    /// Only a value that is bounded on one side has this, and then it stands in place of both errors.
    /// </summary>
    public const string LowerLimit = "LowerLimit";

    /// <summary>The name of the value that an error belongs to. Any other name stays as it is.</summary>
    public static string Measured(string name)
    {
        string? suffix = Array.Find([Total, Statistical, LowerLimit], one =>
            name.EndsWith(one, StringComparison.Ordinal)
        );
        return suffix is null || suffix == name ? name : name[..^suffix.Length];
    }

    /// <summary>
    /// The names of a value's errors, the wanted kind first. Older results and the user's own have only one kind.
    /// </summary>
    public static string[] Of(string name, bool statistical) =>
        statistical ? [name + Statistical, name + Total] : [name + Total, name + Statistical];

    public static bool IsLimit(string name) => name.EndsWith(LowerLimit, StringComparison.Ordinal);

    public static bool IsTotal(string name) => name.EndsWith(Total, StringComparison.Ordinal);

    /// <summary>What a reader needs to know of the errors that were taken from these columns.</summary>
    public static string InWords(IEnumerable<string> used)
    {
        bool[] kinds = [.. used.Select(IsTotal).Distinct()];
        return kinds switch
        {
            [true] => "total errors of one standard deviation, which include any choice of model",
            [_, _] => "total errors of one standard deviation where those are known, and otherwise statistical ones",
            _ => "statistical errors of one standard deviation",
        };
    }
}
