using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Summaries;

namespace PalsPS.Reporting.RunFolders;

/// <summary>A run folder that is on disk, and what could not be written with it.</summary>
/// <param name="MissingPictures">Why the folder has no pictures, if it was meant to.</param>
/// <param name="Row">Its row for the summary, added apart so that rows keep their order. A trend has none.</param>
internal sealed record WrittenFolder(string Path, PalsException? MissingPictures, Row? Row)
{
    /// <summary>Gives null, or a warning that the row has to wait.</summary>
    public string? AddToSummary()
    {
        string directory = System.IO.Path.GetDirectoryName(Path)!;
        try
        {
            if (Row is null || SharedSummary.Append(directory, Row) is not { } obstacle)
                return null;
            return $"{System.IO.Path.Combine(directory, SharedSummary.Name)} cannot be written now, as when Excel "
                + $"has it open. New rows wait in {SharedSummary.WaitingName}, and are added at the next write. "
                + $"{obstacle}";
        }
        catch (PalsException e)
        {
            throw e.WithHint(
                $"The run folder {System.IO.Path.GetFileName(Path)} is whole; only its row in the summary is missing."
            );
        }
    }
}
