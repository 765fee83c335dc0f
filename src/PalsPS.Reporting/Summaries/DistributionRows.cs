namespace PalsPS.Reporting.Summaries;

/// <summary>A distribution as a row for each lifetime.</summary>
internal static class DistributionRows
{
    public static IEnumerable<OrderedDictionary<string, object?>> Of(
        PalsDistribution distribution,
        IReadOnlyDictionary<string, object?> properties
    ) =>
        distribution.Tau.Select(
            (tau, i) =>
                Row(
                    distribution.Name,
                    properties,
                    distribution.Warnings,
                    ("Method", distribution.Method),
                    ("Tau", tau),
                    ("Density", distribution.Density[i])
                )
        );

    public static IEnumerable<OrderedDictionary<string, object?>> Of(
        PalsSizeDistribution sizes,
        IReadOnlyDictionary<string, object?> properties
    ) =>
        sizes.Tau.Select(
            (tau, i) =>
                Row(
                    sizes.Name,
                    properties,
                    sizes.Warnings,
                    ("Method", sizes.Method),
                    ("Geometry", sizes.Geometry),
                    ("Tau", tau),
                    ("Size", sizes.Size[i]),
                    ("Diameter", sizes.Diameter[i]),
                    ("Density", sizes.Density[i])
                )
        );

    private static OrderedDictionary<string, object?> Row(
        string name,
        IReadOnlyDictionary<string, object?> properties,
        IEnumerable<PalsWarning> warnings,
        params (string Column, object Value)[] cells
    )
    {
        OrderedDictionary<string, object?> row = SummaryTable.NewRow();
        row["Name"] = name;
        foreach ((string column, object value) in cells)
            row[column] = value;
        WarningColumns.Fill(row, warnings);
        return SummaryTable.WithProperties(row, properties);
    }
}
