using System.IO.Enumeration;
using PalsPS.Configuration.Text;

namespace PalsPS.Configuration;

/// <summary>A rival of the chosen model, known by its words and by the spectrum that it was listed for.</summary>
/// <param name="Pattern">That spectrum's name, which may have wildcards.</param>
internal sealed record Preference(string Model, string Pattern)
{
    private const string Between = " for ";

    /// <summary>Only letters and digits are sure to survive in the value of an INI file.</summary>
    public static Preference Of(string model, string name) =>
        new(model, string.Concat(name.Select(c => char.IsLetterOrDigit(c) || c is '_' or '-' or '.' ? c : '?')));

    /// <summary>An empty setting takes back that of a lower layer.</summary>
    public static Preference? Read(Setting setting)
    {
        int end = setting.Text.LastIndexOf(Between, StringComparison.Ordinal);
        return setting.Text.Length == 0 ? null
            : end < 0 ? new Preference(setting.Text, "*")
            : new Preference(setting.Text[..end], setting.Text[(end + Between.Length)..].Trim());
    }

    public bool Concerns(string name) => FileSystemName.MatchesSimpleExpression(Pattern, name);

    public override string ToString() => Model + Between + Pattern;
}
