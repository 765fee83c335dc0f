using System.Text;

namespace PalsPS.Configuration;

/// <summary>INI text to settings and back.</summary>
internal static class IniFile
{
    public static Settings Parse(string text, string fileName) => new IniReader(fileName, text).Read();

    public static string Format(Settings settings)
    {
        var text = new StringBuilder();
        foreach (string section in KnownKeys.Sections.Where(section => settings.In(section).Any()))
        {
            if (text.Length > 0)
                text.Append('\n');
            text.Append('[').Append(section).Append("]\n");
            foreach (Setting setting in settings.In(section))
            {
                bool hasCommentMark = setting.Text.AsSpan().ContainsAny(';', '#');
                string value = hasCommentMark ? $"\"{setting.Text}\"" : setting.Text;
                text.Append(setting.Name).Append(" = ").Append(value).Append('\n');
            }
        }

        return text.ToString();
    }

    /// <summary>A name without the characters that a line of a file cannot hold.</summary>
    public static string Harmless(string name) => string.Concat(name.Where(c => c != '"' && !char.IsControl(c)));
}
