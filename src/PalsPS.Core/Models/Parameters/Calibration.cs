using MathNet.Numerics.LinearAlgebra;
using PalsPS.Optimizers;

namespace PalsPS.Models.Parameters;

/// <summary>
/// What a reference fit measured of the spectrometer: a prior on several parameters at once, (p − v)ᵀ C⁻¹ (p − v).
/// </summary>
/// <param name="Source">The name of the reference's spectrum.</param>
/// <param name="ChannelWidth">That of the reference, before any rebinning.</param>
internal sealed record Calibration(
    string Source,
    double ChannelWidth,
    string[] Names,
    double[] Values,
    double[][] Covariance
)
{
    /// <summary>
    /// Sums to one and ties leave C singular. An eigenvalue of the correlations below this is one of those, which the
    /// model holds by itself.
    /// </summary>
    private const double Singular = 1e-13;

    /// <summary>
    /// A covariance that the fitted values have on top, and that gives no weight. In a joint fit, the other spectra's
    /// measured backgrounds add one.
    /// </summary>
    public double[][]? Added { get; init; }

    /// <summary>The codes of the serious warnings of the fit that measured it.</summary>
    public string[] Marks { get; init; } = [];

    /// <summary>The other resolutions and source terms that the reference's counts allow.</summary>
    public CalibrationRival[] Rivals { get; init; } = [];

    /// <summary>The independent combinations of the parameters.</summary>
    public Mode[] Modes { get; } = ModesOf(Covariance);

    /// <summary>The same knowledge of only some of the parameters. Null if none is left.</summary>
    public Calibration? Of(Func<string, bool> isKept)
    {
        int[] kept = [.. Enumerable.Range(0, Names.Length).Where(i => isKept(Names[i]))];
        T[] Kept<T>(T[] all) => Array.ConvertAll(kept, i => all[i]);
        if (kept.Length == 0)
            return null;
        return new(Source, ChannelWidth, Kept(Names), Kept(Values), Vectors.Block(Covariance, kept))
        {
            Added = Added is null ? null : Vectors.Block(Added, kept),
            Marks = Marks,
            Rivals = Rivals,
        };
    }

    /// <summary>The same measurement, had its channels been wider by this factor.</summary>
    public Calibration Stretched(double factor)
    {
        double ScaleOf(string name) =>
            Quantity.UnitOf(name) switch
            {
                "ns" => factor,
                "1/ns" => 1 / factor,
                _ => 1,
            };

        double[] scales = Array.ConvertAll(Names, ScaleOf);
        double[] Scaled(double[] row, double own) => [.. row.Zip(scales, (value, scale) => value * scale * own)];
        return new(Source, ChannelWidth * factor, Names, Scaled(Values, 1), [.. Covariance.Zip(scales, Scaled)])
        {
            Added = Added?.Zip(scales, Scaled).ToArray(),
        };
    }

    private static Mode[] ModesOf(double[][] covariance)
    {
        double[] errors = [.. covariance.Select((row, i) => Math.Sqrt(row[i]))];
        double Correlation(int i, int j) => (covariance[i][j] + covariance[j][i]) / (2 * errors[i] * errors[j]);
        var eigen = Matrix<double>.Build.Dense(errors.Length, errors.Length, Correlation).Evd(Symmetricity.Symmetric);

        List<Mode> modes = [];
        for (int k = 0; k < errors.Length; k++)
        {
            if (eigen.EigenValues[k].Real < Singular)
                continue;
            double spread = Math.Sqrt(eigen.EigenValues[k].Real);
            double[] axis = eigen.EigenVectors.Column(k).ToArray();
            modes.Add(
                new Mode(
                    Pull: [.. axis.Zip(errors, (part, error) => part / (error * spread))],
                    Step: [.. axis.Zip(errors, (part, error) => part * error * spread)]
                )
            );
        }

        return [.. modes];
    }

    /// <summary>Pull · (p − v) is a standard normal variable, which a Step in p raises by one.</summary>
    public sealed record Mode(double[] Pull, double[] Step);
}

/// <summary>What the reference would have given under another model, as settings on one line.</summary>
internal sealed record CalibrationRival(double Weight, string Settings);
