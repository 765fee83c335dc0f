using System.Text;
using PalsPS.Common;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Steering;

namespace PalsPS.Reporting.Live;

/// <summary>The PowerShell command that repeats a draft.</summary>
internal static class Recipe
{
    /// <param name="files">For each spectrum, the file that gives it, if there is one.</param>
    public static string Command(Draft draft, string?[] files)
    {
        var text = new StringBuilder();

        // Without -Config, a control file's own settings would come back under ours.
        bool needsFile = draft.Spectra.Any(spectrum => spectrum.Control is not null);
        string settings = needsFile ? "-Config pals.ini" : "-Set $settings";
        if (needsFile)
            text.Append("# Save the INI file as pals.ini first.\n");
        else
            text.Append(List("$settings = [ordered]@{", draft.Settings.All.Select(Entry), "}"));

        string?[] included = Array.ConvertAll(draft.Included, place => files[place]);
        if (!included.Contains(null))
        {
            text.Append(List("$files = @(", included.Select(Typed.Text!), ")"));
            return $"{text}Invoke-PalsFit -LiteralPath $files {settings}\n";
        }

        text.Append(
            "# No file holds these spectra as they are. $spectra stands for all that the page lists, in its order.\n"
        );
        string chosen = draft.LeftOut.IsEmpty ? "$spectra" : $"$spectra[{string.Join(", ", draft.Included)}]";
        return $"{text}{chosen} | Invoke-PalsFit {settings}\n";
    }

    private static string Entry(Setting setting) =>
        $"{Typed.Text(TieKeys.Spelled(setting))} = {Typed.Text(setting.Text)}";

    private static string List(string start, IEnumerable<string> items, string end) =>
        string.Concat(items.Select(item => $"    {item}\n").Prepend($"{start}\n").Append($"{end}\n"));
}
