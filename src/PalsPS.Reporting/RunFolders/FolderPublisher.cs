using PalsPS.Common;
using PalsPS.Fitting.Storage;

namespace PalsPS.Reporting.RunFolders;

/// <summary>Gives a finished folder its name. It never replaces another folder, and never deletes a result.</summary>
/// <param name="move">Renames a folder. Tests pass one that fails as Windows does.</param>
internal sealed class FolderPublisher(Action<string, string> move, Action<int>? pause = null)
{
    /// <summary>
    /// Names carry their second, so the last few hundred are enough to keep apart those that differ only in letter
    /// case, which Windows and macOS take for one.
    /// </summary>
    private const int NamesKept = 1000;

    private readonly OrderedDictionary<string, bool> _recent = new(StringComparer.OrdinalIgnoreCase);

    public static FolderPublisher Usual { get; } = new(Directory.Move);

    /// <summary>Gives the folder's path: the wanted one, or that with a number.</summary>
    public string Publish(string partial, string wanted)
    {
        for (int attempt = 1; ; attempt++)
        {
            string folder = attempt == 1 ? wanted : Invariant($"{wanted}_{attempt}");
            if (Path.Exists(folder) || !Claim(folder))
                continue;
            try
            {
                OutputFile.Retried(() => move(partial, folder), isFinal: () => Path.Exists(folder), pause);
                return folder;
            }
            catch (Exception e) when (OutputFile.IsRefusal(e))
            {
                // If the name exists now, another process took it first.
                if (!Path.Exists(folder))
                    return Copied(partial, folder);
            }
        }
    }

    /// <summary>
    /// A program that holds a file keeps its folder from being renamed, but mostly lets the file be read.
    /// </summary>
    private static string Copied(string partial, string folder)
    {
        try
        {
            // The fit goes last, so that a copy that fails halfway is not read as a result.
            Directory.CreateDirectory(folder);
            foreach (FileInfo file in new DirectoryInfo(partial).GetFiles().OrderBy(file => file.Name == FitFile.Name))
                file.CopyTo(Path.Combine(folder, file.Name));
        }
        catch (Exception e) when (OutputFile.IsRefusal(e))
        {
            Discard(folder);
            throw PalsException.CannotWrite(
                partial,
                $"this run folder is whole, but could not be renamed ({e.Message}). Rename it to "
                    + $"{Path.GetFileName(folder)} once no program holds it.",
                e
            );
        }

        Discard(partial);
        return folder;
    }

    /// <summary>Removes a folder that is of no use, if the system lets it.</summary>
    public static void Discard(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception e) when (OutputFile.IsRefusal(e))
        {
            // What stays holds no result, or is hidden and never read.
        }
    }

    private bool Claim(string folder)
    {
        lock (_recent)
        {
            if (_recent.Count >= NamesKept)
                _recent.RemoveAt(0);
            return _recent.TryAdd(folder, true);
        }
    }
}
