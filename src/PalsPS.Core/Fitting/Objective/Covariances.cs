using MathNet.Numerics.LinearAlgebra;
using PalsPS.Fitting.Data;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Objective;

/// <summary>The errors of one spectrum's state.</summary>
/// <param name="Common">How the state moves with each independent error that reaches the other spectra too.</param>
/// <param name="OfCounts">The part of the matrix that comes from the fitted counts and the priors.</param>
/// <param name="FromOthers">The part that other spectra's measured backgrounds add.</param>
internal sealed record Covariances(double[][] Matrix, double[][] Common, double[][] OfCounts, double[][]? FromOthers)
{
    /// <summary>
    /// A background from a range of channels is held in the fit, but has a counting error σ of its own. The minimum
    /// moves with it by g = ∂state/∂B, which adds g·gᵀσ². In a joint fit each spectrum's reaches all others through
    /// what they share.
    /// </summary>
    public static Covariances[] Of(FitProblem problem, Minimum minimum, FitData[] data) =>
        Completed(problem, problem.Covariances(minimum, out NormalMatrix factored), factored, data);

    /// <summary>Null if the fit ended too far from the counts to have any.</summary>
    public static Covariances[]? TryOf(FitProblem problem, Minimum minimum, FitData[] data) =>
        problem.TryCovariances(minimum, out NormalMatrix factored) is { } ofCounts
            ? Completed(problem, ofCounts, factored, data)
            : null;

    private static Covariances[] Completed(
        FitProblem problem,
        double[][][] ofCounts,
        NormalMatrix factored,
        FitData[] data
    )
    {
        List<double[][]> shifts = [];
        foreach ((int b, FitData one) in data.Index())
        {
            if (one.Config.Model.BackgroundRange is { } range)
                shifts.Add(problem.ShiftsWith(b, Quantity.Background, one.Window.ErrorOfMean(range), factored));
        }
        Covariances Of(int b)
        {
            double[][] moves = [.. shifts.Select(ofAll => ofAll[b])];
            double[][] matrix = WithMoves(WithAdded(ofCounts[b], problem.ModelOf(b)), moves);
            double[][] common = problem.SharedUnknowns > 0 ? [.. problem.CommonErrors(b, factored), .. moves] : [];
            double[][] ofOthers = Array.FindAll(moves, move =>
                move[problem.ModelOf(b).Layout[Quantity.Background]] == 0
            );
            double[][]? fromOthers = ofOthers.Length > 0 ? WithMoves(Vectors.Square(matrix.Length), ofOthers) : null;
            return new Covariances(matrix, common, ofCounts[b], fromOthers);
        }

        return [.. data.Select((_, b) => Of(b))];
    }

    /// <summary>
    /// Each state's whole covariance alone. Null if the fit ended too far from the counts to have one.
    /// </summary>
    public static double[][][]? TryMatrices(FitProblem problem, Minimum minimum, FitData[] data)
    {
        double[][][]? ofCounts = problem.TryCovariances(minimum, out _);
        bool isWhole = !data.Any(one =>
            one.Config.Model is { BackgroundRange: not null } or { Calibrated.Added: not null }
        );
        return ofCounts is null || isWhole ? ofCounts : Array.ConvertAll(Of(problem, minimum, data), one => one.Matrix);
    }

    /// <summary>C + Σ move·moveᵀ.</summary>
    private static double[][] WithMoves(double[][] covariance, double[][] moves)
    {
        if (moves.Length == 0)
            return covariance;
        double[][] sum = Array.ConvertAll(covariance, row => row.ToArray());
        foreach (double[] move in moves)
        {
            for (int i = 0; i < move.Length; i++)
                Vectors.AddTo(sum[i], move[i], move);
        }

        return sum;
    }

    /// <summary>
    /// C + B·D·Bᵀ for a calibration's added covariance D, where B says how the state follows its parameters.
    /// </summary>
    private static double[][] WithAdded(double[][] covariance, PalsModel model)
    {
        if (model.Calibrated is not { Added: { } added } calibration)
            return covariance;
        int[] calibrated = Array.ConvertAll(calibration.Names, model.Layout.IndexOf);
        Matrix<double> rows = Matrix<double>.Build.DenseOfRowArrays(calibrated.Select(i => covariance[i]));
        Matrix<double> among = Matrix<double>.Build.DenseOfColumnVectors(calibrated.Select(rows.Column));
        Matrix<double> follows = among.PseudoInverse() * rows;
        Matrix<double> spread =
            follows.TransposeThisAndMultiply(Matrix<double>.Build.DenseOfRowArrays(added)) * follows;
        return (Matrix<double>.Build.DenseOfRowArrays(covariance) + spread).ToRowArrays();
    }
}
