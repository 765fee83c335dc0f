using PalsPS.Fitting;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Forms;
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
        Member[] members = Members(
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
        Member[] members = Members("", [.. runs, runs[0]]);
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
        Member[] members = Members(settings, Runs("simulation.channels = 500", "", ""));
        FitData data = CommonWindows.Of(members, Work)[0].Data;
        Assert.Equal(note, data.Notes.Find(one => one.StartsWith("The window ends", StringComparison.Ordinal)) ?? "");
    }

    [Fact]
    public void Spectra_with_different_settings_are_no_series()
    {
        PalsSpectrum[] runs = Runs("", "");
        (PalsSpectrum, PalsConfig)[] inputs = [(runs[0], Settings(Plain)), (runs[1], Settings($"{Plain}|{Source}"))];
        Like("run1: its settings differ from*", Refusal(() => new ExperimentFitter(Work, 2).Fit(inputs)));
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
    public void A_decay_that_is_interrupted_early_says_what_it_lost(int bunch, string settings, bool says)
    {
        PalsSpectrum[] runs = Runs("", "", "", "simulation.channels = 170");
        runs[2] = WindowTests.Spiked(runs[2], bunch, width: 25, height: 300);
        Assert.Equal(says, CommonWindows.Of(Members(settings, runs[..3]), Work)[2].Interruption is not null);
        Assert.Null(CommonWindows.Of(Members("", runs[0], runs[1], runs[3]), Work)[2].Interruption);
    }

    [Theory]
    [InlineData("", false, "Fwhm1 Fwhm2 Weight1 Weight2")]
    [InlineData("", true, "Fwhm2 Weight1 Weight2")]
    [InlineData("fit.shared = Tau2", true, "Tau2 Fwhm2 Weight1 Weight2")]
    [InlineData("resolution.time_zero.fit = yes|resolution.shift.fit = no, yes", true, "Fwhm2 Weight1 Weight2 Shift2")]
    public void A_member_shares_the_resolution_but_not_its_place(string settings, bool hasOwnWidth, string names)
    {
        const string Given = "sample.components = 2|resolution.gaussians = 2";
        Member member = Members($"{Given}|{settings}", Runs(""))[0];
        var form = new Form(2, Shape: null) { HasOwnFwhm = hasOwnWidth };
        var experiment = new Experiment([member], new FormRange([2], form));
        var sharing = experiment.SharingOf(member, form, FormModels.Build(member.Given.Model, form), "Fwhm1");
        Assert.Equal(names.Split(' '), sharing.Where(shared => shared is not null).Select(shared => shared.Name));
    }

    [Fact]
    public void A_reference_has_one_sharp_component_with_its_stated_lifetime()
    {
        const string Known = "resolution.gaussians = 1|references.run0 = 0.25, 0.01|references.run1 = 0.3";
        PalsFit[] fits = Fitted($"{Known}|source.fraction = 0", "", "sample.tau = 0.3", TwoComponents);
        Assert.Equal([1, 1, 2], fits.Select(fit => fit.Model.Components));

        PalsModelParameter[] taus = [.. fits[..2].Select(fit => fit.Model[Quantity.Tau])];
        Assert.Equal((true, new PalsPrior(0.25, 0.01)), (taus[0].Free, taus[0].Prior));
        Assert.Equal((0.3, false, null), (taus[1].Value, taus[1].Free, taus[1].Prior));
    }

    private static ChannelRange[] Windows(Member[] members) =>
        [.. CommonWindows.Of(members, Work).Select(window => window.Data.Window.Whole)];
}
