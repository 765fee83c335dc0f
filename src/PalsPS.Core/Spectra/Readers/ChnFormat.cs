using System.Buffers.Binary;
using System.Text;
using PalsPS.Common;

namespace PalsPS.Spectra.Readers;

/// <summary>
/// ORTEC's binary format: a 32-byte header, 32-bit counts, and an optional trailer. All little-endian.
/// </summary>
internal sealed class ChnFormat : ISpectrumFormat
{
    private const int HeaderBytes = 32;
    private const int TrailerBytes = 512;
    private const double TicksPerSecond = 50;

    // Where the header's fields begin. The date is DDMMMYY and a mark for the century, and the clock is HHMM.
    private const int SecondsAt = 6;
    private const int RealTimeAt = 8;
    private const int LiveTimeAt = 12;
    private const int DateAt = 16;
    private const int ClockAt = 24;
    private const int FirstChannelAt = 28;
    private const int ChannelsAt = 30;

    public string Name => "chn";

    public bool Recognises(SpectrumSource source) => source.Bytes is [0xFF, 0xFF, ..];

    public IReadOnlyList<PalsSpectrum> Read(SpectrumSource source)
    {
        ReadOnlySpan<byte> bytes = source.Bytes;
        if (bytes.Length < HeaderBytes || !Recognises(source))
        {
            throw PalsException.BadFile(
                source.FileName,
                "this does not start with the 32-byte header of an ORTEC .Chn file. "
                    + "Copy it again, or pass another -Format."
            );
        }
        int channels = BinaryPrimitives.ReadUInt16LittleEndian(bytes[ChannelsAt..]);
        bool declared = channels > 0;
        if (!declared)
            channels = ChannelsFromSize(source);
        int spare = bytes.Length - HeaderBytes - sizeof(uint) * channels;
        if (spare < 0)
        {
            throw PalsException.BadFile(
                source.FileName,
                $"the header declares {channels} channels, and the file has room for "
                    + $"{(bytes.Length - HeaderBytes) / sizeof(uint)}. "
                    + "It was cut short or is no ORTEC .Chn file; copy it again."
            );
        }

        double[] counts = new double[channels];
        for (int i = 0; i < channels; i++)
            counts[i] = BinaryPrimitives.ReadUInt32LittleEndian(bytes[(HeaderBytes + sizeof(uint) * i)..]);

        int first = BinaryPrimitives.ReadUInt16LittleEndian(bytes[FirstChannelAt..]);
        PalsSpectrum spectrum = new PalsSpectrum(source.FileName, Name, counts)
            .WithMetadata("RealTime", Duration(bytes[RealTimeAt..]))
            .WithMetadata("LiveTime", Duration(bytes[LiveTimeAt..]))
            .WithMetadata("Date", Date(bytes))
            .WithMetadata("FirstChannel", first == 0 ? null : Numbers.Exact(first));

        // A trailer opens with −101 or −102.
        bool endsInTrailer = bytes[^spare..] is [0x9B or 0x9A, 0xFF, ..];
        bool lengthIsSure = (declared && spare <= TrailerBytes) || endsInTrailer || CountRules.IsUsualLength(channels);
        return lengthIsSure
            ? [spectrum]
            :
            [
                spectrum.Noting(
                    WarningCodes.ChannelCount,
                    $"{channels} channels were read, and the {spare} bytes after them are not ORTEC's trailer. "
                        + "Check that the file is whole."
                ),
            ];
    }

    /// <summary>Some writers give 0 channels, and then the counts fill what the header and the trailer leave.</summary>
    private static int ChannelsFromSize(SpectrumSource source)
    {
        int room = source.Bytes.Length - HeaderBytes - TrailerBytes;
        if (room / sizeof(uint) > Limits.Channels)
            throw CountRules.TooMany(source.FileName);
        if (room > 0 && room % sizeof(uint) == 0)
            return room / sizeof(uint);
        throw PalsException.BadFile(
            source.FileName,
            "the header gives no number of channels, and the file's size gives no whole one. It was cut short or "
                + "is no ORTEC .Chn file; copy it again."
        );
    }

    private static string Duration(ReadOnlySpan<byte> ticks) =>
        Numbers.Exact(BinaryPrimitives.ReadInt32LittleEndian(ticks) / TicksPerSecond);

    private static string? Date(ReadOnlySpan<byte> header)
    {
        string date = Encoding.ASCII.GetString(header[DateAt..ClockAt]);
        string clock = Encoding.ASCII.GetString(header[ClockAt..FirstChannelAt]);
        string seconds = Encoding.ASCII.GetString(header[SecondsAt..RealTimeAt]);
        bool blank = (date + clock + seconds).Any(char.IsControl);
        return blank ? null : $"{date[..^1]} {clock[..2]}:{clock[2..]}:{seconds}";
    }
}
