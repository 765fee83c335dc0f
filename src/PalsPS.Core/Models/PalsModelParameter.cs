namespace PalsPS;

/// <summary>One parameter of a model: its value or start value, whether it is fitted, and its bounds.</summary>
public sealed record PalsModelParameter
{
    internal PalsModelParameter(string name, Quantity quantity) => (Name, Quantity) = (name, quantity);

    public string Name { get; internal init; }

    /// <summary>Null where the value is to be estimated from the spectrum.</summary>
    public double? Value { get; internal init; }

    public bool Free => GivenFree ?? Quantity.Free;
    public double Min => GivenMin ?? Quantity.Min;
    public double Max => GivenMax ?? Quantity.Max;

    internal Quantity Quantity { get; }

    // What was stated, as opposed to left at the default: only that overrides a configuration.
    internal bool? GivenFree { get; init; }
    internal double? GivenMin { get; init; }
    internal double? GivenMax { get; init; }

    public override string ToString() =>
        $"{Name} = {((Value ?? (Free ? null : Quantity.Neutral)) is { } value ? Numbers.Short(value, 6) : "auto")}{(Free ? "" : " (fixed)")}";
}
