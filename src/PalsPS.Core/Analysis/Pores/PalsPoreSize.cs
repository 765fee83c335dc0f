using PalsPS.Analysis;
using PalsPS.Analysis.Pores;

namespace PalsPS;

/// <summary>The pore that gives an ortho-positronium lifetime.</summary>
public sealed record PalsPoreSize(
    string? Name,
    string Geometry,
    double? ModelTemperature,
    double Tau,
    double TauError,
    double Size,
    double SizeError,
    double Volume,
    double VolumeError,
    double? Spread,
    double? SpreadError,
    IReadOnlyList<PalsWarning> Warnings
)
{
    /// <summary>The thickness in nm that the model has used.</summary>
    public double? ElectronLayer { get; internal init; }

    /// <summary>Null for a sharp lifetime, and in a result that was stored.</summary>
    internal HoleDistribution? Holes { get; init; }

    /// <summary>The free width in nm, without the electron layers. It compares across geometries.</summary>
    public double Diameter { get; internal init; }

    public double DiameterError { get; internal init; }

    /// <summary>The component's share of the sample; null for a bare lifetime.</summary>
    public double? Intensity { get; internal init; }

    public double? IntensityError { get; internal init; }

    /// <summary>The fractional free volume, 1.8/nm³ · Volume · Intensity. It needs a fit and a closed pore.</summary>
    public double? FreeVolume { get; internal init; }

    public double? FreeVolumeError { get; internal init; }

    /// <summary>
    /// The mean of the holes' volumes. For a log-normal component it differs from Volume, which belongs to the mean
    /// lifetime. Null for a peak of a distribution.
    /// </summary>
    public double? MeanVolume { get; internal init; }

    public double? MeanVolumeError { get; internal init; }

    /// <summary>The standard deviation of the holes' volumes, for a log-normal component.</summary>
    public double? VolumeSpread { get; internal init; }

    public double? VolumeSpreadError { get; internal init; }

    /// <summary>The total errors have a fit's choice of model in them. Otherwise they equal the errors.</summary>
    public double TauTotalError
    {
        get => Math.Max(field, TauError);
        internal init;
    }

    public double SizeTotalError => Widening * SizeError;

    public double VolumeTotalError => Widening * VolumeError;

    public double DiameterTotalError => Widening * DiameterError;

    public double? SpreadTotalError
    {
        get => field ?? SpreadError;
        internal init;
    }

    public double? IntensityTotalError
    {
        get => field ?? IntensityError;
        internal init;
    }

    public double? FreeVolumeTotalError
    {
        get => field ?? FreeVolumeError;
        internal init;
    }

    public double? MeanVolumeTotalError
    {
        get => field ?? Widening * MeanVolumeError;
        internal init;
    }

    public double? VolumeSpreadTotalError { get; internal init; }

    /// <summary>Null unless it comes from a fit.</summary>
    internal Origin? Origin { get; init; }

    /// <summary>What follows from the lifetime alone has errors in proportion to its.</summary>
    private double Widening => TauError > 0 ? TauTotalError / TauError : 1;
}
