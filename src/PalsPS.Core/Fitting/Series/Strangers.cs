using MathNet.Numerics.Statistics;
using PalsPS.Common;
using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Search;

namespace PalsPS.Fitting.Series;

/// <summary>
/// Finds the spectra that do not belong to a series: those whose resolution or whose number of components sets them
/// apart from nearly all the others.
/// </summary>
internal sealed class Strangers(SeriesTrial chosen, IReadOnlyList<SeriesTrial> trials, SeriesWork work)
{
    /// <summary>With fewer spectra there is no majority to differ from.</summary>
    private const int LeastSpectra = 3;

    /// <summary>
    /// More than one spectrum in five are not strangers, but part of what the series has to describe.
    /// </summary>
    public const int SpectraPerStranger = 5;

    /// <summary>A spectrum that belongs is turned out once in a thousand series.</summary>
    private const double Chance = 1e-3;

    /// <summary>
    /// With millions of counts every spectrum differs a little from the rest. A stranger differs by this many times the
    /// usual chi-square, so by over three times as much.
    /// </summary>
    private const double FarBeyondUsual = 10;

    /// <summary>
    /// A spectrometer's width drifts by a few percent. A lone spectrum that is further off had other settings.
    /// </summary>
    private const double OtherWidth = 0.1;

    private JointPart[] Parts => chosen.Parts;

    private int Most => Math.Max(1, Parts.Length / SpectraPerStranger);

    /// <summary>Each stranger's place in the trial, and why it is one.</summary>
    public List<(int Index, string Cause)> Find()
    {
        if (Parts.Length < LeastSpectra)
            return [];
        foreach (Func<List<(int, string)>> test in (Func<List<(int, string)>>[])[ByShape, ByWidth, ByComponents])
        {
            if (test() is { Count: > 0 } found && found.Count <= Most)
                return found;
        }

        return [];
    }

    private SeriesTrial Without(IEnumerable<int> strangers) =>
        SeriesTrial.Descend(chosen.Pilot, [.. Parts.Where((_, b) => !strangers.Contains(b))], work);

    /// <summary>A spectrum's statistic with a spectrometer of its own.</summary>
    private double Alone(JointPart part)
    {
        PalsModel model = part.Model.Map((parameter, _) => parameter with { Prior = null }) with { Calibrated = null };
        return LocalFit
            .Run(SpectrumObjective.Of(model, part.Data.Coarse), part.State, work.Budget(), Effort.Rough)
            .Statistic;
    }

    /// <summary>
    /// What is gained by giving one spectrum a spectrometer of its own is a chi-square, with a degree of freedom for
    /// each shared unknown. A spectrum with most of the counts pulls the others and gains little itself, so it is
    /// always tried.
    /// </summary>
    private List<(int, string)> ByShape()
    {
        if (chosen.Common == 0)
            return [];
        double[] alone = work.Each(Parts.Length, b => Alone(Parts[b]));
        int[] all = [.. Enumerable.Range(0, Parts.Length)];
        int worst = all.MaxBy(b => chosen.Statistics[b] - alone[b]);
        int strongest = all.MaxBy(b => Parts[b].Data.Full.Total);

        foreach (int suspect in new[] { worst, strongest }.Distinct())
        {
            SeriesTrial rest = Without([suspect]);
            double gain = chosen.Statistic - rest.Statistic - alone[suspect];
            double usual = all.Where(b => b != suspect)
                .Select((b, place) => rest.Statistics[place] - alone[b])
                .Median();
            if (gain > FarBeyondUsual * usual && PalsFit.UpperTail(gain, chosen.Common) < Chance / Parts.Length)
            {
                return
                [
                    (
                        suspect,
                        "the others' resolution or source term does not suit it, by a chi-square of "
                            + $"{Numbers.Fixed(gain, 0)}"
                    ),
                ];
            }
        }

        return [];
    }

    /// <summary>
    /// Widths that are far off make strangers only if all the others are steady. Otherwise the width drifts.
    /// </summary>
    private List<(int, string)> ByWidth()
    {
        if (Widths.Index(chosen) is not { } index)
            return [];
        double median = Parts.Select(part => part.State[index]).Median();
        int[] far =
        [
            .. Enumerable.Range(0, Parts.Length).Where(b => Math.Abs(Parts[b].State[index] / median - 1) > OtherWidth),
        ];
        if (far.Length == 0 || far.Length > Most || !Widths.Drift(chosen, work))
            return [];

        if (Widths.Drift(Without(far), work))
            return [];
        return
        [
            .. far.Select(b =>
                (
                    b,
                    $"its resolution is {Numbers.Fixed(Parts[b].State[index], 3)} ns wide, and the others' "
                        + $"{Numbers.Fixed(median, 3)} ns"
                )
            ),
        ];
    }

    /// <summary>A component that nearly all spectra could do without would leave their values undetermined.</summary>
    private List<(int, string)> ByComponents()
    {
        SeriesTrial? simpler = trials
            .Where(trial => trial.Form.Components < chosen.Form.Components)
            .MinBy(trial => trial.Score);
        if (simpler is null)
            return [];
        double[] gains = [.. simpler.Statistics.Zip(chosen.Statistics, (without, with) => without - with)];
        double price = (chosen.Own - simpler.Own) * FormFitter.Price(Parts[0].Data);
        double usual = Math.Max(gains.Median(), price);
        int[] needing = [.. Enumerable.Range(0, Parts.Length).Where(b => gains[b] > FarBeyondUsual * usual)];
        if (needing.Length == 0 || needing.Length > Most)
            return [];

        // A stranger has pulled the simpler fit, so the others are judged without it.
        SeriesTrial rest = SeriesTrial.Descend(
            simpler.Pilot,
            [.. simpler.Parts.Where((_, b) => !needing.Contains(b))],
            work
        );
        return rest.Score < Without(needing).Score
            ? [.. needing.Select(b => (b, "it needs more components than the others"))]
            : [];
    }
}
