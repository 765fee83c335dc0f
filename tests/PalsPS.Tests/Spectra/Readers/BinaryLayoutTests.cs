using ClosedXML.Excel;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Tests;

/// <summary>Binary files and workbooks at the edge of what each format takes, and the files that we write.</summary>
public class BinaryLayoutTests
{
    /// <summary>A header of 32 bytes, four for each count, and then some spare ones.</summary>
    [Theory]
    [InlineData(40, 40, 0, 0, "chn, 40 right counts; Date=03May24 10:15:07; LiveTime=9; RealTime=10")]
    [InlineData(40, 40, 512, 0, "chn, 40 right counts; Date=*; RealTime=10")]
    [InlineData(40, 40, 600, 0x9A, "chn, 40 right counts; Date=*; RealTime=10")]
    [InlineData(0, 40, 512, 0x9B, "chn, 40 right counts; Date=*; RealTime=10")]
    [InlineData(
        40,
        40,
        600,
        0,
        "*ChannelCount: 40 channels were read, and the 600 bytes*Check that the file is whole."
    )]
    [InlineData(0, 40, 512, 0, "*ChannelCount: 40 channels were read, and the 512 bytes*")]
    [InlineData(41, 40, 3, 0, "a.dat: the header declares 41 channels, and the file has room for 40. It was cut*")]
    [InlineData(0, 40, 513, 0, "a.dat: the header gives no number of channels*is no ORTEC .Chn file*")]
    [InlineData(0, 0, 512, 0, "a.dat: the header gives no number of channels*")]
    public void A_Chn_file_has_the_channels_that_its_header_or_its_size_gives(
        int declared,
        int channels,
        int spare,
        byte trailer,
        string outcome
    ) => Like(outcome, Files.Outcome(Chn(declared, channels, spare, trailer)));

    [Fact]
    public void A_Chn_file_may_lack_a_date_and_start_at_a_later_channel()
    {
        byte[] bytes = Chn(40, 40, 0, 0);
        (bytes[17], bytes[28]) = (0, 5);
        Assert.Equal("chn, 40 right counts; FirstChannel=5; LiveTime=9; RealTime=10", Files.Outcome(bytes));
        Like("*does not start with the 32-byte header*", Files.Outcome(bytes[..31]));
        Like("*binary file in no known format. Export the spectrum as text*", Files.Outcome(bytes[2..]));
    }

    /// <summary>
    /// The sample lists its settings at byte 0x70 and its counts at 0xA0. They start at 0x200 and 0x400.
    /// </summary>
    [Theory]
    [InlineData(0x2BA, 0, "a.dat: its settings give no channels, so it was cut short, is damaged*")]
    [InlineData(0x2BA, 5, "a.dat: it ends after 5632 of at least 6656 bytes, so*")]
    [InlineData(0xA0, 6, "a.dat: it lists no section of counts, so*")]
    [InlineData(0x400, 6, "cnf, 1024 right counts*")]
    public void A_damaged_Cnf_file_says_what_it_lacks(int place, byte value, string outcome)
    {
        byte[] bytes = Samples.Bytes("cnf");
        bytes[place] = value;
        Like(outcome, Files.Outcome(bytes));
    }

    [Fact]
    public void A_workbook_may_have_an_LT_header_and_says_which_sheet_was_read()
    {
        using var workbook = new XLWorkbook();
        IXLWorksheet sheet = workbook.AddWorksheet("Run");
        sheet
            .Cell(1, 1)
            .InsertData(new object[] { "two\nlines", 0.025, 0, 0.25 }.Concat(Samples.Counts[..40].Cast<object>()));
        workbook.AddWorksheet("Old").Cell(1, 1).Value = 1;
        string Outcome()
        {
            var stream = new MemoryStream();
            workbook.SaveAs(stream);
            return Files.Outcome(stream.ToArray());
        }

        Like(
            "xlsx, 40 right counts; 0.025 ns; FWHM 0.25; 'two lines'; Sheet=Run; SeveralSheets: The workbook has 2 "
                + "filled sheets, and the first, 'Run', was read.*to the front.",
            Outcome()
        );
        sheet.Cell(44, 1).Value = XLError.DivisionByZero;
        Like("a.dat, line 44: '#N/A' looks like a damaged last line*", Outcome());
    }

    [Theory]
    [InlineData("", 0.025, null, "name|0.025|0|0")]
    [InlineData("a\nb", 1, 0.25, "a b|1.0|0|0.25")]
    [InlineData("a", 12.5, 0.25, "a|12.50|0|0.25")]
    [InlineData("a", 0.5, 10.0, "a|0.50|0|10")]
    [InlineData("a", 10, 0.25, "a|10.0|0|0.25")]
    public void A_written_file_has_an_LT_header(string title, double width, double? fwhm, string header)
    {
        using var scratch = new Scratch();
        PalsSpectrum spectrum = CountRules.Wrap("name", Samples.Counts[..16], width) with
        {
            Title = title,
            Fwhm = fwhm,
        };
        SpectrumWriter.Write(spectrum, scratch.At("a.dat"), replace: false);
        Assert.Equal(Files.Text(header + "|{16:#c}|"), File.ReadAllText(scratch.At("a.dat")));
    }

    [Fact]
    public void A_truth_file_is_written_with_a_simulation_and_never_outlives_it()
    {
        using var scratch = new Scratch();
        string path = scratch.At("a.dat");
        PalsSpectrum simulated = Simulate(Config(TwoLifetimes));
        SpectrumWriter.Write(simulated, path, replace: false);
        File.Delete(path);
        Like("*a.truth.json*exists*", Refusal(() => SpectrumWriter.Write(simulated, path, replace: false)));
        Assert.False(File.Exists(path));

        SpectrumWriter.Write(simulated with { Truth = null }, path, replace: true);
        Assert.Equal([path], Directory.GetFiles(scratch.At("")));
    }

    private static byte[] Chn(int declared, int channels, int spare, byte trailer)
    {
        const int TicksPerSecond = 50;
        byte[] end = new byte[spare];
        if (trailer > 0)
            (end[0], end[1]) = (trailer, 0xFF);
        return
        [
            .. (byte[])[0xFF, 0xFF, 0, 0, 0, 0],
            .. "07"u8,
            .. BitConverter.GetBytes(10 * TicksPerSecond),
            .. BitConverter.GetBytes(9 * TicksPerSecond),
            .. "03May2411015"u8,
            .. BitConverter.GetBytes(declared << 16),
            .. Samples.Counts[..channels].SelectMany(count => BitConverter.GetBytes((int)count)),
            .. end,
        ];
    }
}
