using PalsPS.Common;

namespace PalsPS.Spectra.Readers;

/// <summary>
/// Finds the file that a control file names. The path is often from another computer.
/// </summary>
internal static class NamedFile
{
    /// <summary>After a relative path, the path's last part is tried beside the control file.</summary>
    public static string Locate(string controlPath, string written, string place)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(controlPath))!;
        string path = written.Trim('"');
        string name = Lines.Quote(Path.GetFileName(path.Replace('\\', '/')));
        string ifGarbled = System.Text.Ascii.IsValid(path)
            ? ""
            : " If that is not its name, save the control file as UTF-8.";
        return Find(folder, path)
            ?? throw PalsException.BadFile(
                place,
                $"the spectrum's file {name} was not found. Put it beside the control file.{ifGarbled}"
            );
    }

    private static string? Find(string folder, string written)
    {
        string path = written.Replace('\\', '/');
        string name = Path.GetFileName(path);

        // A network path is not followed: opening a colleague's file must not contact their server.
        if (!path.StartsWith("//", StringComparison.Ordinal) && File.Exists(Path.Combine(folder, path)))
            return Path.Combine(folder, path);
        if (File.Exists(Path.Combine(folder, name)))
            return Path.Combine(folder, name);

        // Windows ignores letter case.
        IEnumerable<string> files = Directory.EnumerateFiles(folder).Order(StringComparer.Ordinal);
        return files.FirstOrDefault(file => Path.GetFileName(file).Equals(name, StringComparison.OrdinalIgnoreCase));
    }
}
