using System.Runtime.InteropServices;
using System.Security.Cryptography;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Finishing;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Joint;

/// <summary>The last step of a joint fit: one descent over all spectra's channels, and the results.</summary>
internal static class JointDescent
{
    /// <summary>Shared values that differ by more than rounding, relative to their size, are not shared.</summary>
    private const double Rounding = 1e-9;

    /// <summary>With this many bytes, no two of a laboratory's series get the same id by chance.</summary>
    private const int IdBytes = 8;

    /// <summary>Fits on pooled bins are only compared with others, so a tenth of an error is near enough.</summary>
    private static readonly Effort ForComparing = Effort.Final with { Tolerance = Effort.Rough.Tolerance };

    public static PalsFit[] Run(JointPart[] parts, JointWork work)
    {
        var budget = new Budget(parts[0].Data.Config.MaxEvaluations, work.Cancellation) { Workers = work.Workers };
        Dictionary<SharedParameter, int> sharers = JointPart.Sharers(parts);
        SpectrumObjective[] objectives = work.Each(parts, part => part.Objective(part.Data.Full, sharers));
        double[][] starts = Array.ConvertAll(parts, part => part.State);
        (FitProblem problem, Minimum minimum) = LocalFit.Run(
            objectives,
            starts,
            budget,
            parts[0].Data.IsPooled ? ForComparing : Effort.Final,
            parts[0].HoldsSums
        );
        if (!double.IsFinite(minimum.Value) || !SharedValuesAgree(parts, problem.States))
        {
            throw PalsException.CannotFit(
                parts[0].Data.Full.Label,
                "no values of the shared parameters suit every spectrum's bounds. Share fewer, or widen the bounds."
            );
        }

        FitData[] data = Array.ConvertAll(parts, part => part.Data);
        Covariances[] covariances = Covariances.Of(problem, minimum, data);
        FitOutcome Outcome(int b)
        {
            double[] state = problem.States[b];
            var solution = new Solution([.. state], objectives[b].Value(state), minimum.Converged);
            PalsModel listed = parts[b].Listed ?? parts[b].Model;
            return new FitOutcome(
                data[b],
                listed,
                state,
                objectives[b],
                solution,
                problem.Maps[b],
                covariances[b].Matrix
            )
            {
                Sharing = parts[b].Sharing,
                CommonErrors = covariances[b].Common,
            };
        }

        FitOutcome[] outcomes = work.Each(parts.Length, Outcome);
        PalsFit[] fits = work.Each(parts.Length, b => Result(outcomes[b], covariances[b]));
        PalsJoint totals = Totals(fits, outcomes, problem);
        string id = IdOf(minimum);
        var together = new PalsFit[fits.Length];
        PalsFit Completed(PalsFit fit) =>
            fit with
            {
                Joint = totals.Of(fit),
                SeriesId = id,
                Together = together,
                Evaluations = budget.Used,
            };

        work.Step();
        for (int b = 0; b < fits.Length; b++)
            together[b] = Completed(fits[b]);
        return [.. together];
    }

    /// <summary>
    /// The fit's configuration holds what the other spectra say as a calibration, so that it alone gives the same
    /// values and errors. Fits on pooled bins are only compared with others, and need none.
    /// </summary>
    private static PalsFit Result(FitOutcome outcome, Covariances covariances)
    {
        PalsFit fit = FitBuilder.Build(outcome);
        if (outcome.Data.IsPooled)
            return fit;

        double[] state = outcome.Solution.State;
        var part = new JointPart(outcome.Data, outcome.Model, outcome.Sharing!, state);
        PalsModel alone = OtherSpectra.AsCalibration(part, covariances.OfCounts, outcome.Data.Full).WithValues(state);
        if (alone.Calibrated is { } calibration && covariances.FromOthers is { } added)
        {
            int[] shared = Array.ConvertAll(calibration.Names, alone.Layout.IndexOf);
            alone = alone with { Calibrated = calibration with { Added = Vectors.Block(added, shared) } };
        }
        return fit with { Config = fit.Config with { Model = ListOrder.Sorted(alone), Method = Methods.Trf } };
    }

    /// <summary>
    /// Fixed values that differ between spectra can drive apart shared ones that a sum or a tie derives from them.
    /// </summary>
    private static bool SharedValuesAgree(JointPart[] parts, double[][] states)
    {
        Dictionary<SharedParameter, double> first = [];
        for (int b = 0; b < parts.Length; b++)
        {
            foreach (int i in parts[b].SharedElements())
            {
                SharedParameter name = parts[b].Sharing[i]!;
                first.TryAdd(name, states[b][i]);
                if (Math.Abs(states[b][i] - first[name]) > Rounding * (1 + Math.Abs(first[name])))
                    return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Each spectrum's own figures leave out the shared parameters and their priors, which count once, here.
    /// </summary>
    private static PalsJoint Totals(PalsFit[] fits, FitOutcome[] outcomes, FitProblem problem)
    {
        double statistic = outcomes.Sum(outcome => outcome.Solution.Statistic);
        int priors = outcomes.SelectMany(Tally.CommonPriors).Distinct().Count();
        int parameters = problem.SharedUnknowns + outcomes.Max(Tally.SharedBeyondUnknowns);

        int degrees = fits.Sum(fit => fit.DegreesOfFreedom) + priors - parameters;
        return new PalsJoint(fits.Length, [], statistic, fits.Sum(fit => fit.ChiSquare), degrees);
    }

    /// <summary>The id follows from the result, so the same fit gets the same one again.</summary>
    private static string IdOf(Minimum minimum) =>
        Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(minimum.X.AsSpan())), 0, IdBytes);
}
