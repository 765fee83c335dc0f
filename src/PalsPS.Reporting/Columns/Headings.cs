using System.Text.RegularExpressions;

namespace PalsPS.Reporting.Columns;

/// <summary>
/// The unit of a user's property is written in a heading, such as "Temperature (K)". The value stands under that
/// heading and under the bare name too, and so its unit travels wherever properties do.
/// </summary>
internal static partial class Headings
{
    public static string WithUnit(string name, string unit) => unit.Length > 0 ? $"{name} ({unit})" : name;

    /// <summary>Null if the heading states no unit.</summary>
    public static (string Name, string Unit)? Split(string heading)
    {
        if (
            heading is not [.., ')' or ']' or '）' or '］']
            || NameAndUnit().Match(heading) is not { Success: true } match
        )
            return null;
        return (match.Groups["name"].Value, match.Groups["unit"].Value);
    }

    /// <summary>
    /// The heading that states a property's unit, if there is one. If the two values differ, one was changed, and the
    /// heading no longer speaks for the other.
    /// </summary>
    public static string? Of(string name, IReadOnlyDictionary<string, object?> properties)
    {
        bool IsTwin(KeyValuePair<string, object?> other) =>
            other.Key.StartsWith(name, StringComparison.OrdinalIgnoreCase)
            && Split(other.Key)?.Name.Length == name.Length
            && other.Value is not (null or "")
            && Equals(other.Value, properties.GetValueOrDefault(name));

        return properties.FirstOrDefault(IsTwin).Key;
    }

    /// <summary>Empty if none is stated.</summary>
    public static string UnitOf(string name, IReadOnlyDictionary<string, object?> properties) =>
        Split(Of(name, properties) ?? name)?.Unit ?? "";

    /// <summary>The properties, and before each heading its bare name, unless that is taken.</summary>
    public static IEnumerable<KeyValuePair<string, object?>> WithBareNames(
        IReadOnlyDictionary<string, object?> properties
    )
    {
        HashSet<string> taken = new(properties.Keys, StringComparer.OrdinalIgnoreCase);
        foreach (KeyValuePair<string, object?> property in properties)
        {
            if (Split(property.Key) is (string name, _) && property.Value is not (null or "") && taken.Add(name))
                yield return new(name, property.Value);
            yield return property;
        }
    }

    /// <summary>The old headings whose value a new heading gives another unit. It cannot have both.</summary>
    public static IEnumerable<string> Outdated(
        IReadOnlyDictionary<string, object?> old,
        IReadOnlyDictionary<string, object?> added
    )
    {
        bool IsRestated(string heading, string name) =>
            added.Any(one =>
                name.Equals(Split(one.Key)?.Name, StringComparison.OrdinalIgnoreCase) && Equals(one.Value, old[heading])
            );
        return old.Keys.Where(heading => Split(heading) is (string name, _) && IsRestated(heading, name));
    }

    /// <summary>East Asian keyboards type brackets of their own.</summary>
    [GeneratedRegex(
        @"^(?<name>[^(\[（［]*[^(\[（［\s])\s*([(（]\s*(?<unit>\S.*?)\s*[)）]|[\[［]\s*(?<unit>\S.*?)\s*[\]］])$"
    )]
    private static partial Regex NameAndUnit();
}
