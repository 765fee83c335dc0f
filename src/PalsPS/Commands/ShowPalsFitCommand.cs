using System.ComponentModel;
using System.Diagnostics;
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
    private readonly List<object> _inputs = [];
    private List<Gathered> _members = [];
    private Draft? _accepted;

    [Parameter]
    public SwitchParameter NoBrowser { get; set; }

    [Parameter]
    [ValidateRange(1024, 65535)]
    public int? Port { get; set; }

    /// <summary>The settings may come with the input, so they are read when that is whole.</summary>
    protected override void BeginProcessing() { }

    protected override void ProcessRecord() => _inputs.AddRange(Literally(LiteralPath) ?? InputObject);

    protected override void EndProcessing()
    {
        PalsFit[] fits = [.. _inputs.Select(Portable.Unpack).OfType<PalsFit>()];
        if (Config is null && fits.Length > 0)
            Config = Require(() => StartingPoint.Of(fits, WriteWarning));
        base.BeginProcessing();
        foreach (object input in _inputs)
            Try(input, () => TakeAll(input));
        _members = AllGathered(spectrum => spectrum);
        if (_members.Count == 0)
        {
            WriteWarning("No spectra were given, so there is nothing to show.");
            return;
        }

        if (Require(Steer) is { } accepted)
            WriteAll(accepted);
    }

    private protected override void Take(FitInput input) => Gather(input);

    /// <summary>The fits are those that Invoke-PalsFit gives with the accepted settings.</summary>
    private protected override PalsCommand NewCommand() => new("Invoke-PalsFit") { Config = _accepted!.Ini };

    private FittedDraft? Steer()
    {
        PalsSpectrum[] spectra = [.. _members.Select(member => member.Spectrum)];
        (PalsConfig config, string?[] files) = StartingPoint.WithFiles(StartingPoint.Common(_members), spectra);
        var draft = new Draft(spectra, config, leftOut: []);
        var work = new JointWork(ThrottleLimit, Stop);
        Outcome[] outcomes = Await(Task.Run(() => draft.Fit(work), Stop), "Fitting spectra", () => work.Done);

        var input = new LiveInput([.. _members.Select(member => member.Added)], files);
        var page = new LivePage(new FittedDraft(draft, outcomes), input, ThrottleLimit, Port);
        try
        {
            Announce($"Accept or cancel on the page, or press Ctrl+C here. Its address is {page.Address}");
            if (!NoBrowser)
                OpenBrowser(page.Address);
            page.Ending.Wait(Stop);
            return page.Ending.Result;
        }
        finally
        {
            page.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }

    private void OpenBrowser(Uri address)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address.AbsoluteUri) { UseShellExecute = true })?.Dispose();
        }
        catch (Exception e) when (e is Win32Exception or InvalidOperationException)
        {
            WriteWarning($"No browser could be started. Open this address in one on this machine: {address}");
        }
    }

    private void WriteAll(FittedDraft accepted)
    {
        _accepted = accepted.Draft;
        foreach ((Outcome outcome, Gathered member) in accepted.Outcomes.Zip(_members))
            WriteOutcome(outcome, member.Spectrum.Label, member.Added);
        Try(null, Folders.Finish);
    }
}
