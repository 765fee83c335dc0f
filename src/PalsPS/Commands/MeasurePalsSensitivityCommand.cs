using System.Collections;
using PalsPS.Analysis.Budgets;
using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Configuration.Text;

namespace PalsPS.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "PalsSensitivity")]
[OutputType(typeof(PalsSensitivity))]
public sealed class MeasurePalsSensitivityCommand : FitCmdlet
{
    private readonly List<(string Name, double Error)> _inputs = [];
    private readonly List<PalsFit> _waiting = [];

    [Parameter(Position = 0)]
    [ArgumentCompleter(typeof(InputCompleter))]
    public IDictionary? Vary { get; set; }

    private Refits Refitter => field ??= new Refits(Stop);

    protected override void BeginProcessing()
    {
        foreach (DictionaryEntry entry in Vary ?? new Hashtable())
        {
            string name = entry.Key.ToString()!;
            var error = new Setting(name, SettingText.Of(entry.Value), "-Vary");
            _inputs.Add((name, Require(() => error.Number(0, Limits.Count))));
        }
    }

    protected override void EndProcessing()
    {
        foreach ((PalsFit fit, PalsFit inSeries) in _waiting.Zip(Refits.Reunited(_waiting)))
            Try(fit, () => Write(fit, inSeries));
        FinishWork();
    }

    /// <summary>
    /// A stored member of a series waits for the others, and all later fits wait to keep their order.
    /// </summary>
    private protected override void Process(PalsFit fit)
    {
        if (_waiting.Count > 0 || fit is { Joint: not null, Together: null })
            _waiting.Add(fit);
        else
            Write(fit, fit);
    }

    /// <param name="fit">As it came, with the user's properties.</param>
    private void Write(PalsFit fit, PalsFit inSeries)
    {
        var sensitivity = new Sensitivity(inSeries, Refitter);
        PalsSensitivity[] budgets = Await(() => sensitivity.Run(_inputs), $"Sensitivity of {fit.Name}");
        if (sensitivity.LacksSeries(_inputs.Select(input => input.Name)))
        {
            WriteWarning(
                $"{fit.Name}: Inputs leaves out how the other spectra of its series would answer to -Vary. "
                    + "Pipe in all fits of that series together."
            );
        }
        WriteDoubts(fit, []);
        foreach (PalsSensitivity budget in budgets)
            WriteObject(Results.WithAdded(budget, Results.AddedTo(fit)));
    }
}
