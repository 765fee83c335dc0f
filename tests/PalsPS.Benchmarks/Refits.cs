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
internal static class Refits
{
    public static IEnumerable<object> Time()
    {
        PalsConfig config = ConfigReader.Parse("[references]\nRef_* = 0.218", "campaign");
        var first = new Draft(Measured.Campaign("irradiated"), config, leftOut: []);
        var edits = new Edits(first, shown: 0, new FittedDraft(first, Fit(first)));
        Draft leftOut = edits.Apply(new Edit("include", Value: "no"));
        Draft regrouped = edits.Apply(new Edit("group", Value: "apart"));
        return Turns.Time(
            ("The first analysis", () => Fit(first)),
            ("One spectrum left out", () => Fit(leftOut)),
            ("One spectrum in a group of its own", () => Fit(regrouped))
        );
    }

    private static Outcome[] Fit(Draft draft) => draft.Fit(new JointWork(Environment.ProcessorCount, default));
}
