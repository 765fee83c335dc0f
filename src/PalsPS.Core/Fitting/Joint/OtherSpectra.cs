using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Joint;

/// <summary>
/// What the other spectra of a joint fit say about its shared parameters, as a parabola. Its curvature is what the
/// joint covariance has beyond this spectrum's own, and its slope balances this spectrum's at the joint minimum. With
/// it a member can be fitted, judged and given intervals without the other spectra.
/// </summary>
internal static class OtherSpectra
{
    /// <summary>
    /// The others are taken to have at least this part of the information in every direction. That keeps their
    /// covariance finite, and changes no error by a digit that is ever printed.
    /// </summary>
    private const double LeastPart = 1e-5;

    private const string CalibrationName = "the other spectra";

    /// <summary>The elements of the state that the fit shares with others.</summary>
    public static bool[] Shared(PalsFit fit) =>
        [.. fit.State.Select((_, i) => fit.Sharing.ElementAtOrDefault(i) is not null)];

    /// <summary>
    /// The fit's model, with the parabola as its calibration if it is a member of a joint fit. That needs only the
    /// member's own result, so a stored one will do.
    /// </summary>
    public static PalsModel AsCalibration(PalsFit fit)
    {
        if (fit.Joint is null)
            return fit.Model;

        var data = new FitData(fit.Spectrum, fit.Config);
        return AsCalibration(new JointPart(data, fit.Model, fit.Sharing, fit.State), fit.StateCovariance, data.Full);
    }

    /// <summary>
    /// The part's model with the parabola as its calibration, which takes in any calibration that the model had. If
    /// the joint fit is too degenerate for a parabola, the shared parameters are held instead.
    /// </summary>
    public static PalsModel AsCalibration(JointPart part, double[][] covariance, BinnedCounts counts)
    {
        ModelLayout layout = part.Model.Layout;
        PalsModel alone = part.Model with { Calibrated = null };
        SharedParameter?[] covered = [.. part.Sharing];
        foreach (string name in part.Model.Calibrated?.Names ?? [])
            covered[layout.IndexOf(name)] ??= new SharedParameter(Scope.All, name);

        var space = new ParameterSpace(alone, counts.Poisson, covered);
        ParameterMap map = space.Map(part.State, part.HoldsSums);
        int[] unknowns = map.Independent[map.Own..];
        if (unknowns.Length == 0)
            return alone;

        var own = Parabola.Of(SpectrumObjective.Of(space, counts, _ => 1), part.State, part.HoldsSums);
        if (Root(covariance, unknowns) is not { } root)
            return part.Held.WithValues(part.State);

        // The others' minimum lies where their slope would cancel this spectrum's: v = θ + C·g.
        Matrix<double> curvature = Matrix<double>.Build.DenseOfRowMajor(
            unknowns.Length,
            unknowns.Length,
            own.Curvature
        );
        Matrix<double> others = CovarianceOfOthers(root, curvature);
        Vector<double> offsets = others * Vector<double>.Build.Dense(own.Gradient);
        var calibration = new Calibration(
            CalibrationName,
            part.Data.Config.ChannelWidth!.Value,
            Array.ConvertAll(unknowns, i => layout.Names[i]),
            [.. unknowns.Select((i, k) => part.State[i] + offsets[k])],
            others.ToRowArrays()
        )
        {
            Marks = part.Model.Calibrated?.Marks ?? [],
        };
        return alone with { Calibrated = calibration };
    }

    /// <summary>
    /// What the rest of a joint fit says, beside some of its members. Null if that fit is too degenerate.
    /// </summary>
    /// <param name="covariance">The joint fit's, of the unknowns that these members share.</param>
    public static Parabola? Beside(Parabola members, double[][] covariance)
    {
        int size = members.Unknowns.Length;
        if (size == 0 || Root(covariance, [.. Enumerable.Range(0, size)]) is not { } root)
            return null;
        Matrix<double> curvature = Matrix<double>.Build.DenseOfRowMajor(size, size, members.Curvature);
        return members.Balancing(CovarianceOfOthers(root, curvature).Inverse().ToRowMajorArray());
    }

    /// <summary>In the units u, with shift = root · u, the joint curvature is the identity.</summary>
    private static Matrix<double> CovarianceOfOthers(Matrix<double> root, Matrix<double> ownCurvature)
    {
        Matrix<double> own = root.TransposeThisAndMultiply(ownCurvature) * root;
        Matrix<double> rest = Matrix<double>.Build.DenseIdentity(own.RowCount) - (own + own.Transpose()) / 2;
        Evd<double> modes = rest.Evd(Symmetricity.Symmetric);
        double[] errors = [.. modes.EigenValues.Select(part => 1 / Math.Sqrt(Math.Clamp(part.Real, LeastPart, 1)))];
        Matrix<double> steps = root * modes.EigenVectors * Matrix<double>.Build.DenseOfDiagonalArray(errors);
        return steps.TransposeAndMultiply(steps);
    }

    /// <summary>The lower triangle L with L·Lᵀ = C, over some elements of the state.</summary>
    private static Matrix<double>? Root(double[][] covariance, int[] elements)
    {
        double[] errors = Array.ConvertAll(elements, i => Math.Sqrt(covariance[i][i]));
        double Correlation(int a, int b) =>
            covariance[elements[a]][elements[b]] / (errors[a] * errors[b]) + (a == b ? Cholesky.RoundingRidge : 0);

        try
        {
            Matrix<double> correlations = Matrix<double>.Build.Dense(elements.Length, elements.Length, Correlation);
            return Matrix<double>.Build.DenseOfDiagonalArray(errors) * correlations.Cholesky().Factor;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }
}
