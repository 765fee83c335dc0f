using System.Text;
using System.Text.Unicode;

namespace PalsPS.Common;

/// <summary>The one way in for files: size limits, encodings and line ends.</summary>
internal static class InputFile
{
    private const int WesternEuropean = 1252;

    /// <summary>The code page in which Windows programs write for the user's language.</summary>
    public static Encoding LocalCodePage =>
        CodePagesEncodingProvider.Instance.GetEncoding(
            System.Globalization.CultureInfo.CurrentCulture.TextInfo.ANSICodePage
        ) ?? CodePage(WesternEuropean);

    /// <param name="remedy">What to do about a file beyond the limit.</param>
    public static byte[] ReadBytes(string path, long limit, string remedy = "Check that it is the right file.") =>
        Streamed(path, stream =>
        {
            long length = stream.Length;
            if (length > limit)
            {
                throw PalsException.BadFile(
                    Path.GetFileName(path),
                    $"the file is larger than the limit of {limit >> 20} MB. {remedy}"
                );
            }

            byte[] bytes = GC.AllocateUninitializedArray<byte>((int)length);
            stream.ReadExactly(bytes);
            return bytes;
        });

    /// <summary>What some work makes of an open file, of any size.</summary>
    public static T Streamed<T>(string path, Func<FileStream, T> work)
    {
        string name = Path.GetFileName(path);
        try
        {
            // An acquisition program may still hold the file open for writing.
            using var stream = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                bufferSize: 0
            );
            if (!stream.CanSeek)
                throw PalsException.BadFile(name, "this is a pipe or a device. Save the data as a file first.");
            if (stream.Length == 0)
                throw PalsException.BadFile(name, "the file is empty. Save or copy it again.");
            return work(stream);
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw PalsException.BadFile(path, "there is no such file. Check the name and the folder.", e);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Directory.Exists(path)
                ? PalsException.BadFile(
                    path,
                    "this is a folder. Name the files in it, with Get-ChildItem or a wildcard.",
                    e
                )
                : PalsException.BadFile(
                    name,
                    $"the file cannot be read ({e.Message}). Check its permissions, and that no program locks it.",
                    e
                );
        }
    }

    public static string ReadText(string path, long limit) =>
        Decode(ReadBytes(path, limit))
        ?? throw PalsException.BadFile(
            Path.GetFileName(path),
            "this is a binary file, and text is needed. Check that it is the right file, and save it as UTF-8."
        );

    /// <summary>
    /// The text with every line ending in '\n', or null for binary data. What is not Unicode is in the code page, by
    /// default Western European.
    /// </summary>
    public static string? Decode(byte[] bytes, Encoding? codePage = null)
    {
        Encoding unmarked = Utf8.IsValid(bytes) ? Encoding.UTF8 : codePage ?? CodePage(WesternEuropean);
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        reader.Peek();

        // DOS programs end a file with Ctrl+Z, and some pad it with zeros.
        string text = reader.CurrentEncoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001a', '\0');
        if (text.AsSpan().ContainsAnyInRange('\0', '\u0008'))
            return null;
        if (!text.Contains('\r'))
            return text;

        // A file that went through two conversions to Windows line ends has two carriage returns.
        return text.Replace("\r\r\n", "\n", StringComparison.Ordinal).ReplaceLineEndings("\n");
    }

    public static Encoding CodePage(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;

    /// <summary>A path with its leading ~, if it has one, replaced by the user's home folder.</summary>
    public static string FromHome(string path) =>
        path is ['~', '/' or '\\', .. var rest]
            ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), rest)
            : path;
}
