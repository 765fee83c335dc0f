using System.Text;

namespace PalsPS.Common;

/// <summary>The one way out for files: whole or not at all, and over an old file only when told to.</summary>
internal static class OutputFile
{
    public static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public static void WriteText(string path, string text, bool replace) =>
        Write(path, replace, stream => stream.Write(Utf8.GetBytes(text)));

    public static void Write(string path, bool replace, Action<Stream> write) => Guard(path, () =>
        {
            RequireFree(path, replace);
            string folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
            string partial = PartialName(folder);
            try
            {
                using (FileStream stream = File.Create(partial))
                    write(stream);
                File.Move(partial, path, replace);
            }
            finally
            {
                File.Delete(partial);
            }
        });

    public static void RequireFree(string path, bool replace)
    {
        if (!replace && File.Exists(path))
        {
            throw PalsException.CannotWrite(
                path,
                "the file exists. Pass -Force to replace it, or choose another path."
            );
        }
    }

    /// <summary>A name for unfinished output, which no reader takes for a result.</summary>
    public static string PartialName(string folder) => Path.Combine(folder, $".{Guid.NewGuid():N}.partial");

    /// <summary>Runs an action, and turns what the file system refuses into an error that names the path.</summary>
    public static void Guard(string path, Action action)
    {
        try
        {
            action();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw PalsException.CannotWrite(
                path,
                $"cannot write here ({e.Message}). Close any program that has it open, such as Excel, "
                    + "or choose a folder that you may write to.",
                e
            );
        }
    }

    /// <summary>A user's name for something, made fit to be one file's name on every platform.</summary>
    public static string SafeName(string name)
    {
        // With a folder and a time stamp, longer names pass the 260 characters that Windows allows a path.
        const int LongestName = 80;
        static bool IsForbidden(char c) => char.IsControl(c) || "<>:\"/\\|?*".Contains(c);

        IEnumerable<char> letters = name.Take(LongestName).Select(c => IsForbidden(c) ? '_' : c);
        string safe = string.Concat(letters).Trim(' ', '.');
        return safe.Length == 0 ? "spectrum" : safe;
    }
}
