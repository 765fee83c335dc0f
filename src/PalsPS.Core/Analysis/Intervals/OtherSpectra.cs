using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Models.Constraints;
using PalsPS.Optimizers;

namespace PalsPS.Analysis.Intervals;

/// <summary>
/// What the other spectra of a joint fit say about its shared parameters, as a parabola. Its curvature is what the
/// joint covariance has beyond this spectrum's own, and its slope balances this spectrum's at the joint minimum. So a
/// member needs no other spectrum for its intervals, and a stored one will do.
/// </summary>
internal static class OtherSpectra
{
    /// <summary>Where the others have less of the information than this, the difference is rounding.</summary>
    private const double LeastPart = 1e-9;

    /// <summary>The elements of the state that the fit shares with others.</summary>
    public static bool[] Shared(PalsFit fit)
    {
        bool[] shared = new bool[fit.State.Length];
        if (fit.Joint is not { } joint)
            return shared;
        foreach ((int i, PalsModelParameter parameter) in fit.Model.All.Index())
            shared[i] = parameter.IsCurveNoise || joint.Shared.Contains(parameter.Name);
        return shared;
    }

    /// <summary>Equations whose squared excesses add up to the parabola. None for a fit on its own.</summary>
    public static LinearEquation[] Pulls(PalsFit fit, BinnedCounts counts)
    {
        if (fit.Joint is not { Spectra: > 1 })
            return [];
        var space = new ParameterSpace(fit.Model, counts.Poisson, Shared(fit));
        ParameterMap map = space.Map(fit.State);
        int[] shared = map.Independent[map.Own..];
        if (shared.Length == 0)
            return [];

        double[] gradient = new double[map.Count];
        double[] curvature = new double[map.Count * map.Count];
        SpectrumObjective.Of(space, counts, _ => 1).Expand([.. fit.State], map, gradient, curvature);

        // In the units u, with shift = root · u, the joint curvature is the identity.
        Matrix<double> root = RootOfCovariance(fit, shared);
        Matrix<double> own = root.TransposeThisAndMultiply(WithOwnEliminated(fit, curvature, map)) * root;
        Evd<double> others = (Matrix<double>.Build.DenseIdentity(shared.Length) - (own + own.Transpose()) / 2).Evd(
            Symmetricity.Symmetric
        );
        Vector<double> slope = -root.TransposeThisAndMultiply(Vector<double>.Build.Dense(gradient[map.Own..]));
        Matrix<double> toUnits = root.Inverse();

        LinearEquation Pull(int mode)
        {
            double weight = Math.Sqrt(Math.Clamp(others.EigenValues[mode].Real, LeastPart, 1));
            Vector<double> direction = others.EigenVectors.Column(mode);
            double[] coefficients = new double[fit.State.Length];
            foreach ((int index, double coefficient) in shared.Zip(direction * toUnits))
                coefficients[index] = weight * coefficient;
            return new LinearEquation(coefficients, Vectors.Dot(coefficients, fit.State) - direction * slope / weight);
        }

        return [.. Enumerable.Range(0, shared.Length).Select(Pull)];
    }

    /// <summary>
    /// The pulls as the other spectra would give them if they were measured again, with this state the truth.
    /// </summary>
    public static IEnumerable<LinearEquation> Redrawn(
        LinearEquation[] pulls,
        double[] state,
        Func<double> standardNormal
    ) =>
        Array.ConvertAll(pulls, pull =>
            pull with
            {
                Constant = Vectors.Dot(pull.Coefficients, state) + standardNormal(),
            }
        );

    private static Matrix<double> RootOfCovariance(PalsFit fit, int[] shared)
    {
        double[] errors = Array.ConvertAll(shared, i => Math.Sqrt(fit.StateCovariance[i][i]));
        double Correlation(int a, int b) =>
            fit.StateCovariance[shared[a]][shared[b]] / (errors[a] * errors[b]) + (a == b ? Cholesky.RoundingRidge : 0);
        try
        {
            return Matrix<double>.Build.DenseOfDiagonalArray(errors)
                * Matrix<double>.Build.Dense(shared.Length, shared.Length, Correlation).Cholesky().Factor;
        }
        catch (ArgumentException)
        {
            throw Degenerate(fit);
        }
    }

    /// <summary>
    /// The Schur complement: this spectrum's curvature along the shared unknowns, with its own ones following.
    /// </summary>
    private static Matrix<double> WithOwnEliminated(PalsFit fit, double[] curvature, ParameterMap map)
    {
        int size = map.Count;
        for (int i = 0; i < map.Own; i++)
            curvature[i * size + i] = curvature[i * size + i] * (1 + Cholesky.RoundingRidge) + double.Epsilon;
        if (!Cholesky.Eliminate(curvature, size, map.Own))
            throw Degenerate(fit);

        double Element(int a, int b) => curvature[(map.Own + Math.Max(a, b)) * size + map.Own + Math.Min(a, b)];
        return Matrix<double>.Build.Dense(size - map.Own, size - map.Own, Element);
    }

    private static PalsException Degenerate(PalsFit fit) =>
        PalsException.CannotAnalyse(fit.Name, "its joint fit is too degenerate for intervals. Fit fewer parameters.");
}
