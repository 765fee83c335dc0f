using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;

namespace PalsPS.Configuration.ModelSettings;

/// <summary>
/// Ties and priors as settings. A tie's key is its left side, and a prior's is its parameter, so that a higher layer
/// can replace either, or switch it off with "none".
/// </summary>
internal static class TieKeys
{
    public const string Ties = "ties";
    public const string Priors = "priors";
    public const string None = "none";

    /// <summary>
    /// Numbers further ties with the same left side. It starts a comment in a file, so no tie can hold it.
    /// </summary>
    private const char Repeat = '#';

    public static bool IsTieOrPrior(Setting setting) => setting.Section is Ties or Priors;

    public static string PriorKey(string parameter) => $"{Priors}.{parameter.Trim().ToLowerInvariant()}";

    /// <summary>Spaces and letter case do not tell left sides apart.</summary>
    public static string TieKey(string left) =>
        $"{Ties}.{string.Concat(left.Where(c => !char.IsWhiteSpace(c))).ToLowerInvariant()}";

    /// <summary>Adds a tie beside those that are there.</summary>
    public static void AddTie(Settings settings, string left, string right, string place)
    {
        string key = TieKey(left);
        for (int number = 2; settings[key] is not null; number++)
            key = Invariant($"{TieKey(left)}{Repeat}{number}");
        settings.Set(new Setting(key, right.Trim(), place) { Name = left.Trim() });
    }

    /// <summary>Adds a tie that is written as a whole equation.</summary>
    public static void AddTie(Settings settings, string equation, string place)
    {
        if (equation.Split('=') is not [string left, string right])
        {
            throw PalsException.BadConfig(
                place,
                $"{Lines.Quote(equation)} is not one equation. Write it with one '=', "
                    + "as in Intensity1 = Intensity3 / 3."
            );
        }

        AddTie(settings, left, right, place);
    }

    public static void AddPrior(Settings settings, string parameter, string text, string place) =>
        settings.Set(new Setting(PriorKey(parameter), text, place) { Name = parameter.Trim() });

    /// <summary>Adds a setting whose key is spelled as a user would, in any letter case.</summary>
    public static void AddAny(Settings settings, string key, string text, string place)
    {
        var typed = new Setting(key.Trim(), text, place);
        string section = typed.Section.ToLowerInvariant();
        if (section == Ties)
            AddTie(settings, LeftSide(typed), text, place);
        else if (SpectrumPatterns.IsSection(section))
            settings.Set(SpectrumPatterns.Of(section, typed.Name, text, place));
        else
            settings.Set(typed.Key.ToLowerInvariant(), text, place);
    }

    /// <summary>A tie's key with its left side as it was written, which <see cref="AddAny"/> reads back.</summary>
    public static string Spelled(Setting setting)
    {
        if (SpectrumPatterns.IsPattern(setting))
            return $"{setting.Section}.{setting.Name}";
        if (setting.Section != Ties)
            return setting.Key;
        string number = setting.Key.Contains(Repeat) ? setting.Key[setting.Key.IndexOf(Repeat)..] : "";
        return $"{Ties}.{setting.Name}{number}";
    }

    /// <summary>For a further tie, the key of the first with its left side. Otherwise null.</summary>
    public static string? FirstOfSameSide(string key) =>
        key.StartsWith(Ties, StringComparison.Ordinal) && key.Contains(Repeat) ? key[..key.IndexOf(Repeat)] : null;

    /// <summary>True for a tie or a prior that names a parameter of such a quantity.</summary>
    public static bool Names(Setting setting, Func<Quantity, bool> isSuch)
    {
        if (!IsTieOrPrior(setting))
            return false;
        IEnumerable<string> names = Tie.NamesIn($"{setting.Name} = {setting.Text}");
        return names.Any(name =>
            Quantity.Of(name, StringComparison.OrdinalIgnoreCase) is { } quantity && isSuch(quantity)
        );
    }

    private static string LeftSide(Setting typed) => typed.Name.Split(Repeat)[0];
}
