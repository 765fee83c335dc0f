using PalsPS.Common;
using PalsPS.Reporting.Summaries;

namespace PalsPS.Binding;

internal static class SummaryInput
{
    /// <summary>
    /// Adds a fit, a distribution as a row for each lifetime, or any other object as a row of its properties.
    /// </summary>
    public static void Add(SummaryTable table, object input)
    {
        object live = Portable.Unpack(input);
        if (live is PalsFit fit)
        {
            table.Add(fit, Results.AddedTo(fit));
            return;
        }

        IEnumerable<OrderedDictionary<string, object?>>? rows = live switch
        {
            PalsDistribution lifetimes => DistributionRows.Of(lifetimes, Results.AddedTo(live)),
            PalsSizeDistribution sizes => DistributionRows.Of(sizes, Results.AddedTo(live)),
            _ => null,
        };
        foreach (OrderedDictionary<string, object?> row in rows ?? [RowOf(input, live)])
            table.Add(row);
    }

    private static OrderedDictionary<string, object?> RowOf(object input, object live)
    {
        RequireRow(PSObject.AsPSObject(input));
        OrderedDictionary<string, object?> row = SummaryTable.NewRow();
        if (live is System.Collections.IDictionary cells)
        {
            foreach (object key in cells.Keys)
                row[key.ToString()!] = Results.Plain(cells[key]);
        }
        else
        {
            IEnumerable<PSPropertyInfo> columns = PSObject.AsPSObject(input).Properties.Where(IsColumn);
            foreach (PSPropertyInfo property in columns.OrderBy(property => property.Name != "Name"))
            {
                row[property.Name] = SummaryTable.Typed(property.Name, Results.Plain(property.Value));
                if (
                    property.Name == WarningColumns.All
                    && Portable.Unwrap(property.Value) is IEnumerable<PalsWarning> warnings
                )
                    row[WarningColumns.Serious] = WarningColumns.SeriousCodes(warnings);
            }
        }
        return row;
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
