using System.Security.Cryptography;
using System.Text;
using MathNet.Numerics.Distributions;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Fitting;
using PalsPS.Fitting.Storage;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Tests;

/// <summary>A digitizer's lists of times. <see cref="Files"/> explains the layouts.</summary>
public sealed class EventListTests : IDisposable
{
    /// <summary>In ns: a lifetime of 0.4 ns behind a FWHM of 0.25 ns, and one event in fifty by chance.</summary>
    private static readonly double[] Times = Drawn(50_000);

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("NaN", "")]
    [InlineData("t (ns),E\nn/a,511", ",511")]
    public void A_first_event_that_lacks_a_value_is_no_title(string start, string energy)
    {
        string events = string.Join('\n', Times.Select(time => Numbers.Exact(time) + energy));
        string file = _scratch.Write("list.txt", $"{start}\n{events}");
        string refusal = Refusal(() => SpectrumReader.Read(file, new("events", ChannelWidth: 0.025)));
        Like("list.txt, line *lacks a value. Correct it*", refusal);
    }

    [Theory]
    [InlineData("", "{0}", "\n", 1, 0, "")]
    [InlineData("# run 7\r\n", "{0}", "\r\n", 1000, 0, "ps")]
    [InlineData("E1 (keV),dt (ps),E2 (keV)\r", "511.3,{0},1274", "\r", 1000, 0, "")]
    [InlineData("", "511\t1274\t{0}", "\n\n", 1, 3, "ns")]
    public void Each_time_is_counted_in_its_channel(
        string title,
        string line,
        string end,
        int scale,
        int curve,
        string unit
    )
    {
        IEnumerable<string> lines = Times.Select(time =>
            line.Replace("{0}", Numbers.Exact(Numbers.Tidy(scale * time)))
        );
        string file = _scratch.Write("list.txt", title + string.Join(end, lines));
        var options = new ReadOptions("Events", curve > 0 ? curve : null, 0.025, TimeUnit: unit is "" ? null : unit);
        PalsSpectrum spectrum = SpectrumReader.Read(file, options).Single();

        // Decimal arithmetic puts a time that lies on an edge into the later channel.
        Dictionary<int, int> counts = Times.CountBy(time => (int)Math.Floor((decimal)time / 0.025m)).ToDictionary();
        int first = counts.Keys.Min();
        IEnumerable<int> channels = Enumerable.Range(first, counts.Keys.Max() - first + 1);
        Assert.Equal(channels.Select(channel => (double)counts.GetValueOrDefault(channel)), spectrum.Values);
        Assert.Equal(Numbers.Exact((double)(first * 0.025m)), spectrum.Metadata["FirstTime"]);
        Assert.Equal(("list", "events", 0.025), (spectrum.Name, spectrum.Format, spectrum.ChannelWidth));
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(file))), spectrum.Sha256);
        Assert.Empty(spectrum.Warnings);
    }

    [Fact]
    public void A_fit_of_a_list_gives_its_lifetime_and_can_be_repeated_from_what_it_stores()
    {
        string file = _scratch.Write(
            "list.txt",
            Encoding.Unicode.GetPreamble().Concat(Encoding.Unicode.GetBytes(List(1000))).ToArray()
        );
        PalsConfig config = Config(
            "",
            "spectrum.format = events",
            "spectrum.time_unit = ps",
            "spectrum.channel_width = 0.01",
            "spectrum.rebin = 2"
        );
        PalsFit fit = Fitter.Fit(SpectrumReader.Read(file, config.ReadOptions)[0], config);
        Near(0.4, fit.MeanLifetime, 3 * fit.MeanLifetimeError);
        Near(0.25, fit.Find("Fwhm1").Value, 3 * fit.Find("Fwhm1").Error);

        PalsFit stored = FitFile.Parse(FitFile.Write(fit), "fit.json").Fit;
        PalsConfig used = ConfigReader.Parse(stored.Config.ToString(), "pals_used.ini");
        SameResult(fit, Fitter.Fit(SpectrumReader.Read(file, used.ReadOptions)[0], used));
        Assert.Empty(Fitter.Fit(stored.Spectrum, used).Warnings);
        Assert.Contains("UnusedSetting", Codes(Fitter.Fit(stored.Spectrum, used with { TimeUnit = "ns" })));
    }

    [Theory]
    [InlineData(1, 0, "{0}")]
    [InlineData(1, 10, "{0}")]
    [InlineData(1000, 10, "{0}")]
    [InlineData(1, 0, "{n} 511 {0} {0}")]
    public void Without_the_switch_a_list_is_recognised(int scale, double delay, string line)
    {
        string Line(double time, int n) =>
            line.Replace("{n}", $"{n * n}").Replace("{0}", Numbers.Exact(Numbers.Tidy(scale * (time + delay))));

        string file = _scratch.Write("list.txt", string.Join('\n', Times.Take(20_000).Select(Line)));
        Like(
            "list.txt: its numbers come in no order*-Format events*",
            Refusal(() => SpectrumReader.Read(file, ReadOptions.None))
        );
    }

    [Fact]
    public void A_spectrum_beside_its_residuals_is_no_list()
    {
        double[] counts = Simulate(Config(TwoLifetimes)).Values;
        string file = _scratch.Write(
            "a.txt",
            string.Join('\n', counts.Zip(Times, (a, b) => $"{a} {Numbers.Exact(b)}"))
        );
        Assert.Equal(counts, SpectrumReader.Read(file, new ReadOptions(Curve: 1))[0].Values);
    }

    /// <summary>The times are whole picoseconds.</summary>
    [Theory]
    [InlineData(0.0025, true)]
    [InlineData(0.0005, true)]
    [InlineData(0.003, false)]
    [InlineData(0.1505, false)]
    public void Channels_that_hold_unequal_numbers_of_the_times_steps_warn(double width, bool warns)
    {
        PalsSpectrum spectrum = SpectrumReader.Read(
            _scratch.Write("a.txt", List(1)),
            new ReadOptions("events", null, width)
        )[0];
        Assert.Equal(
            warns,
            spectrum.Notices.Any(one =>
                one.Message.StartsWith("The times come in steps of 0.001 ns", StringComparison.Ordinal)
            )
        );
    }

    [Fact]
    public void Times_in_ps_are_reported_in_ns()
    {
        static ReadOptions InPs(double width) => new("events", ChannelWidth: width, TimeUnit: "ps");

        Like("*The times come in steps of 0.001 ns*", Files.Outcome(List(1000), "a.dat", InPs(0.0025)));
        Like("*with the time 50000 ns,*", Files.Outcome("100|50000000", "a.dat", InPs(0.01)));
    }

    [Fact]
    public void A_long_header_keeps_its_title_and_its_headings()
    {
        string layout = $"# run 7|{{150:# a setting}}|E,dt (ps)|511,{List(1000).Replace("\n", "|511,")}";
        PalsSpectrum spectrum = Samples.Read(Files.Text(layout), new ReadOptions("events", ChannelWidth: 0.025));
        Assert.Equal("run 7", spectrum.Title);
        Assert.Equal(Samples.Read(List(1), new ReadOptions("events", ChannelWidth: 0.025)).Values, spectrum.Values);
    }

    [Fact]
    public void A_heading_that_is_a_number_beside_one_that_is_a_word_is_no_event() =>
        Like("events, 201 *", Files.Outcome("dt 511|0.1 511|2.1 511", "a.dat", new("events", 1, 0.01)));

    [Theory]
    [InlineData("0.1|5.2", 0, 0, "", "a.dat: a list of events has no channels yet. Pass -ChannelWidth*")]
    [InlineData(
        "0.1|50000.2",
        0.01,
        0,
        "",
        "a.dat, line 2: with the time 50000 ns, the list needs more than 4000000 channels*-TimeUnit ps*"
    )]
    [InlineData("0.1|0.12", 0.01, 0, "", "a.dat, line 2: its times span only 3 channel(s)*")]
    [InlineData("0.1 511|5.2 511", 0.01, 0, "", "a.dat, line 1: each event has 2 value(s). Pass -Curve (1 to 2)*")]
    [InlineData("0.1 511|5.2 511", 0.01, 3, "", "a.dat, line 1: each event has 2 value(s)*")]
    [InlineData("0.1 511|5.2", 0.01, 1, "", "a.dat, line 2: this line does not have the 2 value(s)*")]
    [InlineData("0.1|# pause|NaN|5.2", 0.01, 0, "", "a.dat, line 3: this event lacks a value*")]
    [InlineData(
        "0,125|5,2",
        0.01,
        1,
        "",
        "a.dat, line 1: '0,125' may be one time with a decimal comma, or two columns*"
    )]
    [InlineData("t (ns)|0.1|5.2", 0.01, 0, "ps", "a.dat, line 2: the heading of the times gives another unit than ps*")]
    [InlineData("only|text", 0.01, 0, "", "a.dat, line 2: no line holds only numbers*")]
    public void A_bad_list_is_refused_with_its_remedy(
        string layout,
        double width,
        int curve,
        string unit,
        string message
    )
    {
        var options = new ReadOptions(
            "events",
            curve > 0 ? curve : null,
            width > 0 ? width : null,
            TimeUnit: unit is "" ? null : unit
        );
        Like(message, Files.Outcome(layout, "a.dat", options));
    }

    [Fact]
    public void A_unit_without_the_format_and_a_binary_list_are_refused()
    {
        Like("a.dat: a unit of time is given*", Files.Outcome("{40:#c}", "a.dat", new ReadOptions(TimeUnit: "ps")));
        Like("*one event to a line.", Files.Outcome(new byte[200_000], "a.dat", new ReadOptions("events", null, 0.01)));
    }

    public void Dispose() => _scratch.Dispose();

    private static string List(int scale) =>
        string.Join('\n', Times.Select(time => Numbers.Exact(Numbers.Tidy(scale * time))));

    private static double[] Drawn(int count)
    {
        var random = new Random(1);
        double Time(int i) =>
            i % 50 == 0
                ? ContinuousUniform.Sample(random, -5, 20)
                : Normal.Sample(random, 0, 0.25 / 2.3548) - 0.4 * Math.Log(1 - random.NextDouble());

        return [.. Enumerable.Range(0, count).Select(i => Math.Round(Time(i), 3))];
    }
}
