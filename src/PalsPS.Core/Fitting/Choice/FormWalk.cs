using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice;

/// <summary>The forms that a choice may take.</summary>
/// <param name="Counts">The numbers of plain components, rising.</param>
/// <param name="First">Its resolution, slope and source are tried first.</param>
/// <param name="Sources">Empty if the source term is the user's.</param>
internal sealed record FormRange(int[] Counts, Form First, bool MaySlope, SourceForm[] Sources)
{
    /// <summary>
    /// True if a component may get a width. A user who gives the number of components means sharp ones.
    /// </summary>
    public bool MayBroaden { get; init; }

    /// <summary>
    /// All that a model leaves open. A slope is weighed together with the resolution, unless the user has said
    /// anything of it or holds the level.
    /// </summary>
    public static FormRange Of(PalsModel given, int leastComponents, int maxComponents)
    {
        int[] counts = given.ChoosesComponents
            ? [.. Enumerable.Range(leastComponents, Math.Max(1, maxComponents - leastComponents + 1))]
            : [given.Layout.Components];
        bool maySlope =
            given.ChoosesGaussians
            && given[Quantity.Background].Free
            && given[Quantity.BackgroundSlope] is { Value: null, GivenFree: null };
        var plainest = new Form(counts[0], given.ChoosesGaussians ? ResolutionShape.Plain : null);
        bool mayBroaden = given.ChoosesComponents && given[Quantity.Sigma] is { Value: null, GivenFree: null };
        return new FormRange(counts, plainest, maySlope, Sources: []) { MayBroaden = mayBroaden };
    }
}

/// <summary>
/// Decides which forms are worth trying: rising numbers of components under the first resolution, and then the
/// leader's neighbours until none of them takes the lead.
/// </summary>
/// <param name="attempt">
/// Fits a form, given the nearest trial if there is one, and all trials so far. Null if the form is of no use.
/// </param>
internal sealed class FormWalk<T>(FormRange range, LevelBefore before, Func<Form, T?, IReadOnlyList<T>, T?> attempt)
    where T : class, ITrial
{
    private readonly HashSet<Form> _tried = [];
    private readonly List<T> _trials = [];

    private int[] Counts => range.Counts;

    /// <summary>
    /// Is told of several forms before they are tried, each with its nearest trial, and of all trials so far.
    /// </summary>
    public Action<(Form Form, T Nearest)[], IReadOnlyList<T>>? Prepare { get; init; }

    /// <summary>
    /// Given a trial and the same with one more component, says whether that component is worth trying under other
    /// resolutions too. Without this, it always is.
    /// </summary>
    public Func<T, T, bool>? MayPay { get; init; }

    /// <summary>All trials, best first.</summary>
    public List<T> Run()
    {
        // Once a component has not paid for itself, further ones will not.
        foreach (
            int components in Counts.TakeWhile(count => _trials.Count == 0 || Leader().Form.Components == count - 1)
        )
            Try(Plainest(components));

        var searched = new HashSet<Form>();
        while (Array.Find([Leader(), SoundLeader()], trial => !searched.Contains(trial.Form)) is { } centre)
        {
            searched.Add(centre.Form);

            // Widths go first: the resolutions are not worth trying on a sample that is about to change.
            TryFrom(centre, [.. OtherWidths(centre).Except(_tried)]);
            if (!searched.Contains(Leader().Form))
                continue;
            Form[] next = [.. Neighbours(centre.Form).Where(form => IsWorthTrying(form, centre))];
            if (!MayNeedMore(centre))
                next = Array.FindAll(next, form => form.Components <= centre.Form.Components);

            TryAll(next);
            TryAgainFrom(centre);
        }

        return [.. _trials.OrderBy(trial => trial.Score)];
    }

    /// <summary>After <see cref="Run"/>, the numbers of components that it did not need.</summary>
    public IEnumerable<T> Remaining()
    {
        int known = _trials.Count;
        foreach (int components in Counts)
            Try(Plainest(components));
        return _trials[known..];
    }

    /// <summary>
    /// Where only noise is left, a further component and a richer spectrometer cannot both pay for themselves.
    /// </summary>
    private static bool IsWorthTrying(Form form, T centre)
    {
        bool isRicher = form.Shape?.Extras > centre.Form.Shape?.Extras || (form.Sloping && !centre.Form.Sloping);
        return !(centre.IsAdequate && isRicher && form.Components > centre.Form.Components);
    }

    /// <summary>
    /// Tries one more component under the centre's resolution. If that is unphysical, it may stand in for a better
    /// resolution and hide a real one, unless the centre has an undetermined lifetime already.
    /// </summary>
    private bool MayNeedMore(T centre)
    {
        Form more = centre.Form with { Components = centre.Form.Components + 1 };
        if (MayPay is null || !Counts.Contains(more.Components))
            return true;

        TryAll([more]);
        return _trials.Find(trial => trial.Form == more) is { } tried ? MayPay(centre, tried) : !centre.IsLoose;
    }

    private Form Plainest(int components) => range.First with { Components = components };

    private T? Nearest(Form form) =>
        _trials.OrderBy(trial => trial.Form.Distance(form)).ThenBy(trial => trial.Score).FirstOrDefault();

    private T Leader() => _trials.MinBy(trial => trial.Score)!;

    /// <summary>
    /// An undetermined lifetime may stand in for what a simpler form lacks, so that form's neighbours are tried too.
    /// </summary>
    private T SoundLeader() => _trials.MinBy(trial => (trial.IsLoose, trial.Score))!;

    /// <summary>A broad component and two sharp ones can stand in for each other.</summary>
    private IEnumerable<Form> OtherWidths(T centre)
    {
        Form form = centre.Form;
        for (int fromLongest = 0; range.MayBroaden && fromLongest < form.Components; fromLongest++)
        {
            int component = form.Components - 1 - fromLongest;
            if (!form.HasWidth(component) && !centre.IsPositronium(component))
                continue;
            Form toggled = form.WithWidthToggled(fromLongest);
            yield return toggled;

            bool isAdded = toggled.Widths > form.Widths;
            int components = isAdded ? form.Components - 1 : form.Components + 1;
            if (Counts.Contains(components) && fromLongest < components)
                yield return toggled with
                {
                    Components = components,
                };
        }
    }

    private IEnumerable<Form> Neighbours(Form leader)
    {
        // A richer resolution can replace a component that stood in for it, or uncover one, but hardly more than one.
        int[] counts = [.. new[] { leader.Components, leader.Components - 1, leader.Components + 1 }.Intersect(Counts)];
        foreach (int components in counts)
        {
            foreach (ResolutionShape shape in leader.Shape?.Rivals ?? [])
            {
                yield return leader with
                {
                    Components = components,
                    Shape = shape,
                };
            }
        }

        // A falling background and one more long lifetime can stand in for each other.
        foreach (int components in range.MaySlope ? counts : [])
        {
            yield return leader with
            {
                Components = components,
                Sloping = !leader.Sloping,
            };
        }

        foreach (SourceForm source in range.Sources)
            yield return leader with
            {
                Source = source,
            };
    }

    private void TryAll(Form[] forms)
    {
        forms = [.. forms.Except(_tried)];
        Prepare?.Invoke([.. forms.Select(form => (form, Nearest(form)!))], _trials);
        Array.ForEach(forms, Try);
    }

    private void Try(Form form)
    {
        if (_tried.Add(form))
            Keep(attempt(form, Nearest(form), _trials));
    }

    /// <summary>
    /// Several Gaussians have many minima, and a simpler form may have missed the one that now leads. It would then
    /// lose to a form whose additions do nothing.
    /// </summary>
    private void TryAgainFrom(T centre)
    {
        Form[] simpler =
        [
            .. Neighbours(centre.Form)
                .Where(form => form.Shape?.Gaussians > 1 && form.IsPartOf(centre.Form))
                .Intersect(_tried),
        ];
        TryFrom(centre, simpler);
    }

    /// <summary>The forms start from the centre's resolution, however near another trial is.</summary>
    private void TryFrom(T centre, Form[] forms)
    {
        _tried.UnionWith(forms);
        Prepare?.Invoke([.. forms.Select(form => (form, centre))], _trials);
        foreach (Form form in forms)
            Keep(attempt(form, centre, _trials));
    }

    /// <summary>
    /// Each form keeps its best trial. An unphysical one is kept only as long as there is no other kind.
    /// </summary>
    private void Keep(T? trial)
    {
        if (trial is null || HasFalseSlope(trial) || (!trial.IsPhysical && _trials.Exists(known => known.IsPhysical)))
            return;
        if (_trials.Exists(known => known.Form == trial.Form && known.Score <= trial.Score))
            return;
        _trials.RemoveAll(known => known.Form == trial.Form);
        _trials.Add(trial);
    }

    /// <summary>
    /// A slope may stand in for a lifetime that is too long to be determined, so only a sound rival speaks against it.
    /// </summary>
    private bool HasFalseSlope(T trial)
    {
        T? flat = _trials.Where(other => !other.Form.Sloping).MinBy(other => (other.IsLoose, other.Score));
        return trial.Form.Sloping && flat is not null && before.RulesOut(flat.CountsBefore, trial.CountsBefore);
    }
}
