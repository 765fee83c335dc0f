using System.Text;
using System.Text.RegularExpressions;
using PalsPS.Common;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Tests;

/// <summary>
/// Small files that hold the first counts of the samples, and what the readers make of them, in words.
/// </summary>
internal static partial class Files
{
    /// <summary>
    /// In a layout, | ends a line, and {20:…} stands for 20 lines. In those, #c is the next count, #n the number of
    /// that count's channel, and #t its time in steps of 0.025.
    /// </summary>
    public static string Text(string layout)
    {
        int next = 0;
        string Filled(Match mark) =>
            Numbers.Exact(
                mark.Value switch
                {
                    "#c" => Samples.Counts[next++ % Samples.Counts.Length],
                    "#n" => next + 1,
                    _ => Numbers.Tidy(0.025 * next),
                }
            );
        string Repeated(Match block) =>
            string.Join('|', Enumerable.Repeat(block.Groups[2].Value, int.Parse(block.Groups[1].Value, null)));

        return Mark().Replace(Block().Replace(layout, Repeated), Filled).Replace('|', '\n');
    }

    public static string Outcome(string layout, string name = "a.dat", ReadOptions options = null) =>
        Outcome(Encoding.UTF8.GetBytes(Text(layout)), name, options);

    /// <summary>
    /// The format, which counts, the width, the title, the metadata and the notices; or else the refusal.
    /// </summary>
    public static string Outcome(byte[] content, string name = "a.dat", ReadOptions options = null)
    {
        using var scratch = new Scratch();
        try
        {
            return string.Join(
                " + ",
                SpectrumReader.Read(scratch.Write(name, content), options ?? ReadOptions.None).Select(Described)
            );
        }
        catch (PalsException e)
        {
            return e.Message;
        }
    }

    private static string Described(PalsSpectrum spectrum)
    {
        bool areRight = spectrum
            .Values.Index()
            .All(one => one.Item == Samples.Counts[one.Index % Samples.Counts.Length]);
        string[] parts =
        [
            $"{spectrum.Format}, {spectrum.Channels} {(areRight ? "right" : "other")} counts",
            spectrum.ChannelWidth is { } width ? $"{Numbers.Exact(width)} ns" : "",
            spectrum.Fwhm is { } fwhm ? $"FWHM {Numbers.Exact(fwhm)}" : "",
            spectrum.Title is "" ? "" : $"'{spectrum.Title}'",
            spectrum.Applied.Curve > 1 ? $"curve {spectrum.Applied.Curve}" : "",
            .. spectrum.Metadata.Select(entry => $"{entry.Key}={entry.Value}"),
            .. spectrum.Notices.Select(notice => notice.ToString()),
        ];
        return string.Join("; ", parts.Where(part => part is not ""));
    }

    [GeneratedRegex(@"\{(\d+):([^}]*)\}")]
    private static partial Regex Block();

    [GeneratedRegex("#[cnt](?![a-z])")]
    private static partial Regex Mark();
}
