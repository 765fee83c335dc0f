using System.Diagnostics;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Joint;
using PalsPS.Models.Parameters;
using PalsPS.Spectra;

namespace PalsPS.Fitting.Series;

/// <summary>One spectrum's fits, the chosen one first, or why it has none.</summary>
internal sealed record Outcome(PalsFit[] Fits, PalsException? Fault = null)
{
    /// <summary>Even a fault of the module's own must name its file, and must not cost the other spectra.</summary>
    public static Outcome Of(string label, Func<PalsFit[]> fit)
    {
        try
        {
            return new Outcome(fit());
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            return new Outcome([], e as PalsException ?? PalsException.Internal(label, e));
        }
    }
}

/// <summary>
/// Fits a series as one experiment: one model, one window rule and one spectrometer. A spectrum that does not belong is
/// fitted apart, and one that cannot be fitted has an error of its own.
/// </summary>
internal sealed class SeriesFitter(int maxComponents, bool all, JointWork work)
{
    public const string NoSourceNote =
        "No source term was given or fitted. Unless these spectra are from a beam, their lifetimes include the "
        + "source's. To correct for it, name a reference (-Reference), or give the source term.";

    private readonly Dictionary<int, Outcome> _outcomes = [];
    private readonly List<SeriesOutlier> _outliers = [];
    private SeriesMember[] _members = [];

    /// <summary>How many more spectra a verdict may set apart.</summary>
    private int _exceptionsLeft;

    /// <summary>The outcomes are in the order of the input.</summary>
    public Outcome[] Fit(IReadOnlyList<(PalsSpectrum Spectrum, PalsConfig Config)> inputs)
    {
        long began = Stopwatch.GetTimestamp();
        SharedNames.RequireOneModel(inputs);
        PalsConfig config = inputs[0].Config;
        RequireMatches([.. config.References, .. config.SourceFractions], [.. inputs.Select(input => input.Spectrum)]);
        Admit(inputs);

        _exceptionsLeft = SeriesTrial.MostExceptions(_members.Length);

        PalsFit[][]? rankings = null;
        while (rankings is null)
        {
            RequireReference(config);
            rankings = _members.Length > 1 || config.References.Length > 0 ? TryTogether() : [];
        }

        foreach ((SeriesMember member, PalsFit[] ranking) in _members.Zip(rankings))
            _outcomes[member.Place] = new Outcome(ranking);

        // A spectrum without any other is simply fitted alone.
        SeriesOutlier[] apart =
        [
            .. _outliers,
            .. _members[rankings.Length..].Select(member => new SeriesOutlier(member, Cause: null)),
        ];
        PalsFit[] series = Array.ConvertAll(rankings, ranking => ranking[0]);
        Outcome Apart(SeriesOutlier outlier) =>
            Outcome.Of(outlier.Member.Spectrum.Label, () => outlier.Fit(series, maxComponents, all, work.Cancellation));
        foreach ((SeriesOutlier outlier, Outcome outcome) in apart.Zip(work.Each(apart.Length, b => Apart(apart[b]))))
            _outcomes[outlier.Member.Place] = outcome;

        TimeSpan elapsed = Stopwatch.GetElapsedTime(began);
        PalsWarning?[] repeated = SameRun.Among([.. inputs.Select(input => input.Spectrum)]);
        Outcome Completed(int place)
        {
            bool isReference = Array.Exists(config.References, known => known.Matches(inputs[place].Spectrum));
            PalsFit WithTotals(PalsFit fit) =>
                fit.Warned(repeated[place]) with
                {
                    Elapsed = elapsed,
                    IsReference = isReference,
                };

            return _outcomes[place] with
            {
                Fits = Array.ConvertAll(_outcomes[place].Fits, WithTotals),
            };
        }

        return [.. Enumerable.Range(0, inputs.Count).Select(Completed)];
    }

    private static void RequireMatches(NamedValue[] patterns, PalsSpectrum[] spectra)
    {
        if (Array.Find(patterns, named => !spectra.Any(named.Matches)) is { } idle)
            throw PalsException.BadConfig(
                idle.Place,
                SpectrumPatterns.Unmatched(idle, spectra.Select(one => one.Name))
            );
    }

    /// <summary>A fraction of zero or a beam's period says that there is no source.</summary>
    private static string[] SourceNote(PalsConfig config)
    {
        bool isUnknown =
            config.Model is { Layout.Sources: 0, Period: null } && config.Model[Quantity.SourceFraction].Value is null;
        return isUnknown && config is { References: [], SourceFractions: [] } ? [NoSourceNote] : [];
    }

    /// <summary>
    /// The places of the spectra to set apart, the worst first. The last reference cannot go, and if it is poor,
    /// the samples' verdicts say nothing either.
    /// </summary>
    private static IEnumerable<int> Exceptions(SeriesMember[] members, Verdicts verdicts)
    {
        int[] all = [.. Enumerable.Range(0, members.Length)];
        int[] references = Array.FindAll(all, b => members[b].Reference is not null);
        int[] exceptions = Array.FindAll(all, b => verdicts.Best[b] is { SetsApart: true, Added: > 0 });
        if (references.Length == 1 && exceptions.Contains(references[0]))
            return [];
        IEnumerable<int> worstFirst = exceptions.OrderByDescending(b => verdicts.Best[b].Gain);

        // Of several poor references one may have spoilt the others, so only the worst goes, and they are judged again.
        return references.Length > 0 && references.All(exceptions.Contains)
            ? worstFirst.Intersect(references).Take(1)
            : worstFirst;
    }

    private void Admit(IReadOnlyList<(PalsSpectrum Spectrum, PalsConfig Config)> inputs)
    {
        NamedValue?[] references =
        [
            .. inputs.Select(input => SpectrumPatterns.Find(input.Config.References, input.Spectrum)),
        ];
        var members = new SeriesMember?[inputs.Count];
        PalsFit[] Prepare(int place)
        {
            members[place] = SeriesMember.Of(place, inputs[place].Spectrum, inputs[place].Config, references[place]);
            return [];
        }

        Outcome[] outcomes = work.Each(inputs.Count, place =>
            Outcome.Of(inputs[place].Spectrum.Label, () => Prepare(place))
        );
        foreach ((int place, Outcome outcome) in outcomes.Index())
            _outcomes[place] = outcome;

        // An order of the counts' own makes the result the same however the files were listed.
        _members =
        [
            .. members
                .OfType<SeriesMember>()
                .OrderBy(one => one.Spectrum.TotalCounts)
                .ThenBy(one => one.Spectrum.Prompt.Edge),
        ];
        SetApart(_members.Select(SeriesOutlier.WithoutDecay));
    }

    /// <summary>Lifetimes without their source correction would look just like corrected ones.</summary>
    private void RequireReference(PalsConfig config)
    {
        if (config.References.Length == 0 || Array.Exists(_members, member => member.Reference is not null))
            return;
        string? cause = _outliers.Find(outlier => outlier.Member.Reference is not null)?.Message
            ?? _outcomes
                .Values.Select(outcome => outcome.Fault?.Message)
                .FirstOrDefault(message => message is not null);
        throw PalsException.CannotFit(config.References[0].Place, $"none of the references can be used. {cause}");
    }

    /// <summary>The members' fits. Null if the series has changed, and has to be fitted again.</summary>
    private PalsFit[][]? TryTogether()
    {
        try
        {
            (FitData? Data, string? Cause)[] windows = SeriesWindows.Common(_members, work);
            if (
                SetApart(
                    _members.Zip(windows, (member, window) =>
                        window.Data is null ? new SeriesOutlier(member, window.Cause) : null
                    )
                )
            )
                return null;
            return TryTogether([.. _members.Zip(windows, (member, window) => member with { Data = window.Data! })]);
        }
        catch (MemberFailedException failure)
        {
            SeriesMember member = _members.Single(one => one.Place == failure.Place);
            SetApart([new SeriesOutlier(member, "its window holds too little for the others' model")]);
            return null;
        }
    }

    private PalsFit[][]? TryTogether(SeriesMember[] members)
    {
        var forms = new SeriesForms(members, work);
        FormWalk<SeriesTrial> walk = forms.Walk(maxComponents);
        var choice = new SeriesChoice(walk.Run(), forms, work);
        Verdicts verdicts = choice.Verdicts;

        int[] exceptions = [.. Exceptions(members, verdicts).Take(_exceptionsLeft)];
        if (exceptions.Length > 0)
        {
            _exceptionsLeft -= exceptions.Length;
            SetApart(exceptions.Select(b => SeriesOutlier.Of(members[b], verdicts.Best[b], verdicts.CommonWidth)));
            return null;
        }

        PalsFit[][] rankings = choice.Rank(all ? [.. walk.Remaining()] : null);
        PalsWarning[][] warnings = VerdictWarnings.Of(
            members,
            verdicts,
            Array.ConvertAll(rankings, ranking => ranking[0])
        );
        foreach ((PalsFit[] ranking, PalsWarning[] own) in rankings.Zip(warnings))
            ranking[0] = ranking[0] with
            {
                Warnings = [.. ranking[0].Warnings, .. own],
                Notes = [.. SourceNote(members[0].Given), .. ranking[0].Notes],
            };
        return rankings;
    }

    /// <summary>True if there was any to set apart.</summary>
    private bool SetApart(IEnumerable<SeriesOutlier?> candidates)
    {
        SeriesOutlier[] outliers = [.. candidates.OfType<SeriesOutlier>()];
        HashSet<int> places = [.. outliers.Select(outlier => outlier.Member.Place)];
        _outliers.AddRange(outliers);
        _members = Array.FindAll(_members, member => !places.Contains(member.Place));
        return outliers.Length > 0;
    }
}
