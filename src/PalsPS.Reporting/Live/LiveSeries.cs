using System.Runtime.CompilerServices;
using System.Text.Json;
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
internal sealed record TrendChoice(string X, string Y, string Law, string Unit, string Density);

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

    public byte[] Overview(FittedDraft fitted)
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

        return Page.Json(json =>
        {
            json.WriteStartObject();
            json.WriteNumber("number", NumberOf(fitted));
            ChartJson.Add(json, "choice", _choice);
            ChartJson.Add(json, "absent", fitted.Outcomes.Select(one => one.Fault is null ? "left out" : "no fit"));
            Pages.Overview.Write(json, summary, withFits: false);
            json.WriteEndObject();
        });
    }

    /// <summary>The law's chart, or the reason why there is none.</summary>
    public byte[] Trend(FittedDraft fitted, TrendChoice choice)
    {
        _choice = choice;
        try
        {
            Chart? chart = Law.Named(choice.Law) is { } law ? ChartOf(fitted, choice, law) : null;
            return Page.Json(json => Write(json, chart, refusal: null));
        }
        catch (PalsException refused)
        {
            return Page.Json(json => Write(json, chart: null, refused.Message));
        }
    }

    private static void Write(Utf8JsonWriter json, Chart? chart, string? refusal)
    {
        json.WriteStartObject();
        json.WriteString("refusal", refusal);
        if (chart is not null)
        {
            json.WritePropertyName("chart");
            ChartJson.Write(json, chart, SeriesPage.LawDigits);
        }

        json.WriteEndObject();
    }

    private Chart ChartOf(FittedDraft fitted, TrendChoice choice, Law law)
    {
        if (law is Depth)
        {
            bool isDensity =
                Numbers.TryParse(choice.Density, out double density)
                && density is >= Depth.LeastDensity and <= Depth.MostDensity;
            law = isDensity
                ? new Depth(density)
                : throw PalsException.BadConfig("Depth", "type the material's density, in g/cm³.");
        }

        List<TrendRow> rows = [];
        foreach (int place in fitted.Draft.Included)
        {
            if (fitted.FitAt(place) is not { } fit)
                continue;
            Row row = ResultRows.Of(fit, input.Properties[place]);
            if (choice.X is "")
                row[Order] = place + 1;
            rows.Add(new TrendRow(row, Origin.Of(fit, choice.Y), fit.Name));
        }

        string? unit = choice.Unit is "" || law is Depth ? null : Temperatures.Spelled(choice.Unit);
        var trend = new TrendInput(
            law,
            choice.X is "" ? Order : choice.X,
            choice.Y,
            TrendFitter.Held(law, []),
            unit,
            xRange: null
        );
        return new LawChart([trend.Fit(rows, name: null)], ShownAs.Usual).Of([""]);
    }
}
