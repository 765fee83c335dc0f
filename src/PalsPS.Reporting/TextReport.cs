using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS.Reporting;

/// <summary>A fit in words and a table, for report.txt and for the page.</summary>
internal static class TextReport
{
    public static string[] Heading => ["Parameter", "Value", "Error", "Total error", "Unit"];

    public static string Of(PalsFit fit)
    {
        List<string> lines = [$"PalsPS {Json.ModuleVersion}: fit of {fit.Name}", ""];
        lines.AddRange(Facts(fit).Select(fact => $"{fact.Label, -18}{fact.Text}"));
        lines.Add("");
        foreach (string[] row in ParameterRows(fit).Prepend(Heading))
            lines.Add($"{row[0], -18}{row[1], 12}{row[2], 22}{row[3], 14}  {row[4]}".TrimEnd());

        lines.Add("");
        lines.Add(
            "Errors are one standard deviation, and not scaled by the reduced chi-square. The error is statistical."
        );
        lines.Add("The total error is the one to quote: it also includes any choice of model that PalsPS made.");
        lines.Add("");
        lines.Add(fit.Warnings.Count == 0 ? "No warnings." : "Warnings");
        lines.AddRange(fit.Warnings.OrderBy(warning => !warning.IsSerious).Select(one => $"  {one.Severity}. {one}"));
        if (fit.Notes.Count > 0)
            lines.AddRange(["", "Notes", .. fit.Notes.Select(note => $"  {note}")]);
        return string.Join('\n', lines) + "\n";
    }

    public static IEnumerable<string[]> ParameterRows(PalsFit fit)
    {
        foreach (PalsParameter p in fit.Parameters.Concat(fit.Means))
        {
            bool isMean = Quantity.Of(p.Name) is null;
            string error = p.Error > 0 || isMean ? Numbers.RoundedTo(p.Error, p.Error) : "fixed";
            yield return
            [
                p.Name,
                p.LowerLimit is { } limit ? Numbers.Above(limit) : Numbers.RoundedTo(p.Value, p.Error),
                p.AtBound ? $"{error} (at bound)" : error,
                p.Error > 0 ? Numbers.RoundedTo(p.TotalError, p.Error) : "",
                p.Unit,
            ];
        }
    }

    public static IEnumerable<(string Label, string Text)> Facts(PalsFit fit)
    {
        PalsSpectrum spectrum = fit.Spectrum;
        string counts = Invariant(
            $"{spectrum.TotalCounts:F0} in {spectrum.Channels} channels of {spectrum.ChannelWidth} ns"
        );
        string converged = fit.Converged ? "converged" : "NOT converged";
        string chiSquare = Invariant($"{fit.ChiSquare:F2} on {fit.DegreesOfFreedom} degrees of freedom");
        (string Label, string Text)[] facts =
        [
            ("File", fit.Path ?? ""),
            ("Title", spectrum.Title),
            ("Counts", counts),
            ("Window", Invariant($"{fit.FirstChannel}-{fit.LastChannel}, zero channel {fit.ZeroChannel}")),
            ("Excluded", string.Join(", ", fit.Config.Exclude)),
            ("Model", fit.Model.ToString()),
            ("Ties", string.Join("; ", fit.Model.Ties)),
            ("Priors", Priors(fit)),
            ("Joint fit", fit.Joint?.ToString() ?? ""),
            ("Search", $"{fit.Config.Method}, {fit.Config.Constraints} constraints, {converged}"),
            ("Statistic", Invariant($"{fit.Statistic:F2} ({fit.Objective})")),
            ("Chi-square", Invariant($"{chiSquare}; reduced {fit.ReducedChiSquare:F4}, p = {fit.PValue:G3}")),
        ];
        return facts.Where(fact => fact.Text.Length > 0);
    }

    public static string Priors(PalsFit fit) =>
        string.Join("; ", fit.Model.Parameters.Where(p => p.Prior is not null).Select(p => $"{p.Name} = {p.Prior}"));
}
