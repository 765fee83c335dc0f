namespace PalsPS.Spectra.Readers;

/// <summary>
/// Formats that laboratories have and PalsPS does not read. They are refused by name, with what to export instead.
/// </summary>
internal static class UnreadFormats
{
    /// <summary>In characters. An XML file names its root element within these, and a file of settings ends.</summary>
    private const int Opening = 4096;

    private static readonly Unread[] All =
    [
        new(".n42", IsN42, "an ANSI N42 file", "Export the spectrum as .Spe, TKA or a column of counts."),
        new(
            ".phu",
            source => source.Bytes.AsSpan().StartsWith("PQHISTO"u8),
            "a PicoQuant .phu file",
            "Export it as ASCII from the instrument's program."
        ),
        new(
            ".ptu",
            source => source.Bytes.AsSpan().StartsWith("PQTTTR"u8),
            "a PicoQuant .ptu list of events",
            "Make a histogram of it, and export that as ASCII."
        ),
        new(
            ".spc",
            source => source is { Text: null, Bytes: [1, 0, 1 or 5, 0, ..] },
            "an ORTEC .Spc file",
            "Export it from Maestro as .Spe or .Chn."
        ),
        new(
            ".mcd",
            IsMcd,
            "a FAST ComTec .mcd file",
            "It holds no counts; read the .txt or .asc file beside it, or export one."
        ),
    ];

    /// <summary>
    /// Refuses a file of one of these formats. Its extension counts only once it has proved unreadable.
    /// </summary>
    public static void Refuse(SpectrumSource source, bool unreadable)
    {
        Unread? format = Array.Find(All, one => one.IsIn(source) || (unreadable && one.Extension == source.Extension));
        if (format is not null)
            throw PalsException.BadFile(
                source.FileName,
                $"this is {format.Name}, and PalsPS does not read those. {format.Remedy}"
            );
    }

    private static bool IsN42(SpectrumSource source)
    {
        ReadOnlySpan<char> start = source.Text.AsSpan(0, Math.Min(source.Text?.Length ?? 0, Opening)).TrimStart();
        return start.StartsWith('<')
            && (
                start.Contains("RadInstrumentData", StringComparison.Ordinal)
                || start.Contains("N42InstrumentData", StringComparison.Ordinal)
            );
    }

    private static bool IsMcd(SpectrumSource source) =>
        source.Text is { Length: < Opening } text
        && text.Contains("LIVETIME:", StringComparison.Ordinal)
        && text.Contains("TOTALSUM:", StringComparison.Ordinal);

    private sealed record Unread(string Extension, Func<SpectrumSource, bool> IsIn, string Name, string Remedy);
}
