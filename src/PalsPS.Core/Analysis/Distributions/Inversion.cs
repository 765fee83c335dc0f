using PalsPS.Common;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Finishing;
using PalsPS.Fitting.Objective;
using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;
using PalsPS.Optimizers;

namespace PalsPS.Analysis.Distributions;

/// <summary>
/// Inverts a spectrum into a distribution of lifetimes: chooses the grid and the strength of the regularisation.
/// </summary>
internal sealed class Inversion
{
    public const string MaxEnt = "MaxEnt";
    public const string Smooth = "Smooth";

    /// <summary>Neighbours are 6% apart, finer than any peak that counts can resolve.</summary>
    private const double PointsPerDecade = 40;

    // By default the grid reaches far enough past the fit's lifetimes for a broad peak to die out, and over a decade.
    private const double BelowShortest = 2.5;
    private const double AboveLongest = 4;
    private const double LeastDefaultSpan = 10;

    // In ns. It starts under para-positronium, but not where a lifetime only imitates time zero; and it ends at twice
    // the lifetime in vacuum.
    private const double EarliestStart = 0.02;
    private const double LatestStart = 0.1;
    private const double LatestEnd = 300;

    // A narrower grid has too few points to show a peak, and a wider one too many to solve.
    private const double LeastSpan = 1.5;
    private const double MostSpan = 1e6;

    // Strengths fall from one that overrules all counts to one that changes nothing: fast while χ² is far from its
    // target, and then slowly.
    private const double FirstStrengthPerCount = 100;
    private const double LeastStrength = 1e-3;
    private const double FarFromTarget = 100;
    private const double FastFall = 3;
    private const double SlowFall = 1.3;

    /// <summary>An end of the grid with this part of the intensity on one point holds a peak that is cut off.</summary>
    private const double MostAtEdge = 0.002;

    /// <summary>In units of the statistic: three standard deviations.</summary>
    private const double ClearlyBetter = 9;

    private readonly PalsFit _fit;
    private readonly PalsFit _given;
    private readonly CancellationToken _cancellation;
    private readonly double[] _grid;
    private readonly GridProblem _problem;

    public Inversion(PalsFit fit, double? shortest, double? longest, CancellationToken cancellation = default)
    {
        var data = new FitData(fit.Spectrum, fit.Config with { Method = Methods.Trf });
        _cancellation = cancellation;
        _given = fit;
        _fit = Broadened(fit, data, cancellation);
        _grid = Grid(_fit, shortest, longest);
        if (!(_fit.SignalCounts > 0))
        {
            throw PalsException.CannotAnalyse(
                fit.Name,
                "the fit found no decay above the background. Mend the fit first."
            );
        }

        _problem = new GridProblem(_fit, data.Coarse, _grid);
    }

    public PalsDistribution Run(string method, double? strength)
    {
        Regulariser regulariser =
            method == Smooth
                ? new SmoothRegulariser(_problem.Matrix, _problem.Right, _grid.Length)
                : new EntropyRegulariser(_problem.Matrix, _problem.Right, _grid.Length);
        (double[] amplitudes, double used) = Relax(regulariser, strength);
        double[] onGrid = amplitudes[.._grid.Length];
        double total = onGrid.Sum();
        if (!(total > 0))
        {
            throw PalsException.CannotAnalyse(
                _fit.Name,
                "no lifetime in the range explains any counts. Widen -MinTau and -MaxTau."
            );
        }

        List<PalsWarning> warnings = [.. _given.Warnings];
        if (Math.Max(onGrid[0], onGrid[^1]) > MostAtEdge * total)
        {
            warnings.Add(
                new(
                    WarningCodes.EdgePeak,
                    "The distribution runs into an end of its range. At the short end that often means an error in "
                        + "time zero; otherwise widen -MinTau or -MaxTau."
                )
            );
        }

        double spacing = Math.Log(_grid[1] / _grid[0]);
        ImmutableArray<double> density = [.. onGrid.Select(amplitude => amplitude / (total * spacing))];
        PalsPeak[] peaks = PeakFinder.Find(_grid, amplitudes, _problem.Variance(regulariser, used, amplitudes));
        double reduced = _problem.ChiSquare(amplitudes) / Math.Max(1, _problem.Bins - _fit.Unknowns);
        return new PalsDistribution(
            _fit.Name,
            method,
            [.. _grid],
            density,
            PeakFinder.WithDoubtsOf(_given, peaks),
            used,
            reduced,
            PalsWarning.AllOf(_fit.Name, warnings)
        );
    }

    private static double[] Grid(PalsFit fit, double? shortest, double? longest)
    {
        double[] taus = new SampleAt(fit.Model.Layout, fit.State).Tau;
        double from = shortest ?? Math.Clamp(taus.Min() / BelowShortest, EarliestStart, LatestStart);
        double to = longest ?? Math.Max(Math.Min(AboveLongest * taus.Max(), LatestEnd), LeastDefaultSpan * from);
        if (!(to > LeastSpan * from) || to > MostSpan * from)
        {
            throw PalsException.CannotAnalyse(
                fit.Name,
                $"lifetimes from {Numbers.Short(from)} to {Numbers.Short(to)} ns are no usable range. "
                    + "Make -MaxTau from 1.5 to a million times -MinTau."
            );
        }

        if (shortest > taus.Max())
        {
            throw PalsException.CannotAnalyse(
                fit.Name,
                $"-MinTau is {Numbers.Short(from)} ns, beyond every lifetime of the fit. {TimeChecks.Unit}"
            );
        }

        return LifetimeBasis.Grid(from, to, 1 + (int)(PointsPerDecade * Math.Log10(to / from)));
    }

    /// <summary>
    /// A sharp component that stands in for a broad one pulls the fitted resolution askew, and the inversion would make
    /// up for that with false peaks. So if a spread of one lifetime fits clearly better, the resolution comes from that
    /// fit.
    /// </summary>
    private static PalsFit Broadened(PalsFit fit, FitData data, CancellationToken cancellation)
    {
        if (fit.Joint is not null || fit.Model.Uses(Quantity.Sigma))
            return fit;

        PalsFit best = fit;
        foreach (int sigma in fit.Model.Layout.Indices(Quantity.Sigma))
        {
            PalsModel model = fit.Model.Map(
                (parameter, i) => i == sigma ? parameter with { GivenFree = true } : parameter
            );
            PalsFit broad = SingleFit.Run(data, model, cancellation);
            if (broad.Converged && broad.Statistic < Math.Min(best.Statistic, fit.Statistic - ClearlyBetter))
                best = broad;
        }

        return best;
    }

    /// <summary>
    /// Lowers the strength, each solution starting the next. Unless one is asked for, it stops at the strongest whose
    /// χ² exceeds that of the unpenalised solution by no more than noise would, given the freedom that solution uses.
    /// </summary>
    private (double[] Amplitudes, double Strength) Relax(Regulariser regulariser, double? wanted)
    {
        double[] unpenalised = NonNegativeLeastSquares.Solve(_problem.Matrix, _problem.Right);
        double target = _problem.ChiSquare(unpenalised) + unpenalised.Count(amplitude => amplitude > 0);
        double strength = Math.Max(FirstStrengthPerCount * _fit.SignalCounts, wanted ?? 0);
        double[] amplitudes = regulariser.Solve(strength, null);
        while (true)
        {
            double chiSquare = _problem.ChiSquare(amplitudes);
            bool tooStrong = wanted is null ? chiSquare > target && strength > LeastStrength : strength > wanted;
            if (!tooStrong)
                return (amplitudes, strength);

            _cancellation.ThrowIfCancellationRequested();
            double fall = chiSquare > target + FarFromTarget ? FastFall : SlowFall;
            strength = Math.Max(strength / fall, wanted ?? 0);
            amplitudes = regulariser.Solve(strength, amplitudes);
        }
    }
}
