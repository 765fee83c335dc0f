using System.Text;
using PalsPS.Common;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;
using static PalsPS.Tests.Samples;

namespace PalsPS.Tests;

/// <summary>The files that analysers write, and those that are refused by name.</summary>
public class AnalyserFileTests
{
    // Where the sample CNF file has its list's two entries, and its counts.
    private const int CountsEntry = 0x70 + 0x30;
    private const int FirstCount = 0x400 + 0x200;

    [Theory]
    [InlineData("1696\n1977\n", "a.TKA", "tka", false)]
    [InlineData("100\n1977\n", "a.tka", "tka", false)]
    [InlineData("3500\n3600\n", "a.txt", "tka", true)]
    [InlineData("40\n42\n", "a.txt", "columns", false)]
    [InlineData("42\n40\n", "a.tka", "columns", false)]
    public void Two_times_are_told_from_counts_by_their_size_or_the_extension(
        string start,
        string name,
        string format,
        bool warns
    )
    {
        PalsSpectrum spectrum = ReadAs(name, Encoding.UTF8.GetBytes(start + string.Join('\n', Counts)));
        Assert.Equal(
            (format, format == "tka" ? 1024 : 1026, warns),
            (spectrum.Format, spectrum.Channels, spectrum.Warnings.Count > 0)
        );
    }

    [Fact]
    public void A_section_that_is_listed_twice_is_read_where_it_is_in_use()
    {
        byte[] bytes = Bytes("cnf");
        bytes.AsSpan(CountsEntry, 0x30).CopyTo(bytes.AsSpan(CountsEntry + 0x30));
        BitConverter.TryWriteBytes(bytes.AsSpan(CountsEntry + 0x0A), 0x180);
        Assert.Equal(Counts, ReadAll(bytes).Single().Counts);
    }

    [Fact]
    public void Times_in_the_first_two_channels_are_no_counts()
    {
        byte[] bytes = Bytes("cnf");
        BitConverter.TryWriteBytes(bytes.AsSpan(FirstCount), 3500);
        BitConverter.TryWriteBytes(bytes.AsSpan(FirstCount + 4), 3600);
        PalsSpectrum spectrum = ReadAll(bytes).Single();
        Assert.Equal([0, 0, .. Counts[2..]], spectrum.Values);
        Assert.Equal("2024-05-03 10:15:00", spectrum.Metadata["Date"]);
    }

    /// <summary>The sample's live time is 3500 s, and its real time 3600 s.</summary>
    [Theory]
    [InlineData(3499, 3599, true)]
    [InlineData(3500, 3598, false)]
    [InlineData(3498, 3600, false)]
    public void The_first_two_channels_are_cleared_only_if_both_repeat_a_time(int first, int second, bool areCleared)
    {
        byte[] bytes = Bytes("cnf");
        BitConverter.TryWriteBytes(bytes.AsSpan(FirstCount), first);
        BitConverter.TryWriteBytes(bytes.AsSpan(FirstCount + 4), second);
        Assert.Equal(areCleared ? [0, 0] : [first, second], ReadAll(bytes).Single().Values[..2]);
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 300)]
    public void A_chn_file_may_give_no_number_of_channels_or_have_more_trailing_bytes(bool declared, int extra)
    {
        byte[] bytes = [.. Bytes("chn")[..(32 + 4096)], .. new byte[512 + extra]];
        if (!declared)
            bytes[31] = 0;
        PalsSpectrum spectrum = ReadAll(bytes).Single();
        Assert.Equal(Counts, spectrum.Counts);
        Assert.Empty(spectrum.Warnings);
    }

    [Fact]
    public void A_cut_chn_file_without_a_number_of_channels_does_not_pass_for_whole()
    {
        byte[] bytes = Bytes("chn");
        bytes[31] = 0;
        Like("*cut short*", Refusal(() => ReadAll(bytes[..3001])));
        Assert.Equal(WarningCodes.ChannelCount, ReadAll(bytes[..3000]).Single().Warnings.Single().Code);
    }

    [Theory]
    [InlineData("a.Spc", "\u0001\0\u0001\0\u0002", "ORTEC .Spc*.Spe or .Chn")]
    [InlineData("a.spc", "\0\u0007\u0003x", "ORTEC .Spc*.Spe or .Chn")]
    [InlineData("a.dat", "PQHISTO\0001.0\0\0", ".phu*ASCII")]
    [InlineData(
        "a.xml",
        "<?xml version='1.0'?>\n<RadInstrumentData>\n<ChannelData>\nCOUNTS\n</ChannelData>",
        "N42*TKA"
    )]
    [InlineData("a.txt", "REALTIME:\n 10.5\nLIVETIME:\n 10.1\nTOTALSUM:\n 900\n", ".mcd*.txt or .asc")]
    public void A_known_format_that_is_not_read_is_refused_by_name(string name, string content, string message)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(
            content.Replace("COUNTS", string.Join(' ', Counts), StringComparison.Ordinal)
        );
        Like($"{name}: this is *{message}*", Refusal(() => ReadAs(name, bytes)));
    }

    [Fact]
    public void An_extension_alone_refuses_nothing() => Assert.Equal(Counts, ReadAs("a.spc", Bytes("columns")).Counts);

    private static PalsSpectrum ReadAs(string name, byte[] content)
    {
        using var scratch = new Scratch();
        return SpectrumReader.Read(scratch.Write(name, content), ReadOptions.None).Single();
    }
}
