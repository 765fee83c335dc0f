using PalsPS.Binding;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Joint;
using PalsPS.Reporting.Live;
using PalsPS.Steering;

namespace PalsPS.Commands;

[Cmdlet(VerbsCommon.Show, "PalsFit", SupportsShouldProcess = true, DefaultParameterSetName = UsualSet)]
[OutputType(typeof(PalsFit))]
public sealed class ShowPalsFitCommand : BatchCmdlet
{
    /// <summary>In ms: how often PowerShell looks whether the page was closed, or the browser has failed.</summary>
    private const int WatchInterval = 200;

    private readonly List<object> _inputs = [];
    private List<Gathered> _members = [];
    private Draft? _accepted;

    [Parameter]
    public SwitchParameter NoBrowser { get; set; }

    [Parameter]
    [ValidateRange(1024, 65535)]
    public int? Port { get; set; }

    /// <summary>True if a parameter was given that changes the fits.</summary>
    private bool HasSettings =>
        MyInvocation
            .BoundParameters.Keys.Except([nameof(InputObject), nameof(NoBrowser), nameof(Port), nameof(ThrottleLimit)])
            .Any(name => GetType().GetProperty(name) is not null);

    /// <summary>The settings may come with the input, so they are read when that is whole.</summary>
    protected override void BeginProcessing() { }

    protected override void ProcessRecord() => _inputs.AddRange(Literally(LiteralPath) ?? InputObject);

    protected override void EndProcessing()
    {
        PalsFit[] fits = [.. _inputs.Select(Portable.Unpack).OfType<PalsFit>()];
        bool repeats = false;
        if (Config is null && fits.Length > 0)
            (Config, repeats) = Require(() => StartingPoint.Of(fits, WriteWarning));
        base.BeginProcessing();
        foreach (object input in _inputs)
            Try(input, () => TakeAll(input));
        _members = AllGathered(spectrum => spectrum);
        if (_members.Count == 0)
        {
            WriteWarning("No spectra were given, so there is nothing to show.");
            return;
        }

        bool showsGiven = fits.Length == _inputs.Count && fits.Length == _members.Count && !HasSettings;
        (FittedDraft first, LiveInput shown) = Require(() => FirstState(showsGiven ? fits : null, repeats));
        FittedDraft? accepted = Require(() => Steer(first, shown));
        if (accepted is not null && !(showsGiven && accepted == first))
        {
            WriteAll(accepted);
            return;
        }

        if (accepted is null && fits.Length > 0)
            Announce("Nothing was accepted, so the fits that were given are passed on unchanged.");
        WriteObject(fits, enumerateCollection: true);
    }

    private protected override void Take(FitInput input) => Gather(input);

    /// <summary>The fits are those that Invoke-PalsFit gives with the accepted settings.</summary>
    private protected override PalsCommand NewCommand() => new("Invoke-PalsFit") { Config = _accepted!.Ini };

    /// <param name="given">Null where the spectra have to be fitted first.</param>
    private (FittedDraft, LiveInput) FirstState(PalsFit[]? given, bool repeats)
    {
        PalsSpectrum[] spectra = [.. _members.Select(member => member.Spectrum)];
        (PalsConfig config, string?[] files) = StartingPoint.WithFiles(StartingPoint.Common(_members), spectra);
        var draft = new Draft(spectra, config, leftOut: []);
        var input = new LiveInput([.. _members.Select(member => member.Added)], files);
        if (given is not null)
            return (
                new FittedDraft(draft, Array.ConvertAll(given, fit => new Outcome([fit])))
                {
                    FollowsFromDraft = repeats,
                },
                input
            );

        var work = new JointWork(ThrottleLimit, Stop);
        Outcome[] outcomes = Await(() => draft.Fit(work), "Fitting spectra", () => work.Done);
        return (new FittedDraft(draft, outcomes), input);
    }

    private FittedDraft? Steer(FittedDraft first, LiveInput input)
    {
        var page = new LivePage(first, input, ThrottleLimit, Port);
        try
        {
            Announce($"Accept or cancel on the page, or press Ctrl+C here. Its address is {page.Address}");
            using BrowserStart? browser = NoBrowser ? null : new BrowserStart(page.Address);
            bool wasAway = false;
            do
            {
                if (browser?.HasJustFailed() == true)
                    WriteWarning(
                        $"No browser could be started. Open this address in one on this machine: {page.Address}"
                    );
                if (page.IsAway && !wasAway)
                    Announce($"The page was closed with edits that you have not accepted. They wait at {page.Address}");
                wasAway = page.IsAway;
            } while (!page.Ending.Wait(WatchInterval, Stop));
            return page.Ending.Result;
        }
        finally
        {
            page.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }

    private void WriteAll(FittedDraft accepted)
    {
        _accepted = accepted.Draft;
        foreach ((Outcome outcome, Gathered member) in accepted.Outcomes.Zip(_members))
            WriteOutcome(outcome, member.Spectrum.Label, member.Added);
        FinishWork();
    }
}
