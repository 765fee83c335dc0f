using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;

namespace PalsPS.Analysis;

/// <summary>Two fits, with what they have in common. That decides the error of a difference between them.</summary>
internal sealed class FitPair(PalsFit one, PalsFit other)
{
    /// <summary>
    /// Shares that add up to one leave a direction without any variance, which rounding makes this small.
    /// </summary>
    private const double LeastEigenvalue = 1e-10;

    private readonly bool _haveSameCounts = one.Spectrum.Fingerprint == other.Spectrum.Fingerprint;

    private readonly bool _haveSameComponents = one.All(Quantity.Tau).Count() == other.All(Quantity.Tau).Count();

    /// <summary>The mean without positronium is left out where it only repeats the mean lifetime.</summary>
    public SampleMean[] Means =>
        [.. one.Means.Union(other.Means).Select(mean => SampleMean.Named(mean.Name)!).Distinct()];

    /// <summary>A file that was saved or read anew is still the same measurement.</summary>
    private bool AreOneMeasurement =>
        _haveSameCounts || (one.Path is not null && other.Path is not null && one.Name == other.Name);

    /// <summary>
    /// The doubt about a model moves two fits with that model alike, and so drops out of their difference.
    /// </summary>
    private bool HaveSameModel => _haveSameComponents && $"{one.Model}" == $"{other.Model}";

    /// <summary>
    /// Of two samples, only the samples' values count. With other numbers of components those do not correspond. Then a
    /// further lifetime counts only if the counts are sure of every component.
    /// </summary>
    public bool Compares(string name, double tolerance)
    {
        if (_haveSameCounts || SampleMean.Named(name) is not null)
            return true;
        if (Quantity.Of(name) is not { Part: Part.Sample } quantity || quantity == Quantity.SampleFraction)
            return AreOneMeasurement;
        if (_haveSameComponents)
            return AreOneMeasurement
                || (one.Find(name) is not null && other.Find(name) is not null)
                || (one.Find(name) ?? other.Find(name)) is { } lone && lone.Value > tolerance * lone.TotalError;

        bool isFurther = quantity == Quantity.Tau && (one.Find(name) is null || other.Find(name) is null);
        PalsFit richer = one.Find(name) is null ? other : one;
        return isFurther && richer.All(Quantity.Intensity).All(share => share.Value > tolerance * share.TotalError);
    }

    /// <summary>The same counts have no noise between them, so a move is measured against one fit's error.</summary>
    public double ErrorOfDifference(string name)
    {
        (PalsParameter own, PalsParameter theirs) = (ValueOf(one, name), ValueOf(other, name));
        if (_haveSameCounts)
            return FitComparer.Yardstick(own.Error, theirs.Error);

        bool sharesDoubts =
            HaveSameModel || (one.SeriesId is not null && one.SeriesId == other.SeriesId && _haveSameComponents);
        double Variance(PalsParameter value) => Math.Pow(sharesDoubts ? value.Error : value.TotalError, 2);
        return Math.Sqrt(Math.Max(0, Variance(own) + Variance(theirs) - 2 * Between(name, name)));
    }

    /// <summary>
    /// Correlated values can each stay within their errors while they move together as they never would by chance. This
    /// gives that chance in standard deviations, or null if the fits do not have the same values.
    /// </summary>
    public double? JointMove()
    {
        string[] names =
        [
            .. one
                .Parameters.Where(own => Quantity.Of(own.Name)?.Part == Part.Sample && own.Error > 0)
                .Select(own => own.Name)
                .Where(name =>
                    other.Find(name)?.Error > 0 && ErrorOfDifference(name) is > 0 and < double.PositiveInfinity
                ),
        ];
        if (!HaveSameModel || names.Length < 2)
            return null;

        double[] scales = Array.ConvertAll(names, ErrorOfDifference);
        var covariance = Matrix<double>.Build.Dense(names.Length, names.Length, (i, j) =>
            Covariance(names[i], names[j]) / (scales[i] * scales[j])
        );
        var gaps = Vector<double>.Build.Dense(names.Length, i =>
            (one.Find(names[i])!.Value - other.Find(names[i])!.Value) / scales[i]
        );
        if (!covariance.ForAll(double.IsFinite))
            return null;

        var axes = covariance.Evd(Symmetricity.Symmetric);
        int[] open = [.. Enumerable.Range(0, names.Length).Where(k => axes.EigenValues[k].Real > LeastEigenvalue)];
        double square = open.Sum(k => Math.Pow(axes.EigenVectors.Column(k) * gaps, 2) / axes.EigenValues[k].Real);
        double chance = open.Length == 0 ? 1 : PalsFit.UpperTail(square, open.Length);
        return chance > 0 ? -Normal.InvCDF(0, 1, chance / 2) : Math.Sqrt(square);
    }

    private static PalsParameter ValueOf(PalsFit fit, string name) =>
        SampleMean.Named(name) is { } mean ? fit.MeanOf(mean) : fit.Find(name)!;

    /// <summary>The covariance of a value of one fit with a value of the other. Most pairs of fits have none.</summary>
    private double Between(string name, string otherName)
    {
        static bool StandsAlone(PalsFit fit) => fit.Joint is null && fit.Model.Calibrated is null;
        return StandsAlone(one) && StandsAlone(other) ? 0 : one.CovarianceWith(other, name, otherName);
    }

    /// <summary>That between the differences of two parameters.</summary>
    private double Covariance(string a, string b)
    {
        double own = one.CovarianceWith(one, a, b) + other.CovarianceWith(other, a, b);
        return _haveSameCounts ? own / 2 : own - Between(a, b) - Between(b, a);
    }
}
