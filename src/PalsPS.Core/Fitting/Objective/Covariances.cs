using PalsPS.Fitting.Data;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Objective;

/// <summary>
/// The covariance of each spectrum's state: that of the fit, and what a measured background adds to it.
/// </summary>
internal static class Covariances
{
    /// <summary>
    /// A background from a range of channels is held in the fit, but has a counting error σ of its own. The minimum
    /// moves with it by g = ∂state/∂B, which adds g·gᵀσ². In a joint fit each spectrum's reaches all others through
    /// what they share.
    /// </summary>
    public static double[][][] Of(FitProblem problem, Minimum minimum, FitData[] data)
    {
        double[][][] covariances = problem.Covariances(minimum, out NormalMatrix factored);
        for (int b = 0; b < data.Length; b++)
        {
            PalsModel model = data[b].Config.Model;
            if (model.BackgroundRange is not { } range)
                continue;

            double[][] shifts = problem.ShiftsWith(
                b,
                model.Layout[Quantity.Background],
                data[b].Window.ErrorOfMean(range),
                factored
            );
            foreach ((double[][] covariance, double[] shift) in covariances.Zip(shifts))
            {
                for (int i = 0; i < shift.Length; i++)
                    Vectors.AddTo(covariance[i], shift[i], shift);
            }
        }

        return covariances;
    }
}
