using System.Collections.Concurrent;
using ScottPlot;
using SkiaSharp;

namespace PalsPS.Reporting.Plots;

/// <summary>
/// The text of one picture. The module's own font has Latin, Greek and Cyrillic; other scripts come from the machine's
/// fonts.
/// </summary>
/// <param name="embedded">True if fonts go into the file, and so should hold few letters.</param>
internal sealed class Lettering(bool embedded)
{
    // Sizes, in the picture's units.
    public const float Title = 16;
    public const float AxisLabel = 17;
    public const float TickLabel = 15;
    public const float Legend = 14;

    /// <summary>In sizes of the letters.</summary>
    public const float LineHeight = 1.15f;

    /// <summary>Two lines of this size have the room of one usual label, and can still be read in print.</summary>
    private const float SmallestLabel = 12;

    /// <summary>What the module's own labels and most names are made of.</summary>
    private static readonly string Usual =
        string.Concat(Enumerable.Range(' ', '~' - ' ' + 1).Select(code => (char)code))
        + "τσκδχνµ°±×−…²³₀₁₂₃₄₅₆₇₈₉⁰¹⁴⁵⁶⁷⁸⁹⁻";

    private static readonly Lazy<SKTypeface> House = new(() => SKTypeface.FromFile(Assets.FontPath()));
    private static readonly Lazy<SKTypeface> UsualSubset = new(() => FontSubset.Of(House.Value, Usual));
    private static readonly ConcurrentDictionary<string, SKTypeface> Installed = new();

    private readonly Dictionary<string, SKTypeface> _subsets = [];

    public SKTypeface For(string text)
    {
        if (!text.AsSpan().ContainsAnyExcept(Usual))
            return embedded ? UsualSubset.Value : House.Value;
        if (!embedded)
            return Whole(text);
        return _subsets.TryGetValue(text, out SKTypeface? subset)
            ? subset
            : _subsets[text] = FontSubset.Of(Whole(text), text);
    }

    public float Width(string text, float size)
    {
        using var font = new SKFont(For(text), size) { LinearMetrics = true };
        return font.MeasureText(text);
    }

    /// <summary>The text, or its two ends if it is too wide: names in a series differ at either end.</summary>
    public string Fitted(string text, float size, float width)
    {
        text = text.ReplaceLineEndings(" ");
        if (Width(text, size) <= width)
            return text;
        string[] letters = [.. text.EnumerateRunes().Select(letter => letter.ToString())];
        string Ends(int kept) => string.Concat(letters[..kept]) + "…" + string.Concat(letters[^kept..]);
        int count = Math.Min(letters.Length / 2, (int)width);
        while (count > 1 && Width(Ends(count), size) > width)
            count--;
        return Ends(count);
    }

    /// <summary>An axis' label for a width: smaller if need be, then on two lines, and only then cut.</summary>
    public (string[] Lines, float Size) Label(string text, float width)
    {
        text = text.ReplaceLineEndings(" ");
        float size = AxisLabel * Math.Min(1, width / Width(text, AxisLabel));
        if (size >= SmallestLabel)
            return ([text], size);

        IEnumerable<int> spaces = Enumerable.Range(0, text.Length).Where(i => text[i] == ' ');
        IEnumerable<string[]> splits = spaces.Select(i => new[] { text[..i], text[(i + 1)..] });
        string[] lines = splits.MinBy(pair => pair.Max(line => Width(line, SmallestLabel))) ?? [text];
        return (Array.ConvertAll(lines, line => Fitted(line, SmallestLabel, width)), SmallestLabel);
    }

    public void Write(
        SKCanvas canvas,
        string text,
        float size,
        Pixel at,
        Alignment alignment = Alignment.MiddleCenter,
        float rotation = 0,
        Color? ink = null
    )
    {
        using var paint = Paint.NewDisposablePaint();
        var label = new LabelStyle
        {
            Text = text,
            Font = For(text),
            FontSize = size,
            ForeColor = ink ?? Colors.Black,
            Alignment = alignment,
            Rotation = rotation,
            BorderWidth = 0,
        };
        label.Render(canvas, at, paint);
    }

    /// <summary>The house font if it has every letter, and else the installed font that lacks the fewest.</summary>
    private static SKTypeface Whole(string text)
    {
        int Missing(SKTypeface typeface)
        {
            using var font = new SKFont(typeface);
            return font.GetGlyphs(text).Count(glyph => glyph == 0);
        }

        if (Missing(House.Value) == 0)
            return House.Value;
        if (Installed.Values.FirstOrDefault(typeface => Missing(typeface) == 0) is { } known)
            return known;

        // Skia's own search for a letter finds nothing on Linux without fontconfig, so every family is tried.
        IEnumerable<SKTypeface> families = SKFontManager
            .Default.FontFamilies.Order(StringComparer.Ordinal)
            .Select(SKFontManager.Default.MatchFamily)
            .OfType<SKTypeface>();
        SKTypeface best = families.Prepend(House.Value).MinBy(Missing)!;
        return Installed.GetOrAdd(best.FamilyName, best);
    }
}
