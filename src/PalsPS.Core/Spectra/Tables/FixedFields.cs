using System.Globalization;
using PalsPS.Common;

namespace PalsPS.Spectra.Tables;

/// <summary>
/// Counts in fields of one width, as Fortran writes them. A count that fills its field touches the one before.
/// </summary>
internal static class FixedFields
{
    /// <summary>
    /// The counts, if all lines but the last are equally long and split into this many fields of digits; else null.
    /// </summary>
    public static double[]? Read(Lines lines, int rows, int fields)
    {
        List<string> filled = [];
        while (filled.Count < rows && lines.Read(out ReadOnlySpan<char> line))
        {
            if (!line.IsWhiteSpace())
                filled.Add(line.TrimEnd().ToString());
        }

        int length = filled[0].Length;
        int width = length / fields;
        bool areAlike = filled[..^1].All(line => line.Length == length) && filled[^1].Length <= length;
        if (width == 0 || length % fields != 0 || filled[^1].Length % width != 0 || !areAlike)
            return null;

        static double CountIn(char[] field) =>
            long.TryParse(field, NumberStyles.AllowLeadingWhite, null, out long count) ? count : double.NaN;
        double[] counts = [.. filled.SelectMany(line => line.Chunk(width)).Select(CountIn)];
        return counts.Any(double.IsNaN) ? null : counts;
    }
}
