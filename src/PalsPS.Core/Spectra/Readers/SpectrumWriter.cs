using System.Text;
using PalsPS.Common;

namespace PalsPS.Spectra.Readers;

/// <summary>Writes the LT format, with a truth file beside a simulated spectrum.</summary>
internal static class SpectrumWriter
{
    public static void Write(PalsSpectrum spectrum, string path, bool replace)
    {
        string title = (spectrum.Title.Length > 0 ? spectrum.Title : spectrum.Name).ReplaceLineEndings(" ");
        string truth = TruthFile.PathBeside(path);
        var text = new StringBuilder(LtFormat.Header(title, spectrum.RequireWidth(), spectrum.Fwhm ?? 0));
        foreach (double count in spectrum.Values)
            text.Append(Numbers.Exact(count)).Append('\n');

        // A truth file left from an earlier spectrum would pass for this one's.
        OutputFile.RequireFree(path, replace);
        OutputFile.RequireFree(truth, replace);
        OutputFile.WriteText(path, text.ToString(), replace);
        if (spectrum.Truth is not null)
            TruthFile.Write(truth, spectrum);
        else
            OutputFile.Guard(truth, () => File.Delete(truth));
    }
}
