using System.Diagnostics;
using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Series;

namespace PalsPS.Commands;

/// <summary>
/// Fits inputs on all cores, and writes the results in input order with only a few in flight. A series waits for all
/// its input.
/// </summary>
public abstract class BatchCmdlet : FittingCmdlet
{
    private const string Activity = "Fitting spectra";

    private readonly Queue<(FitInput Input, Task<List<Outcome>> Work)> _queue = new();
    private readonly Stopwatch _sinceProgress = Stopwatch.StartNew();
    private readonly List<Gathered> _series = [];
    private readonly MixedModels _models = new();

    private int _done;
    private bool _ending;
    private bool _progressShown;

    private protected BatchCmdlet() { }

    [Parameter]
    public SwitchParameter Series { get; set; }

    private protected override object? SeriesSwitch => MyInvocation.BoundParameters.GetValueOrDefault(nameof(Series));

    protected override void EndProcessing()
    {
        _ending = true;
        if (_series.Count > 0)
            FitSeries();
        while (_queue.Count > 0)
            Try(null, WriteNext);
        Try(null, Folders.Finish);
        if (_progressShown)
        {
            WriteProgress(new ProgressRecord(0, Activity, "Done") { RecordType = ProgressRecordType.Completed });
        }

        if (_models.Warning is { } mixed)
            WriteWarning(mixed.ToString());
    }

    /// <summary>What the command makes of a spectrum's settings.</summary>
    private protected virtual PalsConfig Prepared(PalsConfig config) => config;

    private protected abstract SeriesFitter SeriesFitter(SeriesWork work);

    private protected abstract PalsFit[] Fit(PalsSpectrum spectrum, PalsConfig config);

    private protected abstract void Write(PalsFit fit, IReadOnlyDictionary<string, object?> added);

    /// <summary>What the user did not ask for is said where they will see it, as Write-Host would.</summary>
    private protected void Announce(string message) =>
        WriteInformation(new HostInformationMessage { Message = message }, ["PSHOST"]);

    private protected override void Take(FitInput input)
    {
        if (Settings.General.Series)
        {
            Gather(input, _series);
            return;
        }

        _queue.Enqueue((input, Workers.StartNew(() => FitAll(input))));
        while (_queue.Count > QueueDepth || (_queue.Count > 0 && _queue.Peek().Work.IsCompleted))
            WriteNext();
    }

    private void FitSeries()
    {
        var work = new SeriesWork(ThrottleLimit, Stop);
        PalsFit[][] Fit() =>
            SeriesFitter(work).Fit(_series.ConvertAll(member => (member.Spectrum, Prepared(member.Config))));
        PalsFit[][] rankings = Require(() =>
            Await(Task.Run(Fit, Stop), $"Fitting a series of {_series.Count} spectra", () => work.Done)
        );

        PalsFit[] chosen = Array.ConvertAll(rankings, ranking => ranking[0]);
        if (Array.Find(chosen, fit => fit.Joint is not null) is { } first)
            Announce(first.Notes[^1]);
        IEnumerable<PalsWarning> warnings = chosen.SelectMany(fit => fit.Warnings);
        foreach (
            PalsWarning warning in warnings
                .Where(warning => warning.Code is WarningCodes.InstrumentDrift or WarningCodes.Outlier)
                .Distinct()
        )
        {
            WriteWarning(warning.ToString());
        }

        foreach ((PalsFit[] ranking, Gathered member) in rankings.Zip(_series))
            Array.ForEach(ranking, fit => Write(fit, member.Added));
    }

    private List<Outcome> FitAll(FitInput input)
    {
        List<Outcome> results = [];
        void Attempt(Action action)
        {
            try
            {
                action();
            }
            catch (Exception e) when (e is not OperationCanceledException)
            {
                // Even a fault of the module's own must name its file, and must not cost the rest of the batch.
                results.Add(new Outcome([], e as PalsException ?? PalsException.Internal(input.Label, e)));
            }
        }

        Attempt(() =>
        {
            foreach (PalsSpectrum spectrum in input.Read())
                Attempt(() => results.Add(new Outcome(Fit(spectrum, Prepared(Settings.For(spectrum))), null)));
        });
        return results;
    }

    private void WriteNext()
    {
        (FitInput input, var work) = _queue.Dequeue();
        do ShowProgress(input.Label);
        while (!work.Wait(ProgressInterval / 2, Stop));
        _done++;
        foreach ((PalsFit[] fits, PalsException? fault) in work.Result)
        {
            if (fault is not null)
                Try(input.Label, () => throw fault);
            foreach (PalsFit fit in fits)
            {
                _models.Add(fit);
                Write(fit, input.Added);
            }
        }
    }

    private void ShowProgress(string label)
    {
        if (_sinceProgress.ElapsedMilliseconds < ProgressInterval)
            return;
        WriteProgress(
            new ProgressRecord(0, Activity, $"{_done} done; now {Path.GetFileName(label)}")
            {
                PercentComplete = _ending ? 100 * _done / (_done + _queue.Count + 1) : -1,
            }
        );
        _progressShown = true;
        _sinceProgress.Restart();
    }

    /// <summary>One spectrum's fits, or why it has none.</summary>
    private sealed record Outcome(PalsFit[] Fits, PalsException? Fault);
}
