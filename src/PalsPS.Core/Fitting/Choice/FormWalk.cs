using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice;

/// <summary>
/// Decides which forms are worth trying: every number of components under the plainest resolution, and then the
/// leader's neighbours until none of them takes the lead.
/// </summary>
/// <param name="attempt">
/// Fits a form, starting from the nearest trial if there is one. Null if the data are too few for it.
/// </param>
internal sealed class FormWalk<T>(PalsModel given, int maxComponents, LevelBefore before, Func<Form, T?, T?> attempt)
    where T : class, ITrial
{
    private readonly HashSet<Form> _tried = [];
    private readonly List<T> _trials = [];

    private int[] Counts =>
        given.ChoosesComponents ? [.. Enumerable.Range(1, maxComponents)] : [given.Layout.Components];

    /// <summary>
    /// A slope is weighed together with the resolution, unless the user has said anything of it or holds the level.
    /// </summary>
    private bool MaySlope =>
        given.ChoosesGaussians
        && given[Quantity.Background].Free
        && given[Quantity.BackgroundSlope] is { Value: null, GivenFree: null };

    /// <summary>All trials, best first.</summary>
    public List<T> Run()
    {
        foreach (int components in Counts)
            Try(new Form(components, given.ChoosesGaussians ? ResolutionShape.Plain : null));

        for (T? searched = null; Leader() != searched; )
        {
            searched = Leader();
            foreach (Form form in Neighbours(searched.Form))
                Try(form);
        }

        return [.. _trials.OrderBy(trial => trial.Score)];
    }

    private T Leader() => _trials.MinBy(trial => trial.Score)!;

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
        foreach (int components in MaySlope ? counts : [])
        {
            yield return leader with
            {
                Components = components,
                Sloping = !leader.Sloping,
            };
        }
    }

    private void Try(Form form)
    {
        if (!_tried.Add(form))
            return;
        T? nearest = _trials.OrderBy(trial => trial.Form.Distance(form)).ThenBy(trial => trial.Score).FirstOrDefault();
        if (attempt(form, nearest) is { } trial && !HasFalseSlope(trial))
            _trials.Add(trial);
    }

    /// <summary>
    /// A slope may stand in for a lifetime that is too long to be determined, so only a sound rival speaks against it.
    /// </summary>
    private bool HasFalseSlope(T trial)
    {
        T? flat = _trials.Where(other => !other.Form.Sloping).MinBy(other => (other.IsLoose, other.Score));
        return trial.Form.Sloping && before.RulesOut(flat!.CountsBefore, trial.CountsBefore);
    }
}
