using System.Diagnostics;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Checks;
using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Choice.Conclusions;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Doubts;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Search;
using PalsPS.Models.Parameters;
using PalsPS.Spectra;

namespace PalsPS.Fitting;

/// <summary>Fits several spectra as one experiment. One that cannot be fitted has an error of its own.</summary>
internal sealed class ExperimentFitter(
    JointWork work,
    int maxComponents = FormRange.DefaultMaxComponents,
    bool all = false
)
{
    public const string NoSourceNote =
        "No source term was given or fitted. Unless these spectra are from a beam, their lifetimes include the "
        + "source's. To correct for it, name a reference (-Reference), or give the source term.";

    /// <summary>After a fit, what is common to what, and what else holds for all spectra.</summary>
    public string[] Summary { get; private set; } = [];

    /// <summary>A series or a campaign. The outcomes are in the order of the input.</summary>
    public Outcome[] Fit(IReadOnlyList<(PalsSpectrum Spectrum, PalsConfig Config)> inputs)
    {
        long began = Stopwatch.GetTimestamp();
        JointRules.RequireOneModel(inputs);
        PalsConfig config = inputs[0].Config;
        PalsSpectrum[] spectra = [.. inputs.Select(input => input.Spectrum)];
        Role[] roles = Role.OfAll(config, spectra);

        var members = new Member?[inputs.Count];
        PalsFit[] Admit(int place)
        {
            Member member = MemberOf(inputs[place], roles[place]) with { Place = place };
            if (Obstacle(member) is { } cause)
                return Apart(member, cause);
            members[place] = member;
            return [];
        }

        Outcome[] outcomes = work.Each(inputs.Count, place => Outcome.Of(spectra[place].Label, () => Admit(place)));
        RequireReference(config, members, outcomes.Where((_, place) => roles[place].Reference is not null));
        Member[] admitted = SourceFractions.UnderLaw(InCommonWindows(members.OfType<Member>()));
        if (admitted is [{ IsReference: false } only])
            outcomes[only.Place] = Outcome.Of(only.Spectrum.Label, () => Alone(only.Data));
        else if (admitted.Length > 0)
            Together(admitted, config, outcomes);

        TimeSpan elapsed = Stopwatch.GetElapsedTime(began);
        PalsWarning?[] repeated = SameRun.Among(spectra);
        string? id = outcomes.SelectMany(one => one.Fits).FirstOrDefault(fit => fit.SeriesId is not null)?.SeriesId;
        PalsFit Completed(PalsFit fit, int place) =>
            fit.Warned(repeated[place]) with
            {
                SeriesId = fit.SeriesId ?? id,
                Elapsed = elapsed,
                IsReference = roles[place].Reference is not null,
            };
        return
        [
            .. outcomes.Select(
                (one, place) => one with { Fits = Array.ConvertAll(one.Fits, fit => Completed(fit, place)) }
            ),
        ];
    }

    /// <summary>A joint fit: the experiment has one candidate, which shares what the user has named.</summary>
    public PalsFit[] FitJointly(IReadOnlyList<(PalsSpectrum Spectrum, PalsConfig Config)> inputs, string[] shared)
    {
        long began = Stopwatch.GetTimestamp();
        JointRules.RequireShareable(inputs[0].Config.Model, shared);
        JointRules.RequireOneModel(inputs);
        Member[] members = work.Each(inputs, input => new Member(
            input.Config with
            {
                Shared = shared,
            },
            Fitter.WithShapeHint(input.Spectrum, input.Config, data => data)
        ));
        var form = new Form(members[0].Given.Model.Layout.Components, Shape: null);
        var starts = new Starts(
            new Experiment(members, new FormRange([form.Components], form)) { IsJoint = true },
            work
        );

        (Trial Trial, Solution Alone)[] solved = work.Each(members, member => starts.Solved(member, form));
        Trial[] trials = starts.Agreed(Array.ConvertAll(solved, one => one.Trial));
        if (shared.Length > 0 && inputs[0].Config.Method == Methods.Auto)
            trials = work.Each(trials, trial => starts.Deepened(trial) ?? trial);
        PalsFit[] fits = JointDescent.Run(Array.ConvertAll(trials, trial => trial.Part), work);
        fits = OpenDoubts.AddedTo(fits, Array.ConvertAll(members, member => member.Data), work);

        TimeSpan elapsed = Stopwatch.GetElapsedTime(began);
        PalsWarning?[] repeated = SameRun.Among([.. inputs.Select(input => input.Spectrum)]);
        PalsFit Completed(PalsFit fit, int b) =>
            fit with
            {
                Warnings = [.. fit.Warnings, .. NameChecks.BetterOrder(trials[b].Part.Model, solved[b].Alone)],
                Elapsed = elapsed,
            };
        return [.. fits.Select((fit, b) => Completed(fit, b).Warned(repeated[b]))];
    }

    private static Member MemberOf((PalsSpectrum Spectrum, PalsConfig Config) input, Role role)
    {
        PalsModel model = role.Reference is null
            ? input.Config.Model
            : Member.WithKnownLifetime(input.Config.Model, role.Reference);
        PalsConfig config = input.Config with { Method = Methods.Auto, Model = model };
        return new Member(config, Fitter.WithShapeHint(input.Spectrum, config, data => data))
        {
            Reference = role.Reference,
            Setup = role.Setup,
            Group = role.Group,
            Material = role.Material,
        };
    }

    /// <summary>Why a spectrum cannot be fitted with others, or null. Too few channels are an error.</summary>
    private static string? Obstacle(Member member)
    {
        if (member.Spectrum.Prompt.Warning is not null)
            return "its peak is not that of a lifetime spectrum";
        if (member.Spectrum.PeakChannel > member.Data.Window.Whole.Last)
            return "its peak lies after the window";

        var objective = SpectrumObjective.Of(ListOrder.Sorted(member.Data.Config.Model.Settled()), member.Data.Coarse);
        return double.IsFinite(objective.Value(Searches.Start(member.Data, objective.Space)))
            ? null
            : throw Searches.NoCounts(member.Data);
    }

    /// <summary>Lifetimes without their source correction would look just like corrected ones.</summary>
    private static void RequireReference(PalsConfig config, Member?[] members, IEnumerable<Outcome> ofReferences)
    {
        if (config.References.Length == 0 || Array.Exists(members, member => member?.IsReference == true))
            return;
        Outcome first = ofReferences.First();
        string cause = first.Fault?.Message ?? first.Fits[0].Warnings[^1].Message;
        throw PalsException.CannotFit(config.References[0].Place, $"none of the references can be used. {cause}");
    }

    /// <summary>A fraction of zero or a beam's period says that there is no source.</summary>
    private static string[] SourceNote(PalsConfig config)
    {
        bool isUnknown =
            config.Model is { Layout.Sources: 0, Period: null } && config.Model[Quantity.SourceFraction].Value is null;
        return isUnknown && config is { References: [], SourceFractions: [] } ? [NoSourceNote] : [];
    }

    private Member[] InCommonWindows(IEnumerable<Member> admitted)
    {
        // An order of the counts' own makes the result the same however the files were listed.
        Member[] ordered =
        [
            .. admitted.OrderBy(one => one.Spectrum.TotalCounts).ThenBy(one => one.Spectrum.Prompt.Edge),
        ];
        return ordered is [{ IsReference: false }]
            ? ordered
            : [.. ordered.GroupBy(member => member.Setup).SelectMany(setup => CommonWindows.Of([.. setup], work))];
    }

    private void Together(Member[] members, PalsConfig config, Outcome[] outcomes)
    {
        FormRange range = FormRange.Of(
            (Array.Find(members, member => !member.IsReference) ?? members[0]).Given,
            maxComponents
        );
        if (config is { References.Length: > 0, Model.Layout.Sources: 0 })
            range = range.WithOpenSource(
                Array.ConvertAll(members, member => member.Data.Config.Model[Quantity.SourceFraction].Value)
            );

        var experiment = new Experiment(members, range);
        (PalsFit[][] rankings, string[] summary) = new Conclusion(experiment, new Walk(experiment, work), work).Rank(
            all
        );
        Summary = [.. summary, .. SourceNote(config)];
        PalsFit[] chosen = Array.ConvertAll(rankings, fits => fits[0]);
        chosen = OpenDoubts.AddedTo(chosen, Array.ConvertAll(members, member => member.Data), work);
        foreach ((int b, PalsFit fit) in chosen.Index())
        {
            PalsFit noted = fit with { Notes = [.. SourceNote(config), .. fit.Notes] };
            outcomes[members[b].Place] = new Outcome([noted, .. rankings[b][1..]]);
        }
    }

    private PalsFit[] Alone(FitData data) =>
        data.Config.ChoosesModel
            ? Fitter.Rank(data, maxComponents, all, work.Cancellation)
            : [Fitter.Fit(data, work.Cancellation)];

    private PalsFit[] Apart(Member member, string cause)
    {
        PalsFit[] fits = Fitter.WithShapeHint(member.Spectrum, member.Given, Alone);
        string message =
            $"{member.Spectrum.Name} does not belong to the series: {cause}. It was fitted alone, without the "
            + "resolution and the source term that the others found. Look at its counts, or leave it out.";
        return [fits[0].Warned(new PalsWarning(WarningCodes.Outlier, message)), .. fits[1..]];
    }
}
