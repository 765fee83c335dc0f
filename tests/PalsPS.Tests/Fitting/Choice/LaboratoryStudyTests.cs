using MathNet.Numerics.Statistics;
using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

/// <summary>
/// The unaided choice, its total errors and its marks, on spectrometers that follow none of our models.
/// </summary>
public class LaboratoryStudyTests(Xunit.Abstractions.ITestOutputHelper output)
{
    /// <summary>The total error was developed on the seeds 1 and 2.</summary>
    private const int Seed = 4711;

    private const double MostWidening = 2.4;

    /// <summary>A laboratory's six fits err together, so the few of a quick run need wide limits.</summary>
    private static readonly double Slack = Coverage.IsFull ? 0 : 0.08;
    private static readonly double Room = Coverage.IsFull ? 1 : 1.25;

    [LabTheory]
    [Trait(Coverage.Kind, Coverage.Study)]
    [InlineData(false)]
    [InlineData(true)]
    public void Total_errors_hold_the_truth_and_marks_are_rare(bool withReference)
    {
        Sample[] all = FitAll(
            scratch => VirtualLab.Write(scratch, Coverage.IsFull ? 200 : 32, seed: Seed),
            withReference
        );
        Check("True number of components", Share(all, one => one.HasTrueCount), 0.9, 1);
        double offset = all.Where(one => one.Kind == "polymer").Select(one => one.Longest.Offset).Median();
        output.WriteLine($"Median offset of the polymers' ortho-positronium: {offset:P2}");
        Assert.InRange(offset, 0, 0.01);

        CheckErrors("Mean lifetime", [.. all.Select(one => one.Mean)], withinOne: 0.62, withinTwo: 0.93);
        CheckErrors("Shortest lifetime", [.. all.Select(one => one.Shortest)], withinOne: 0.6, withinTwo: 0.9);
        CheckErrors("Longest lifetime", [.. all.Select(one => one.Longest)], withinOne: 0.6, withinTwo: 0.9);
        CheckErrors("Its intensity", [.. all.Select(one => one.Intensity)], withinOne: 0.6, withinTwo: 0.9);
        foreach (Sample[] kind in all.GroupBy(one => one.Kind).Select(group => group.ToArray()))
        {
            double least = 0.87 - Slack;
            Check($"{kind[0].Kind}: mean lifetime within two", Share(kind, one => one.Mean.Errors < 2), least, 1);
            Check($"{kind[0].Kind}: intensity within two", Share(kind, one => one.Intensity.Errors < 2), least, 1);
        }

        Check("Marked", Share(all, one => one.IsMarked), 0, 0.06);
        double wrong = Share(all, one => one.Errors > 4 && !one.IsMarked);
        output.WriteLine($"Four errors off and unmarked: {wrong:F4}");
        Assert.InRange(wrong, 0, Coverage.IsFull ? 0.004 : 0.04);
    }

    [LabTheory]
    [Trait(Coverage.Kind, Coverage.Study)]
    [InlineData(false)]
    [InlineData(true)]
    public void Total_errors_hold_under_flaws_of_other_kinds(bool withReference)
    {
        Sample[] all = FitAll(
            scratch => VirtualLab.WriteOthers(scratch, Coverage.IsFull ? 200 : 16, Seed),
            withReference
        );
        Check("Mean lifetime within one total error", Share(all, one => one.Mean.Errors < 1), 0.6, 1);
        Check("Mean lifetime within two", Share(all, one => one.Mean.Errors < 2), 0.9, 1);
        Check("Marked", Share(all, one => one.IsMarked), 0, 0.06);
    }

    /// <summary>No fit can rule out prompt events, so the mean lifetime and the intensities keep that doubt.</summary>
    [LabFact]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void Total_errors_are_not_much_wider_where_the_spectrometer_has_no_flaw()
    {
        Sample[] all = FitAll(
            scratch => VirtualLab.Write(scratch, Coverage.IsFull ? 200 : 24, without: "shape,prompt,ripple,drift"),
            withReference: false
        );
        Check("Mean lifetime within one total error", Share(all, one => one.Mean.Errors < 1), 0.6, 0.95);
        CheckWidening("Mean lifetime", all.Select(one => one.Mean), MostWidening);
        CheckWidening("Shortest lifetime", all.Select(one => one.Shortest), most: 1.4);
        CheckWidening("Longest lifetime", all.Select(one => one.Longest), most: 1.4);
        CheckWidening("Its intensity", all.Select(one => one.Intensity), MostWidening);
    }

    private static Sample[] FitAll(Func<Scratch, VirtualLab[]> write, bool withReference)
    {
        using var scratch = new Scratch();
        VirtualLab[] labs = write(scratch);
        return [.. Workers.Map(labs.Length, -1, l => Fit(labs[l], withReference), default).SelectMany(one => one)];
    }

    private static IEnumerable<Sample> Fit(VirtualLab lab, bool withReference)
    {
        PalsFit[] fits = withReference
            ? SeriesTests.Fit(
                [.. lab.Samples, lab.Silicon],
                Config("", "references.silicon = 0.218", "materials.* = Si")
            )[..^1]
            : SeriesTests.Fit(lab.Samples, Config("", lab.Source));
        return fits.Select((fit, b) => new Sample(lab.Kind, fit, lab.Mean(b), lab.Components(b)));
    }

    private static double Share<T>(T[] all, Func<T, bool> holds) => all.Count(holds) / (double)all.Length;

    private void CheckErrors(string name, Result[] results, double withinOne, double withinTwo)
    {
        Check($"{name} within one total error", Share(results, one => one.Errors < 1), withinOne, 0.82);
        Check($"{name} within two", Share(results, one => one.Errors < 2), withinTwo, 1);
        CheckWidening(name, results, MostWidening);
    }

    private void CheckWidening(string name, IEnumerable<Result> results, double most) =>
        Check($"{name}, total over statistical error", results.Select(one => one.Widening).Median(), 1, most * Room);

    private void Check(string name, double value, double least, double most)
    {
        output.WriteLine($"{name}: {value:F3}");
        Assert.InRange(value, least - Slack, most + Slack);
    }

    private sealed record Result(PalsParameter Fitted, double Truth)
    {
        public double Offset => Math.Abs(Fitted.Value / Truth - 1);
        public double Errors => Math.Abs(Fitted.Value - Truth) / Fitted.TotalError;
        public double Widening => Fitted.TotalError / Fitted.Error;
    }

    private sealed record Sample(string Kind, PalsFit Fit, double TrueMean, TrueComponent[] Truth)
    {
        public bool HasTrueCount => Fit.Model.Components == Truth.Length;
        public bool IsMarked => SeverityTests.IsMarked(Fit);
        public Result Mean => new(Fit.Mean, TrueMean);
        public Result Shortest => new(Fit.All(Quantity.Tau).First(), Truth[0].Tau);
        public Result Longest => new(Fit.All(Quantity.Tau).Last(), Truth[^1].Tau);
        public Result Intensity => new(Fit.All(Quantity.Intensity).Last(), Truth[^1].Intensity);
        public double Errors => Math.Max(Mean.Errors, Longest.Errors);
    }
}
