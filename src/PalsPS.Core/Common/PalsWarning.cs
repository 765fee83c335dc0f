namespace PalsPS;

/// <summary>A reason to doubt a result. <see cref="Code"/> is stable; the message says what to try.</summary>
public sealed record PalsWarning(string Code, string Message)
{
    public override string ToString() => $"{Code}: {Message}";
}
