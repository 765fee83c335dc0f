namespace PalsPS;

/// <summary>A reason to doubt a result. <see cref="Code"/> is stable; the message says what to try.</summary>
public sealed record PalsWarning(string Code, string Message)
{
    /// <summary>The name of the spectrum that it is about. Warnings that differ only in this are equal.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public string? Name { get; private init; }

    public bool Equals(PalsWarning? other) => other is not null && Code == other.Code && Message == other.Message;

    public override int GetHashCode() => HashCode.Combine(Code, Message);

    public override string ToString() => $"{Code}: {Message}";

    internal PalsWarning Of(string? name) => Name == name ? this : this with { Name = name };

    internal static IReadOnlyList<PalsWarning> AllOf(string? name, IEnumerable<PalsWarning> warnings) =>
        [.. warnings.Select(warning => warning.Of(name))];
}
