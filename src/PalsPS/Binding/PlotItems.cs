using PalsPS.Common;
using PalsPS.Reporting;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Logs;
using PalsPS.Reporting.Summaries;

namespace PalsPS.Binding;

/// <summary>The objects that are to be drawn, and their properties as numbers, names and labels.</summary>
internal sealed class PlotItems(List<object> items)
{
    /// <summary>That of all the items, if they are pores of one shape.</summary>
    private string? Geometry =>
        items.Select(item => Property(item, "Geometry") as string).Distinct().ToArray() is [{ } only] ? only : null;

    public bool AllHave(string name) => items.All(item => Property(item, name) is not null);

    /// <summary>Each item's value as text, for a legend.</summary>
    public string[] Texts(string name) =>
        [
            .. items.Select(item =>
                TextOf(Property(item, name)) is { Length: > 0 } text ? text : throw Missing(item, name, "value")
            ),
        ];

    public TrendColumn Column(string name, bool logarithmic, bool statistical)
    {
        double ErrorOf(object item) => ErrorName(item, name, statistical) is { } own ? Error(item, own) : 0;

        return new(Symbols.Of(name, Geometry), Numbers(name, logarithmic), [.. items.Select(ErrorOf)]);
    }

    public string ErrorsInWords(string[] names, bool statistical) =>
        ErrorColumns.InWords(
            items.SelectMany(item => names.Select(name => ErrorName(item, name, statistical))).OfType<string>()
        );

    /// <summary>Numbers as they are, dates as the time since the first, and names as categories.</summary>
    public (Axis Axis, double[] Places) Along(string name, bool logarithmic)
    {
        object?[] values = [.. items.Select(item => Portable.Unwrap(Property(item, name)))];
        DateTime[] dates =
        [
            .. values
                .Select(value => value is string text ? Dates.Unambiguous(text) : value as DateTime?)
                .OfType<DateTime>(),
        ];
        bool holdsNames = SummaryTable.HoldsNames(SettingText.Capitalised(name)) || values.All(IsName);
        if (logarithmic || (!holdsNames && dates.Length < values.Length))
            return (new Axis(Symbols.Of(name, Geometry).ToString(), logarithmic), Numbers(name, logarithmic));
        if (dates.Length == values.Length)
            return TrendChart.Since(dates);

        string[] texts = Texts(name);
        string[] categories = [.. texts.Distinct()];
        return (
            new Axis(name) { Categories = categories },
            Array.ConvertAll(texts, text => (double)Array.IndexOf(categories, text))
        );
    }

    /// <summary>
    /// Text that starts like a number, as "5 keV" does, is no name: equal steps would draw it at a wrong place.
    /// </summary>
    private static bool IsName(object? value) =>
        value is string text && text.TrimStart(' ', '+', '-', '−', '.', ',') is [not (>= '0' and <= '9'), ..];

    private static object? Property(object item, string name) => PSObject.AsPSObject(item).Properties[name]?.Value;

    private static string? ErrorName(object item, string name, bool statistical) =>
        Array.Find(ErrorColumns.Of(name, statistical), own => Property(item, own) is not (null or ""));

    private static string TextOf(object? value) =>
        Portable.Unwrap(value) switch
        {
            null => "",
            DateTime date => Dates.Text(date),
            double number => Common.Numbers.Short(number, 6),
            var other => SettingText.Of(other),
        };

    private static double Required(object item, string name, bool logarithmic) =>
        NumberText.Read(Property(item, name)) is { } number && (number > 0 || !logarithmic)
            ? number
            : throw Missing(item, name, logarithmic ? "positive number" : "number");

    private static PalsException Missing(object item, string name, string kind)
    {
        object? value = Property(item, name);
        string remedy = value is null or ""
            ? "Check the name, or add it with Add-PalsProperty."
            : $"Its value is {Lines.Quote(SettingText.Of(value))}; correct that, with a decimal point and no "
                + "thousands mark.";
        return PalsException.CannotAnalyse(
            Property(item, "Name")?.ToString() ?? "an input",
            $"it has no {kind} named '{name}' to plot. {remedy}"
        );
    }

    /// <summary>A value may lack an error; but text that cannot be read must not pass for none.</summary>
    private static double Error(object item, string name) =>
        Property(item, name) is string { Length: > 0 }
            ? Required(item, name, logarithmic: false)
            : NumberText.Read(Property(item, name)) ?? 0;

    private double[] Numbers(string name, bool logarithmic) =>
        [.. items.Select(item => Required(item, name, logarithmic))];
}
