using PalsPS.Analysis;
using PalsPS.Common;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Summaries;
using PalsPS.Reporting.Trends;

namespace PalsPS.Binding;

internal static class SummaryInput
{
    /// <summary>
    /// Adds a fit, a trend, a distribution as a row for each lifetime, or any other object as a row of its properties.
    /// </summary>
    public static void Add(SummaryTable table, object input)
    {
        object live = Portable.Unpack(input);
        if (live is PalsFit fit)
        {
            table.Add(fit, Results.AddedTo(fit));
            return;
        }

        if (live is PalsTrend trend)
        {
            table.Add(trend, Results.AddedTo(trend));
            return;
        }

        IEnumerable<Row>? rows = live switch
        {
            PalsDistribution lifetimes => ResultRows.Of(lifetimes, Results.AddedTo(live)),
            PalsSizeDistribution sizes => ResultRows.Of(sizes, Results.AddedTo(live)),
            _ => null,
        };
        RequireRow(PSObject.AsPSObject(input));
        foreach (Row row in rows ?? [RowOf(live)])
            table.Add(row);
    }

    /// <summary>
    /// An item's row, with the named properties in it even where a summary leaves them out. The numbers may be text
    /// with a decimal comma.
    /// </summary>
    public static Row ToPlot(object item, string[] numbers, string[] texts)
    {
        PSObject wrapped = PSObject.AsPSObject(item);
        Row row = item switch
        {
            PalsFit fit => ResultRows.Of(fit, Results.AddedTo(fit)),
            PalsTrend trend => ResultRows.Of(trend, Results.AddedTo(trend)),
            PalsSpectrum spectrum => new Row(ResultKind.Of(wrapped.TypeNames))
            {
                ["Name"] = spectrum.Name,
            }.WithProperties(Results.AddedTo(item)),
            _ => RowOf(item),
        };
        foreach (string name in numbers.Concat(texts).Where(name => !row.ContainsKey(name)))
            row[name] = Results.Plain(wrapped.Properties[name]?.Value);

        bool IsWanted(string column) =>
            numbers.Any(name => column.StartsWith(name, StringComparison.OrdinalIgnoreCase));
        foreach (string column in row.Keys.Where(column => IsWanted(column) && !Row.HoldsNames(column)).ToArray())
            row[column] = NumberText.Read(row[column]) ?? row[column];
        return row;
    }

    /// <summary>An input of a trend, with what is known of the fit behind its Y.</summary>
    /// <param name="number">Its place in the input, which names it if it has no name.</param>
    public static TrendRow ToFit(object input, string x, string y, string? group, int number)
    {
        RequireRow(PSObject.AsPSObject(input));
        object live = Portable.Unpack(input);
        Row row = ToPlot(live, numbers: [x, y], texts: group is null ? [] : [group]);
        string name = row.IsFilled("Name") ? $"{row["Name"]}" : Invariant($"row {number}");
        return new TrendRow(row, live is PalsFit fit ? Origin.Of(fit, y) : Portable.OriginOf(live), name);
    }

    private static Row RowOf(object live)
    {
        PSObject wrapped = PSObject.AsPSObject(live);
        var row = new Row(ResultKind.Of(wrapped.TypeNames));
        if (live is System.Collections.IDictionary cells)
        {
            foreach (object key in cells.Keys)
                row[key.ToString()!] = Results.Plain(cells[key]);
            return row.WithBareNames();
        }

        foreach (PSPropertyInfo property in wrapped.Properties.Where(IsColumn).OrderBy(one => one.Name != "Name"))
        {
            row[property.Name] = SummaryTable.Typed(property.Name, Results.Plain(property.Value));
            if (property.Name == WarningColumns.All && Portable.Unwrap(property.Value) is IEnumerable<PalsWarning> all)
                row[WarningColumns.Serious] = WarningColumns.SeriousCodes(all);
        }

        return row.WithBareNames();
    }

    /// <summary>Some objects have properties, but they are not what the user means to save.</summary>
    private static void RequireRow(PSObject input)
    {
        bool Is(string type) => input.TypeNames.Any(name => name.Contains(type, StringComparison.Ordinal));

        if (Is("Microsoft.PowerShell.Commands.Internal.Format."))
            throw NoResult("the layout of a Format- command", "Use Select-Object to choose columns.");
        if (Is("System.IO.FileSystemInfo"))
        {
            throw NoResult(
                $"the file or folder {input.Properties["Name"]?.Value}",
                "Pipe it through Invoke-PalsFit or Import-PalsFit first."
            );
        }

        if (input.BaseObject is string or bool || NumberText.IsNumber(input.BaseObject))
            throw NoResult($"the bare value {Lines.Quote(input.ToString())}", "Pipe fits, or objects with properties.");
    }

    private static PalsException NoResult(string what, string remedy) =>
        PalsException.BadConfig("-InputObject", $"this is {what}, and not a result. {remedy}");

    /// <summary>A list of estimates is left out, since each of them is a property too.</summary>
    private static bool IsColumn(PSPropertyInfo property) =>
        !Results.IsBookkeeping(property.Name) && property.Value is not IEnumerable<PalsEstimate>;
}
