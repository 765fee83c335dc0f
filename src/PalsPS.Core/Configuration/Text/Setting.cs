using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS.Configuration.Text;

/// <summary>
/// One key's text, with where it was written, and the ways to read it. The key is "section.key" in lower case.
/// </summary>
internal sealed record Setting(string Key, string Text, string Place)
{
    /// <summary>A list that was pasted from a document may have no-break spaces.</summary>
    private static readonly char[] Spaces = [' ', '\t', '\u00a0'];

    public string Section => Key[..Math.Max(0, Key.IndexOf('.'))];

    /// <summary>The key within its section, as it is shown.</summary>
    public string Name
    {
        get => field ?? Key[(Key.IndexOf('.') + 1)..];
        init;
    }

    /// <summary>True if the text was written in percent, and has been turned into fractions.</summary>
    public bool WasPercent { get; init; }

    /// <summary>A spectrum that was passed in place of a file's name.</summary>
    public PalsSpectrum? Spectrum { get; init; }

    public static string TextOf(bool value) => value ? "yes" : "no";

    public static string? TextOf(double? value) => value is null ? null : Numbers.Exact(value.Value);

    /// <summary>A name without the characters that a line of a file cannot hold.</summary>
    public static string Harmless(string name) => string.Concat(name.Where(c => c != '"' && !char.IsControl(c)));

    public PalsException Error(string message) => PalsException.BadConfig(Place, message);

    public bool Is(string word) => Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>A list, separated by commas or spaces. Refuses commas that could as well be decimal marks.</summary>
    public string[] Items()
    {
        foreach (string chunk in Text.Split(Spaces, StringSplitOptions.RemoveEmptyEntries))
        {
            if (MayHaveDecimalCommas(chunk))
            {
                throw Error(
                    $"{Lines.Quote(chunk)} in {Name} may be a decimal comma or a list. "
                        + "Write decimals with a point, and put a space after each comma of a list: 0.15, 0.5."
                );
            }
        }

        if (Text.Split(',')[..^1].Any(string.IsNullOrWhiteSpace))
            throw Error($"{Name} has an empty place in its list. Fill it, or write 'auto' there.");

        string[] items = Text.Split([',', .. Spaces], StringSplitOptions.RemoveEmptyEntries);
        if (items.Length == 0)
            throw Error($"{Name} has no value. Give one, or remove the key.");
        return Array.ConvertAll(items, item => item.Trim('"', '\''));
    }

    /// <summary>A list, or the one value of a quantity that has no more.</summary>
    public string[] Items(Quantity quantity) => !quantity.IsList ? [Single()] : Items();

    /// <summary>One value, in which a comma can only be a decimal or a thousands mark.</summary>
    public string Single()
    {
        if (!Numbers.HasAmbiguousComma(Text))
            return Text;
        throw Error(
            $"the comma in {Lines.Quote(Text)} may be a decimal or a thousands mark. "
                + $"Write {Name} with a decimal point and no thousands mark."
        );
    }

    public double Number(double least, double most) => Number(Single(), least, most);

    public double Number(string item, double least, double most)
    {
        if (!Numbers.TryParse(item, out double value))
        {
            throw Error(
                $"{Name} must be a number, and {Lines.Quote(item)} is not one. Write it without a unit, such as 0.25."
            );
        }

        if (value < least || value > most)
            throw OutOfRange(value, least, most, "Times are in ns, and shares are fractions of one.");
        return value;
    }

    public double[] NumberList(double least, double most) =>
        Array.ConvertAll(Items(), item => Number(item, least, most));

    public int Whole(int least, int most = int.MaxValue)
    {
        double value = Number(double.MinValue, double.MaxValue);
        if (value < least || value > most)
            throw OutOfRange(value, least, most, "Correct it.");
        if (value % 1 == 0 && !Numbers.MayHaveThousandsMark(Text))
            return (int)value;
        throw Error(
            $"{Name} must be a whole number, not {Lines.Quote(Text)}. Write it without decimals or thousands marks."
        );
    }

    public bool Flag() => Flag(Text);

    public bool Flag(string item) =>
        item.ToLowerInvariant() switch
        {
            "yes" or "true" or "on" or "1" => true,
            "no" or "false" or "off" or "0" => false,
            _ => throw Error($"{Name} must be yes or no, not {Lines.Quote(item)}. Correct it."),
        };

    public string Word(IReadOnlyList<string> words) => Word(Text, words);

    public string Word(string item, IReadOnlyList<string> words)
    {
        string hyphenated = item.Replace('_', '-');
        string? known = words.FirstOrDefault(word => word.Equals(hyphenated, StringComparison.OrdinalIgnoreCase));
        return known ?? throw Error($"{Name} cannot be {Lines.Quote(item)}. {Spelling.Suggest(item, words)}");
    }

    public ChannelRange[] Ranges() =>
        Array.ConvertAll(
            Text.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries),
            Range
        );

    /// <summary>"0,15" and "0,15,0,5" pair up into decimals; "0.15,0.5" and "1,2,3" cannot.</summary>
    private static bool MayHaveDecimalCommas(string chunk)
    {
        string[] parts = chunk.Trim(',').Split(',');
        return parts.Length % 2 == 0 && !chunk.Contains('.') && parts.All(part => Numbers.TryParse(part, out _));
    }

    private ChannelRange Range(string text)
    {
        string[] ends = text.Replace("..", "-", StringComparison.Ordinal).Split('-', '–');
        if (ends.Length == 2 && int.TryParse(ends[0], out int first) && int.TryParse(ends[1], out int last))
        {
            if (first >= 1 && last >= first)
                return new ChannelRange(first, last);
        }

        throw Error(
            $"{Lines.Quote(text)} in {Name} is not a range of channels. " + "Write it as first-last, such as 3700-3750."
        );
    }

    private PalsException OutOfRange(double value, double least, double most, string remedy) =>
        Error(
            $"{Name} is {Numbers.Exact(value)}, and must lie between {Numbers.Exact(least)} and "
                + $"{Numbers.Exact(most)}. {remedy}"
        );
}
