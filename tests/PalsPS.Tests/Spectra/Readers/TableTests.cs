using System.Globalization;
using System.Text;
using PalsPS.Common;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;
using static PalsPS.Tests.Samples;

namespace PalsPS.Tests;

/// <summary>Tables as people and programs write them. Each is read as it was meant, or refused.</summary>
public class TableTests
{
    private static readonly string[] Titles =
    [
        "Film A, annealed",
        "# 3 runs",
        "Präparat 20°C",
        "Run 7 of 12",
        "",
        "Date: 2024-05-03",
    ];
    private static readonly string[] Footers =
    [
        "End of spectrum",
        "Live time: 3600 s",
        "# done",
        "Total counts 998843",
        "",
    ];
    private static readonly string[] Damage = ["NaN", "#N/A", "4O", "3x", "-5"];

    [Theory]
    [InlineData("Counts,Time (ps)\n", "{1},{2}", "", 0.025)]
    [InlineData("Time （ps）,Counts\n", "{2},{1}", "", 0.025)]
    [InlineData("Sample,Time (ps),Counts\n", "film A,{2},{1}", "", 0.025)]
    [InlineData("Time (ps);Counts;Sample\n", "{2};{1};\"film; A\"", "", 0.025)]
    [InlineData("Sample\tCounts\n", "film 2b\t{1}", "", null)]
    [InlineData("When,Channel,Counts\n", "10:15:{0},{0},{1}", "", null)]
    [InlineData("T (K),Time (ps),Counts\n", "300,{2},{1}", "", 0.025)]
    [InlineData("", "{0}\t{1}", "\n\nEnd of spectrum\nLive time:\n3600\n", null)]
    [InlineData("title\n0.025\n1\n0.25\n", "{1}", "\nEnd", 0.025)]
    [InlineData("#Lifetime\n# Channel-Resolution: 25.0000ps\nchannel\tcounts\n", "{0}\t{1}", "", 0.025)]
    public void An_unambiguous_table_is_read(string header, string row, string footer, double? width)
    {
        PalsSpectrum spectrum = Read(header + Body(row) + footer);
        Assert.Equal(Counts, spectrum.Counts);
        Assert.Equal(width, spectrum.ChannelWidth);
        Assert.Empty(spectrum.Warnings);
    }

    [Fact]
    public void A_remark_in_the_first_row_does_not_make_it_a_title() =>
        Assert.Equal(
            Counts,
            Read($"0,{Counts[0]},start\n" + string.Join('\n', Body("{0},{1},").Split('\n')[1..])).Counts
        );

    [Theory]
    [InlineData("{2},")]
    [InlineData("{0},{2},")]
    [InlineData("{2},NaN")]
    [InlineData("film,{2},")]
    public void Times_are_not_read_as_counts(string row) =>
        Like("*the column of counts is empty*", Refusal(() => Read(Body(row))));

    [Fact]
    public void A_curve_that_is_an_axis_is_refused() =>
        Like("*there is no curve 2: the file has 1*", Refusal(() => Read(Body("{1},{2}"), new(Curve: 2))));

    [Fact]
    public void Each_curve_has_the_times_beside_it()
    {
        string text = "t (ps),A,t (ns),B\n" + Body("{2},{1},{0},{1}");
        Assert.Equal((0.025, 1), (Read(text, new(Curve: 1)).ChannelWidth, Read(text, new(Curve: 2)).ChannelWidth));
    }

    [Fact]
    public void A_list_of_settings_is_no_spectrum() =>
        Like("*not a spectrum*", Refusal(() => Read(Body("setting {0}a\t{1}"))));

    [Theory]
    [InlineData("{1}")]
    [InlineData("{0}\t{1}")]
    public void A_first_line_may_hold_the_number_of_channels(string row)
    {
        PalsSpectrum spectrum = Read("1024\n" + Body(row));
        Assert.Equal(Counts, spectrum.Counts);
        Like("*1024, equals the number of values after it*", spectrum.Warnings.Single().Message);
    }

    [Fact]
    public void A_first_count_that_equals_the_rest_by_chance_stays()
    {
        double[] counts = [1023, .. Counts[1..].Select(count => count + 990)];
        Assert.Equal(counts, Read(string.Join('\n', counts)).Counts);
    }

    [Theory]
    [InlineData("{0},{1}", "0,4O")]
    [InlineData("{0},{1}", "0,abc")]
    [InlineData("{0},{1}", "0,")]
    [InlineData("{0},{1}", "n/a,40")]
    [InlineData("{0},{1}", "O,40")]
    [InlineData("{0},{1}", "0,#N/A")]
    [InlineData("{1}", "4O")]
    [InlineData("{1}", "#N/A")]
    [InlineData("film,{1}", "film,4O")]
    [InlineData("film,{0},{1}", "film,0,4O")]
    public void A_damaged_first_row_is_refused(string row, string first) =>
        Like(
            "file.dat, line 2: *damaged first line*",
            Refusal(() => Read($"Title\n{first}\n{string.Join('\n', Body(row).Split('\n')[1..])}"))
        );

    [Theory]
    [InlineData("{0},{1}", "Temperature,295", false)]
    [InlineData("{0},{1}", "Temperature,41", true)]
    [InlineData("{1}", "77K", true)]
    [InlineData("{1}", "# 4O", false)]
    public void A_title_that_may_be_a_row_is_mentioned(string row, string title, bool warns)
    {
        PalsSpectrum spectrum = Read($"{title}\n{Body(row)}");
        Assert.Equal(Counts, spectrum.Counts);
        Assert.Equal(warns, spectrum.Warnings.Count > 0);
    }

    [Theory]
    [InlineData(8, 8)]
    [InlineData(10, 8)]
    [InlineData(10, 5)]
    public void A_file_of_rows_may_hold_several_spectra_whose_counts_may_touch(int perLine, int fieldWidth)
    {
        double[] second = [.. Counts.Select(count => count + 1)];
        double scale = Math.Min(1, 99_000 / Counts.Max());
        double[][] all =
        [
            .. new[] { Counts, second }.Select(counts => counts.Select(count => Math.Round(scale * count)).ToArray()),
        ];
        string text = string.Concat(
            all.Select(
                (counts, i) => $"0000{i + 1} Untitled 15:20:38.65 25-NOV-22\n{Rows(counts, perLine, fieldWidth)}\n"
            )
        );

        IReadOnlyList<PalsSpectrum> spectra = ReadAll(Encoding.UTF8.GetBytes(text));
        Assert.Equal(all, spectra.Select(spectrum => spectrum.Values));
        Assert.Equal(
            [("file#1", "00001"), ("file#2", "00002")],
            spectra.Select(spectrum => (spectrum.Label, spectrum.Title[..5]))
        );
    }

    [Fact]
    public void An_analysers_line_of_settings_above_rows_is_mentioned()
    {
        PalsSpectrum spectrum = Read($"Label\n28791 37200 3600 28800 0 0 0 0 0\n{Rows(Counts, 10, 8)}");
        Assert.Equal(Counts, spectrum.Counts);
        Like("Line 2 holds numbers*", spectrum.Warnings.Single().Message);
    }

    [Fact]
    public void Curves_side_by_side_are_not_taken_for_rows()
    {
        PalsSpectrum[] curves = Repeats(Config(TwoLifetimes), 8);
        IEnumerable<string> lines = Enumerable
            .Range(0, 2048)
            .Select(i => string.Join(' ', curves.Select(curve => curve.Counts[i])));
        Like("*8 columns could each be the counts*", Refusal(() => Read(string.Join('\n', lines))));
    }

    [Fact]
    public void A_line_of_text_does_not_split_a_spectrum_in_rows()
    {
        string[] lines = Rows(Counts, 8, 8).Split('\n');
        lines[40] = "transmission error";
        Like("*line 41: 'transmission' is not a number*", Refusal(() => Read(string.Join('\n', lines))));
    }

    /// <summary>Whole files must be read. With one cell damaged they must be refused.</summary>
    [Theory]
    [InlineData("columns")]
    [InlineData("rows")]
    [InlineData("lt")]
    [InlineData("spe")]
    [InlineData("picoquant")]
    [InlineData("tka")]
    [InlineData("amptek")]
    [InlineData("palsfit")]
    public void However_a_spectrum_is_written_it_is_never_read_differently(string format)
    {
        using var scratch = new Scratch();
        for (int seed = 0; seed < (format == "columns" ? 300 : 90); seed++)
        {
            var random = new Random(seed);
            string[] cells = [.. Counts.Select(Numbers.Exact)];
            bool damaged = seed % 3 == 0;
            if (damaged)
                cells[Pick(random, 0, 1, 500, 1022, 1023)] = Pick(random, Damage);

            (string text, double? width) = Written(format, cells, random);
            Encoding encoding = Pick(
                random,
                Encoding.UTF8,
                Encoding.Unicode,
                Encoding.BigEndianUnicode,
                Encoding.Latin1
            );
            bool hasMark = Pick(random, true, false) || encoding is UnicodeEncoding;
            byte[] mark = hasMark ? encoding.GetPreamble() : [];
            string path = scratch.Write(
                $"file.{format}",
                [.. mark, .. encoding.GetBytes(text.ReplaceLineEndings(Pick(random, "\n", "\r\n", "\r")))]
            );

            PalsSpectrum read = null;
            Exception fault = Record.Exception(() => read = SpectrumReader.Read(path, ReadOptions.None).Single());
            string shown = $"Seed {seed}: {fault?.Message}\n{text[..120]}\n...\n{text[^80..]}";
            Assert.True(damaged ? fault is PalsException : fault is null, shown);
            Assert.True(damaged || (read.Counts.SequenceEqual(Counts) && read.ChannelWidth == width), shown);
        }
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static string Body(string row) =>
        string.Join(
            '\n',
            Counts.Select((count, i) => string.Format(CultureInfo.InvariantCulture, row, i, count, 25 * i))
        );

    private static string Rows<T>(T[] counts, int perLine, int fieldWidth) =>
        string.Join(
            '\n',
            counts.Chunk(perLine).Select(line => string.Concat(line.Select(count => $"{count}".PadLeft(fieldWidth))))
        );

    private static (string Text, double? Width) Written(string format, string[] cells, Random random)
    {
        string Some(string[] lines) =>
            string.Concat(Enumerable.Range(0, random.Next(3)).Select(_ => Pick(random, lines) + "\n"));
        string separator = Pick(random, "\t", ",", ";", " ", ", ");
        string column = string.Concat(cells.Select(cell => cell + "\n"));
        string rows =
            Pick(
                random,
                Rows(cells, 8, 8),
                Rows(cells, 10, 7),
                string.Join('\n', cells.Chunk(16).Select(line => string.Join(separator, line)))
            ) + "\n";
        string[] sample = Text(format).Split('\n');
        string Head(string last) => string.Join('\n', sample[..(Array.IndexOf(sample, last) + 1)]) + "\n";
        switch (format)
        {
            case "columns":
                (string table, double? width) = Table(cells, separator, random);
                return (Some(Titles) + table + Some(Footers), width);
            case "rows":
                return (Some(Titles) + rows + Some(Footers), null);
            case "lt":
                string header = $"{Pick(random, Titles[..4])}\n{Pick(random, "0.025", "0,025", "2.5E-02")}\n1\n0.25\n";
                return (header + Pick(random, column, Rows(cells, 10, 8) + "\n") + Some(Footers), 0.025);
            case "spe":
                return (Head("0 1023") + column + Pick(random, "", "$ROI:\n0\n"), null);
            case "picoquant":
                return (
                    Head("#counts") + column.Replace("\n", Pick(random, "\n", "\t0\n"), StringComparison.Ordinal),
                    0.025
                );
            case "tka":
                return ("3500\n3600\n" + column, null);
            case "amptek":
                return (Head("<<DATA>>") + column + "<<END>>\n" + Some(Footers), null);
            default:
                return (Text(format).Replace(Text("rows"), Rows(cells, 10, 7) + "\n", StringComparison.Ordinal), 0.025);
        }
    }

    private static (string Text, double? Width) Table(string[] cells, string separator, Random random)
    {
        string mark = separator is ";" or "\t" ? Pick(random, ".", ",") : ".";
        int firstChannel = random.Next(2);
        (string Heading, Func<int, string> Cell)[] others =
        [
            ("Channel", i => $"{i + firstChannel}"),
            ("Time/ns", i => Numbers.Fixed(0.025 * i, 3).Replace(".", mark, StringComparison.Ordinal)),
            ("Sample", _ => "film"),
        ];
        (string Heading, Func<int, string> Cell)[] columns =
        [
            ("Counts", i => cells[i]),
            .. others.Where(_ => random.Next(2) == 0),
        ];
        random.Shuffle(columns);

        bool hasHeadings = random.Next(2) == 0;
        string headings = hasHeadings ? string.Join(separator, columns.Select(column => column.Heading)) + "\n" : "";
        IEnumerable<string> rows = cells.Select(
            (_, i) => string.Join(separator, columns.Select(column => column.Cell(i))) + "\n"
        );
        return (
            headings + string.Concat(rows),
            hasHeadings && columns.Any(column => column.Heading == "Time/ns") ? 0.025 : null
        );
    }
}
