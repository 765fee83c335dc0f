using System.Diagnostics;
using PalsPS.Fitting.Data;
using PalsPS.Models.Constraints;
using PalsPS.Spectra;

namespace PalsPS.Fitting.Joint;

/// <summary>Fits several spectra at once, with some parameters common to all.</summary>
internal static class JointFitter
{
    /// <summary>Gives a value without any error a finite weight.</summary>
    private const double LeastVariance = 1e-20;

    public static PalsFit[] Fit(
        IReadOnlyList<(PalsSpectrum Spectrum, PalsConfig Config)> inputs,
        string[] sharedNames,
        int threads,
        CancellationToken cancellation = default
    )
    {
        long began = Stopwatch.GetTimestamp();
        PalsConfig config = inputs[0].Config;
        bool[] named = SharedNames.Select(config.Model, sharedNames);
        SharedNames.RequireOneModel(inputs);

        var work = new JointWork(threads, cancellation);
        JointMember Member(FitData data) => new(data, named, cancellation);
        JointMember[] members = work.Each(inputs.Count, b =>
            Fitter.WithShapeHint(inputs[b].Spectrum, inputs[b].Config, Member)
        );

        ParameterSpace space = members[0].Space;
        int[] shared = [.. Enumerable.Range(0, space.Layout.Area).Where(i => named[i] && space.Free[i])];
        if (shared.Length > 0)
        {
            double[] agreed = Agreed(members, shared);
            work.Each(inputs.Count, b => members[b].Refit(agreed));
        }

        PalsFit[] fits = JointDescent.Run(Array.ConvertAll(members, member => member.Part), work);
        TimeSpan elapsed = Stopwatch.GetElapsedTime(began);
        PalsFit Completed(PalsFit fit, JointMember member) =>
            fit with
            {
                Warnings = [.. fit.Warnings, .. member.Warnings],
                Evaluations = fit.Evaluations + member.Budget.Used,
                Elapsed = elapsed,
            };
        PalsWarning?[] repeated = SameRun.Among([.. inputs.Select(input => input.Spectrum)]);
        return [.. fits.Zip(members, Completed).Zip(repeated, (fit, warning) => fit.Warned(warning))];
    }

    /// <summary>Each shared parameter starts at the median of the separate fits, weighted by their precision.</summary>
    private static double[] Agreed(JointMember[] members, int[] shared)
    {
        double[] agreed = [.. members[0].State];
        foreach (int i in shared)
        {
            double Weight(JointMember member) => 1 / Math.Sqrt(member.Variances[i] + LeastVariance);

            double left = members.Sum(Weight) / 2;
            foreach (JointMember member in members.OrderBy(member => member.State[i]))
            {
                agreed[i] = member.State[i];
                left -= Weight(member);
                if (left <= 0)
                    break;
            }
        }

        members[0].Space.MakeFeasible(agreed);
        return agreed;
    }
}
