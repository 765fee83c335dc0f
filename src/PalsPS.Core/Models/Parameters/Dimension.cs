using PalsPS.Common;

namespace PalsPS.Models.Parameters;

/// <summary>
/// A parameter's value, that of its <see cref="Quantity.Yardstick"/>, and the mean count of a channel.
/// </summary>
internal readonly record struct Surroundings(double Value, double Yardstick, double MeanCounts);

/// <summary>
/// What quantities of one physical kind have in common: their unit, their bounds, and what is large for them.
/// </summary>
internal sealed class Dimension
{
    /// <summary>A femtosecond. The model divides by lifetimes and widths, so they cannot be zero.</summary>
    private const double ShortestTime = 1e-6;

    /// <summary>Far beyond any time or rate in a spectrum, and small enough for products to stay finite.</summary>
    private const double Huge = 1e6;

    /// <summary>
    /// From well under para-positronium's 0.125 ns to well over the 142 ns of ortho-positronium in vacuum.
    /// </summary>
    public static readonly Dimension Lifetime = new()
    {
        Unit = "ns",
        Min = 0.01,
        Max = 200,
        Plausible = 150,
        Least = ShortestTime,
        SpansDecades = true,
        LargeStep = at => at.Value,
        SensibleRange = at => at.Value,
    };

    /// <summary>The standard deviation of a component's lifetimes. A fifth of the lifetime is a broad one.</summary>
    public static readonly Dimension Spread = new()
    {
        Unit = "ns",
        Max = 100,
        Plausible = 50,
        SpansDecades = true,
        LargeStep = at => at.Value + 0.2 * at.Yardstick,
    };

    /// <summary>A trapping rate. It begins to show at a tenth of the bulk's annihilation rate.</summary>
    public static readonly Dimension Rate = new()
    {
        Unit = "1/ns",
        Max = 1e4,
        SpansDecades = true,
        LargeStep = at => at.Value + 0.1 / at.Yardstick,
    };

    /// <summary>
    /// A fraction of one. Its counts have a noise that goes with the root, and a share of zero must still move.
    /// </summary>
    public static readonly Dimension Share = new()
    {
        Unit = "",
        Max = 1,
        Most = 1,
        LargeStep = at => Math.Sqrt(at.Value + 1e-3),
        SensibleRange = _ => 0.5,
    };

    /// <summary>The exponent of a law that rises, and more slowly than in proportion.</summary>
    public static readonly Dimension Power = new()
    {
        Unit = "",
        Max = 1,
        Most = 1,
        LargeStep = _ => 0.5,
    };

    /// <summary>The FWHM of a Gaussian. Spectrometers have from 0.1 to 1 ns.</summary>
    public static readonly Dimension Width = new()
    {
        Unit = "ns",
        Min = 0.01,
        Max = 5,
        Plausible = 2,
        Least = ShortestTime,
        SpansDecades = true,
        LargeStep = at => at.Value,
        SensibleRange = at => at.Value,
    };

    /// <summary>The mean of a resolution's exponential tail. It begins to show at a tenth of the FWHM.</summary>
    public static readonly Dimension Tail = new()
    {
        Unit = "ns",
        Max = 2,
        Plausible = 1,
        SpansDecades = true,
        LargeStep = at => at.Value + 0.1 * at.Yardstick,
        SensibleRange = at => at.Yardstick,
    };

    /// <summary>
    /// The change of a channel's counts in one ns. Over 100 ns, a step of this size changes a level by its own size.
    /// </summary>
    public static readonly Dimension Gradient = new()
    {
        Unit = "counts/ns",
        Min = -Huge,
        Max = Huge,
        Least = -Huge,
        LargeStep = at => Math.Abs(at.Value) + 0.01 * (at.Yardstick + 1),
        SensibleRange = at => at.Yardstick + 1,
    };

    /// <summary>A place in time, from the zero channel. The resolution's width is its measure.</summary>
    public static readonly Dimension Position = new()
    {
        Unit = "ns",
        Min = -2,
        Max = 2,
        Plausible = 2,
        Least = -Huge,
        LargeStep = at => at.Yardstick / 2,
        SensibleRange = at => at.Yardstick,
    };

    /// <summary>Counts in a channel. From zero, one count is a large step, and less in a sparse spectrum.</summary>
    public static readonly Dimension Level = new()
    {
        Unit = "counts",
        Max = double.PositiveInfinity,
        Most = Limits.Count,
        LargeStep = at => at.Value + Math.Min(1, 0.01 * at.MeanCounts),
    };

    /// <summary>A standard normal variable. The model is linear in these, so they may take long steps.</summary>
    public static readonly Dimension Deviate = new()
    {
        Unit = "",
        Min = -20,
        Max = 20,
        Least = -Huge,
        LargeStep = _ => 20,
    };

    public required string Unit { get; init; }

    /// <summary>The default bounds.</summary>
    public double Min { get; init; }

    public required double Max { get; init; }

    /// <summary>The range in which the model is defined; no value or bound may leave it.</summary>
    public double Least { get; init; }

    public double Most { get; init; } = Huge;

    /// <summary>
    /// For a time, the largest that turns up in practice. A larger one was probably typed in picoseconds.
    /// </summary>
    public double? Plausible { get; init; }

    /// <summary>True if a search over the bounds should go by the logarithm.</summary>
    public bool SpansDecades { get; init; }

    /// <summary>A step that changes the spectrum's shape markedly. It sets the optimizers' metric.</summary>
    public required Func<Surroundings, double> LargeStep { get; init; }

    /// <summary>
    /// An error of this size says that the data do not determine the value. Where zero is a fair value, only an error
    /// of ten times the value, and of ten units, says so.
    /// </summary>
    public Func<Surroundings, double> SensibleRange { get; init; } = at => 10 * (at.Value + 1);
}
