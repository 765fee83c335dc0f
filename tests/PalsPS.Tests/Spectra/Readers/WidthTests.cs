using CsCheck;
using PalsPS.Common;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Tests;

/// <summary>Where a file's channel width comes from.</summary>
public class WidthTests
{
    private static readonly string Counts = string.Join('\n', Samples.Counts);

    [Fact]
    public void A_time_at_the_end_of_a_title_is_in_doubt_until_the_width_is_given()
    {
        string text = $"Si_delay_0.05ns\n{Counts}";
        PalsWarning doubt = Samples.Read(text).Warnings.Single();
        Assert.Equal(("ChannelWidth", "Serious"), (doubt.Code, doubt.Severity));
        Like("*0.05 ns was taken from the end of the title*", doubt.Message);

        var given = new ReadOptions(ChannelWidth: 0.025);
        PalsSpectrum[] confirmed = [Samples.Read(text, given), given.ApplyTo(Samples.Read(text, new(Rebin: 2)))];
        Assert.Equal([0.025, 0.05], confirmed.Select(spectrum => spectrum.ChannelWidth.Value));
        Assert.All(confirmed, spectrum => Assert.Empty(spectrum.Warnings));
    }

    [Theory]
    [InlineData("1_Al_10.00keV_295.15K_20.0Mio_0.025ns", 0.025)]
    [InlineData("Si_delay_0.05ns\n# Channel-Resolution: 25ps", 0.025)]
    [InlineData("Si_delay_4.0ns", null)]
    [InlineData("# Channel-Resolution: 25 V", null)]
    [InlineData("# Channel-Resolution: 25 s", null)]
    public void A_width_with_evidence_gets_no_warning(string title, double? width)
    {
        PalsSpectrum spectrum = Samples.Read($"{title}\n{Counts}");
        Assert.Equal((width, 0), (spectrum.ChannelWidth, spectrum.Notices.Count));
    }

    [Theory]
    [InlineData(1, 0.025)]
    [InlineData(2, 0.004)]
    public void Each_PicoQuant_curve_has_its_own_width(int curve, double width)
    {
        string rows = string.Join('\n', Samples.Counts.Select(count => $"{count}\t{count}"));
        string text = $"#Two curves\n#ns/bin\n0.0250\t0.0040\n#counts\n{rows}";
        Assert.Equal(width, Samples.Read(text, new ReadOptions(Curve: curve)).ChannelWidth);
    }

    [Theory]
    [InlineData("fs", 25_000)]
    [InlineData("psec", 25)]
    [InlineData("µs", 25e-6)]
    [InlineData("s", 25e-12)]
    [InlineData("sec", 25e-12)]
    public void A_column_of_times_is_read_in_the_unit_of_its_heading(string unit, double step)
    {
        IEnumerable<string> rows = Samples.Counts.Select((count, i) => $"{Numbers.Exact(i * step)}\t{count}");
        Assert.Equal(0.025, Samples.Read($"Time ({unit})\tCounts\n{string.Join('\n', rows)}").ChannelWidth);
    }

    [Fact]
    public void Decimal_commas_beside_a_column_of_text_are_read_as_points()
    {
        string rows = Files.Text("{40:#t;#c;Si}").Replace('.', ',');
        PalsSpectrum spectrum = Samples.Read($"Time (ns);Counts;Sample\n{rows}");
        Assert.Equal(0.025, spectrum.ChannelWidth);
        Assert.Equal(Samples.Counts[..40], spectrum.Values);
    }

    [Fact]
    public void Our_own_export_reads_back_whatever_its_header_holds()
    {
        var widths = AnyOf(1e-6, 0.0065, 0.5, 1, 2, 10, 12.5, 1000);
        var titles = AnyOf("run", "300", "0.5", "# run", "a,b;c", "Si_0.05ns");
        ForAll(Gen.Select(widths, AnyOf<double?>(null, 0.25, 2, 250), titles, AnyOf(1000, 1021)), 200, one =>
        {
            (double width, double? fwhm, string title, int channels) = one;
            PalsSpectrum written = CountRules.Wrap(title, Samples.Counts[..channels], width) with { Fwhm = fwhm };
            using var scratch = new Scratch();
            SpectrumWriter.Write(written, scratch.At("a.dat"), replace: false);
            PalsSpectrum read = SpectrumReader.Read(scratch.At("a.dat"), ReadOptions.None).Single();
            Assert.Equal((width, fwhm, title), (read.ChannelWidth, read.Fwhm, read.Title));
            Assert.Equal(written.Values, read.Values);
        });
    }

    [Theory]
    [InlineData(1024, 1024, 1.0)]
    [InlineData(1021, 1024, null)]
    public void Three_whole_numbers_are_a_header_if_a_usual_length_follows(int lines, int channels, double? width)
    {
        PalsSpectrum spectrum = Samples.Read($"run\n1\n0\n0\n{string.Join('\n', Samples.Counts[..lines])}");
        Assert.Equal((channels, width), (spectrum.Channels, spectrum.ChannelWidth));
    }
}
