namespace PalsPS;

/// <summary>
/// One key's text, with where it was written, and the ways to read it. The key is "section.key" in lower case.
/// </summary>
internal sealed record Setting(string Key, string Text, string Place)
{
    public string Name => Key[(Key.IndexOf('.') + 1)..];

    public PalsException Error(string message) => PalsException.BadConfig(Place, message);

    /// <summary>A list, separated by commas or spaces. Refuses commas that could as well be decimal marks.</summary>
    public string[] Items()
    {
        foreach (string chunk in Text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
        {
            string[] parts = chunk.Trim(',').Split(',');
            if (parts.Length % 2 == 0 && !chunk.Contains('.') && parts.All(part => Numbers.TryParse(part, out _)))
            {
                throw Error(
                    $"{Lines.Quote(chunk)} in {Name} may be a decimal comma or a list. "
                        + "Write decimals with a point, and put a space after each comma of a list: 0.15, 0.5."
                );
            }
        }
        if (Text.Split(',')[..^1].Any(string.IsNullOrWhiteSpace))
            throw Error($"{Name} has an empty place in its list. Fill it, or write 'auto' there.");
        string[] items =
        [
            .. Text.Split([',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries).Select(item => item.Trim('"', '\'')),
        ];
        return items.Length > 0 ? items : throw Error($"{Name} has no value. Give one, or remove the key.");
    }

    /// <summary>One value, in which a comma can only be a decimal or a thousands mark.</summary>
    public string Single() =>
        Text.Length is >= 5 and <= 7 && Text[^4] == ',' && Text[0] is >= '1' and <= '9'
            ? throw Error(
                $"the comma in {Lines.Quote(Text)} may be a decimal or a thousands mark. "
                    + $"Write {Name} with a decimal point and no thousands mark."
            )
            : Text;

    public double Number(double least, double most) => Number(Single(), least, most);

    public double Number(string item, double least, double most)
    {
        if (!Numbers.TryParse(item, out double value))
        {
            throw Error(
                $"{Name} must be a number, and {Lines.Quote(item)} is not one. Write it without a unit, such as 0.25."
            );
        }
        return value >= least && value <= most
            ? value
            : throw OutOfRange(value, least, most, "Times are in ns, and shares are fractions of one.");
    }

    public int Whole(int least, int most = int.MaxValue)
    {
        double value = Number(double.MinValue, double.MaxValue);
        if (value < least || value > most)
            throw OutOfRange(value, least, most, "Correct it.");
        return
            value % 1 == 0
            && !(
                Text.Length > 4
                && Text[^4] == '.'
                && !Text.Contains('e', StringComparison.OrdinalIgnoreCase)
                && value < 1000
            )
            ? (int)value
            : throw Error(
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

    public string Word(string item, IReadOnlyList<string> words) =>
        words.FirstOrDefault(word => word.Equals(item.Replace('_', '-'), StringComparison.OrdinalIgnoreCase))
        ?? throw Error($"{Name} cannot be {Lines.Quote(item)}. {Spelling.Suggest(item, words)}");

    public ChannelRange[] Ranges() =>
        [
            .. Text.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(range =>
                    range.Replace("..", "-", StringComparison.Ordinal).Split('-', '–') is [var a, var b]
                    && int.TryParse(a, out int first)
                    && int.TryParse(b, out int last)
                    && first >= 1
                    && last >= first
                        ? new ChannelRange(first, last)
                        : throw Error(
                            $"{Lines.Quote(range)} in {Name} is not a range of channels. "
                                + "Write it as first-last, such as 3700-3750."
                        )
                ),
        ];

    private PalsException OutOfRange(double value, double least, double most, string remedy) =>
        Error(
            $"{Name} is {Numbers.Exact(value)}, and must lie between {Numbers.Exact(least)} and "
                + $"{Numbers.Exact(most)}. {remedy}"
        );
}
