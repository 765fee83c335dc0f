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
        List<double> counts = [];
        int length = 0;
        int row = 0;
        while (row < rows && lines.Read(out ReadOnlySpan<char> line))
        {
            line = line.TrimEnd();
            if (line.IsEmpty)
                continue;
            if (row == 0)
                length = line.Length;
            row++;

            int width = length / fields;
            bool splits = width > 0 && length % fields == 0 && line.Length % width == 0;
            bool hasLength = line.Length == length || (line.Length < length && row == rows);
            if (!splits || !hasLength)
                return null;

            for (; !line.IsEmpty; line = line[width..])
            {
                ReadOnlySpan<char> field = line[..width].TrimStart();
                if (field.ContainsAnyExceptInRange('0', '9') || !Numbers.TryParse(field, out double count))
                    return null;
                counts.Add(count);
            }
        }

        return [.. counts];
    }
}
