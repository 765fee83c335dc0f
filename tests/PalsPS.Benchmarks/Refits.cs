using PalsPS.Fitting.Joint;
using PalsPS.Steering;
using PalsPS.Tests;

namespace PalsPS.Benchmarks;

/// <summary>
/// The 24 measured runs on the page of Show-PalsFit: their first analysis, and their refit after an edit.
/// </summary>
public class Refits
{
    private readonly Dictionary<string, Draft> _setups = [];

    [Params("first", "window", "lifetime", "rival")]
    public string After { get; set; }

    [GlobalSetup]
    public void Analyse()
    {
        var first = new Draft(Measured.Series("repeats"), PalsConfig.Defaults with { Series = true }, leftOut: []);
        _setups["first"] = first;
        var fitted = new FittedDraft(first, first.Fit(new JointWork(Environment.ProcessorCount, default)));
        PalsFit fit = fitted.FitAt(0);
        var edits = new Edits(first, shown: 0, fitted);
        _setups["window"] = edits.Apply(new Edit("last", Value: $"{fit.LastChannel - 100}"));
        _setups["lifetime"] = edits.Apply(new Edit("fix", "Tau2", "0.38"));
        _setups["rival"] = edits.Apply(new Edit("rival", Value: fit.Rivals.Last(rival => rival.IsOtherModel).Model));
    }

    [Benchmark]
    public object Fit() => _setups[After].Fit(new JointWork(Environment.ProcessorCount, default));
}
