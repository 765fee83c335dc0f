using PalsPS.Configuration.Layers;
using PalsPS.Fitting.Results;
using PalsPS.Models.Samples;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Live;
using PalsPS.Reporting.Pages;
using PalsPS.Steering;

namespace PalsPS.Tests;

/// <summary>What edits do to the settings and the fits of an analysis.</summary>
public class SessionTests
{
    private const string Series = "fit.series = yes";
    private const string Given = "sample.tau = 0.2, 1.1|resolution.fwhm = 0.25";

    /// <summary>The first spectrum of a series is silicon, so each chain begins by showing the second.</summary>
    [Theory]
    [InlineData("", "first = 50", "[window]\nfirst = 50\n")]
    [InlineData("", "first = 50|last = 300|first = auto|exclude = 90-95", "[window]\nlast = 300\nexclude = 90-95\n")]
    [InlineData(Given, "fix Tau2 = 1,05", "*tau = 0.2, 1.05\ntau.fit = yes, no\n*")]
    [InlineData(
        Given,
        "fix Tau2 = 1|free Tau2|min Tau2 = 1.02|max Tau1 = 0.3",
        "*tau = 0.2, 1.02\ntau.fit = yes\ntau.min = 0.01, 1.02\ntau.max = 0.3, 200\n*"
    )]
    [InlineData(Given, "tie = Intensity1 = 2 * Intensity2", "*[ties]\nIntensity1 = 2 ? Intensity2\n")]
    [InlineData(Given, "fix Tau2 = 1|add Tau", "*tau = auto, auto, 1\ntau.fit = yes, yes, no\n*")]
    [InlineData(Given, "fix Tau2 = 1|remove Tau1", "*tau = 1\ntau.fit = no\n*")]
    [InlineData(Given, "add Sigma2", "*sigma.fit = no, yes\n*")]
    [InlineData(Given, "add Fwhm", "*fwhm = 0.25, auto\nweight.fit = yes\n*")]
    [InlineData(Given, "add LeftTail", "*left_tail.fit = yes\nright_tail.fit = yes\n*[ties]\nRightTail1 = LeftTail1\n")]
    [InlineData(
        Given,
        "add SourceTau = 0.1|value SourceFraction = 0.15",
        "*[source]\nfraction = 0.15\nfraction.fit = no\ntau = 0.382\n*"
    )]
    [InlineData(Given, "add Fwhm|add LeftTail|remove Fwhm1", "*[ties]\nRightTail1 = LeftTail1\n")]
    [InlineData(Given, "add BackgroundSlope|remove BackgroundSlope", "*slope.fit = no\n")]
    [InlineData(Given, "choose Tau|choose Fwhm", "")]
    [InlineData(
        $"{Given}|background.range = 1-30",
        "fix Background = 20",
        "*[background]\nlevel = 20\nlevel.fit = no\n"
    )]
    [InlineData($"{Series}|{Given}", "share Tau2 = yes|remove Tau1", "*shared = Tau1\n*")]
    [InlineData($"{Series}|{Given}|fit.shared = Tau*", "fix Tau1 = 0.2", "*shared = Tau2\n*")]
    [InlineData($"{Given}|references.run* = 0.218", "material = Si", "*run1 = Si\nrun2 = Si\n*")]
    [InlineData(
        $"{Given}|references.* = 0.218|references.run2 = 0.25",
        "reference =",
        "*[references]\nrun2 = 0.25\n\"Si 'a’ ?b? $(1+1) <script>window.ran=1<;#[=`\" = 0.218\n*"
    )]
    public void Edits_give_these_settings(string settings, string edits, string ini)
    {
        bool isSeries = settings.Contains(Series) || settings.Contains("references");
        FittedDraft first = Steered.Fitted(isSeries ? 3 : 1, settings.Contains("references") ? Given : settings);
        Draft draft = first.Draft.With(SmallSeries.Settings(settings));
        foreach (string edit in edits.Split('|'))
            draft = new Edits(draft, isSeries ? 1 : 0, first).Apply(Steered.EditOf(edit));
        Like(ini, draft.Ini.Replace('*', '?'));
    }

    [Theory]
    [InlineData("add Sigma2|remove Sigma2")]
    [InlineData("add LeftTail|remove LeftTail")]
    [InlineData("tie = Tau2 = 5 * Tau1|untie = Tau2 = 5 * Tau1")]
    [InlineData("add Fwhm|remove Fwhm2")]
    [InlineData("add SourceTau = 0.1|add SourceTau|remove SourceTau1|remove SourceTau2")]
    [InlineData("add Tau|remove Tau3")]
    public async Task Taking_a_part_away_again_gives_the_first_fit(string edits)
    {
        FittedDraft first = Steered.Fitted(1, Given);
        await using var session = new Session(first, threads: 1);
        foreach (string edit in edits.Split('|'))
        {
            session.Apply(Steered.EditOf(edit));
            Assert.Empty((await session.Settled()).Refusals);
        }

        Assert.Equal(first.FitAt(0).Model.ToString(), session.Now.Last.FitAt(0).Model.ToString());
        SameResult(first.FitAt(0), session.Now.Last.FitAt(0));
    }

    [Theory]
    [InlineData("value Tau1 = fast", "Tau1 must be a number*")]
    [InlineData("fix Tau1 = 382", "*382*ns*")]
    [InlineData("max Tau1 = 0.001", "the bounds of Tau1*")]
    [InlineData("last = 9999", "the last channel*1 and 400*")]
    [InlineData("exclude = 5", "*is not a range of channels*")]
    [InlineData("exclude = 1-400", "*holds no counts*")]
    [InlineData("tie = Tau1 * Tau2 = 1", "*linear*")]
    [InlineData("add SourceTau", "type the source's share*")]
    [InlineData("remove Fwhm1", "the model cannot do without Fwhm1*")]
    [InlineData("include = no", "this is the last spectrum*")]
    [InlineData("reference = 218", "*218 ns*")]
    [InlineData("rival = 7", "this model is no longer*")]
    [InlineData("value Tau9 = 1", "Tau9 follows from other parameters, or is gone*")]
    public async Task A_refused_edit_keeps_the_last_good_fit(string edit, string message)
    {
        FittedDraft first = Steered.Fitted(1, Given);
        await using var session = new Session(first, threads: 1);
        session.Apply(Steered.EditOf(edit));
        Snapshot now = await session.Settled();
        Like(message, now.Refusals.Single().Message);
        Assert.Equal(("field", first, false, false), (now.Refusals.Single().Field, now.Last, now.CanUndo, now.CanRedo));
    }

    [Fact]
    public async Task An_edit_that_only_the_fit_can_refuse_is_taken_back()
    {
        FittedDraft first = Steered.Fitted(1, $"{Given}|window.first = 58");
        await using var session = new Session(first, threads: 1);
        session.Apply(Steered.EditOf("last = 62"));
        Assert.False(session.Now.IsCurrent);
        Snapshot now = await session.Settled();
        Assert.Equal(("field", first, false), (now.Refusals.Single().Field, now.Last, now.CanRedo));
    }

    [Fact]
    public async Task Editing_the_sample_leaves_the_resolution_to_the_choice_and_in_the_total_errors()
    {
        await using var session = new Session(Steered.Fitted(3, Series), threads: 1);
        session.Apply(Steered.EditOf("show = 1"));
        session.Apply(Steered.EditOf("fix Tau1 = 0.21"));
        Snapshot now = await session.Settled();
        Assert.Equal(
            (false, true),
            (now.Draft.Config.Model.ChoosesComponents, now.Draft.Config.Model.ChoosesGaussians)
        );
        Assert.Equal(0.21, now.Last.FitAt(2).Find("Tau1").Value);
        Assert.NotEmpty(now.Last.FitAt(2).Rivals);
    }

    [Theory]
    [InlineData(1, "")]
    [InlineData(3, Series)]
    public async Task A_rival_that_is_taken_gives_the_values_that_it_promised(int count, string settings)
    {
        FittedDraft first = Steered.Fitted(count, $"{settings}|window.first = 45");
        int shown = count - 1;
        PalsFit fit = first.FitAt(shown);
        Rival[] rivals = [.. fit.Rivals.Where(one => one.IsOtherModel).DistinctBy(one => one.Model).Skip(1)];
        Assert.NotEmpty(rivals);
        await using var session = new Session(first, threads: 1);
        session.Apply(Steered.EditOf($"show = {shown}"));
        foreach (Rival rival in rivals)
        {
            session.Apply(Steered.EditOf($"rival = {rival.Model}"));
            PalsFit taken = (await session.Settled()).Last.FitAt(shown);
            Assert.Equal(rival.Model, taken.Model.ToString());
            double promised = new SampleAt(fit.Model.Layout, rival.StateFor(fit)).MeanLifetime.Value;
            Near(promised, taken.MeanLifetime, 0.1 * taken.MeanLifetimeError);
            Assert.Contains(taken.Rivals, one => one.Model == fit.Model.ToString());
            session.Apply(new Edit("undo"));
        }
    }

    [Fact]
    public async Task A_preview_is_near_the_fit_that_follows_and_a_newer_edit_wins()
    {
        await using var session = new Session(Steered.Fitted(3, $"{Series}|{Given}"), threads: 1);
        session.Apply(Steered.EditOf("show = 2"));
        session.Apply(Steered.EditOf("last = 200"));
        session.Apply(Steered.EditOf("last = 300"));
        Snapshot early = session.Now;
        Assert.Equal((false, 300), (early.IsCurrent, early.Preview.LastChannel));
        Snapshot late = await session.Settled();
        Assert.Null(late.Preview);
        Assert.Equal(300, late.Last.FitAt(1).LastChannel);
        Near(late.Last.FitAt(2).MeanLifetime, early.Preview.MeanLifetime, 0.3 * late.Last.FitAt(2).MeanLifetimeError);
    }

    [Fact]
    public async Task A_drag_is_undone_as_one_step_and_known_fits_come_back_at_once()
    {
        FittedDraft first = Steered.Fitted(1, Given);
        await using var session = new Session(first, threads: 1);
        foreach (int channel in (int[])[350, 330, 310])
            session.Apply(Steered.EditOf($"last = {channel}") with { Gesture = "one drag" });
        FittedDraft dragged = (await session.Settled()).Last;
        session.Apply(new Edit("undo"));
        Assert.Equal((true, first, false), (session.Now.IsCurrent, session.Now.Last, session.Now.CanUndo));
        session.Apply(new Edit("redo"));
        Assert.Equal((dragged, 310), (session.Now.Last, dragged.FitAt(0).LastChannel));
    }

    [Theory]
    [InlineData(1, "")]
    [InlineData(1, "sample.model = trapping|sample.tau = 1|resolution.gaussians = 1")]
    [InlineData(3, $"{Series}|resolution.gaussians = 1")]
    public async Task Any_chain_of_edits_gives_fits_or_a_refusal_and_can_be_shown(int count, string settings)
    {
        string[] edits =
        [
            .. "first = 52|first =|last = 350|exclude = 100-110|exclude =".Split('|'),
            .. "fix Tau1 = 0.2|free Tau1|value Tau2 = 0.9".Split('|'),
            .. "fix Intensity1 = 0.7|max Tau2 = 3|min Fwhm1 = 0.2|fix Shift1 = 0|free TimeZero|share Tau1 = yes".Split(
                '|'
            ),
            .. "add Tau|remove Tau1|remove Tau2|add Sigma2|remove Sigma2|add Fwhm|remove Fwhm1|add LeftTail".Split('|'),
            .. "remove LeftTail|add SourceTau = 0.1|remove SourceTau1|free SourceFraction|add BackgroundSlope".Split(
                '|'
            ),
            .. "tie = Tau2 = 5 * Tau1|choose Tau|choose Fwhm|rival = 1|undo|redo|reference = 0.218|reference =".Split(
                '|'
            ),
            .. "show = 0|show = 1|show = 2|include = no|include = yes|series = no|series = yes".Split('|'),
        ];
        var random = new Random(count);
        await using var session = new Session(Steered.Fitted(count, settings), threads: 1);
        for (int step = 0; step < 150; step++)
        {
            string edit = edits[random.Next(edits.Length)];
            session.Apply(Steered.EditOf(edit));
            Snapshot now = step % 15 == 0 ? await session.Settled() : session.Now;
            Assert.All(now.Refusals, refusal =>
                Assert.DoesNotMatch(@"PalsPS failed|\[\w+\]|2147483647", refusal.Message)
            );
            Assert.All(now.Last.Outcomes, outcome => Assert.NotEqual("InternalError", outcome.Fault?.Code));
            Assert.NotEmpty(Page.Json(new LiveView(now).State(overview: 1)));
        }
    }

    [Fact]
    public void A_warning_points_at_the_channels_and_the_parameters_that_it_names()
    {
        PalsFit fit = Steered
            .Fitted(1, $"{Given}|spectrum.zero_channel = 60|window.first = 50|window.last = 299")
            .FitAt(0);
        WarningPointer Pointer(string message) =>
            WarningPointer.AllOf(fit with { Warnings = [new("Spike", message)] })[0];

        Assert.Equal(
            [
                [1, 1.25],
                [2, 2.025],
            ],
            Pointer("Channels 100-109, 140-140 hold a spike.").Times
        );
        Assert.Equal(
            [
                [0.5, 0.525],
            ],
            Pointer("A shoulder near channel 80, 0.5 ns after the peak.").Times
        );
        Assert.Equal(
            [
                [-0.25, 6],
            ],
            Pointer("It is all wrong.").Times
        );
        WarningPointer ofValues = Pointer("Tau2 = 1.1 and Tau7 are hard to separate, and so is MeanLifetime.");
        Assert.Equal(["Tau2", "MeanLifetime"], ofValues.Parameters);
        Assert.Empty(ofValues.Times);
    }
}
