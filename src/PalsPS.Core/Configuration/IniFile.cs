using System.Text;

namespace PalsPS;

/// <summary>
/// INI text to settings and back. It is read here, and not by a library, because every message needs its line number.
/// </summary>
internal static class IniFile
{
    public static Settings Parse(Lines lines)
    {
        var settings = new Settings();
        string? section = null;
        while (lines.ReadFilled(out ReadOnlySpan<char> line))
        {
            if (line[0] is ';' or '#')
                continue;
            if (line[0] == '[')
            {
                if (WithoutComment(line, semicolonNeedsSpace: false) is not ['[', .. var name, ']'])
                {
                    throw PalsException.BadConfig(
                        lines.Place,
                        $"{Lines.Quote(line)} is not a section. Write it alone on its line, as in [sample]."
                    );
                }
                ConfigKey.RequireSection(section = name.Trim().ToString().ToLowerInvariant(), lines.Place);
                continue;
            }

            int equals = line.IndexOfAny('=', ':');
            if (equals <= 0)
            {
                throw PalsException.BadConfig(
                    lines.Place,
                    $"{Lines.Quote(line)} is not a setting. Write key = value, or start a comment with ';'."
                );
            }
            if (section is null)
            {
                throw PalsException.BadConfig(
                    lines.Place,
                    "this setting stands before any section. Put a line such as [sample] above it."
                );
            }
            string key = $"{section}.{line[..equals].Trim().ToString().ToLowerInvariant()}";
            if (settings[key] is { } earlier)
            {
                throw PalsException.BadConfig(
                    lines.Place,
                    $"{earlier.Name} is already set ({earlier.Place}). Keep one of the two."
                );
            }
            settings.Set(key, Value(line[(equals + 1)..].Trim(), key, lines.Place), lines.Place);
            ConfigKey.RequireKnown(settings[key]!);
        }
        return settings;
    }

    public static string Format(Settings settings)
    {
        var text = new StringBuilder();
        foreach (string section in ConfigKey.Sections)
        {
            Setting[] own =
            [
                .. settings.All.Where(setting => setting.Key.StartsWith(section + ".", StringComparison.Ordinal)),
            ];
            if (own.Length == 0)
                continue;
            text.Append(text.Length > 0 ? "\n[" : "[").Append(section).Append("]\n");
            foreach (Setting setting in own)
            {
                text.Append(setting.Name)
                    .Append(" = ")
                    .Append(setting.Text.AsSpan().ContainsAny(';', '#') ? $"\"{setting.Text}\"" : setting.Text)
                    .Append('\n');
            }
        }
        return text.ToString();
    }

    private static string Value(ReadOnlySpan<char> text, string key, string place)
    {
        if (
            text is ['"' or '\'', ..]
            && text[1..].IndexOf(text[0]) is >= 0 and int close
            && WithoutComment(text[(close + 2)..], false).IsEmpty
        )
        {
            return text.Slice(1, close).ToString();
        }
        bool isPath = key == "output.directory";
        ReadOnlySpan<char> value = WithoutComment(text, semicolonNeedsSpace: isPath);
        ReadOnlySpan<char> rest = text[value.Length..].TrimStart();

        // "tau = 0.15; 0.5" would silently lose a component to the comment.
        if (
            rest is [';', .. var remark]
            && !value.Contains(", ", StringComparison.Ordinal)
            && Quantity.All.Any(quantity =>
                quantity.Group != Group.Single && key.StartsWith(quantity.Key, StringComparison.Ordinal)
            )
            && WithoutComment(remark, false).ToString().ToLowerInvariant() is var next
            && (Numbers.TryParse(next, out _) || next is "yes" or "no" or ModelKeys.Auto)
        )
        {
            throw PalsException.BadConfig(
                place,
                "the ';' starts a comment, but what follows looks like more of the list. "
                    + "Separate values with commas, or start the comment with '#'."
            );
        }
        return value.ToString();
    }

    private static ReadOnlySpan<char> WithoutComment(ReadOnlySpan<char> text, bool semicolonNeedsSpace)
    {
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] is ';' or '#' && (!semicolonNeedsSpace || i == 0 || char.IsWhiteSpace(text[i - 1])))
                return text[..i].Trim();
        }
        return text.Trim();
    }
}
