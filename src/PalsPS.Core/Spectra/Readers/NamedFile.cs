using PalsPS.Common;

namespace PalsPS.Spectra.Readers;

/// <summary>
/// Finds the file that a control file names. The path is often from another computer, and in its code page.
/// </summary>
internal static class NamedFile
{
    /// <summary>After a relative path, the path's last part is tried beside the control file.</summary>
    public static string Locate(string controlPath, string written, string place)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(controlPath))!;
        string path = written.Trim('"');
        if (Find(folder, path) is { } asRead)
            return asRead;

        string[] found =
        [
            .. InputFile.OtherReadings(path).Select(reading => Find(folder, reading)).OfType<string>().Distinct(),
        ];
        if (found is [string only])
            return only;

        string name = Lines.Quote(Path.GetFileName(path.Replace('\\', '/')));
        string either = string.Join(" or ", found.Select(file => Lines.Quote(Path.GetFileName(file))));
        throw PalsException.BadFile(
            place,
            found.Length == 0
                ? $"the spectrum's file {name} was not found. Put it beside the control file."
                : $"the spectrum's file may be {either}, depending on the code page. Save the control file as UTF-8."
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
