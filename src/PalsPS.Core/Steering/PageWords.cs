using System.Text.RegularExpressions;

namespace PalsPS.Steering;

/// <summary>Puts a message into the words of the page, whose user has typed in fields and not in an INI file.</summary>
internal static partial class PageWords
{
    public static string Of(string message)
    {
        // Beside its field, a message needs no place.
        if (message.StartsWith(Edit.Place, StringComparison.Ordinal))
            message = message[(message.IndexOf(": ", StringComparison.Ordinal) + 2)..];
        return Section().Replace(Key().Replace(message, FieldOf), "");
    }

    private static string FieldOf(Match key) =>
        key.Groups["field"].Value switch
        {
            "min" => "its Min",
            "max" => "its Max",
            _ => "its Fix",
        };

    [GeneratedRegex(@"\b[a-z_.]+\.(?<field>min|max|fit)\b")]
    private static partial Regex Key();

    [GeneratedRegex(@" under \[[a-z_]+\]")]
    private static partial Regex Section();
}
