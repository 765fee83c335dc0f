using System.Text;

namespace PalsPS.Reporting;

/// <summary>A fit in words and a table, for report.txt and for the page.</summary>
internal static class TextReport
{
    public static string Of(PalsFit fit)
    {
        var text = new StringBuilder($"PalsPS {Json.ModuleVersion}: fit of {fit.Name}\n\n");
        foreach ((string label, string fact) in Facts(fit))
            text.Append(label.PadRight(18)).Append(fact).Append('\n');
        text.Append('\n');
        foreach (string[] row in ParameterRows(fit).Prepend(["Parameter", "Value", "Error", "Unit"]))
            text.Append($"{row[0], -18}{row[1], 12}{row[2], 22}  {row[3]}".TrimEnd()).Append('\n');
        text.Append(
            "\nErrors are one standard deviation, statistical only, and not scaled by the reduced chi-square.\n\n"
        );
        text.Append(fit.Warnings.Count == 0 ? "No warnings.\n" : "Warnings\n")
            .AppendJoin("", fit.Warnings.Select(warning => $"  {warning}\n"));
        return (
            fit.Notes.Count == 0
                ? text
                : text.Append("\nNotes\n").AppendJoin("", fit.Notes.Select(note => $"  {note}\n"))
        ).ToString();
    }

    public static IEnumerable<string[]> ParameterRows(PalsFit fit) =>
        fit
            .Parameters.Select(p =>
                (string[])
                    [
                        p.Name,
                        Numbers.RoundedTo(p.Value, p.Error),
                        (p.Error > 0 ? Numbers.RoundedTo(p.Error, p.Error) : "fixed")
                            + (p.AtBound ? " (at bound)" : ""),
                        p.Unit,
                    ]
            )
            .Append([
                "MeanLifetime",
                Numbers.RoundedTo(fit.MeanLifetime, fit.MeanLifetimeError),
                Numbers.RoundedTo(fit.MeanLifetimeError, fit.MeanLifetimeError),
                "ns",
            ]);

    public static IEnumerable<(string Label, string Text)> Facts(PalsFit fit)
    {
        (string Label, string? Text)[] facts =
        [
            ("File", fit.Path),
            ("Title", fit.Spectrum.Title),
            (
                "Counts",
                Invariant(
                    $"{fit.Spectrum.TotalCounts:F0} in {fit.Spectrum.Channels} channels of {fit.Spectrum.ChannelWidth} ns"
                )
            ),
            ("Window", Invariant($"{fit.FirstChannel}-{fit.LastChannel}, zero channel {fit.ZeroChannel}")),
            ("Excluded", string.Join(", ", fit.Config.Exclude)),
            ("Model", fit.Model.ToString()),
            ("Joint fit", fit.Joint?.ToString()),
            (
                "Search",
                $"{fit.Config.Method}, {fit.Config.Constraints} constraints, "
                    + $"{(fit.Converged ? "converged" : "NOT converged")}"
            ),
            ("Statistic", Invariant($"{fit.Statistic:F2} ({fit.Objective})")),
            (
                "Chi-square",
                Invariant(
                    $"{fit.ChiSquare:F2} on {fit.DegreesOfFreedom} degrees of freedom; reduced {fit.ReducedChiSquare:F4}, p = {fit.PValue:G3}"
                )
            ),
        ];
        return facts.Where(fact => !string.IsNullOrEmpty(fact.Text)).Select(fact => (fact.Label, fact.Text!));
    }
}
