namespace PalsPS.Steering;

/// <summary>One thing that the user does to an analysis.</summary>
/// <param name="Kind">What is done, such as "fix". <see cref="Edits"/> lists the kinds.</param>
/// <param name="Name">What it is done to, such as "Tau2".</param>
/// <param name="Value">What the user typed.</param>
internal sealed record Edit(string Kind, string Name = "", string Value = "")
{
    /// <summary>Begins the messages about an edit, where other messages name a file.</summary>
    public const string Place = "this edit";

    /// <summary>The edits of one drag have the same text here, and are undone together.</summary>
    public string? Gesture { get; init; }

    /// <summary>The field of the page beside which a refusal is shown.</summary>
    public string Field { get; init; } = "";

    /// <summary>Tells an edit that is sent again, because its answer was lost, from a new one.</summary>
    public string? Id { get; init; }

    public static PalsException Refusal(string message) => PalsException.BadConfig(Place, message);
}
