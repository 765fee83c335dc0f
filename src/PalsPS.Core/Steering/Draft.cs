using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Joint;
using PalsPS.Models.Parameters;

namespace PalsPS.Steering;

/// <summary>
/// One state of an analysis: the spectra, which of them are left out, and the settings. Its configuration is always
/// read from its own INI text, so that this text gives the same fits anywhere.
/// </summary>
internal sealed class Draft
{
    public Draft(PalsSpectrum[] spectra, PalsConfig config, ImmutableHashSet<int> leftOut)
    {
        Spectra = spectra;
        LeftOut = leftOut;
        PalsModel model = ListOrder.Sorted(Rows.Numbered(config.Model));
        Ini = IniFile.Format(ConfigWriter.ToSettings(ForIncluded(config) with { Model = model }, complete: false));
        Settings = new Settings(IniFile.Parse(Ini, Edit.Place).All.Select(one => one with { Place = Edit.Place }));
        Config = ConfigReader.Bind(Settings);
        TimeChecks.RefuseImpossible(Config.Model, _ => Edit.Place);
        Whole = Config with
        {
            Model = Rows.Numbered(Config.Model, earlier: model),
            References = config.References,
            SourceFractions = config.SourceFractions,
            Setups = config.Setups,
            Groups = config.Groups,
            Materials = config.Materials,
        };
    }

    /// <summary>
    /// What edits start from. It has the numbers of the rows, and what is said of spectra that are left out.
    /// </summary>
    public PalsConfig Whole { get; }

    public PalsSpectrum[] Spectra { get; }
    public ImmutableHashSet<int> LeftOut { get; }
    public string Ini { get; }
    public Settings Settings { get; }
    public PalsConfig Config { get; }

    /// <summary>The places of the spectra that are fitted.</summary>
    public int[] Included => [.. Enumerable.Range(0, Spectra.Length).Where(place => !LeftOut.Contains(place))];

    public Draft With(PalsConfig config) => new(Spectra, config, LeftOut);

    public bool IsSameAs(Draft other) => Ini == other.Ini && LeftOut.SetEquals(other.LeftOut);

    /// <summary>A series refuses a pattern that matches none of its spectra.</summary>
    private PalsConfig ForIncluded(PalsConfig config)
    {
        int[] included = Included;
        T[] Used<T>(T[] patterns)
            where T : Named => Array.FindAll(patterns, named => included.Any(place => named.Matches(Spectra[place])));
        return config with
        {
            References = Used(config.References),
            SourceFractions = Used(config.SourceFractions),
            Setups = config.Setups with { Table = Used(config.Setups.Table) },
            Groups = config.Groups with { Table = Used(config.Groups.Table) },
            Materials = config.Materials with { Table = Used(config.Materials.Table) },
        };
    }

    /// <summary>What Invoke-PalsFit gives for each spectrum. One that is left out has no fit and no fault.</summary>
    public Outcome[] Fit(JointWork work)
    {
        PalsSpectrum[] included = Array.ConvertAll(Included, place => Spectra[place]);
        Outcome Alone(PalsSpectrum spectrum)
        {
            Outcome outcome = Outcome.Of(spectrum.Label, () => [Fitter.Fit(spectrum, Config, work.Cancellation)]);
            work.Step(of: included.Length);
            return outcome;
        }

        Outcome[] fitted = Config.Series
            ? new ExperimentFitter(work).Fit([.. included.Select(spectrum => (spectrum, Config))])
            : work.Each(included.Length, b => Alone(included[b]));

        Outcome[] all = Array.ConvertAll(Spectra, _ => new Outcome([]));
        foreach ((int place, Outcome outcome) in Included.Zip(fitted))
            all[place] = outcome;
        return fitted.Any(outcome => outcome.Fault is null) ? all : throw fitted[0].Fault!;
    }
}

/// <summary>A draft with its finished fits.</summary>
internal sealed record FittedDraft(Draft Draft, Outcome[] Outcomes)
{
    /// <summary>False for given fits that their draft would not repeat, such as a part of a series.</summary>
    public bool FollowsFromDraft { get; init; } = true;

    public PalsFit? FitAt(int place) => Outcomes[place].Fits.FirstOrDefault();

    /// <summary>True for a spectrum that its series has fitted apart, with a model of its own.</summary>
    public bool IsApart(int place) =>
        FitAt(place) is { Joint: null } && Outcomes.Any(outcome => outcome.Fits is [{ Joint: not null }, ..]);

    /// <summary>The fit whose model an edit starts from: the shown one, if that has the model of the samples.</summary>
    public PalsFit Typical(int shown)
    {
        int[] fitted =
        [
            .. Enumerable.Range(0, Outcomes.Length).Prepend(shown).Where(place => FitAt(place) is not null),
        ];
        return FitAt(fitted.FirstOrDefault(place => !FitAt(place)!.IsReference && !IsApart(place), fitted[0]))!;
    }
}
