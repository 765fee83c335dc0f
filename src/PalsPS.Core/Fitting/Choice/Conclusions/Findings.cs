using PalsPS.Common;
using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Models.Materials;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice.Conclusions;

/// <summary>Puts the winning candidate into words: what is common to what, and which spectra depart from it.</summary>
internal sealed class Findings
{
    /// <summary>A lifetime below this part of the FWHM looks like a slightly different resolution.</summary>
    private const double ShortestPerFwhm = 0.2;

    private static readonly Scope Materials = new(Breadth.Material, "");

    private readonly Candidate _winner;
    private readonly PalsFit[] _fits;
    private readonly int? _candidates;
    private readonly ILookup<string, int> _setups;
    private readonly ILookup<string, int> _groups;
    private readonly Dictionary<Scope, string> _lines = [];
    private readonly Dictionary<string, PalsWarning?> _drifts;
    private readonly Dictionary<string, int> _usualExtra;

    /// <param name="candidates">Their number, or null if the user left nothing to choose.</param>
    public Findings(Candidate winner, PalsFit[] fits, int? candidates)
    {
        _winner = winner;
        _fits = fits;
        _candidates = candidates;
        int[] all = [.. Enumerable.Range(0, fits.Length).OrderBy(b => winner.Trials[b].Member.Place)];
        _setups = all.ToLookup(b => winner.Forms[b].Setup);
        _groups = all.Where(b => !winner.Trials[b].Member.IsReference).ToLookup(b => winner.Trials[b].Member.Group);
        _usualExtra = _groups.ToDictionary(
            group => group.Key,
            group => group.CountBy(b => winner.Forms[b].Extra).MaxBy(count => (count.Value, -count.Key)).Key
        );
        _drifts = _setups.ToDictionary(setup => setup.Key, setup => Drift([.. setup]));
        _lines[Scope.All] = IsCampaign ? OfCampaign() : OfSeries(Typical(all));
        if (OfMaterials(all) is { } materials)
            _lines[Materials] = materials;
        foreach (IGrouping<string, int> setup in _setups.Where(_ => IsCampaign))
            _lines[new Scope(Breadth.Setup, setup.Key)] = OfSetup(setup);
        foreach (IGrouping<string, int> group in _groups.Where(_ => IsCampaign))
            _lines[new Scope(Breadth.Group, group.Key)] = OfGroup(group);
    }

    /// <summary>A line for the whole experiment, and in a campaign one for each set-up and each group.</summary>
    public string[] Summary => [.. _lines.Values];

    private bool IsCampaign => _setups.Count > 1 || _groups.Count > 1;

    public PalsFit Alone(PalsFit fit) =>
        fit with
        {
            Notes =
            [
                .. fit.Notes,
                .. OfBackground(0),
                $"Chose {fit.Model} from {_candidates} candidates. Find-PalsModel -All shows the ranking.",
            ],
        };

    public PalsFit AddedTo(PalsFit fit, int member)
    {
        Trial trial = _winner.Trials[member];
        Scope[] scopes = [new(Breadth.Setup, trial.Form.Setup), trial.Member.Kind, Materials, Scope.All];
        PalsWarning?[] own = [trial.Member.Interruption, OfResolution(member), OfSample(member), OfShortest(member)];
        return fit with
        {
            Joint = fit.Joint! with
            {
                Setup = trial.Form.Setup,
                Group = trial.Member.IsReference ? "" : trial.Member.Group,
            },
            Warnings = [.. fit.Warnings, .. own.OfType<PalsWarning>()],
            Notes =
            [
                .. fit.Notes,
                .. OfBackground(member),
                .. scopes.Select(_lines.GetValueOrDefault).OfType<string>(),
            ],
        };
    }

    private string[] OfBackground(int member) =>
        _winner.Forms[member].TakesLevelBefore && _fits[member].Model[Quantity.Background].Prior is not null
            ? ["The decay outlasts the window, so the channels before the peak give the background its prior."]
            : [];

    private static string Counted(IEnumerable<int> members) =>
        members.Count() == 1 ? "1 spectrum" : Invariant($"{members.Count()} spectra");

    /// <summary>Of some members, one with the usual form, and a sample if there is any.</summary>
    private PalsFit Typical(IEnumerable<int> members)
    {
        bool IsUsual(Trial trial) => !trial.Member.IsReference && trial.Form.Extra == _usualExtra[trial.Member.Group];
        return _fits[members.MinBy(b => (!IsUsual(_winner.Trials[b]), _winner.Forms[b].HasOwnFwhm))];
    }

    private string OfSeries(PalsFit typical)
    {
        string shared = typical.Joint?.Shared is { Count: > 0 } names
            ? string.Join(", ", names)
            : "no fitted parameter";
        string series = $"a series of {_fits.Length} spectra that share {shared}";
        return _candidates is null
            ? $"Fitted as one of {series}."
            : $"Chose {typical.Model} from {_candidates} candidates, for {series}.";
    }

    private string OfCampaign()
    {
        string choice = _candidates is null ? "" : $", chosen from {_candidates} candidates";
        string source = _fits[0].Model.InWords(Part.Source) is { Length: > 0 } words ? $" All have {words}." : "";
        PalsFit sharing = _fits.MaxBy(fit => fit.Sharing.Count(shared => shared?.Scope == Scope.All))!;
        return $"Fitted {_fits.Length} spectra as one study{choice}.{source}{Shared(sharing, Breadth.All)}";
    }

    /// <summary>It shows how each name was understood. Null if no material was named, or there is no source.</summary>
    private string? OfMaterials(int[] members)
    {
        string Beside(int b)
        {
            Material material = _winner.Trials[b].Member.Material!;
            PalsParameter fraction = _fits[b].Find(Quantity.SourceFraction.Name)!;
            string value = fraction.Free
                ? Numbers.WithError(fraction.Value, fraction.Error)
                : $"held at {Numbers.Short(fraction.Value)}";
            return $"{value} beside {material} (Z = {Numbers.Short(material.AtomicNumber!.Value, 3)})";
        }

        int[] named = Array.FindAll(members, b =>
            _winner.Trials[b].Member.Material?.AtomicNumber > 0 && _fits[b].Model.Layout.Sources > 0
        );
        return named.Length > 0
            ? $"The source fraction is {string.Join(", ", named.Select(Beside).Distinct())}."
            : null;
    }

    private string OfSetup(IGrouping<string, int> setup)
    {
        PalsFit typical = _fits[setup.MinBy(b => _winner.Forms[b].HasOwnFwhm)];
        string name =
            setup.Key.Length > 0 ? $"Set-up {setup.Key}"
            : _setups.Count > 1 ? "The main set-up"
            : "The set-up";
        string found = IsFound(setup.First()) ? $", found from the counts: {Names(setup)}" : "";
        string shared = setup.Count() > 1 ? Shared(typical, Breadth.Setup) : "";
        return $"{name} ({Counted(setup)}{found}) has {typical.Model.InWords(Part.Resolution)}.{shared}";
    }

    private string OfGroup(IGrouping<string, int> group)
    {
        PalsFit typical = Typical(group);
        string name =
            group.Key.Length > 0 ? $"Group {group.Key} ({Counted(group)}) has" : $"The samples ({Counted(group)}) have";
        string shared = group.Count() > 1 ? Shared(typical, Breadth.Group) : "";
        return $"{name} {typical.Model.InWords(Part.Sample)}.{shared}";
    }

    private static string Shared(PalsFit fit, Breadth breadth)
    {
        bool HasBreadth(string name) => fit.Sharing[fit.Model.Layout.IndexOf(name)]!.Scope.Breadth == breadth;
        string names = string.Join(", ", fit.Joint!.Shared.Where(HasBreadth));
        return names.Length > 0 ? $" They share {names}." : "";
    }

    private bool IsFound(int member) => _winner.Forms[member].Setup != _winner.Trials[member].Member.Setup;

    private string Names(IEnumerable<int> members) => Spelling.Some(members.Select(b => _fits[b].Name));

    private PalsParameter FwhmOf(int member) => _fits[member].Find(_winner.Trials[member].Fwhm!)!;

    /// <summary>Where we have sorted the spectra into set-ups, such a lifetime may only show that we erred.</summary>
    private PalsWarning? OfShortest(int member)
    {
        Member own = _winner.Trials[member].Member;
        bool isSorted = _winner.Trials.Any(trial => trial.Member.Setup == own.Setup && trial.Form.Setup != own.Setup);
        double least = ShortestPerFwhm * ResolutionStart.Fwhm(own.Data.Window);
        PalsParameter? tooShort = _fits[member].All(Quantity.Tau).FirstOrDefault(tau => tau.Free && tau.Value < least);
        if (!isSorted || tooShort is null)
            return null;
        string message =
            $"{tooShort} ns is so short that it may only make up for a wrong resolution. The set-ups were found from "
            + $"the counts, and {own.Spectrum.Name} may belong to another. Name the set-ups with -Setup.";
        return new PalsWarning(WarningCodes.ModelDependent, message).SeriousIf(true);
    }

    private PalsWarning? OfResolution(int member)
    {
        Form form = _winner.Forms[member];
        int[] setup = [.. _setups[form.Setup]];
        if (_drifts[form.Setup] is { } drift)
            return drift;
        if (form.HasOwnFwhm && setup.Length > 1)
        {
            string own = Numbers.Fixed(FwhmOf(member).Value, 3);
            string common = Numbers.Fixed(FwhmOf(setup.First(b => !_winner.Forms[b].HasOwnFwhm)).Value, 3);
            string remark =
                $"{_fits[member].Name} differs from the series: its resolution is {own} ns wide, and the others' "
                + $"{common} ns. So it has a width of its own.";
            return new PalsWarning(WarningCodes.InstrumentDrift, remark);
        }

        if (!IsFound(member))
            return null;
        string message =
            $"The others' resolution does not suit {Names(setup)}, so {(setup.Length > 1 ? "these have" : "it has")} "
            + "another. If the spectrometer's settings changed, name each spectrum's set-up with -Setup.";
        return new PalsWarning(WarningCodes.InstrumentDrift, message);
    }

    /// <summary>Null unless every spectrum of the set-up has its own width.</summary>
    private PalsWarning? Drift(int[] setup)
    {
        if (setup.Length < 2 || !setup.All(b => _winner.Forms[b].HasOwnFwhm))
            return null;
        PalsParameter[] widths = [.. setup.Select(FwhmOf).OrderBy(width => width.Value)];
        string narrowest = Numbers.WithError(widths[0].Value, widths[0].Error);
        string widest = Numbers.WithError(widths[^1].Value, widths[^1].Error);
        string where = _winner.Forms[setup[0]].Setup is { Length: > 0 } label
            ? $"within set-up {label}"
            : "along the series";
        return new PalsWarning(
            WarningCodes.InstrumentDrift,
            $"The resolution's width changes {where} by more than chance: {widths[0].Name} runs from {narrowest} "
                + $"to {widest} ns. So each spectrum has its own width, and only the shape is shared. Check that a "
                + "trend does not follow the width."
        );
    }

    private PalsWarning? OfSample(int member)
    {
        Trial trial = _winner.Trials[member];
        PalsFit fit = _fits[member];
        if (trial.Member.Reference is { } stated && !trial.Calibrates)
        {
            string finding =
                trial.Form.Extra > 0
                    ? "it has a second lifetime"
                    : $"its counts give {Numbers.WithError(fit.MeanLifetime, fit.MeanLifetimeTotalError)} ns";
            string message =
                $"{fit.Name} is a reference of {Numbers.Exact(stated.Value)} ns, but {finding}. So it was fitted as a "
                + "sample, and the other references calibrate. Check the file.";
            return new PalsWarning(WarningCodes.PoorReference, message).SeriousIf(false);
        }

        int usual = trial.Member.IsReference ? 0 : _usualExtra[trial.Member.Group];
        if (trial.Form.Extra == usual)
            return null;
        int others = fit.Model.Layout.SampleComponents - trial.Form.Extra + usual;
        string names = Names(_groups[trial.Member.Group].Where(b => _winner.Forms[b].Extra == trial.Form.Extra));
        string verb = trial.Form.Extra > usual ? "need" : "show only";
        string remark =
            $"The counts of {names} {verb} {fit.Model.InWords(Part.Sample)}, where the others have {others}. "
            + "All else is shared as before. Components are numbered by rising lifetime, so compare them by their "
            + "lifetimes.";
        return new PalsWarning(WarningCodes.MissingComponent, remark).SeriousIf(false);
    }
}
