using System.Collections;
using System.Globalization;

namespace PalsPS.Common;

/// <summary>Values as one types them in a command.</summary>
internal static class Typed
{
    /// <summary>PowerShell ends a quoted text at the curly kinds too.</summary>
    private const string Quotes = "'‘’‚‛";

    /// <summary>Between single quotes nothing is run, and a quote stands for itself when it is doubled.</summary>
    public static string Text(string text) =>
        $"'{string.Concat(text.Select(c => Quotes.Contains(c) ? $"{c}{c}" : $"{c}"))}'";

    public static string Parameter(string name, object? value) =>
        value is bool isOn ? $"-{name}{(isOn ? "" : ":$false")}" : $"-{name} {Value(value)}";

    private static string Value(object? value) =>
        value switch
        {
            null => "$null",
            string text => Text(text),
            bool isOn => isOn ? "$true" : "$false",
            IDictionary table => $"@{{ {string.Join("; ", Entries(table))} }}",
            IEnumerable list => string.Join(", ", list.Cast<object?>().Select(Value)),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };

    private static IEnumerable<string> Entries(IDictionary table) =>
        table.Keys.Cast<string>().Order(StringComparer.Ordinal).Select(key => $"{Text(key)} = {Value(table[key])}");
}
