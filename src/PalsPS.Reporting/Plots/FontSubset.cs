using System.Buffers.Binary;
using SkiaSharp;

namespace PalsPS.Reporting.Plots;

/// <summary>
/// A TrueType font with only some letters' outlines. Skia puts whole fonts into a PDF, which makes up to 20 MB. Every
/// glyph keeps its number, so no other table has to change.
/// </summary>
internal static class FontSubset
{
    /// <summary>
    /// The tables that drawing without ligatures needs, in the alphabetical order that a font lists them in.
    /// </summary>
    private static readonly string[] Kept =
    [
        "OS/2",
        "cmap",
        "cvt ",
        "fpgm",
        "glyf",
        "head",
        "hhea",
        "hmtx",
        "loca",
        "maxp",
        "name",
        "prep",
    ];

    // The font's directory, and where the table "head" says whether "loca" has 16 or 32 bits for each glyph.
    private const int DirectoryHeading = 12;
    private const int DirectoryEntry = 16;
    private const int LocaFormatAt = 50;

    // A glyph that is made of others lists them after its bounding box, each with flags for what follows.
    private const int GlyphHeading = 10;
    private const int WideOffsets = 0x01;
    private const int OneScale = 0x08;
    private const int MoreParts = 0x20;
    private const int TwoScales = 0x40;
    private const int Matrix = 0x80;

    /// <summary>
    /// Gives the font itself if it has no TrueType outlines. Skia then writes only the glyphs that are used.
    /// </summary>
    public static SKTypeface Of(SKTypeface typeface, string letters)
    {
        Dictionary<string, byte[]> tables = [];
        foreach (string name in Kept)
        {
            if (typeface.GetTableSize(Tag(name)) > 0)
                tables[name] = typeface.GetTableData(Tag(name));
        }

        if (!tables.ContainsKey("glyf") || !tables.ContainsKey("loca"))
            return typeface;
        using var font = new SKFont(typeface);
        KeepOutlines(tables, [0, .. font.GetGlyphs(letters)], typeface.GlyphCount);
        return SKTypeface.FromData(SKData.CreateCopy(Assembled(tables))) ?? typeface;
    }

    private static uint Tag(string name) =>
        BinaryPrimitives.ReadUInt32BigEndian(System.Text.Encoding.ASCII.GetBytes(name));

    private static void KeepOutlines(Dictionary<string, byte[]> tables, List<ushort> wanted, int glyphs)
    {
        byte[] loca = tables["loca"];
        bool isWide = tables["head"][LocaFormatAt + 1] == 1;
        int Start(int glyph) =>
            isWide
                ? BinaryPrimitives.ReadInt32BigEndian(loca.AsSpan(4 * glyph))
                : 2 * BinaryPrimitives.ReadUInt16BigEndian(loca.AsSpan(2 * glyph));
        byte[] Outline(int glyph) => tables["glyf"][Start(glyph)..Start(glyph + 1)];

        // The list grows by the parts of the glyphs in it.
        for (int i = 0; i < wanted.Count; i++)
            wanted.AddRange([.. Parts(Outline(wanted[i])).Except(wanted)]);

        HashSet<ushort> kept = [.. wanted];
        List<byte> outlines = [];
        byte[] starts = new byte[4 * (glyphs + 1)];
        for (int glyph = 0; glyph < glyphs; glyph++)
        {
            if (kept.Contains((ushort)glyph))
                outlines.AddRange(Outline(glyph));
            BinaryPrimitives.WriteInt32BigEndian(starts.AsSpan(4 * (glyph + 1)), outlines.Count);
        }

        tables["glyf"] = [.. outlines];
        tables["loca"] = starts;
        tables["head"][LocaFormatAt + 1] = 1;
    }

    private static IEnumerable<ushort> Parts(byte[] outline)
    {
        bool more = outline.Length > GlyphHeading && BinaryPrimitives.ReadInt16BigEndian(outline) < 0;
        for (int at = GlyphHeading; more; )
        {
            int flags = BinaryPrimitives.ReadUInt16BigEndian(outline.AsSpan(at));
            yield return BinaryPrimitives.ReadUInt16BigEndian(outline.AsSpan(at + 2));
            int offsets = (flags & WideOffsets) != 0 ? 4 : 2;
            int scales = (flags & (OneScale | TwoScales | Matrix)) switch
            {
                OneScale => 2,
                TwoScales => 4,
                Matrix => 8,
                _ => 0,
            };
            at += 4 + offsets + scales;
            more = (flags & MoreParts) != 0;
        }
    }

    /// <summary>
    /// Each entry of the directory has a tag, a checksum, an offset and a length. Tables start at multiples of four.
    /// </summary>
    private static byte[] Assembled(Dictionary<string, byte[]> tables)
    {
        static int Padded(byte[] table) => (table.Length + 3) / 4 * 4;
        int at = DirectoryHeading + DirectoryEntry * tables.Count;
        byte[] file = new byte[at + tables.Values.Sum(Padded)];
        file[1] = 1;
        file[5] = (byte)tables.Count;
        foreach ((int index, string name) in Kept.Where(tables.ContainsKey).Index())
        {
            byte[] table = tables[name];
            table.CopyTo(file, at);
            uint checksum = 0;
            for (int word = at; word < at + Padded(table); word += 4)
                checksum += BinaryPrimitives.ReadUInt32BigEndian(file.AsSpan(word));

            uint[] entry = [Tag(name), checksum, (uint)at, (uint)table.Length];
            foreach ((int field, uint value) in entry.Index())
                BinaryPrimitives.WriteUInt32BigEndian(
                    file.AsSpan(DirectoryHeading + DirectoryEntry * index + 4 * field),
                    value
                );
            at += Padded(table);
        }

        return file;
    }
}
