using PalsPS.Fitting.Forms;

namespace PalsPS.Fitting.Choice;

/// <summary>A step from one candidate to the next. It changes a form, or it widens or narrows a scope.</summary>
/// <param name="From">The candidate that the moved members start from.</param>
/// <param name="Moved">The members that are fitted again.</param>
/// <param name="Forms">Of all members, after the move.</param>
internal sealed record Move(Candidate From, int[] Moved, Form[] Forms)
{
    /// <summary>Compares lists of forms by what they hold.</summary>
    public static readonly IEqualityComparer<Form?[]> SameForms = EqualityComparer<Form?[]>.Create(
        (a, b) => a!.SequenceEqual(b!),
        forms => forms.Aggregate(0, HashCode.Combine)
    );

    /// <summary>The fit that gives a new resolution its start. Null if the members keep theirs.</summary>
    public Trial? Resolution { get; init; }

    /// <summary>Likewise for a new source term.</summary>
    public Trial? Source { get; init; }

    /// <summary>True if its forms are worth fitting from this start, even if they were tried before.</summary>
    public bool IsRetry { get; init; }

    /// <summary>True if it mends what is unphysical, so that its origin must not win.</summary>
    public bool IsForced { get; init; }

    /// <summary>True if it leaves the samples alone. It then gains about as much whatever their forms are.</summary>
    public bool IsOfInstrument { get; init; }

    /// <summary>What it makes of the moved members, by which it is recognised when it comes up again.</summary>
    public Form?[] Change
    {
        get
        {
            var change = new Form?[Forms.Length];
            foreach (int b in Moved)
                change[b] = IsOfInstrument ? new Form(0, Forms[b].Shape, Forms[b].Sloping, Forms[b].Source) : Forms[b];
            return change;
        }
    }

    public static Move Of(Candidate from, int[] moved, Func<Form, Form> change)
    {
        Form[] forms = [.. from.Forms];
        foreach (int b in moved)
            forms[b] = change(forms[b]);
        return new Move(from, moved, forms);
    }
}
