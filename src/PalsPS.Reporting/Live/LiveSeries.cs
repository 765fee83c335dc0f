using System.Runtime.CompilerServices;
using System.Text;
using PalsPS.Analysis;
using PalsPS.Analysis.Laws;
using PalsPS.Analysis.Trends;
using PalsPS.Common;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Pages;
using PalsPS.Reporting.Summaries;
using PalsPS.Reporting.Trends;
using PalsPS.Steering;

namespace PalsPS.Reporting.Live;

/// <summary>The trend that the user has asked for. An empty law stands for the bare points.</summary>
/// <param name="X">Empty for the order of the input.</param>
internal sealed record TrendChoice(string X, string Y, string Law, string Unit, string Density)
{
    /// <summary>
    /// Such as "Bulk = 0.197; Stretch = free". For a formula it also holds the starts, as in "T ~ 10".
    /// </summary>
    public string Fix { get; init; } = "";
    public string From { get; init; } = "";
    public string To { get; init; } = "";
    public string Formula { get; init; } = "";

    /// <summary>Empty for all spectra.</summary>
    public string Group { get; init; } = "";
}

/// <summary>What the live page shows of all spectra together: their overview, and a law along them.</summary>
internal sealed class LiveSeries(LiveInput input)
{
    private const string Order = "Order";

    private readonly ConditionalWeakTable<FittedDraft, StrongBox<int>> _numbers = [];
    private int _counted;

    /// <summary>It is kept here, so that a reloaded page finds it again.</summary>
    private TrendChoice? _choice;

    /// <summary>A number that tells one set of fits from another, so that the page knows when to ask again.</summary>
    public int NumberOf(FittedDraft fitted) =>
        _numbers.GetValue(fitted, _ => new(Interlocked.Increment(ref _counted))).Value;

    public object Overview(FittedDraft fitted)
    {
        var summary = new SummaryTable { KeepsFits = true };
        foreach ((int place, PalsSpectrum spectrum) in fitted.Draft.Spectra.Index())
        {
            if (fitted.FitAt(place) is { } fit)
                summary.Add(fit, input.Properties[place]);
            else
                summary.Add(
                    new Row(ResultKind.Fit) { ["Name"] = spectrum.Name }.WithProperties(input.Properties[place])
                );
        }

        Dictionary<string, object?> data = Pages.Overview.Of(summary, withFits: false);
        data["number"] = NumberOf(fitted);
        data["choice"] = _choice;
        data["groups"] = fitted.Draft.Spectra.Select((_, place) => fitted.FitAt(place)?.Joint?.Group ?? "");
        data["absent"] = fitted.Outcomes.Select(one => one.Fault is null ? "left out" : "no fit");
        return data;
    }

    /// <summary>The law's chart, or the reason why there is none.</summary>
    public object Trend(FittedDraft fitted, TrendChoice choice)
    {
        _choice = choice;
        try
        {
            return new
            {
                Chart = choice.Law is "" ? null : ChartJson.Of(ChartOf(fitted, choice), SeriesPage.LawDigits),
            };
        }
        catch (PalsException refused)
        {
            return new { Refusal = InPageWords(refused.Message) };
        }
    }

    private static string InPageWords(string message) =>
        new StringBuilder(message)
            .Replace("-Start @{ ", "the field Fix: ")
            .Replace(" = 10 }", " ~ 10")
            .Replace(
                "Pass -XUnit K or -XUnit C, or state the unit with Add-PalsProperty -Unit.",
                "Choose K or °C under X in."
            )
            .Replace("-XRange", "X from and to")
            .Replace("-Fix", "Fix")
            .Replace("-Formula", "Formula")
            .ToString();

    private static double Number(string text, string field) =>
        Numbers.TryParse(text.Trim(), out double number)
            ? number
            : throw PalsException.BadConfig(field, $"{Lines.Quote(text.Trim())} is no number. Type one, such as 0.2.");

    private static Law LawOf(TrendChoice choice, (string, double)[] given)
    {
        if (choice.Law == OwnLaw.Kind)
            return new OwnLaw(choice.Formula, given);
        Law law = Law.Named(choice.Law)
            ?? throw PalsException.BadConfig("Law", "there is no such law. Reload the page.");
        if (law is not Depth)
            return law;
        return
            Numbers.TryParse(choice.Density, out double density)
            && density is >= Depth.LeastDensity and <= Depth.MostDensity
            ? new Depth(density)
            : throw PalsException.BadConfig("Depth", "type the material's density, in g/cm³.");
    }

    private Chart ChartOf(FittedDraft fitted, TrendChoice choice)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        string[] entries = choice.Fix.Split(';', Tidy);
        if (Array.Find(entries, entry => entry.Split(['=', '~'], Tidy).Length != 2) is { } odd)
            throw PalsException.BadConfig(
                "Fix",
                $"{Lines.Quote(odd)} cannot be read. Type it as Bulk = 0.2; Trapped = 0.3."
            );
        string[][] With(char sign) =>
            [.. entries.Where(entry => entry.Contains(sign)).Select(entry => entry.Split(sign, Tidy))];
        (string, double)[] Values(IEnumerable<string[]> pairs) =>
            [.. pairs.Select(pair => (pair[0], Number(pair[1], "Fix")))];
        ILookup<bool, string[]> byFreed = With('=')
            .ToLookup(pair => pair[1].Equals("free", StringComparison.OrdinalIgnoreCase));
        (string, double)[] held = Values(byFreed[false]);
        Law law = LawOf(choice, [.. held, .. Values(With('~'))]);
        double[] range =
        [
            choice.From is "" ? double.NegativeInfinity : Number(choice.From, "X from"),
            choice.To is "" ? double.PositiveInfinity : Number(choice.To, "X to"),
        ];

        List<TrendRow> rows = [];
        foreach (int place in fitted.Draft.Included)
        {
            if (fitted.FitAt(place) is not { } fit || (choice.Group is not "" && fit.Joint?.Group != choice.Group))
                continue;
            Row row = ResultRows.Of(fit, input.Properties[place]);
            if (choice.X is "")
                row[Order] = place + 1;
            rows.Add(new TrendRow(row, Origin.Of(fit, choice.Y), fit.Name));
        }

        string? unit = choice.Unit is "" || law is Depth or OwnLaw ? null : Temperatures.Spelled(choice.Unit);
        var trend = new TrendInput(
            law,
            choice.X is "" ? Order : choice.X,
            choice.Y,
            TrendFitter.Held(law, held, [.. byFreed[true].Select(pair => pair[0])]),
            unit,
            range
        );
        return new LawChart([trend.Fit(rows, name: null)], ShownAs.Usual).Of([""]);
    }
}
