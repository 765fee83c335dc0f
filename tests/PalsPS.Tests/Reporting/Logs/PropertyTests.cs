using System.Globalization;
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
    [InlineData("film_20p5C", @"(?<T>[\dp]+)C", 20.5)]
    [InlineData("run_3_300K", @"(?<T>\d+)K", 300.0)]
    [InlineData("film_A", @"_(?<T>.+)", "A")]
    [InlineData("film_77k", @"(?<T>\d+)K", 77.0)]
    [InlineData("-20C", @"(?<T>-?\d+)C", -20.0)]
    [InlineData("film_77K", @"(?<T>\d*)K?(?=$)|(?<U>x)", 77.0)]
    [InlineData("film_77K", @"_(?=(?<T>\d+)K)", 77.0)]
    [InlineData("film_77K", @"(?<=_)(?=(?<T>\d+)K)|(?<U>x)", 77.0)]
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
    [InlineData("in-50-52C", @"(?<T>-?\d+)C", "takes '-52' for T*ends of a range")]
    [InlineData("in-59-62C", @"(?<T>-?\d+)C", "ends of a range")]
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
    [InlineData("Файл;T;Date\nОбразец;-20,500;3/5/2024\nb;1,5;23/5/2024", "Образец", 65001)]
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
        Assert.All(_warnings, warning => Like($"log: its column {heading} holds numbers*{cell} is {date}.*", warning));
    }

    [Fact]
    public void The_advice_for_a_range_gives_both_its_ends()
    {
        const string Name = "in-102,5-104,2C";
        string advice = Refusal(() => For(new NamePattern(@"(?<T>-?[\d.,]+)C"), Name));
        IEnumerable<string> groups = advice.Split(' ').Where(word => word.StartsWith("(?<", StringComparison.Ordinal));
        Assert.Equal([104.2, 102.5], groups.Select(group => For(new NamePattern(group[..^1] + "C"), Name)["T"]));
    }

    [Theory]
    [InlineData("2024-5-3 14:30", "2024-05-03 14:30:00")]
    [InlineData("2024/5/3 14:30:15", "2024-05-03 14:30:15")]
    [InlineData("2024.5.3T14:30", "2024-05-03 14:30:00")]
    [InlineData("2024-05-03T14:30:15", "2024-05-03 14:30:15")]
    [InlineData("2024-05-03T14:30:15.25", "2024-05-03 14:30:15.25")]
    [InlineData("3-May-2024 2:30:15 PM", "2024-05-03 14:30:15")]
    [InlineData("2024_05_03_14-30", "2024-05-03 14:30:00")]
    [InlineData("2024_05_03_14-30-15", "2024-05-03 14:30:15")]
    [InlineData("2024_05_03_143015", "2024-05-03 14:30:15")]
    [InlineData("3 Jan 2024", "2024-01-03 00:00:00")]
    [InlineData("3 January 2024", "2024-01-03 00:00:00")]
    [InlineData("Jan 3, 2024", "2024-01-03 00:00:00")]
    [InlineData("1-13-2024", "2024-01-13 00:00:00")]
    public void A_date_is_read_as_people_write_it(string text, string date) =>
        Assert.Equal(DateTime.Parse(date, CultureInfo.InvariantCulture), new WrittenValues([]).Read(text, out _));

    /// <summary>Evidence that comes twice is still evidence.</summary>
    [Theory]
    [InlineData("1,500", "1,200,000", 1500.0)]
    [InlineData("1.500", "1.200.000", 1500.0)]
    [InlineData("1,500", "0,25", 1.5)]
    [InlineData("1.500", "0,25", "1.500")]
    [InlineData("1,500", "0,25|0.25", "1,500")]
    [InlineData("3/5/2024", "13/5/2024", "2024-05-03")]
    [InlineData("3/5/2024", "5/13/2024", "2024-03-05")]
    [InlineData("13/5/2024", "5/13/2024", "2024-05-13")]
    [InlineData("5/13/2024", "13/5/2024", "2024-05-13")]
    public void Other_values_settle_a_doubt_however_many_they_are(string text, string others, object value)
    {
        object found = new WrittenValues([text, .. others.Split('|'), .. others.Split('|')]).Read(text, out _);
        Assert.Equal(value, found is DateTime date ? Dates.Text(date) : found);
    }

    [Theory]
    [InlineData("x|1|2|||", true)]
    [InlineData("x|1.200.000|1.300.000", true)]
    [InlineData("x|y|1", false)]
    [InlineData("x|1", false)]
    public void Text_is_in_doubt_only_among_mostly_numbers(string column, bool isInDoubt)
    {
        new WrittenValues(column.Split('|')).Read("x", out string doubt);
        Assert.Equal(isInDoubt, doubt is not null);
    }

    [Theory]
    [InlineData(",\n\nFile,T\n,\na,20", null, "a", "a.dat")]
    [InlineData("Title\n# A, remark\nProbe,T\na,20", null, "a", "a.dat")]
    [InlineData("File\n# File, remark\nProbe,T\na,20", null, "a", "a.dat")]
    [InlineData("One,Two,\nT,Note,Run\n20,,a", "Run", "a", "a.dat")]
    [InlineData(",Probe,T\n0,a,20", null, "a", "a.dat")]
    [InlineData(",File,T,,\n1,a,20,,", null, "a", "a.dat")]
    [InlineData("File,Name,T\na,b,20\nb,a,30", null, "a", "a.dat")]
    [InlineData("T,File\n30\n20,a", null, "a", "a.dat")]
    [InlineData("File,T\nrun.dat,20", null, "run#2", "run.dat")]
    [InlineData("File,T\na.Spe,20\na.5,30", null, "a", null)]
    [InlineData("File,T\na.sp3,20\nb.Spe,30", null, "a", null)]
    [InlineData("sep=;\nProbe;T\na;20", null, "a", "a.dat")]
    public void A_spectrum_finds_its_row(string text, string? key, string name, string? file)
    {
        var item = new NamedItem(name, file, new Dictionary<string, object>());
        Assert.Equal(20.0, Log(Encoding.UTF8.GetBytes(text), key).For(item, _warnings.Add)["T"]);
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("File,T\na.Spe,20", "a", "a.dat", "a.dat: log has no row for it in the column 'File'*another -Key.")]
    [InlineData("File,T\nb,20", "run#2", "run.dat", "run#2: log has no row*")]
    [InlineData("File,T\nb,20", "Würfel", null, "Würfel: log has no row*")]
    [InlineData("\0\u0001", "a", null, "log: this is neither text nor*")]
    public void A_spectrum_takes_no_other_row(string text, string name, string? file, string message)
    {
        var item = new NamedItem(name, file, new Dictionary<string, object>());
        Like(message, Refusal(() => Log(Encoding.UTF8.GetBytes(text)).For(item, _warnings.Add)));
    }

    [Fact]
    public void A_code_page_that_was_named_is_used_for_the_values_too()
    {
        Encoding cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251);
        string path = _scratch.Write("log", cyrillic.GetBytes("File,Note\na,Образец"));
        Assert.Equal("Образец", For(LabLog.Read(path, null, cyrillic, _warnings.Add), "a")["Note"]);
    }

    [Theory]
    [InlineData(7.0, 20.0)]
    [InlineData("7.0", 30.0)]
    public void A_key_is_compared_as_the_number_or_the_text_that_the_spectrum_has(object run, double temperature)
    {
        var item = new NamedItem("a", null, new Dictionary<string, object> { ["Run"] = run });
        string rows = run is string ? "Run,T\n7,20\n7.0,30" : "Run,T\n007,20\n8,30";
        Assert.Equal(temperature, Log(Encoding.UTF8.GetBytes(rows)).For(item, _warnings.Add)["T"]);
    }

    [Fact]
    public void Of_several_sheets_the_first_is_read_with_a_warning_and_a_number_may_be_a_name()
    {
        using var workbook = new XLWorkbook();
        workbook.AddWorksheet("Runs").Cell(1, 1).InsertData(new object[][] { ["File", "T"], [7, 20], [8, 30] });
        workbook.AddWorksheet("Old").Cell(1, 1).Value = "x";
        using var stream = new MemoryStream();
        workbook.SaveAs(stream);
        Assert.Equal(20.0, For(Log(stream.ToArray()), "007")["T"]);
        Like("log: it has 2 filled sheets, and the first, 'Runs', was read*front.", _warnings.Single());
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
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("20p5C", "*only a piece of a number*")]
    [InlineData("20_5C", "*may be a decimal mark*")]
    public void A_decimal_is_not_taken_for_the_number(string name, string message) =>
        Like(message, Refusal(() => For(new NamePattern(@"(?<T>\d+)C"), name)));

    [Theory]
    [InlineData("Batch", "1.10", "1.1", "1.10")]
    [InlineData("Batch", "007", "12", "007")]
    [InlineData("Batch", "3E2", "3A1", "3E2")]
    [InlineData("Fluence", "3E2", "5E4", 300.0)]
    [InlineData("T", "20.0", "20", 20.0)]
    [InlineData("d (mm)", "1.10", "1.1", 1.1)]
    public void A_label_stays_as_it_was_typed(string heading, string cell, string other, object value) =>
        Assert.Equal(value, For(Log(Encoding.UTF8.GetBytes($"File,{heading}\na,{cell}\nb,{other}")), "a")[heading]);

    [Fact]
    public void Files_of_one_name_are_told_apart_by_their_folders()
    {
        LabLog log = Log(Encoding.UTF8.GetBytes("File,T\nD:\\a\\run.dat,20\nD:\\b\\run.dat,30"));
        NamedItem In(string folder) => new("run", $"/data/{folder}/run.dat", new Dictionary<string, object>());
        Assert.Equal(30.0, log.For(In("b"), _warnings.Add)["T"]);
        Like("*lines 2 and 3*", Refusal(() => log.For(In("c"), _warnings.Add)));
    }

    [Fact]
    public void A_heading_in_wide_brackets_keeps_its_unit() =>
        Assert.Equal(("温度", "K"), Reporting.Columns.Headings.Split("温度（K）"));

    private LabLog Log(byte[] content, string key = null) =>
        LabLog.Read(_scratch.Write("log", content), key, null, _warnings.Add);

    private Dictionary<string, object> For<T>(T source, string name)
        where T : IPropertySource =>
        source.For(new NamedItem(name, name + ".dat", new Dictionary<string, object>()), _warnings.Add);
}
