using PalsPS.Fitting.Forms;

namespace PalsPS.Fitting.Choice.Candidates;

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

    /// <summary>
    /// What it makes of the moved members, by which it is recognised when it comes up again. In an experiment, a change
    /// of the instrument alone gains about as much whatever the samples' forms are, and the other way round.
    /// </summary>
    public Form?[] Change
    {
        get
        {
            static Form Sample(Form form) =>
                form with
                {
                    Shape = null,
                    Sloping = false,
                    Source = null,
                    Setup = "",
                    HasOwnFwhm = false,
                };
            static Form Instrument(Form form) => new(0, form.Shape, form.Sloping, form.Source) { Setup = form.Setup };
            bool Keeps(Func<Form, Form> part) =>
                Forms.Length > 1 && Moved.All(b => part(Forms[b]) == part(From.Forms[b]));
            bool keepsWidths = Moved.All(b => Forms[b].HasOwnFwhm == From.Forms[b].HasOwnFwhm);
            Func<Form, Form> changed = form => form;
            if (keepsWidths && Keeps(Sample))
                changed = Instrument;
            else if (keepsWidths && Keeps(Instrument))
                changed = Sample;

            var change = new Form?[Forms.Length];
            foreach (int b in Moved)
                change[b] = changed(Forms[b]);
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
