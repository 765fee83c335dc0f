using System.IO.Compression;
using System.Text;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;
using static PalsPS.Tests.Samples;

namespace PalsPS.Tests;

public class ReaderTests
{
    [Theory]
    [MemberData(nameof(Formats), MemberType = typeof(Samples))]
    public void Each_format_is_told_by_its_content(string format)
    {
        PalsSpectrum spectrum = ReadAll(Bytes(format)).Single();
        bool hasTimes = format is "spe" or "chn" or "tka" or "cnf" or "amptek";
        Assert.Equal((format, hasTimes || format is "rows" ? null : 0.025), (spectrum.Format, spectrum.ChannelWidth));
        Assert.Equal(Counts, spectrum.Counts);
        Assert.Equal(
            format == "tka" ? [WarningCodes.SkippedLine] : [],
            spectrum.Warnings.Select(warning => warning.Code)
        );
        if (hasTimes)
            Assert.Equal(("3500", "3600"), (spectrum.Metadata["LiveTime"], spectrum.Metadata["RealTime"]));
    }

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16BE", true, "\r")]
    [InlineData("latin1", false, "\r\r\n")]
    public void Any_encoding_and_line_end_gives_the_same_spectrum(string name, bool mark, string end)
    {
        var encoding = Encoding.GetEncoding(name);
        foreach (string format in new[] { "lt", "spe", "picoquant", "palsfit" })
        {
            string text = Text(format)
                .Replace("Simulated polymer", "Präparat 20°C", StringComparison.Ordinal)
                .ReplaceLineEndings(end);
            PalsSpectrum spectrum = ReadAll([.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)])
                .Single();
            Assert.Equal(Counts, spectrum.Counts);
            Assert.Equal("Präparat 20°C", spectrum.Title);
        }
    }

    [Theory]
    [InlineData("", "{1}", null)]
    [InlineData("# a comment\n\nA title\n", "{0}\t{1}\n", null)]
    [InlineData("channel;counts\n", "\"{0}\";\"{1}\";", null)]
    [InlineData("", "{0} {1:0.00000e+00}", null)]
    [InlineData("Zeit [ns];Anzahl\n", "{3};{1},0", 0.025)]
    [InlineData("channel, time_ns, counts\n", "{0}, {2}, {1}", 0.025)]
    [InlineData(",time_ns,counts\n", "{0},{2},{1}", 0.025)]
    [InlineData("\ttime_ns\tcounts\n", "{0}\t{2}\t{1}", 0.025)]
    [InlineData(";;time_ns;counts\n", ";;{2};{1}", 0.025)]
    [InlineData("time_ns counts\n", "{0} {2} {1}", null)]
    [InlineData("\n0.025\n1\n0.25\n", "{1}", 0.025)]
    [InlineData("title\n0.025 # ns, per channel\n1 ; key\n0.25 # FWHM\n", "{1}", 0.025)]
    [InlineData("title\n0.025\n1\n0.25\n", "{0} {1}", 0.025)]
    [InlineData("title\n0.025\n1\n0.25\n", "{2} {1}", 0.025)]
    [InlineData("time counts\n", "{2} {1}", null)]
    public void Counts_are_read_however_they_were_typed(string header, string row, double? width)
    {
        string Time(int i) => Numbers.Fixed(0.025 * i, 4);
        PalsSpectrum spectrum = Read(
            header
                + string.Join(
                    '\n',
                    Counts.Select(
                        (y, i) =>
                            string.Format(
                                System.Globalization.CultureInfo.InvariantCulture,
                                row,
                                i,
                                y,
                                Time(i),
                                Time(i).Replace('.', ',')
                            )
                    )
                )
        );
        Assert.Equal(Counts, spectrum.Counts);
        Assert.Equal(width, spectrum.ChannelWidth);
    }

    [Theory]
    [InlineData("lt", 10, "-3", "line 10: the count -3 is negative")]
    [InlineData("lt", 700, "4O", "line 700: '4O' is not a number")]
    [InlineData("lt", 700, "NaN", "line 700: 'NaN' is not a number")]
    [InlineData("lt", 700, "#VALUE!", "line 700: '#VALUE!' is not a number")]
    [InlineData("lt", 700, "12 345", "line 700: this line does not have the 1 value")]
    [InlineData("columns", 500, "", "line 501: column 1 moves by 50 here")]
    [InlineData("columns", 500, "12450", "line 500: this line does not have the 2 value")]
    [InlineData("picoquant", 9, "5\t5", "2 columns could each be the counts. Pass -Curve")]
    [InlineData("spe", 8, "0 2000000000", "line 8: more channels than the limit")]
    [InlineData("picoquant", 3, "2000000000", "line 3: more channels than the limit")]
    [InlineData("palsfit", 4, "2000000000", "line 4: the number of channels is 2000000000")]
    [InlineData("palsfit", 5, "(10q7)", "line 5: the Fortran format '(10Q7)' is not understood")]
    public void A_bad_line_is_named_with_its_cause(string format, int line, string content, string message)
    {
        string[] lines = Text(format).Split('\n');
        lines[line - 1] = content;
        Refused(message, () => Read(string.Join('\n', lines)));
    }

    [Theory]
    [InlineData("lt", 0, "the file is empty")]
    [InlineData("lt", 50, "cut short")]
    [InlineData("spe", 4000, "cut short")]
    [InlineData("chn", 4000, "cut short")]
    [InlineData("cnf", 4000, "cut short")]
    [InlineData("cnf", 200, "cut short")]
    [InlineData("amptek", 2000, "cut short")]
    [InlineData("picoquant", 4000, "cut short")]
    [InlineData("palsfit", 4000, "Check the format and the number of channels")]
    [InlineData("xlsx", 4000, "not a readable .xlsx workbook")]
    public void A_truncated_file_is_refused(string format, int length, string message) =>
        Refused(message, () => ReadAll(Bytes(format)[..length]));

    [Fact]
    public void Counts_on_one_line_are_channels() => Assert.Equal(Counts, Read(string.Join(' ', Counts)).Counts);

    [Fact]
    public void Further_columns_under_an_LT_header_are_not_taken_for_counts() =>
        Refused("several columns follow the LT header", () =>
            Read("title\n0.025\n1\n0.25\n" + string.Join('\n', Counts.Select((y, i) => $"{i} {y} 7")))
        );

    [Fact]
    public void A_binary_file_is_refused() =>
        Refused("binary file in no known format", () =>
            ReadAll([.. Enumerable.Range(0, 4000).Select(i => (byte)(7 * i))])
        );

    [Fact]
    public void Thousands_marks_are_not_taken_for_fractions() =>
        Refused("with a thousands mark", () =>
            Read(string.Join('\n', Counts.Select(y => y.ToString("N0", new System.Globalization.CultureInfo("de-DE")))))
        );

    [Fact]
    public void Files_past_the_limits_are_refused_without_being_read()
    {
        using var scratch = new Scratch();
        using (FileStream file = File.Create(scratch.At("file.dat")))
            file.SetLength((256L << 20) + 1);
        using (ZipArchive zip = ZipFile.Open(scratch.At("file.dat.xlsx"), ZipArchiveMode.Create))
        using (Stream part = zip.CreateEntry("sheet.xml", CompressionLevel.Fastest).Open())
        {
            byte[] zeros = new byte[1 << 20];
            for (int i = 0; i <= 256; i++)
                part.Write(zeros);
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        Refused("limit of 256 MB", () => SpectrumReader.Read(scratch.At("file.dat"), ReadOptions.None));
        Refused("limit of 256 MB", () => SpectrumReader.Read(scratch.At("file.dat.xlsx"), ReadOptions.None));
        Refused("limit of 1 MB", () => ConfigReader.Read(scratch.At("file.dat")));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
    }

    /// <summary>The limit on a workbook's size rests on this.</summary>
    [Fact]
    public void A_workbook_that_understates_its_size_is_not_unpacked_further()
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        using (Stream part = zip.CreateEntry("xl/workbook.xml").Open())
            part.Write(new byte[1 << 20]);

        // The directory's entry starts with these bytes, and has the unpacked size 24 bytes on.
        byte[] bytes = packed.ToArray();
        BitConverter.GetBytes(100).CopyTo(bytes, bytes.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24);
        using var archive = new ZipArchive(new MemoryStream(bytes));
        Assert.Equal(100, new StreamReader(archive.Entries[0].Open()).ReadToEnd().Length);
    }

    [Fact]
    public void Four_million_channels_are_the_most()
    {
        string most = new StringBuilder().Insert(0, "1\n", 4_000_000).ToString();
        Assert.Equal(4_000_000, Read(most).Channels);
        Refused("more channels than the limit", () => Read(most + "1\n"));
    }

    [Fact]
    public void Rebinning_sums_channels_and_reversing_flips_them()
    {
        PalsSpectrum rebinned = Read(Text("lt"), new ReadOptions(Rebin: 3));
        PalsSpectrum reversed = Read(Text("lt"), new ReadOptions(Reverse: true));
        Assert.Equal(Counts[..1023].Chunk(3).Select(chunk => chunk.Sum()), rebinned.Counts);
        Assert.Equal((0.075, "1"), (rebinned.ChannelWidth, rebinned.Metadata["ChannelsDroppedByRebin"]));
        Assert.Equal(rebinned.Counts.ToArray(), new ReadOptions(Rebin: 3).ApplyTo(rebinned).Counts.ToArray());
        Assert.Equal(Enumerable.Reverse(Counts), reversed.Counts);
        Assert.Equal("Reversed", reversed.Warnings.Single().Code);
    }

    [Fact]
    public void A_curve_is_picked_by_its_number()
    {
        string text = string.Join('\n', Counts.Select((y, i) => $"{i} {y} {2 * y}"));
        Assert.Equal(Counts.Select(y => 2 * y), Read(text, new ReadOptions(Curve: 2)).Counts);
        Refused("there is no curve 3", () => Read(text, new ReadOptions(Curve: 3)));
    }

    private static void Refused(string message, Action read)
    {
        string actual = Assert.Throws<PalsException>(read).Message;
        Assert.StartsWith("file.dat", actual, StringComparison.Ordinal);
        Assert.Contains(message, actual, StringComparison.Ordinal);
    }
}
