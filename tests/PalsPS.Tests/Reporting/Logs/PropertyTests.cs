using System.Text;
using ClosedXML.Excel;
using PalsPS.Reporting.Logs;

namespace PalsPS.Tests;

/// <summary>Properties from names and from logs.</summary>
public sealed class PropertyTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("PS_-20.5C", @"(?<T>-?[\d.,]+)C", -20.5)]
    [InlineData("PS_−20,5C", @"_(?<T>.+)C", -20.5)]
    [InlineData("in-102,5-104,2C", @"^in-(?<T>[\d,]+)-", 102.5)]
    [InlineData("in-022C", @"(?<T>\d+)C", 22.0)]
    [InlineData("film_7", @"(?<T>\d+)\.dat", 7.0)]
    [InlineData("film_1e15", @"_(?<T>.+)", 1e15)]
    [InlineData("film_A", @"_(?<T>.+)", "A")]
    public void A_name_gives_its_value(string name, string pattern, object value)
    {
        Assert.Equal(value, For(new NamePattern(pattern), name)["T"]);
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("PS_-20.5C", @"(?<T>\d+)C", "only a piece")]
    [InlineData("PS_-20C", @"(?<T>\d+)C", "only a piece")]
    [InlineData("PS_20.5C", @"_(?<T>\d+)", "only a piece")]
    [InlineData("in-51-52C", @"(?<T>-?\d+)C", "ends of a range")]
    [InlineData("300K_to_350K", @"(?<T>\d+)K", "more than once*'300' or '350'")]
    [InlineData("reference", @"(?<T>\d+)K", "does not match")]
    public void A_name_never_gives_a_wrong_value(string name, string pattern, string message) =>
        Like($"{name}.dat: *{message}*", Refusal(() => For(new NamePattern(pattern), name)));

    [Theory]
    [InlineData("in-22C", "read as negative")]
    [InlineData("in_1,500C", "thousands mark")]
    public void A_doubtful_value_is_mentioned(string name, string message)
    {
        For(new NamePattern(@"(?<T>-?[\d,]+)C"), name);
        Like($"{name}.dat: *{message}*", _warnings.Single());
    }

    [Theory]
    [InlineData(@"\d+K", "no named group")]
    [InlineData(@"(?<T>\d+", "no regular expression")]
    public void A_useless_pattern_is_refused(string pattern, string message) =>
        Like($"-Pattern: *{message}*", Refusal(() => _ = new NamePattern(pattern)));

    [Theory]
    [InlineData("File,T,Date\na.dat,-20.5,2024-05-03\nb,1,2024-05-04", "a", 65001)]
    [InlineData("Messreihe 3\nT;Name;Date\n−20,5;C:\\Daten\\Würfel.DAT;03.05.2024\n1;b;4.5.2024", "Würfel", 1200)]
    [InlineData("Файл;T;Date\nОбразец;-20,500;3/5/2024\nb;1,5;23/5/2024", "Образец", 1251)]
    [InlineData("sep=|\nFile|T|Date\na|\"-20,5\"|5/3/2024\nb|1|5/23/2024", "a", 1252)]
    [InlineData("Sample,Conditions,\nFile,T,Date\na,-20.5,2024-05-03", "a", 65001)]
    public void A_log_is_read_as_people_write_it(string text, string name, int page)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);
        Dictionary<string, object> found = For(Log([.. encoding.GetPreamble(), .. encoding.GetBytes(text)]), name);
        Assert.Equal(new Dictionary<string, object> { ["T"] = -20.5, ["Date"] = new DateTime(2024, 5, 3) }, found);
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("1,300.75", 1300.75)]
    [InlineData("-1.300,75", -1300.75)]
    [InlineData("1\u00a0300,75", 1300.75)]
    [InlineData("1,200,300", 1200300)]
    public void Sure_thousands_marks_are_read(string text, double value)
    {
        Assert.Equal(value, For(Log(Encoding.UTF8.GetBytes($"File;Dose\na;{text}")), "a")["Dose"]);
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("1.500|750|12.000|1.200.000", 1500.0)]
    [InlineData("1.500|1.300,75", 1500.0)]
    [InlineData("–1,500|1,200,000", -1500.0)]
    [InlineData("1,500|1.200.000", 1.5)]
    [InlineData("1,500|0,25", 1.5)]
    [InlineData("1.500|1,200,000", 1.5)]
    [InlineData("1.500|750", 1.5)]
    [InlineData("–20.5|1", -20.5)]
    [InlineData("1.500|1.200.000|0.25", "1.500")]
    [InlineData("1,500|1,200,000|0,25", "1,500")]
    [InlineData("1,500|0,25|0.25", "1,500")]
    [InlineData("1,500|0.25", "1,500")]
    [InlineData("3/3/2024", "2024-03-03")]
    [InlineData("13/3/2024", "2024-03-13")]
    [InlineData("3/13/2024", "2024-03-13")]
    [InlineData("3/5/2024|13/5/2024|5/13/2024", "3/5/2024")]
    [InlineData("3-5-2024 2:30 PM|13-5-2024", "2024-05-03 14:30")]
    public void A_column_settles_its_marks_or_leaves_its_first_value_as_text(string column, object value)
    {
        string rows = string.Concat(column.Split('|').Select((cell, i) => $"\n{(char)('a' + i)};{cell}"));
        object found = For(Log(Encoding.UTF8.GetBytes("File;Dose" + rows)), "a")["Dose"];
        Assert.Equal(value, found is DateTime date ? Dates.Text(date) : found);
        Assert.Equal(found is string ? 1 : 0, _warnings.Count);
    }

    [Fact]
    public void Decimal_commas_in_another_column_put_a_point_in_doubt()
    {
        Assert.Equal("1.500", For(Log("File;Dose;Mass\na;1.500;0,5"u8.ToArray()), "a")["Dose"]);
        Like("*may have a decimal mark or a thousands mark*", _warnings.Single());
        Assert.Equal(1.5, For(Log("File;Dose;Mass\na;1.500;0,5\nb;0.25;1"u8.ToArray()), "a")["Dose"]);
    }

    /// <summary>Day 45415 after 30 December 1899 is 3 May 2024.</summary>
    [Theory]
    [InlineData("Date", "45415", "2024-05-03")]
    [InlineData("StartDate", "45415.5", "2024-05-03 12:00")]
    [InlineData("Messdatum", "20240503", "2024-05-03")]
    [InlineData("Update", "45415", null)]
    [InlineData("Dated", "45415", null)]
    [InlineData("Date", "7", null)]
    [InlineData("Date", "99999", null)]
    public void A_number_is_a_date_under_a_heading_that_says_so(string heading, string cell, string? date)
    {
        LabLog log = Log(Encoding.UTF8.GetBytes($"File,{heading}\na,{cell}\nb,{cell}"));
        object[] found = [For(log, "a")[heading], For(log, "b")[heading]];
        Assert.All(found, one => Assert.Equal(date, one is DateTime time ? Dates.Text(time) : null));
        Assert.Equal(date is null ? 0 : 1, _warnings.Count);
    }

    [Fact]
    public void The_advice_for_a_range_gives_both_its_ends()
    {
        const string Name = "in-102,5-104,2C";
        string advice = Refusal(() => For(new NamePattern(@"(?<T>-?[\d.,]+)C"), Name));
        IEnumerable<string> groups = advice.Split(' ').Where(word => word.StartsWith("(?<", StringComparison.Ordinal));
        Assert.Equal([104.2, 102.5], groups.Select(group => For(new NamePattern(group[..^1] + "C"), Name)["T"]));
    }

    [Fact]
    public void A_log_has_a_limit() =>
        Like("log: the file is larger than the limit of 16 MB*", Refusal(() => Log(new byte[17 << 20])));

    [Fact]
    public void A_stated_unit_joins_its_property_unless_that_has_one()
    {
        var units = new Dictionary<string, string>
        {
            ["t"] = "°C",
            ["Dose"] = "Gy",
            ["Own"] = "s",
            ["Absent"] = "m",
        };
        var source = new StatedUnits(Log("File,T,Dose [kGy]\na,25,3"u8.ToArray()), units);
        var item = new NamedItem("a", null, new Dictionary<string, object> { ["Own"] = 7.0 });
        string found = string.Join("; ", source.For(item, _warnings.Add).Select(pair => $"{pair.Key}={pair.Value}"));
        Assert.Equal("T=25; Dose=3; Dose [kGy]=3; t (°C)=25; Own (s)=7", found);
        Like("a: its Dose is in 'kGy' already*", _warnings.Single());
        Assert.Equal(["Absent"], source.Unused);
    }

    [Theory]
    [InlineData("File,T\na,about 20\nb,30\nc,40", "T", "a.dat: its T in log, line 2, stays text*no number*")]
    [InlineData("File,T,\na,20,5", "T", "a.dat: '5' in log, line 2, is left out*no heading*")]
    public void A_cell_that_gives_no_number_or_no_property_is_mentioned(string text, string property, string message)
    {
        Assert.Equal([property], For(Log(Encoding.UTF8.GetBytes(text)), "a").Keys);
        Like(message, _warnings.Single());
    }

    [Fact]
    public void A_value_that_is_a_usual_heading_does_not_make_its_row_the_headings() =>
        Assert.Equal("Spectrum", For(Log("Datei,Kind\na,Spectrum\nb,Prompt"u8.ToArray()), "a")["Kind"]);

    [Fact]
    public void What_a_log_leaves_open_stays_text()
    {
        Dictionary<string, object> found = For(
            Log("File;Dose;Date;Mass\na;1,500;3/5/2024;1.200\nb;2;4/5/2024;0,5"u8.ToArray()),
            "a"
        );
        Assert.Equal(["1,500", "3/5/2024", "1.200"], found.Values);
        Assert.Equal(3, _warnings.Count);
    }

    [Theory]
    [InlineData("File,T\nb,1", "a.dat: log has no row")]
    [InlineData("File,T\na,1\nA.dat,2", "a.dat: *lines 2 and 3")]
    [InlineData("File,T\na,20,5", "log, line 2: *more cells")]
    [InlineData("File,T,t\na,1,2", "log: two columns")]
    [InlineData("File,T", "log: a log needs")]
    public void A_log_never_gives_a_wrong_value(string text, string message) =>
        Like($"{message}*", Refusal(() => For(Log(Encoding.UTF8.GetBytes(text)), "a")));

    [Fact]
    public void A_workbook_is_matched_by_a_property()
    {
        using var workbook = new XLWorkbook();
        workbook
            .AddWorksheet()
            .Cell(2, 2)
            .InsertData(
                new object[][] { ["Date", "Run", "Note"], [new DateTime(2024, 5, 3), 7, "=1+1"], [null, 8, null] }
            );
        using var stream = new MemoryStream();
        workbook.SaveAs(stream);
        var item = new NamedItem("film_007", null, new Dictionary<string, object> { ["Run"] = 7.0 });
        Assert.Equal([new DateTime(2024, 5, 3), "=1+1"], Log(stream.ToArray(), "run").For(item, _warnings.Add).Values);
        Like("-Key: log has no column 'Rnu'*Run*", Refusal(() => Log(stream.ToArray(), "Rnu")));
    }

    private LabLog Log(byte[] content, string key = null) =>
        LabLog.Read(_scratch.Write("log", content), key, null, _warnings.Add);

    private Dictionary<string, object> For<T>(T source, string name)
        where T : IPropertySource =>
        source.For(new NamedItem(name, name + ".dat", new Dictionary<string, object>()), _warnings.Add);
}
