using System.Collections;
using System.Globalization;
using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;

namespace PalsPS.Binding;

/// <summary>PowerShell values as an INI file would spell them.</summary>
internal static class SettingText
{
    public static string Of(object? value) =>
        Portable.Unwrap(value) switch
        {
            null => ModelKeys.Auto,
            bool flag => Setting.TextOf(flag),
            SwitchParameter flag => Setting.TextOf(flag),
            string text => text.Trim(),
            IEnumerable items => string.Join(", ", items.Cast<object?>().Select(Of)),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>A word that ValidateSet took in any letter case.</summary>
    public static string Capitalised(string word) => char.ToUpperInvariant(word[0]) + word[1..].ToLowerInvariant();

    public static Settings Settings(IEnumerable<(string Name, string Key, object? Value)> parameters) =>
        new(
            parameters
                .Where(parameter => parameter.Value is not null)
                .Select(parameter => new Setting(parameter.Key, Of(parameter.Value), "-" + parameter.Name))
        );

    /// <summary>Adds a parameter that takes the name of a property, or a table by the spectra's names.</summary>
    public static void AddSorting(Settings settings, Sorting sorting, object? given, string parameter)
    {
        object? value = Portable.Unwrap(given);
        if (value is IDictionary table)
            AddPatterns(settings, sorting.Section, table, parameter);
        else if (value is string property)
            settings.Set(sorting.Key, property.Trim(), "-" + parameter);
        else if (value is not null)
        {
            throw PalsException.BadConfig(
                "-" + parameter,
                "give the name of one property of the spectra, or a table by their names, as in @{ 'Jan*' = 'A' }."
            );
        }
    }

    /// <summary>Adds a table whose keys are patterns of spectra's names.</summary>
    public static void AddPatterns(Settings settings, string section, IDictionary? table, string parameter)
    {
        foreach (DictionaryEntry entry in table ?? new Hashtable())
            settings.Set(SpectrumPatterns.Of(section, Of(entry.Key), Of(entry.Value), "-" + parameter));
    }
}
