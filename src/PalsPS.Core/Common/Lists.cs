namespace PalsPS.Common;

internal static class Lists
{
    /// <summary>
    /// A list for a public property. C#'s [.. items] would make one of a hidden type, in which PowerShell finds no
    /// index: $list[0] then gives the whole list.
    /// </summary>
    public static IReadOnlyList<T> Of<T>(params IEnumerable<T> items) => Array.AsReadOnly(items.ToArray());
}
