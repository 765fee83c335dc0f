using System.Collections;
using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting;
using PalsPS.Fitting.Choice.Conclusions;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Joint;

namespace PalsPS.Commands;

/// <summary>
/// Fits inputs on all cores, and writes the results in input order with only a few in flight. A series waits for all
/// its input.
/// </summary>
public abstract class BatchCmdlet : FittingCmdlet
{
    private readonly MixedModels _models = new();
    private readonly HashSet<PalsWarning> _said = [];

    private protected BatchCmdlet() { }

    [Parameter]
    public SwitchParameter Series { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public IDictionary? Reference { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ParameterCompleter))]
    public string[]? Shared { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? Setup { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? GroupBy { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? Material { get; set; }

    protected override void EndProcessing()
    {
        if (AllGathered(spectrum => spectrum) is { Count: > 0 } series)
            FitSeries(series);
        FinishWork();
        WarnOfIdleFractions();
        if (_models.Warning is { } mixed)
            WriteWarning(mixed.ToString());
    }

    private protected override Settings SeriesSettings()
    {
        Settings settings = SettingText.Settings([
            (nameof(Series), SeriesRules.SeriesKey, MyInvocation.BoundParameters.GetValueOrDefault(nameof(Series))),
            (nameof(Shared), SeriesRules.SharedKey, Shared),
        ]);
        SettingText.AddPatterns(settings, SpectrumPatterns.References, Reference, nameof(Reference));
        SettingText.AddSorting(settings, Sorting.BySetup, Setup, nameof(Setup));
        SettingText.AddSorting(settings, Sorting.ByGroup, GroupBy, nameof(GroupBy));
        SettingText.AddSorting(settings, Sorting.ByMaterial, Material, nameof(Material));
        return settings;
    }

    /// <summary>What the command makes of a spectrum's settings.</summary>
    private protected virtual PalsConfig Prepared(PalsConfig config) => config;

    private protected virtual ExperimentFitter NewFitter(JointWork work) => new(work);

    private protected virtual PalsFit[] Fit(PalsSpectrum spectrum, PalsConfig config) =>
        [Fitter.Fit(spectrum, config, Stop)];

    private protected virtual void Write(PalsFit fit, IReadOnlyDictionary<string, object?> added) =>
        WriteFit(fit, added);

    /// <summary>What the user did not ask for is said where they will see it, as Write-Host would.</summary>
    private protected void Announce(string message) =>
        WriteInformation(new HostInformationMessage { Message = message }, ["PSHOST"]);

    private protected override void Take(FitInput input)
    {
        if (Settings.General.Series)
            Gather(input);
        else
            InTurn(input.Label, () => FitAll(input), outcomes => WriteAll(outcomes, input));
    }

    private void FitSeries(List<Gathered> series)
    {
        var work = new JointWork(ThrottleLimit, Stop);
        ExperimentFitter fitter = NewFitter(work);
        Outcome[] Fit() => fitter.Fit(series.ConvertAll(member => (member.Spectrum, Prepared(member.Config))));
        Outcome[] outcomes = Require(() => Await(Fit, $"Fitting a series of {series.Count} spectra", () => work.Done));
        Array.ForEach(fitter.Summary, Announce);
        WarnOfDepartures([.. outcomes.SelectMany(outcome => outcome.Fits.Take(1))]);
        foreach ((Outcome outcome, Gathered member) in outcomes.Zip(series))
            WriteOutcome(outcome, member.Spectrum.Label, member.Added);
    }

    /// <summary>What concerns the whole command is said once, beside standing in the fits' Warnings.</summary>
    private void WarnOfDepartures(PalsFit[] chosen)
    {
        static bool IsOfSeries(PalsWarning warning) =>
            warning.Code
                is WarningCodes.InstrumentDrift
                    or WarningCodes.Interrupted
                    or WarningCodes.Outlier
                    or WarningCodes.MissingComponent
                    or WarningCodes.UnknownMaterial
                    or WarningCodes.NoFoil
                    or WarningCodes.PoorReference;

        foreach (PalsWarning warning in chosen.SelectMany(fit => fit.Warnings).Where(IsOfSeries).Where(_said.Add))
            WriteWarning(warning.ToString());
    }

    private List<Outcome> FitAll(FitInput input)
    {
        List<Outcome> results = [];
        PalsFit[] FitEach()
        {
            foreach (PalsSpectrum spectrum in input.Read())
                results.Add(Outcome.Of(input.Label, () => Fit(spectrum, Prepared(Settings.For(spectrum)))));
            return [];
        }

        Outcome reading = Outcome.Of(input.Label, FitEach);
        return [.. results, reading];
    }

    private protected void WriteOutcome(Outcome outcome, string label, IReadOnlyDictionary<string, object?> added)
    {
        if (outcome.Fault is { } fault)
            Try(label, () => throw fault);
        foreach (PalsFit fit in outcome.Fits)
            Write(fit, added);
    }

    private void WriteAll(List<Outcome> outcomes, FitInput input)
    {
        foreach (Outcome outcome in outcomes)
        {
            Array.ForEach(outcome.Fits, _models.Add);
            WarnOfDepartures([.. outcome.Fits.Take(1)]);
            WriteOutcome(outcome, input.Label, input.Added);
        }
    }
}
