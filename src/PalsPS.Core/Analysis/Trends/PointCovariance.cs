using MathNet.Numerics.LinearAlgebra;
using PalsPS.Fitting.Results;
using PalsPS.Optimizers;

namespace PalsPS.Analysis.Trends;

/// <summary>
/// The covariance of a trend's points: C = D + F·S·Fᵀ, where the diagonal D holds each point's own variance. The whole
/// matrix is never formed, so time and memory grow only with the number of points.
/// </summary>
internal sealed class PointCovariance
{
    /// <summary>An own variance below this part of the whole is what rounding leaves of none.</summary>
    private const double LeastOwnPart = 1e-8;

    private readonly CrossCovariance _common;

    /// <summary>(1 + S·Fᵀ·D⁻¹·F)⁻¹·S, which Woodbury's identity needs.</summary>
    private readonly double[][] _inner;

    /// <summary>The variance that a point's own choice of model adds. It is part of D.</summary>
    private readonly double[] _ownChoice;

    private readonly SeriesChoices _choices;

    public PointCovariance(Observation[] points)
    {
        _common = new CrossCovariance(Array.ConvertAll(points, point => point.Dependence));
        _choices = new SeriesChoices(points);
        _ownChoice = new double[points.Length];
        Own = new double[points.Length];
        foreach ((int i, Observation point) in points.Index())
        {
            double variance = point.Error * point.Error;
            double own = variance - _common.Between(i, i);
            HasOwnErrors |= own > LeastOwnPart * variance;
            _ownChoice[i] = _choices.Covers(i) ? 0 : point.TotalError * point.TotalError - variance;
            Own[i] = Math.Max(own, LeastOwnPart * variance) + _ownChoice[i];
        }

        _inner = Inner();
    }

    /// <summary>D.</summary>
    public double[] Own { get; }

    /// <summary>False if the value is one that all spectra share.</summary>
    public bool HasOwnErrors { get; }

    public int Causes => _common.OfCauses.Length;

    /// <summary>C⁻¹·r = D⁻¹·r − D⁻¹·F·(1 + S·Fᵀ·D⁻¹·F)⁻¹·S·Fᵀ·D⁻¹·r.</summary>
    public double[] Weighted(double[] values)
    {
        double[] weighted = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
            weighted[i] = values[i] / Own[i];
        if (Causes == 0)
            return weighted;

        double[] along = AlongCauses(weighted);
        double[] causes = Array.ConvertAll(_inner, row => Vectors.Dot(row, along));
        for (int i = 0; i < values.Length; i++)
            weighted[i] -= Vectors.Dot(_common.Moves[i], causes) / Own[i];
        return weighted;
    }

    /// <summary>wᵀ·C·w, for a weighted sum of the points.</summary>
    public double VarianceOf(double[] weights)
    {
        double[] along = AlongCauses(weights);
        return Vectors.Form(along, _common.OfCauses, along) + SumOfSquares(weights, Own);
    }

    /// <summary>The errors of a weighted sum of the points.</summary>
    public (double Statistical, double Total) ErrorsOf(double[] weights)
    {
        double ownChoices = SumOfSquares(weights, _ownChoice);
        double error = Math.Sqrt(Math.Max(VarianceOf(weights) - ownChoices, 0));
        return (error, Math.Sqrt(error * error + ownChoices + _choices.AddedVariance(weights, error)));
    }

    private static double SumOfSquares(double[] weights, double[] variances)
    {
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
            sum += weights[i] * weights[i] * variances[i];
        return sum;
    }

    /// <summary>Fᵀ·v.</summary>
    private double[] AlongCauses(double[] values)
    {
        double[] along = new double[Causes];
        for (int i = 0; i < values.Length; i++)
            Vectors.AddTo(along, values[i], _common.Moves[i]);
        return along;
    }

    private double[][] Inner()
    {
        if (Causes == 0)
            return [];
        double[][] information = Vectors.Square(Causes);
        foreach ((double[] moves, double own) in _common.Moves.Zip(Own))
        {
            for (int k = 0; k < Causes; k++)
                Vectors.AddTo(information[k], moves[k] / own, moves);
        }

        Matrix<double> s = Matrix<double>.Build.DenseOfRowArrays(_common.OfCauses);
        Matrix<double> product = s * Matrix<double>.Build.DenseOfRowArrays(information);
        return (Matrix<double>.Build.DenseIdentity(Causes) + product).Solve(s).ToRowArrays();
    }
}
