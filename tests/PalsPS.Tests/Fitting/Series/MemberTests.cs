using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Series;
using PalsPS.Models.Parameters;
using static PalsPS.Tests.SmallSeries;

namespace PalsPS.Tests;

/// <summary>How spectra enter a series: their windows, their sum, and what they share.</summary>
public class MemberTests
{
    private const string Later = "spectrum.zero_channel = 67";

    [Fact]
    public void Spectra_are_summed_at_their_edges_and_a_short_one_goes_on_at_its_last_level()
    {
        PalsSpectrum[] runs = Runs("", Later, "spectrum.zero_channel = 55|simulation.channels = 300");
        PalsSpectrum otherWidth = Runs("spectrum.channel_width = 0.02")[0];
        SeriesMember[] members = Members(
            "background.level = 20|background.level.fit = no|resolution.fwhm = 0.25",
            [.. runs, otherWidth]
        );
        FitData sum = AlignedSum.Of(members[0].Data, members.Select(member => member.Data));

        Assert.All(runs[0].Values.Zip(sum.Window.Spectrum.Values), pair => Near(3 * pair.First, pair.Second, 0.01));
        Near(60, sum.Config.Model[Quantity.Background].Value.Value, 1e-4);
        Assert.Equal(0.25, sum.Config.Model[Quantity.Fwhm].Value);
    }

    [Fact]
    public void All_get_the_median_start_and_the_longest_wish_as_far_as_most_can_follow()
    {
        const string Long = "simulation.channels = 3000";
        PalsSpectrum[] runs = Runs(Long, $"{Long}|{Later}|sample.tau = 1", "", $"{Long}|resolution.fwhm = 0.5");
        SeriesMember[] members = Members("", [.. runs, runs[0]]);
        ChannelRange[] own = [.. members.Select(member => member.Data.Window.Whole)];
        ChannelRange[] common = Windows(members);

        Assert.Equal(own[0].First, common[0].First);
        Assert.InRange(common[3].First, own[0].First - 3, own[0].First);
        Assert.Equal(own[1].Last, common[1].Last);
        Assert.InRange(common[0].Last, own[1].Last - 7 - 3, own[1].Last - 7);
        Assert.Equal(own[2].Last, common[2].Last);

        ChannelRange[] mostlyShort = Windows(Members("", runs[1], runs[2], runs[2]));
        Assert.InRange(mostlyShort[0].Last, own[2].Last + 7, own[2].Last + 7 + 3);
    }

    [Theory]
    [InlineData("window.first = 50|window.last = 300", 50, 300, 50, 300)]
    [InlineData("window.first = 50|spectrum.period = 5", 50, 249, 50, 249)]
    [InlineData("window.mode = manual|window.first = 45|window.last = 200", 45, 200, 45, 200)]
    public void What_the_user_has_set_of_the_window_stays(string settings, int first, int last, int next, int nextLast)
    {
        ChannelRange[] windows = Windows(Members(settings, Runs("", Later)));
        Assert.Equal([new(first, last), new(next, nextLast)], windows);
    }

    [Theory]
    [InlineData("spectrum.period = 5", "The window ends after one period of the beam.")]
    [InlineData("", "The window ends at the same time as those of the series' other spectra.")]
    [InlineData("window.last = 300", "")]
    public void A_member_says_why_its_window_ends_unless_the_user_set_that(string settings, string note)
    {
        SeriesMember[] members = Members(settings, Runs("simulation.channels = 500", "", ""));
        FitData data = SeriesWindows.Common(members, Work)[0].Data;
        Assert.Equal(note, data.Notes.Find(one => one.StartsWith("The window ends", StringComparison.Ordinal)) ?? "");
    }

    [Fact]
    public void Spectra_with_different_settings_are_no_series()
    {
        PalsSpectrum[] runs = Runs("", "");
        (PalsSpectrum, PalsConfig)[] inputs = [(runs[0], Settings(Plain)), (runs[1], Settings($"{Plain}|{Source}"))];
        Like("run1: its settings differ from*", Refusal(() => new SeriesFitter(2, all: false, Work).Fit(inputs)));
    }

    [Fact]
    public void A_common_start_does_not_reach_into_dead_channels()
    {
        PalsSpectrum[] runs = Runs("resolution.fwhm = 0.4", "resolution.fwhm = 0.4", "background.level = 400");
        runs[2] = runs[2] with { Values = [.. runs[2].Values.Select((count, i) => i < 49 ? 0 : count)] };
        ChannelRange[] windows = Windows(Members("", runs));
        Assert.InRange(windows[0].First, 35, 48);
        Assert.Equal(50, windows[2].First);
        Assert.InRange(Windows(Members("", runs[0], runs[1], Runs("")[0]))[2].First, 35, 46);
    }

    [Theory]
    [InlineData(180, "", true)]
    [InlineData(300, "", false)]
    [InlineData(180, "window.last = 390", false)]
    public void A_decay_that_is_interrupted_early_cannot_have_the_common_window(int bunch, string settings, bool isCut)
    {
        PalsSpectrum[] runs = Runs("", "", "", "simulation.channels = 170");
        runs[2] = WindowTests.Spiked(runs[2], bunch, width: 25, height: 300);
        (FitData Data, string Cause)[] windows = SeriesWindows.Common(Members(settings, runs[..3]), Work);
        Assert.Equal(isCut, windows[2].Data is null);
        Like(isCut ? "its decay is interrupted near channel 1*, as by a stray bunch" : "", windows[2].Cause ?? "");
        Assert.NotNull(SeriesWindows.Common(Members("", runs[0], runs[1], runs[3]), Work)[2].Data);
    }

    [Theory]
    [InlineData("", "Fwhm2 Weight1 Weight2")]
    [InlineData("fit.shared = Tau2", "Tau2 Fwhm2 Weight1 Weight2")]
    [InlineData("resolution.time_zero.fit = yes|resolution.shift.fit = no, yes", "Fwhm2 Weight1 Weight2 Shift2")]
    [InlineData("fit.shared = Tau2, Intensity1|references.run0 = 0.25, 0.01", "Tau1 Fwhm2 Weight1 Weight2")]
    [InlineData("references.run0 = 0.25", "Fwhm2 Weight1 Weight2")]
    public void A_member_shares_the_spectrometer_but_for_the_main_width(string settings, string names)
    {
        const string Given = "sample.components = 2|resolution.gaussians = 2";
        SeriesMember member = Members($"{Given}|{settings}", Runs(""))[0];
        PalsModel model = FormModels.Build(member.Given.Model, member.Own(new Form(2, Shape: null)));
        bool[] shared = member.Shared(model);
        Assert.Equal(names.Split(' '), model.All.Where((_, i) => shared[i]).Select(parameter => parameter.Name));
        Assert.False(shared[^1]);
    }

    [Fact]
    public void A_reference_has_one_sharp_component_with_its_stated_lifetime()
    {
        SeriesMember[] members = Members("references.run0 = 0.25, 0.01|references.run1 = 0.3", Runs("", "", ""));
        Form form = FormTests.Of("3 1 None width0");
        Assert.Equal([FormTests.Of("1 1 None"), form], members[1..].Select(member => member.Own(form)));

        PalsModelParameter[] taus = [.. members[..2].Select(member => member.Given.Model[Quantity.Tau])];
        Assert.Equal((0.25, true, new PalsPrior(0.25, 0.01)), (taus[0].Value, taus[0].Free, taus[0].Prior));
        Assert.Equal((0.3, false, null), (taus[1].Value, taus[1].Free, taus[1].Prior));
    }

    private static ChannelRange[] Windows(SeriesMember[] members) =>
        [.. SeriesWindows.Common(members, Work).Select(window => window.Data.Window.Whole)];
}
