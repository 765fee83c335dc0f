using PalsPS.Analysis.Laws;
using PalsPS.Common;
using PalsPS.Models.Parameters;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Summaries;
using PalsPS.Spectra.Text;

namespace PalsPS.Tests;

/// <summary>What the columns of each kind of result mean.</summary>
public class ColumnTests
{
    /// <summary>The columns that tell the kind, and then those that are asked about.</summary>
    private static readonly (string Cells, string Asked)[] Kinds =
    [
        (
            "MeanLifetime|ReducedChiSquare|Geometry|Tau|Size|Volume",
            "MeanLifetime ReducedChiSquare ChannelWidth Tau Size"
        ),
        ("BulkTau|Kappa1|Tau|Method|Density", "BulkTau Kappa1Error Concentration2 Concentration Tau"),
        ("ChannelWidth|Centroids", "ChannelWidth ChannelWidthError Fwhm"),
        ("ChannelWidth|PeakChannel", "ChannelWidth Fwhm Tau1"),
        ("Name=Tau2|Value|Error|Window|Model|Inputs|Total", "Value Error Window Model Inputs Total Lower"),
        ("Name=Intensity1|Value|Error|Lower|Upper", "Value Error Lower Upper Window"),
        ("Name=a|Parameter=Kappa1|Value|Reference|Error", "Value Reference Error Sigmas"),
        ("Name=Fwhm1|Value|Error|Min|Max", "Value Error TotalError Min Max"),
        ("Name=Fwhm1|Value|Min|Max", "Value Min Max Error"),
        ("Name=BulkTau|Value|Error", "Value Error TotalError Min"),
        ("Name=Dose|Value|Error", "Value Error"),
        (
            "Geometry=Cube|Tau|Size|Volume",
            "Tau Size Volume Spread Diameter Intensity FreeVolume ModelTemperature Width"
        ),
        ("Geometry=Sphere|Tau|Size|Volume", "Size SizeTotalError Volume Density"),
        ("Geometry=ThermalSphere|Tau|Size|Volume", "Size Volume"),
        ("Geometry=Cylinder|Tau|Size|Volume", "Size Volume"),
        ("Geometry=Channel|Tau|Size|Volume", "Size Volume"),
        ("Geometry=Sheet|Tau|Size|Volume", "Size Volume"),
        ("Geometry=|Tau|Size|Volume", "Size Volume"),
        ("Tau|TauError|Width|WidthError|Intensity|IntensityError", "Tau Width WidthError Intensity Size"),
        ("Channel|Time|Counts|Fit|Residual", "Time Residual Tau"),
        ("Method|Geometry=Sphere|Tau|Size|Density", "Tau Size Diameter Density"),
        ("Method|Tau|Density", "Tau Density ReducedChiSquare Size"),
        ("Dose [kGy]|DoseError|T(K)|Odd ()|LoneError", "Dose DoseError T T(K) LoneError"),
    ];

    [Fact]
    public void Each_kind_has_the_expected_headings()
    {
        var units = new Units(Picoseconds: false, Percent: true);
        string Line((string Cells, string Asked) kind)
        {
            Row row = RowOf(kind.Cells);
            IEnumerable<string> headings = kind
                .Asked.Split(' ')
                .Select(name => $"{units.Convert(row.SymbolOf(name)).Symbol}");
            return $"{row.Kind.Type.Name}: {string.Join("; ", headings)}";
        }

        IEnumerable<string> names = Quantity.All.Select(one => one.IsList ? $"{one.Name}1" : one.Name);
        IEnumerable<string> results = names.Select(name => $"{name}: {units.Convert(Symbols.Of(name)).Symbol}");
        Expected.Matches("headings.txt", string.Join('\n', Kinds.Select(Line).Concat(results)) + "\n");
    }

    [Theory]
    [InlineData("PalsPS.PalsPeak", nameof(PalsPeak))]
    [InlineData("Selected.PalsPS.PalsPoreSize", nameof(PalsPoreSize))]
    [InlineData("Deserialized.PalsPS.PalsInterval", nameof(PalsInterval))]
    [InlineData("PalsPS.PalsPeak[]", null)]
    public void A_kind_is_known_by_its_type_whatever_PowerShell_puts_before_that(string typeName, string? kind)
    {
        ResultKind found = ResultKind.Of([typeName, "System.Object"]);
        Assert.Equal(kind, found?.Type.Name);
        Assert.Equal(kind ?? nameof(Object), new Row(found).Kind.Type.Name);
    }

    [Fact]
    public void A_users_property_takes_no_name_that_a_fit_has_or_could_have()
    {
        string[] names = ["Sigma", "Sigma1", "Tau9Error", "Title", "Title_User", "Tau1"];
        Row row = ResultRows.Of(FitOwn(Config(TwoLifetimes)), names.ToDictionary(name => name, object (name) => name));
        string[] given = ["Sigma", "Sigma1_User", "Tau9Error_User", "Title_User_User", "Title_User", "Tau1_User"];
        Assert.Equal(given, row.Keys.Skip(1).Take(names.Length));
        Assert.Equal(names, row.Values.Skip(1).Take(names.Length));
        Assert.DoesNotContain(RowOf("Tau1 (ps)|T (K)").Keys, name => name == "Tau1");
    }

    [Fact]
    public void A_heading_speaks_only_for_a_bare_name_with_its_value()
    {
        Row row = RowOf("T=80|T (K)=77|Tc (°C)=80|P (bar)=|Q (m)=1|Q (cm)=1|QError=2");
        Assert.Equal(["", "°C", "m"], "T Tc Q".Split(' ').Select(name => row.SymbolOf(name).Unit));
        Assert.False(row.ContainsKey("P"));
        Assert.Equal("Tc (°C); P (bar); Q (m)", string.Join("; ", row.Keys.Where(row.Repeats)));
        Assert.Equal(("QError", null), (row.ErrorColumn("Q (m)", false), row.ErrorColumn("Q (cm)", false)));
    }

    [Fact]
    public void A_table_for_a_paper_leaves_out_the_bookkeeping_of_each_kind()
    {
        PalsFit fit = FitOwn(Config(TwoLifetimes, "ties.Tau2 = Tau1 + 1.7", "priors.Fwhm1 = 0.25, 0.1"));
        var summary = new SummaryTable();
        summary.Add(
            ResultRows.Of(fit with { Joint = new(2, ["Fwhm1"], 1, 1, 1) }, new Dictionary<string, object>(), "a")
        );
        summary.Add(RowOf("Name=Tau1|Value|Error|Lower|Upper|Samples"));
        summary.Add(RowOf("Geometry=Cube|Tau|Size|Volume|ModelTemperature"));
        Assert.Equal(
            "Geometry Tau Size Volume Name Value Error Lower Upper Tau1 Tau2 Intensity1 Intensity2 MeanLifetime "
                + "ReducedChiSquare",
            string.Join(' ', new Reporting.Tables.ColumnChoice(summary).Usual)
        );
    }

    [Fact]
    public void Only_serious_warnings_stand_in_the_second_column_and_an_older_row_is_judged_by_its_codes()
    {
        var row = new Row();
        PalsWarning poor = new("PoorFit", "");
        WarningColumns.Fill(row, [poor.SeriousIf(false), new("Outlier", ""), new("Spike", ""), new("Reversed", "")]);
        Assert.Equal("PoorFit, Outlier, Spike, Reversed", row["Warnings"]);
        Assert.Equal(["Outlier", "Reversed"], WarningColumns.SeriousIn(row));
        row.Remove("SeriousWarnings");
        Assert.Equal(["PoorFit", "Outlier", "Reversed"], WarningColumns.SeriousIn(row));
        Like("total errors*where those are known*", ErrorColumns.InWords(["Tau1TotalError", "DoseError"]));
    }

    [Theory]
    [InlineData(77, "K", 77.0)]
    [InlineData(77, "kelvin", 77.0)]
    [InlineData(25, "C|° C|℃|deg C|oC|Celsius", 298.15)]
    [InlineData(212, "°F|℉|degF|Fahrenheit", 373.15)]
    [InlineData(25, "mV|", null)]
    public void A_temperature_has_its_kelvin(double value, string units, double? kelvin) =>
        Assert.All(units.Split('|'), unit => Near(kelvin ?? -1, Temperatures.InKelvin(value, unit) ?? -1, 1e-9, unit));

    /// <summary>A cell without a value has the value 1.</summary>
    private static Row RowOf(string cells)
    {
        var row = new Row();
        foreach (string[] cell in cells.Split('|').Select(cell => cell.Split('=')))
            row[cell[0]] = cell.ElementAtOrDefault(1) ?? "1";
        return row.WithBareNames();
    }
}
