using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS;

/// <summary>One parameter of a model: its value or start value, whether it is fitted, and its bounds.</summary>
public sealed record PalsModelParameter
{
    internal PalsModelParameter(string name, Quantity quantity)
    {
        Name = name;
        Quantity = quantity;
    }

    public string Name { get; internal init; }

    /// <summary>Null where the value is to be estimated from the spectrum.</summary>
    public double? Value { get; internal init; }

    public bool Free => GivenFree ?? Quantity.Free;
    public double Min => GivenMin ?? Quantity.Dimension.Min;
    public double Max => GivenMax ?? Quantity.Dimension.Max;

    /// <summary>What is known of it from elsewhere, if anything.</summary>
    public PalsPrior? Prior { get; internal init; }

    internal Quantity Quantity { get; }

    /// <summary>
    /// On the page, the number of its component's row, which stays when the order changes. Zero elsewhere.
    /// </summary>
    internal int Row { get; init; }

    internal bool IsCurveNoise => Quantity == Quantity.CurveNoise;

    // What was stated, as opposed to left at the default: only that overrides a configuration.
    internal bool? GivenFree { get; init; }
    internal double? GivenMin { get; init; }
    internal double? GivenMax { get; init; }

    /// <summary>The value that a fit starts from or holds, where that needs no spectrum.</summary>
    internal double? KnownValue => Value ?? (Free ? null : Quantity.Neutral);

    public override string ToString()
    {
        string value = KnownValue is { } known ? Numbers.Short(known, 6) : "auto";
        string flag = Free ? "" : " (fixed)";
        string prior = Prior is null ? "" : $" (prior {Prior})";
        return $"{Name} = {value}{flag}{prior}";
    }

    /// <summary>Fixed, and so without a prior, which could only add a constant.</summary>
    internal PalsModelParameter Held() => this with { GivenFree = false, Prior = null };
}

/// <summary>A value that is known with an error of one standard deviation.</summary>
public sealed record PalsPrior(double Value, double Error)
{
    public override string ToString() => $"{Numbers.Exact(Value)} ± {Numbers.Exact(Error)}";
}
