using System.Runtime.ExceptionServices;
using IniParser.Exceptions;
using IniParser.Model;
using IniParser.Parser;
using PalsPS.Common;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;

namespace PalsPS.Configuration;

/// <summary>
/// ini-parser, taught '#' comments, comments after values, quotes and "key: value", and to keep each key's line.
/// </summary>
internal sealed class IniReader : IniDataParser
{
    private readonly string _text;
    private readonly Settings _settings = new();
    private Lines _lines;
    private string? _section;

    public IniReader(string fileName, string text)
    {
        _text = text;
        _lines = new Lines(fileName, text);
        Configuration.AllowDuplicateSections = true;
    }

    public Settings Read()
    {
        try
        {
            Parse(_text);
        }
        catch (ParsingException e) when (e.InnerException is PalsException fault)
        {
            ExceptionDispatchInfo.Throw(fault);
        }

        return _settings;
    }

    /// <summary>The parser calls this once for each line that is not blank, so the cursor keeps step with it.</summary>
    protected override void ProcessLine(string currentLine, IniData currentIniData)
    {
        _lines.ReadFilled(out _);
        base.ProcessLine(currentLine, currentIniData);
    }

    protected override bool LineContainsAComment(string line) => line[0] is ';' or '#';

    /// <summary>
    /// Gives what is left of a comment's line. Comments after a value depend on its key, and go later.
    /// </summary>
    protected override string ExtractComment(string line) => "";

    protected override bool LineMatchesASection(string line) => line[0] == '[';

    protected override void ProcessSection(string line, IniData currentIniData)
    {
        if (WithoutComment(line) is not ['[', .. var name, ']'])
            throw Error($"{Lines.Quote(line)} is not a section. Write it alone on its line, as in [sample].");

        _section = name.Trim().ToLowerInvariant();
        KnownKeys.RequireSection(_section, _lines.Place);
        base.ProcessSection($"[{_section}]", currentIniData);
    }

    protected override bool LineMatchesAKeyValuePair(string line)
    {
        if (Separator(line) > 0)
            return true;
        throw Error($"{Lines.Quote(line)} is not a setting. Write key = value, or start a comment with ';'.");
    }

    /// <summary>The parser's own store has no place for a line, nor for two ties with the same left side.</summary>
    protected override void ProcessKeyValuePair(string line, IniData currentIniData)
    {
        if (_section is null)
            throw Error("this setting stands before any section. Put a line such as [sample] above it.");
        if (_section == TieKeys.Ties)
        {
            RequireOneTie(line);
            TieKeys.AddTie(_settings, WithoutComment(line), _lines.Place);
            return;
        }

        string key = ExtractKey(line);
        if (_settings[key] is { } earlier)
            throw Error($"{earlier.Name} is already set ({earlier.Place}). Keep one of the two.");

        var setting = new Setting(key, ExtractValue(line), _lines.Place);
        if (SpectrumPatterns.IsPattern(setting))
            setting = setting with { Name = WrittenKey(line) };
        KnownKeys.Require(setting);
        _settings.Set(setting);
    }

    protected override string ExtractKey(string s) => $"{_section}.{WrittenKey(s).ToLowerInvariant()}";

    protected override string ExtractValue(string s)
    {
        string key = ExtractKey(s);
        string text = s[(Separator(s) + 1)..].Trim();
        if (Quoted(text) is { } quoted)
            return quoted;

        string value = WithoutComment(text, markNeedsSpace: key == "output.directory");
        if (IsList(key) && !value.Contains(", ", StringComparison.Ordinal))
            RequireWholeList(text[value.Length..].TrimStart());
        return value;
    }

    /// <summary>A key in quotes, as a spectrum's name may need, can hold any mark.</summary>
    private static int Separator(string line)
    {
        int keyEnd = line[0] is '"' or '\'' ? Math.Max(0, line.IndexOf(line[0], 1)) : 0;
        return line.IndexOfAny(['=', ':'], keyEnd);
    }

    private static string WrittenKey(string line)
    {
        string key = line[..Separator(line)].Trim();
        return Quoted(key) ?? key;
    }

    private static bool IsList(string key) =>
        Quantity.All.Any(quantity =>
            quantity.List != ListKind.Single && key.StartsWith(quantity.Key, StringComparison.Ordinal)
        );

    /// <summary>What stands between quotes, if no more than a comment follows them.</summary>
    private static string? Quoted(string text)
    {
        if (text is not ['"' or '\'', ..])
            return null;
        int close = text.IndexOf(text[0], 1);
        return close > 0 && WithoutComment(text[(close + 1)..]).Length == 0 ? text[1..close] : null;
    }

    /// <summary>A path may hold ';' and '#', so there a comment needs a space before it.</summary>
    private static string WithoutComment(string text, bool markNeedsSpace = false)
    {
        for (int i = 0; i < text.Length; i++)
        {
            bool afterSpace = i == 0 || char.IsWhiteSpace(text[i - 1]);
            if (text[i] is ';' or '#' && (afterSpace || !markNeedsSpace))
                return text[..i].Trim();
        }

        return text.Trim();
    }

    /// <summary>"tau = 0.15; 0.5" would silently lose a component to the comment.</summary>
    private void RequireWholeList(string comment)
    {
        if (comment is not [';', .. var remark])
            return;
        string next = WithoutComment(remark).ToLowerInvariant();
        if (Numbers.TryParse(next, out _) || next is "yes" or "no" or ModelKeys.Auto)
        {
            throw Error(
                "the ';' starts a comment, but what follows looks like more of the list. "
                    + "Separate values with commas, or start the comment with '#'."
            );
        }
    }

    /// <summary>"Tau1 = 0.125; Intensity1 = Intensity3 / 3" would silently lose a tie to the comment.</summary>
    private void RequireOneTie(string line)
    {
        if (line[WithoutComment(line).Length..].TrimStart() is not [';', .. var remark])
            return;
        if (
            remark.Split('=') is [string left, _, ..]
            && Quantity.Of(left.Trim(), StringComparison.OrdinalIgnoreCase) is not null
        )
        {
            throw Error(
                "the ';' starts a comment, but what follows looks like another tie. "
                    + "Write one tie to a line, or start the comment with '#'."
            );
        }
    }

    private PalsException Error(string message) => PalsException.BadConfig(_lines.Place, message);
}
