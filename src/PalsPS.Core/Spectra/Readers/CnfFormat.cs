using System.Buffers.Binary;
using PalsPS.Common;

namespace PalsPS.Spectra.Readers;

/// <summary>
/// Canberra's binary format: a list of sections, of which one has the settings and another the counts. All
/// little-endian.
/// </summary>
internal sealed class CnfFormat : ISpectrumFormat
{
    // The list of sections. Each entry starts with an id, and id 0 ends the list.
    private const int ListAt = 0x70;
    private const int EntryBytes = 0x30;
    private const int OffsetInEntry = 0x0A;

    /// <summary>Far more than Genie writes.</summary>
    private const int MostEntries = 1000;

    private const uint SettingsId = 0x12000;
    private const uint CountsId = 0x12005;

    // Within the settings. The times lie a stated distance past the section's heading.
    private const int ChannelsAt = 0xBA;
    private const int ChannelsPerUnit = 256;
    private const int DistanceAt = 0x24;
    private const int HeadingBytes = 0x30;
    private const int StartAt = 1;
    private const int RealTimeAt = 9;
    private const int LiveTimeAt = 17;

    private const int CountsAt = 0x200;

    /// <summary>Times are in ticks of 0.1 µs, as .NET's are, and dates count from the modified Julian day 0.</summary>
    private static readonly DateTime Epoch = new(1858, 11, 17);

    public string Name => "cnf";

    public bool Recognises(SpectrumSource source) => source.Text is null && Offsets(source.Bytes, SettingsId).Any();

    public IReadOnlyList<PalsSpectrum> Read(SpectrumSource source)
    {
        long settings = Section(source, SettingsId, "settings");
        int channels = ChannelsPerUnit * Bytes(source, settings + ChannelsAt, 1)[0];
        if (channels == 0)
            throw Damaged(source, "its settings give no channels");

        ReadOnlySpan<byte> data = Bytes(
            source,
            Section(source, CountsId, "counts") + CountsAt,
            sizeof(uint) * channels
        );
        double[] counts = new double[channels];
        for (int i = 0; i < channels; i++)
            counts[i] = BinaryPrimitives.ReadUInt32LittleEndian(data[(sizeof(uint) * i)..]);

        int distance = BinaryPrimitives.ReadUInt16LittleEndian(Bytes(source, settings + DistanceAt, sizeof(ushort)));
        long times = settings + HeadingBytes + distance;
        ulong Ticks(int at) => BinaryPrimitives.ReadUInt64LittleEndian(Bytes(source, times + at, sizeof(ulong)));

        // Durations are stored with their bits inverted, which leaves them one tick short.
        double Seconds(int at) => Math.Round((double)~Ticks(at) / TimeSpan.TicksPerSecond, 6);
        double live = Seconds(LiveTimeAt);
        double real = Seconds(RealTimeAt);

        // Some files repeat the two times in their first channels, cut to whole seconds.
        if (Math.Abs(counts[0] - live) <= 1 && Math.Abs(counts[1] - real) <= 1 && live > 1)
            Array.Clear(counts, 0, 2);

        bool isDate = Ticks(StartAt) > 0 && Ticks(StartAt) < (ulong)(DateTime.MaxValue - Epoch).Ticks;
        string? date = isDate ? Invariant($"{Epoch.AddTicks((long)Ticks(StartAt)):yyyy-MM-dd HH:mm:ss}") : null;
        return
        [
            new PalsSpectrum(source.FileName, Name, counts)
                .WithMetadata("LiveTime", Numbers.Exact(live))
                .WithMetadata("RealTime", Numbers.Exact(real))
                .WithMetadata("Date", date),
        ];
    }

    private static IEnumerable<long> Offsets(byte[] bytes, uint wanted)
    {
        int entries = Math.Min(MostEntries, (bytes.Length - ListAt) / EntryBytes);
        for (int entry = 0; entry < entries; entry++)
        {
            int at = ListAt + entry * EntryBytes;
            uint id = NumberAt(bytes, at);
            if (id == 0)
                yield break;
            if (id == wanted)
                yield return NumberAt(bytes, at + OffsetInEntry);
        }
    }

    private static uint NumberAt(byte[] bytes, long at) =>
        BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan((int)at));

    /// <summary>An id can be listed twice. A section in use starts with its own id.</summary>
    private static long Section(SpectrumSource source, uint id, string what)
    {
        long[] listed = [.. Offsets(source.Bytes, id).Distinct()];
        if (listed.Length == 0)
            throw Damaged(source, $"it lists no section of {what}");

        bool IsInUse(long at) => at + sizeof(uint) <= source.Bytes.Length && NumberAt(source.Bytes, at) == id;
        if (Array.FindAll(listed, IsInUse) is [long first, ..])
            return first;
        return listed is [long only]
            ? only
            : throw Damaged(source, $"it lists several sections of {what}, and none is in use");
    }

    private static ReadOnlySpan<byte> Bytes(SpectrumSource source, long at, int count) =>
        at + count <= source.Bytes.Length
            ? source.Bytes.AsSpan((int)at, count)
            : throw Damaged(source, $"it ends after {source.Bytes.Length} of at least {at + count} bytes");

    private static PalsException Damaged(SpectrumSource source, string cause) =>
        PalsException.BadFile(
            source.FileName,
            $"{cause}, so it was cut short, is damaged, or is no Canberra CNF file. Copy it again, or export it as TKA."
        );
}
