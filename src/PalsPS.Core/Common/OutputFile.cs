using System.Text;

namespace PalsPS.Common;

/// <summary>The one way out for files: whole or not at all, and over an old file only when told to.</summary>
internal static class OutputFile
{
    private const string PartialEnding = ".partial";

    /// <summary>
    /// In ms. A virus scanner or a sync client holds a new file for a moment; the pauses add up to five seconds.
    /// </summary>
    private static readonly int[] Pauses = [10, 40, 150, 300, 500, 1000, 1000, 2000];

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
                Retried(() => File.Move(partial, path, replace), isFinal: () => !replace && Path.Exists(path));
            }
            finally
            {
                File.Delete(partial);
            }
        });

    /// <summary>Repeats what the system refuses for a few seconds, unless the refusal is known to be final.</summary>
    public static void Retried(Action action, Func<bool> isFinal, Action<int>? pause = null)
    {
        foreach (int milliseconds in Pauses)
        {
            try
            {
                action();
                return;
            }
            catch (Exception e) when (IsRefusal(e) && !isFinal())
            {
                (pause ?? Thread.Sleep)(milliseconds);
            }
        }

        action();
    }

    public static bool IsRefusal(Exception e) => e is IOException or UnauthorizedAccessException;

    /// <summary>
    /// Finds out before any work is done, and leaves nothing behind. A missing folder must be possible to make.
    /// </summary>
    public static void RequireWritable(string folder) => Guard(folder, () =>
        {
            string nearest = folder;
            while (!Path.Exists(nearest))
                nearest = Path.GetDirectoryName(nearest)
                    ?? throw new DirectoryNotFoundException("its drive is missing");
            if (File.Exists(nearest))
                throw new IOException($"{nearest} is a file, and not a folder");

            string probe = PartialName(nearest);
            if (nearest == folder)
                File.Create(probe, bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
            else
                Directory.CreateDirectory(probe).Delete();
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
    public static string PartialName(string folder) => Path.Combine(folder, $".{Guid.NewGuid():N}{PartialEnding}");

    /// <summary>True for unfinished output, and for a file in an unfinished folder.</summary>
    public static bool IsPartial(string path)
    {
        static bool IsNamedSo(string? part) =>
            Path.GetFileName(part) is ['.', ..] name && name.EndsWith(PartialEnding, StringComparison.Ordinal);
        string trimmed = Path.TrimEndingDirectorySeparator(path);
        return IsNamedSo(trimmed) || IsNamedSo(Path.GetDirectoryName(trimmed));
    }

    /// <summary>Runs an action, and turns what the file system refuses into an error that names the path.</summary>
    public static void Guard(string path, Action action)
    {
        try
        {
            action();
        }
        catch (Exception e) when (IsRefusal(e))
        {
            throw PalsException.CannotWrite(
                path,
                $"cannot write here ({e.Message}). Close any program that has it open, such as Excel, "
                    + "or choose a folder that has room and that you may write to.",
                e
            );
        }
    }
}
