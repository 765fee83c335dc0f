using System.Text;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;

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
                bool needsQuotes = SpectrumPatterns.IsPattern(setting) && setting.Name.AsSpan().ContainsAny(";#=:[");
                text.Append(needsQuotes ? $"\"{setting.Name}\"" : setting.Name)
                    .Append(" = ")
                    .Append(value)
                    .Append('\n');
            }
        }

        return text.ToString();
    }
}
