namespace PalsPS.Reporting.Columns;

/// <summary>
/// One kind of result, and what its columns mean. Any other column of its rows is the user's, whatever its name: a
/// pore has a Size in nm, and a fit's Size is whatever the user's log meant by it.
/// </summary>
/// <param name="Signature">The columns by which its rows are known again after they were saved as text.</param>
internal sealed record ResultKind(Type Type, string[] Signature)
{
    private static readonly StringComparer Names = StringComparer.OrdinalIgnoreCase;

    public static readonly ResultKind Fit = new(typeof(PalsFit), ["MeanLifetime", "ReducedChiSquare"])
    {
        HasNamedResults = true,
        Bookkeeping =
        [
            "ChiSquare",
            "DegreesOfFreedom",
            "PValue",
            "Objective",
            "Statistic",
            "Converged",
            "TotalCounts",
            "ChannelWidth",
            "FirstChannel",
            "LastChannel",
            "ZeroChannel",
            "Title",
            "Path",
            "Shared",
            "Calibration",
            "IsReference",
            "Ties",
            "Priors",
            "RunFolder",
        ],
    };

    /// <summary>A row that the user has made. Its columns mean nothing to us, whatever their names.</summary>
    private static readonly ResultKind UsersOwn = new(typeof(object), []);

    public static readonly ResultKind Distribution = new(typeof(PalsDistribution), ["Method", "Tau", "Density"])
    {
        Columns =
        {
            ["Tau"] = _ => Symbols.Lifetime,
            ["Density"] = _ => new("Intensity per unit of ln ", "τ"),
            ["ReducedChiSquare"] = _ => Symbols.Of("ReducedChiSquare"),
        },
    };

    public static readonly ResultKind Sizes = new(typeof(PalsSizeDistribution), ["Method", "Geometry", "Density"])
    {
        Columns =
        {
            ["Tau"] = _ => Symbols.Lifetime,
            ["Size"] = row => Symbols.PoreSize(row.Text("Geometry")),
            ["Diameter"] = _ => new("Diameter", Unit: "nm"),
            ["Density"] = _ => new("Density", Unit: "1/nm"),
        },
    };

    public static readonly ResultKind Trend = new(typeof(PalsTrend), ["Law", "XUnit", "YUnit"])
    {
        Columns = TrendColumns.OfRows(),
        Bookkeeping =
        [
            "Law",
            "X",
            "XUnit",
            "Y",
            "YUnit",
            "ChiSquare",
            "DegreesOfFreedom",
            "PValue",
            "Method",
            "Formula",
            "Layers",
            "DepthFactor",
            "DepthExponent",
        ],
    };

    /// <summary>Of two signatures that a row has, the earlier counts.</summary>
    private static readonly ResultKind[] All =
    [
        Fit,
        Trend,
        new(typeof(PalsTrapping), ["BulkTau", "Kappa1"]) { HasNamedResults = true },
        new(typeof(PalsChannelWidth), ["ChannelWidth", "Centroids"]) { HasNamedResults = true },
        new(typeof(PalsSpectrum), ["ChannelWidth", "PeakChannel"])
        {
            Columns = { ["ChannelWidth"] = _ => Symbols.Of("ChannelWidth"), ["Fwhm"] = _ => new("FWHM", Unit: "ns") },
        },
        OfOneResult(typeof(PalsSensitivity), ["Value", "Error", "Window", "Model", "Inputs", "Total"]),
        OfOneResult(typeof(PalsInterval), ["Value", "Error", "Lower", "Upper"]) with
        {
            Bookkeeping = ["Samples"],
        },
        OfOneResult(typeof(PalsDifference), ["Value", "Reference", "Error"], nameColumn: "Parameter"),
        OfOneResult(typeof(PalsParameter), ["Value", "Error", "Min", "Max"]),
        OfOneResult(typeof(PalsModelParameter), ["Value", "Min", "Max"]),
        OfOneResult(typeof(PalsEstimate), ["Value", "Error"]),
        new(typeof(PalsPoreSize), ["Geometry", "Tau", "Size", "Volume"])
        {
            Columns =
            {
                ["Tau"] = _ => Symbols.Lifetime,
                ["Size"] = row => Symbols.PoreSize(row.Text("Geometry")),
                ["Volume"] = row => Symbols.PoreVolume(row.Text("Geometry")),
                ["Spread"] = _ => new("Spread", Unit: "nm"),
                ["MeanVolume"] = row => Symbols.OfVolumes("Mean", row.Text("Geometry")),
                ["VolumeSpread"] = row => Symbols.OfVolumes("Spread of the", row.Text("Geometry")),
                ["Diameter"] = _ => new("Diameter", Unit: "nm"),
                ["Intensity"] = _ => Symbols.Intensity,
                ["FreeVolume"] = _ => new("Free volume") { IsShare = true },
                ["ModelTemperature"] = _ => new("Temperature of the model", Unit: "K"),
            },
            Bookkeeping = ["ModelTemperature"],
        },
        new(typeof(PalsPeak), ["Tau", "TauError", "Width", "WidthError", "Intensity", "IntensityError"])
        {
            Columns =
            {
                ["Tau"] = _ => Symbols.Lifetime,
                ["Width"] = _ => new("Width", Unit: "ns"),
                ["Intensity"] = _ => Symbols.Intensity,
            },
        },
        new(typeof(PalsCurvePoint), ["Channel", "Time", "Counts", "Fit", "Residual"])
        {
            Columns = { ["Time"] = _ => new("Time", Unit: "ns"), ["Residual"] = _ => new("Residual", Unit: "σ") },
        },
        Sizes,
        Distribution,
    ];

    /// <summary>Where each row is about one result of a fit: the column that names it.</summary>
    public string? NameColumn { get; private init; }

    /// <summary>The columns that a paper's table leaves out unless they are asked for.</summary>
    public string[] Bookkeeping { get; private init; } = [];

    /// <summary>True if its columns are named as a fit's results are, such as Tau1 and Kappa1.</summary>
    private bool HasNamedResults { get; init; }

    private Dictionary<string, Func<Row, Symbol>> Columns { get; init; } = new(Names);

    /// <summary>
    /// The kind of an object with these type names. PowerShell keeps the name after Select-Object and Import-Clixml.
    /// </summary>
    public static ResultKind? Of(IEnumerable<string> typeNames) =>
        Array.Find(All, kind => typeNames.Any(name => name.EndsWith(kind.Type.FullName!, StringComparison.Ordinal)));

    /// <summary>
    /// The kind of a row that came without a type. With a name such as Tau1, it is a part of a fit's row.
    /// </summary>
    public static ResultKind Recognised(Row row)
    {
        bool NamesResult(string column) => Symbols.OfResult(row.Text(column) ?? "") is not null;
        bool Suits(ResultKind kind) =>
            kind.Signature.All(row.ContainsKey) && (kind.NameColumn is null || NamesResult(kind.NameColumn));

        // Anyone's own column may be called so.
        string[] everyday = ["Sigma", "Weight", "Shift", "Background", "Intensity"];
        bool IsTelling(string column) =>
            (Fit.Owns(column) || column is "Shared" or "Calibration")
            && !everyday.Any(word => column.StartsWith(word, StringComparison.OrdinalIgnoreCase));

        return Array.Find(All, Suits)
            ?? (row.Keys.Select(column => Headings.Split(column)?.Name ?? column).Any(IsTelling) ? Fit : UsersOwn);
    }

    /// <summary>True if a result of this kind can have a value, or an error, of that name.</summary>
    public bool Owns(string column)
    {
        string measured = ErrorColumns.Measured(column);
        bool isNamedResult = HasNamedResults && Symbols.OfResult(measured) is not null;
        return isNamedResult || Columns.ContainsKey(column) || Columns.ContainsKey(measured);
    }

    /// <summary>Null for a column that is not one of this kind's values.</summary>
    public Symbol? SymbolOf(string column, Row row) =>
        HasNamedResults ? Symbols.OfResult(column) : Columns.GetValueOrDefault(column)?.Invoke(row);

    /// <summary>A kind whose rows each describe one result of a fit, with all their numbers in its unit.</summary>
    private static ResultKind OfOneResult(Type type, string[] numbers, string nameColumn = "Name")
    {
        var kind = new ResultKind(type, numbers) { NameColumn = nameColumn };
        Symbol InItsUnit(string column, Row row)
        {
            // A trend's parameter is no result of a fit, and its row states its unit.
            Symbol result = Symbols.OfResult(row.Text(nameColumn) ?? "") ?? new("", Unit: row.Text("Unit") ?? "");
            return new Symbol(column, Unit: result.Unit) { IsShare = result.IsShare };
        }

        foreach (string column in numbers)
            kind.Columns[column] = row => InItsUnit(column, row);
        kind.Columns[ErrorColumns.Total] = row => InItsUnit("Total error", row);
        return kind;
    }
}
