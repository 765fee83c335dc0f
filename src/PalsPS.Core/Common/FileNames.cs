using System.Text;
using System.Text.RegularExpressions;

namespace PalsPS.Common;

internal static partial class FileNames
{
    /// <summary>
    /// With a folder and a time stamp, longer names pass the 260 characters that Windows allows a path.
    /// </summary>
    private const int LongestName = 80;

    /// <summary>Other systems allow a name 255 bytes, and a Chinese letter takes three.</summary>
    private const int MostBytes = 220;

    /// <summary>A user's name for something, made fit to be one file's name on every platform.</summary>
    public static string Safe(string name)
    {
        var letters = new StringBuilder();
        int bytes = 0;
        foreach (Rune letter in name.EnumerateRunes().Take(LongestName))
        {
            bytes += letter.Utf8SequenceLength;
            if (bytes > MostBytes)
                break;
            bool forbidden =
                Rune.IsControl(letter) || "<>:\"/\\|?*".Contains(letter.ToString(), StringComparison.Ordinal);
            letters.Append(forbidden ? "_" : letter.ToString());
        }

        string safe = letters.ToString().Trim(' ', '.');
        if (safe.Length == 0)
            return "spectrum";
        return Device().IsMatch(safe) ? "_" + safe : safe;
    }

    /// <summary>Windows takes these for devices, whatever extension follows.</summary>
    [GeneratedRegex(
        @"^(CON|PRN|AUX|NUL|(COM|LPT)[0-9¹²³]) *(\.|$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Device();
}
