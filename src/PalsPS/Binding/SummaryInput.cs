using PalsPS.Reporting.Summaries;

namespace PalsPS.Binding;

internal static class SummaryInput
{
    /// <summary>Adds a fit, or any other object as a row of its properties.</summary>
    public static void Add(SummaryTable table, object input)
    {
        object live = Portable.Unpack(input);
        if (live is PalsFit fit)
        {
            table.Add(fit, Results.AddedTo(fit));
            return;
        }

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
                row[property.Name] = SummaryTable.Typed(property.Name, Results.Plain(property.Value));
        }
        table.Add(row);
    }

    /// <summary>A list of estimates is left out, since each of them is a property too.</summary>
    private static bool IsColumn(PSPropertyInfo property) =>
        !Results.IsBookkeeping(property.Name) && property.Value is not IEnumerable<PalsEstimate>;
}
