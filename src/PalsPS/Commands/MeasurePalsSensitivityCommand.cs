using System.Collections;
using PalsPS.Analysis;
using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Configuration.Text;

namespace PalsPS.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "PalsSensitivity")]
[OutputType(typeof(PalsSensitivity))]
public sealed class MeasurePalsSensitivityCommand : FitCmdlet
{
    private readonly List<(string Name, double Error)> _inputs = [];

    [Parameter(Position = 0)]
    [ArgumentCompleter(typeof(InputCompleter))]
    public IDictionary? Vary { get; set; }

    protected override void BeginProcessing()
    {
        foreach (DictionaryEntry entry in Vary ?? new Hashtable())
        {
            string name = entry.Key.ToString()!;
            var error = new Setting(name, SettingText.Of(entry.Value), "-Vary");
            _inputs.Add((name, Require(() => error.Number(0, Limits.Count))));
        }
    }

    private protected override void Process(PalsFit fit)
    {
        Task<PalsSensitivity[]> work = Task.Run(() => new Sensitivity(fit, Stop).Run(_inputs), Stop);
        PalsSensitivity[] budgets = Await(work, $"Sensitivity of {fit.Name}");
        WriteDoubts(fit, []);
        foreach (PalsSensitivity budget in budgets)
            WriteObject(Results.WithAdded(PSObject.AsPSObject(budget), Results.AddedTo(fit)));
    }
}
