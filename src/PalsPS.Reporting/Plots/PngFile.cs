using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PalsPS.Reporting.Plots;

/// <summary>
/// Writes an opaque picture as a PNG. The runtime's compression is several times faster than that in Skia's encoder.
/// </summary>
internal static class PngFile
{
    private const byte BitsPerSample = 8;
    private const byte TrueColour = 2;

    // A row is stored as it is, or as its difference from the row above.
    private const byte AsItIs = 0;
    private const byte FromAbove = 2;

    private const double MetresPerInch = 0.0254;

    /// <summary>Higher levels take much longer to save a few percent.</summary>
    private static readonly ZLibCompressionOptions Compression = new() { CompressionLevel = 4 };

    /// <summary><paramref name="pixels"/> has red, green, blue and an unused byte for each pixel, row by row.</summary>
    public static void Write(Stream stream, ReadOnlySpan<byte> pixels, int width, int height, double pixelsPerInch)
    {
        int perMetre = (int)Math.Round(pixelsPerInch / MetresPerInch);
        stream.Write([0x89, .. "PNG\r\n\u001a\n"u8]);
        WriteChunk(
            stream,
            [.. "IHDR"u8, .. BigEndian(width), .. BigEndian(height), BitsPerSample, TrueColour, 0, 0, 0]
        );
        WriteChunk(stream, [.. "pHYs"u8, .. BigEndian(perMetre), .. BigEndian(perMetre), 1]);

        using var data = new MemoryStream();
        data.Write("IDAT"u8);
        using (var packer = new ZLibStream(data, Compression, leaveOpen: true))
            WriteRows(packer, pixels, width, height);
        WriteChunk(stream, data.GetBuffer().AsSpan(0, (int)data.Length));
        WriteChunk(stream, "IEND"u8);
    }

    private static void WriteRows(Stream packer, ReadOnlySpan<byte> pixels, int width, int height)
    {
        byte[] line = new byte[1 + 3 * width + Vector128<byte>.Count];
        for (int y = 0; y < height; y++)
        {
            ReadOnlySpan<byte> row = pixels.Slice(4 * width * y, 4 * width);
            bool repeats = y > 0 && row.SequenceEqual(pixels.Slice(4 * width * (y - 1), 4 * width));
            if (repeats)
                Array.Clear(line);
            else
                DropFourthBytes(row, line.AsSpan(1));
            line[0] = repeats ? FromAbove : AsItIs;
            packer.Write(line, 0, 1 + 3 * width);
        }
    }

    /// <summary>Four pixels at a time. The target has room for a vector beyond its end.</summary>
    private static void DropFourthBytes(ReadOnlySpan<byte> row, Span<byte> target)
    {
        Vector128<byte> kept = Vector128.Create((byte)0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0);
        ReadOnlySpan<Vector128<byte>> fours = MemoryMarshal.Cast<byte, Vector128<byte>>(row);
        for (int i = 0; i < fours.Length; i++)
            Vector128.Shuffle(fours[i], kept).CopyTo(target[(12 * i)..]);
        for (int pixel = 4 * fours.Length; pixel < row.Length / 4; pixel++)
            row.Slice(4 * pixel, 3).CopyTo(target[(3 * pixel)..]);
    }

    /// <summary>The content starts with the chunk's four letters, which its length leaves out.</summary>
    private static void WriteChunk(Stream stream, ReadOnlySpan<byte> content)
    {
        stream.Write(BigEndian(content.Length - 4));
        stream.Write(content);
        stream.Write(BigEndian((int)Crc32.HashToUInt32(content)));
    }

    private static byte[] BigEndian(int value)
    {
        byte[] bytes = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(bytes, value);
        return bytes;
    }
}
