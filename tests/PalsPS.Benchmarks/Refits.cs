using PalsPS.Configuration;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Joint;
using PalsPS.Steering;
using PalsPS.Tests;

namespace PalsPS.Benchmarks;

/// <summary>
/// The irradiated crystals on the page of Show-PalsFit: their first analysis, and their refit after an edit to one
/// spectrum.
/// </summary>
public class Refits
{
    private readonly Dictionary<string, Draft> _drafts = [];

    [Params("first", "left out", "own group")]
    public string After { get; set; }

    [GlobalSetup]
    public void Analyse()
    {
        PalsConfig config = ConfigReader.Parse("[references]\nRef_* = 0.218", "campaign");
        var first = new Draft(Measured.Campaign("irradiated"), config, leftOut: []);
        var fitted = new FittedDraft(first, Fit(first));
        var edits = new Edits(first, shown: 0, fitted);
        _drafts["first"] = first;
        _drafts["left out"] = edits.Apply(new Edit("include", Value: "no"));
        _drafts["own group"] = edits.Apply(new Edit("group", Value: "apart"));
    }

    [Benchmark]
    public object Fit() => Fit(_drafts[After]);

    private static Outcome[] Fit(Draft draft) => draft.Fit(new JointWork(Environment.ProcessorCount, default));
}
