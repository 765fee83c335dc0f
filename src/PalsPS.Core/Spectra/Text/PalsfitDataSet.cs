using System.Text;
using System.Text.RegularExpressions;
using PalsPS.Common;

namespace PalsPS.Spectra.Text;

/// <summary>One analysis in a PALSfit control file: its numbered blocks, not yet interpreted.</summary>
internal sealed partial class PalsfitDataSet
{
    // The numbers of the data blocks. A resolution fit ends with the background.
    public const int SpectrumBlock = 2;
    public const int TimeScaleBlock = 3;
    public const int ResolutionBlock = 4;
    public const int LifetimeBlock = 5;
    public const int BackgroundBlock = 6;
    public const int AreaBlock = 7;
    public const int SourceBlock = 8;

    /// <summary>In characters. The first heading opens the file, or follows a few remarks.</summary>
    private const int HeadingWithin = 4096;

    private readonly Dictionary<int, Lines> _blocks = [];

    private PalsfitDataSet(string fileName, bool fitsResolution)
    {
        FileName = fileName;
        FitsResolution = fitsResolution;
    }

    public string FileName { get; }

    /// <summary>True for RESOLUTIONFIT (.rfc), false for POSITRONFIT (.pfc).</summary>
    public bool FitsResolution { get; }

    public bool IsOneOfSeveral { get; private set; }

    public IEnumerable<int> BlockNumbers => _blocks.Keys;

    public static bool IsControlFile(string text) => IsHeading(text.AsSpan(0, Math.Min(text.Length, HeadingWithin)));

    public static bool IsHeading(ReadOnlySpan<char> line) =>
        line.Contains("FIT DATA BLOCK", StringComparison.OrdinalIgnoreCase);

    public static List<PalsfitDataSet> Split(Lines lines)
    {
        List<PalsfitDataSet> sets = [];
        while (lines.ReadFilled(out ReadOnlySpan<char> line))
        {
            if (!IsHeading(line))
                continue;
            Match match = Heading().Match(line.ToString());
            if (!match.Success)
            {
                throw lines.Error(
                    "a block must open with POSITRONFIT or RESOLUTIONFIT DATA BLOCK and its number. Restore the line."
                );
            }
            int number = match.Groups[2].Value[0] - '0';
            bool fitsResolution = match.Groups[1].Value.Equals("RESOLUTION", StringComparison.OrdinalIgnoreCase);
            if (number == 1 || sets.Count == 0)
                sets.Add(new PalsfitDataSet(lines.FileName, fitsResolution));
            if (!sets[^1]._blocks.TryAdd(number, lines))
                throw lines.Error($"block {number} stands twice in one data set. Start each data set with block 1.");
        }
        foreach (PalsfitDataSet set in sets)
            set.IsOneOfSeveral = sets.Count > 1;
        return sets.Count > 0
            ? sets
            : throw lines.Error("the file has no PALSfit data block. Check that it is a .pfc or .rfc file.");
    }

    public static PalsfitDataSet From(StoredAnalysis stored)
    {
        var set = new PalsfitDataSet(stored.FileName, stored.FitsResolution) { IsOneOfSeveral = stored.IsOneOfSeveral };
        foreach ((int number, int line, string text) in stored.Blocks.OfType<StoredBlock>())
            set._blocks[number] = new Lines(stored.FileName, text, line);
        return set;
    }

    /// <summary>The analysis without the counts, which a spectrum holds already.</summary>
    public StoredAnalysis ToStored()
    {
        var settings = _blocks.Where(block => block.Key > SpectrumBlock);
        StoredBlock[] blocks =
        [
            .. settings.Select(block => new StoredBlock(block.Key, block.Value.Number, TextOf(block.Value))),
        ];
        return new StoredAnalysis(FileName, FitsResolution, IsOneOfSeveral, blocks);
    }

    public PalsfitBlock Block(int number) =>
        _blocks.TryGetValue(number, out Lines lines)
            ? new PalsfitBlock(lines)
            : throw PalsException.BadFile(
                FileName,
                $"data block {number} is missing. If the file was cut short, save it again from PALSfit."
            );

    private static string TextOf(Lines block)
    {
        var text = new StringBuilder();
        while (block.Read(out ReadOnlySpan<char> line) && !IsHeading(line))
            text.Append(line).Append('\n');
        return text.ToString();
    }

    [GeneratedRegex(
        @"^(POSITRON|RESOLUTION)FIT DATA BLOCK +([1-9])\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Heading();
}

/// <summary>Reads the values of one block in order.</summary>
internal sealed class PalsfitBlock(Lines lines)
{
    public Lines Lines => lines;

    /// <summary>The next line, which may be blank.</summary>
    public string Text(string what) =>
        lines.Read(out ReadOnlySpan<char> line) && !PalsfitDataSet.IsHeading(line)
            ? line.Trim().ToString()
            : throw Missing(what);

    public double[] Values(int count, string what)
    {
        var row = new NumberRow();
        List<double> values = [];
        while (values.Count < count)
        {
            if (row.Parse(Filled(what)) != RowKind.Numbers || values.Count + row.Cells.Count > count)
                throw Missing($"{what} ({count} number(s))");
            values.AddRange(row.Cells);
        }
        return [.. values];
    }

    /// <summary>The numbers on the next line, however many.</summary>
    public double[] Line(string what)
    {
        var row = new NumberRow();
        return row.Parse(Filled(what)) == RowKind.Numbers ? [.. row.Cells] : throw Missing(what);
    }

    /// <summary>All the numbers that are left in the block.</summary>
    public double[] Rest(string what)
    {
        List<double> values = [];
        for (Lines ahead = lines; ahead.ReadFilled(out ReadOnlySpan<char> line) && !PalsfitDataSet.IsHeading(line); )
            values.AddRange(Line(what));
        return [.. values];
    }

    public double Value(string what) => Values(1, what)[0];

    public int Whole(string what, int least, int most)
    {
        double value = Value(what);
        return value % 1 == 0 && value >= least && value <= most
            ? (int)value
            : throw lines.Error(
                $"{what} is {Numbers.Exact(value)}, and must be a whole number from {least} to {most}. Correct it."
            );
    }

    /// <summary>True for G (guessed, so fitted) and false for F (fixed).</summary>
    public bool[] Flags(int count, string what)
    {
        string letters = Filled(what).Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant();
        return letters.Length == count && letters.All(c => c is 'G' or 'F')
            ? [.. letters.Select(c => c == 'G')]
            : throw Missing($"{what} ({count} of G or F)");
    }

    /// <summary>Refuses anything that is left in the block, since it would be a setting that is ignored.</summary>
    public void End()
    {
        if (lines.ReadFilled(out ReadOnlySpan<char> line) && !PalsfitDataSet.IsHeading(line))
        {
            throw lines.Error(
                $"{Lines.Quote(line)} is a setting that PalsPS does not know in this block. "
                    + "Remove it, or describe the analysis in an INI file."
            );
        }
    }

    private string Filled(string what) =>
        lines.ReadFilled(out ReadOnlySpan<char> line) && !PalsfitDataSet.IsHeading(line)
            ? line.ToString()
            : throw Missing(what);

    private PalsException Missing(string what) =>
        lines.Error($"expected {what}. Restore the line, or save the file again from PALSfit.");
}
