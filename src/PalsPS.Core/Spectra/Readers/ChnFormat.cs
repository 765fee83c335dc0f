using System.Buffers.Binary;
using System.Text;

namespace PalsPS;

/// <summary>
/// ORTEC's binary format: a 32-byte header, 32-bit counts, and an optional trailer. All little-endian.
/// </summary>
internal sealed class ChnFormat : ISpectrumFormat
{
    private const int HeaderBytes = 32;
    private const int TrailerBytes = 512;
    private const double TicksPerSecond = 50;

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
        int channels = BinaryPrimitives.ReadUInt16LittleEndian(bytes[30..]);
        int spare = bytes.Length - HeaderBytes - 4 * channels;
        if (spare is < 0 or > TrailerBytes)
        {
            throw PalsException.BadFile(
                source.FileName,
                $"the header declares {channels} channels, and the file has room for "
                    + $"{(bytes.Length - HeaderBytes) / 4}. "
                    + "It was cut short or is no ORTEC .Chn file; copy it again."
            );
        }

        double[] counts = new double[channels];
        for (int i = 0; i < channels; i++)
            counts[i] = BinaryPrimitives.ReadUInt32LittleEndian(bytes[(HeaderBytes + 4 * i)..]);

        // DDMMMYY, a mark for the century, HHMM; the seconds stand earlier in the header.
        string stamp = Encoding.ASCII.GetString(bytes[16..28]);
        string seconds = Encoding.ASCII.GetString(bytes[6..8]);
        int first = BinaryPrimitives.ReadUInt16LittleEndian(bytes[28..]);
        return
        [
            new PalsSpectrum(source.FileName, Name, counts)
                .WithMetadata(
                    "RealTime",
                    Numbers.Exact(BinaryPrimitives.ReadInt32LittleEndian(bytes[8..]) / TicksPerSecond)
                )
                .WithMetadata(
                    "LiveTime",
                    Numbers.Exact(BinaryPrimitives.ReadInt32LittleEndian(bytes[12..]) / TicksPerSecond)
                )
                .WithMetadata(
                    "Date",
                    (stamp + seconds).Any(char.IsControl)
                        ? null
                        : $"{stamp[..7]} {stamp[8..10]}:{stamp[10..]}:{seconds}"
                )
                .WithMetadata("FirstChannel", first == 0 ? null : Numbers.Exact(first)),
        ];
    }
}
