using PalsPS.Common;

namespace PalsPS;

/// <summary>A reason to doubt a result. <see cref="Code"/> is stable; the message says what to try.</summary>
public sealed record PalsWarning(string Code, string Message)
{
    internal const string Serious = nameof(Serious);
    internal const string Remark = nameof(Remark);

    /// <summary>The name of the spectrum that it is about. Warnings that differ only in this are equal.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public string? Name { get; private init; }

    /// <summary>
    /// "Serious" if a number of the sample may be wrong beyond its total error, and otherwise "Remark".
    /// </summary>
    public string Severity
    {
        get => field ?? (WarningCodes.IsUsuallyRemark(Code) ? Remark : Serious);
        init => field = value is Serious or Remark ? value : null;
    }

    internal bool IsSerious => Severity == Serious;

    public bool Equals(PalsWarning? other) => other is not null && Code == other.Code && Message == other.Message;

    public override int GetHashCode() => HashCode.Combine(Code, Message);

    public override string ToString() => $"{Code}: {Message}";

    internal PalsWarning SeriousIf(bool isSerious) => this with { Severity = isSerious ? Serious : Remark };

    internal PalsWarning Of(string? name) => Name == name ? this : this with { Name = name };

    internal static IReadOnlyList<PalsWarning> AllOf(string? name, IEnumerable<PalsWarning> warnings) =>
        Lists.Of(warnings.Select(warning => warning.Of(name)));
}
