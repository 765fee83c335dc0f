using MathNet.Numerics.Statistics;
using PalsPS.Configuration;
using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Spectra.Features;

namespace PalsPS.Fitting.Series;

/// <summary>
/// Tries forms on a whole series. Each form is first fitted to a sum of spectra, which gives all members a start for
/// the resolution and the source term. That sum is of the references if there are any, since their sample is known.
/// </summary>
internal sealed class SeriesForms
{
    /// <summary>Scores that differ by less than this, a third of a standard deviation, are one minimum's.</summary>
    private const double SameMinimum = 0.1;

    /// <summary>A joint descent follows each start, so the start need only find the right valley.</summary>
    private static readonly Effort Starting = new(Tolerance: 0.5, Evaluations: 30);

    private readonly SeriesMember[] _members;
    private readonly JointWork _work;
    private readonly SeriesMember _summed;
    private readonly FormFitter _sumFitter;
    private readonly Dictionary<Form, Trial?> _sumTrials = [];

    public SeriesForms(SeriesMember[] members, JointWork work)
    {
        _members = members;
        _work = work;
        SeriesMember[] kind =
        [
            .. members
                .GroupBy(member => member.Reference)
                .MaxBy(group => (group.Key is not null, group.Sum(member => member.Data.Full.Total)))!,
        ];
        SeriesMember strongest = kind.MaxBy(member => member.Data.Full.Total)!;
        _summed = strongest with { Data = AlignedSum.Of(strongest.Data, kind.Select(member => member.Data)) };
        _sumFitter = new FormFitter(_summed.Data, work.Cancellation);
    }

    private bool HasReferences => _summed.Reference is not null;

    public FormWalk<SeriesTrial> Walk(int maxComponents)
    {
        SeriesMember typical = Array.Find(_members, member => member.Reference is null) ?? _summed;
        FormRange range = FormRange.Of(typical.Given.Model, SeriesRules.LeastComponents(typical.Given), maxComponents);
        if (HasReferences)
            range = FromReferences(range);
        LevelBefore before = LevelBefore.Sum([.. _members.Select(member => LevelBefore.Of(member.Data.Window))]);
        return new FormWalk<SeriesTrial>(range, before, Try) { Prepare = Prepare, MayPay = MayPay };
    }

    /// <summary>The trial again, after a global search for each spectrum's own parameters.</summary>
    public SeriesTrial Deepened(SeriesTrial trial)
    {
        JointPart Searched(JointPart part)
        {
            var objective = SpectrumObjective.Of(part.Held, part.Data.Coarse);
            var search = GlobalSearch.ForChoice(
                part.Data,
                objective,
                new ComponentOrder(part.Model, part.Shared),
                _work.Budget()
            );
            return part with { State = search.BestMinimum([.. part.State])?.State ?? part.State };
        }

        return trial.Refitted(_work.Each(_members.Length, b => Searched(trial.Parts[b])), _work);
    }

    /// <summary>The trial again, where each spectrum may also start from its sample in a deepened trial.</summary>
    public SeriesTrial DeepenedLike(SeriesTrial trial, SeriesTrial deepened)
    {
        JointPart Restarted(JointPart part, JointPart other)
        {
            var objective = SpectrumObjective.Of(part.Held, part.Data.Coarse);
            double[] start = [.. WithSample(part, other).Select((value, i) => part.Shared[i] ? part.State[i] : value)];
            return part with { State = BestFrom([part.State, start], objective, part) };
        }

        JointPart Part(int b) => _members[b].Attempt(() => Restarted(trial.Parts[b], deepened.Parts[b]));

        return trial.Refitted(_work.Each(_members.Length, Part), _work);
    }

    /// <summary>
    /// Another resolution hardly doubles what a component gains, so it must earn half its price as it is.
    /// </summary>
    private static bool MayPay(SeriesTrial without, SeriesTrial with) =>
        2 * (without.Statistic - with.Statistic) > with.Prices.Bayes - without.Prices.Bayes;

    /// <summary>The range with the source term's forms in it, to start from what suits the references alone.</summary>
    private FormRange FromReferences(FormRange range)
    {
        double?[] held = Array.ConvertAll(_members, member => member.Data.Config.Model[Quantity.SourceFraction].Value);
        bool isOpen = _summed.Given.Model.Layout.Sources == 0 && !held.All(fraction => fraction == 0);
        if (isOpen)
        {
            bool mayBeAbsent = !held.Any(fraction => fraction > 0);
            range = range with
            {
                First = range.First with { Source = SourceForm.Usual },
                Sources = Array.FindAll(SourceForm.All, source => mayBeAbsent || source.Components > 0),
            };
        }

        // One spectrum is no test of a slope, which each member has for itself.
        FormRange ofSum = range with { Counts = [1], MaySlope = false };
        List<Trial> trials = _summed.Attempt(new FormWalk<Trial>(ofSum, _sumFitter.Before, _sumFitter.Try).Run);
        return range with { First = trials[0].Form };
    }

    /// <summary>The sum is one spectrum, so it keeps the cores busy only with several forms at once.</summary>
    private void Prepare((Form Form, SeriesTrial Nearest)[] forms, IReadOnlyList<SeriesTrial> trials)
    {
        // The slowest go first, so that no core waits long for the last one.
        forms = [.. forms.DistinctBy(one => _summed.Own(one.Form))];
        forms = [.. forms.OrderByDescending(one => (one.Form.Shape?.Extras, one.Form.Components))];
        Trial?[] sums = _work.Each(forms.Length, f => TrySum(forms[f].Form, forms[f].Nearest, trials));
        foreach (((Form form, _), Trial? sum) in forms.Zip(sums))
            _sumTrials[_summed.Own(form)] = sum;
    }

    private SeriesTrial? Try(Form form, SeriesTrial? nearest, IReadOnlyList<SeriesTrial> trials)
    {
        Trial? sum = _sumTrials.GetValueOrDefault(_summed.Own(form)) ?? TrySum(form, nearest, trials);
        if (sum is null || sum.Score > GoalOnSum(form, trials))
            return null;

        // A second try that has found the same minimum on the sum would only repeat the first.
        if (trials.Any(known => known.Form == form && Math.Abs(known.Sum.Score - sum.Score) < SameMinimum))
            return null;

        _sumTrials[_summed.Own(form)] = sum;
        PalsModel instrument = Anchored(sum.Model);
        JointPart[]? before = nearest?.Form.Components == form.Components ? nearest.Parts : null;
        JointPart Start(int b) => _members[b].Attempt(() => Started(_members[b], form, instrument, before?[b]));

        JointPart[] parts = WithSharedSample(_work.Each(_members.Length, Start), before);
        return SeriesTrial.Descend(form, sum, parts, _work, SeriesGoals.OnSeries(form, trials));
    }

    /// <summary>Only the forms with the leader's number of components are worth a whole search.</summary>
    private Trial? TrySum(Form form, SeriesTrial? nearest, IReadOnlyList<SeriesTrial> trials)
    {
        Form own = _summed.Own(form);
        Form? leader = trials.MinBy(trial => trial.Score)?.Sum.Form;
        Form? leading = own.Components == leader?.Components ? leader : null;
        return _summed.Attempt(() => _sumFitter.Try(own, nearest?.Sum, leading, GoalOnSum(form, trials)));
    }

    /// <summary>A sum of references says too little of what the samples will gain.</summary>
    private double GoalOnSum(Form form, IReadOnlyList<SeriesTrial> trials) =>
        HasReferences ? double.PositiveInfinity : SeriesGoals.OnSum(form, trials);

    /// <summary>
    /// The sum's model with shifts that count from the main Gaussian, so that they can be shared. Shifts that the user
    /// has bounded, tied or given a prior stay as they are, and are each spectrum's own.
    /// </summary>
    private PalsModel Anchored(PalsModel fitted)
    {
        PalsModel given = _summed.Given.Model;
        bool IsPlain(PalsModelParameter parameter, int i) =>
            !Position.IsPosition(parameter.Quantity)
            || (
                parameter is { GivenMin: null, GivenMax: null, Prior: null }
                && !given.IsTied(i)
                && parameter.Free == (parameter.Quantity == Quantity.Shift)
            );
        if (!given.All.Select(IsPlain).All(isPlain => isPlain))
            return fitted;

        // The limits on the shifts keep their width, around the main Gaussian.
        double reach = (fitted[Quantity.Shift].Max - fitted[Quantity.Shift].Min) / 2;
        PalsModelParameter Limited(PalsModelParameter parameter, int i)
        {
            if (parameter.Quantity != Quantity.Shift || parameter is not { Free: true, Value: { } shift })
                return parameter;
            return parameter with { GivenMin = Math.Min(-reach, shift), GivenMax = Math.Max(reach, shift) };
        }

        return Position.Anchored(fitted, Position.Main(fitted)).Map(Limited);
    }

    /// <summary>A spectrum with the sum's spectrometer, and the best of a few starts for its own sample.</summary>
    private JointPart Started(SeriesMember member, Form form, PalsModel instrument, JointPart? before)
    {
        FitData data = member.Data;
        PalsModel listed = FormModels.Build(data.Config.Model, member.Own(form));
        PalsModel model = WithValuesOfSum(member, ListOrder.Sorted(listed), instrument);
        double[] start = Searches.Start(data, new ParameterSpace(model, freeArea: true));
        var part = new JointPart(data, model, member.Shared(model), start)
        {
            Listed = listed,
            SampleKind = member.Reference?.Pattern ?? "",
        };

        // What the samples share has no agreed value yet, so each fits it for itself.
        bool IsHeld(int i) =>
            part.Shared[i] && (member.Reference is not null || model.All[i].Quantity.Part != Part.Sample);
        JointPart unshared = part with { Shared = [.. part.Shared.Select((_, i) => IsHeld(i))] };
        var objective = SpectrumObjective.Of(unshared.Held, data.Coarse);
        var restarts = new Restarts(data, objective.Space);
        bool hasSampleOfSum = member.Reference == _summed.Reference;
        double[][] starts = (before, hasSampleOfSum) switch
        {
            (null, true) => [start, restarts.FromGrid(start)],
            (null, false) => [start, .. restarts.Spread(start)],
            _ => [WithSample(part, before)],
        };
        return part with { State = BestFrom(starts, objective, part) };
    }

    private PalsModel WithValuesOfSum(SeriesMember member, PalsModel model, PalsModel sum)
    {
        double later = ResolutionStart.Centre(member.Data.Window) - ResolutionStart.Centre(_summed.Data.Window);
        PalsModelParameter Taken(PalsModelParameter own, int index)
        {
            Quantity quantity = own.Quantity;
            bool isOtherSample = quantity.Part == Part.Sample && member.Reference != _summed.Reference;
            if (quantity.Part == Part.Background || isOtherSample)
                return own;

            PalsModelParameter fitted = sum.All[sum.Layout.IndexOf(own.Name)];
            if (!Position.IsPosition(quantity))
            {
                // A source fraction may be held for some spectra and not for others.
                bool onlyOneHoldsIt = own.Free != fitted.Free;
                return own.Free && !onlyOneHoldsIt ? fitted : own;
            }

            if (!own.Free && !fitted.Free)
                return own;
            bool isOwnPlace = quantity == Quantity.TimeZero || !sum[Quantity.TimeZero].Free;
            if (!fitted.Free || !isOwnPlace)
                return fitted;
            // Our limits lie around the spectrum's own edge, and the user's stay where they are.
            fitted = fitted with
            {
                GivenMin = own.GivenMin ?? fitted.GivenMin + later,
                GivenMax = own.GivenMax ?? fitted.GivenMax + later,
            };
            return fitted with { Value = Math.Clamp(fitted.Value!.Value + later, fitted.Min, fitted.Max) };
        }

        return model.Map(Taken);
    }

    private static double[] WithSample(JointPart part, JointPart before)
    {
        double[] sorted = new ComponentOrder(before.Model, before.Shared).WithAlikeSorted(before.State);
        double[] state = [.. part.State];
        for (int i = 0; i < part.Model.All.Length; i++)
        {
            // A width that only one of the two forms has stays as it is.
            PalsModelParameter own = part.Model.All[i];
            int source = before.Model.Layout.IndexOf(own.Name);
            if (own.Quantity.Part == Part.Sample && own.Free == before.Model.All[source].Free)
                state[i] = sorted[source];
        }

        return state;
    }

    /// <summary>
    /// The parts with one value for each shared parameter of the sample: that of the trial before, or else the median
    /// of their own.
    /// </summary>
    private JointPart[] WithSharedSample(JointPart[] parts, JointPart[]? before)
    {
        int first = Array.FindIndex(_members, member => member.Reference is null);
        if (first < 0 || _members[first].Given.Shared.Count == 0)
            return parts;

        JointPart[] samples = [.. (before ?? parts).Where((_, b) => _members[b].Reference is null)];
        double Median(string name) => samples.Select(part => part.ValueOf(name)).Median();

        PalsModel model = parts[first].Model;
        int[] shared = [.. parts[first].SharedElements().Where(i => model.All[i].Quantity.Part == Part.Sample)];
        double[] agreed = [.. parts[first].State];
        foreach (int i in shared)
            agreed[i] = Median(model.All[i].Name);
        new ParameterSpace(model, freeArea: true).MakeFeasible(agreed);

        JointPart Refitted(JointPart part)
        {
            var objective = SpectrumObjective.Of(part.Held, part.Data.Coarse);
            double[] moved = [.. part.State.Select((value, i) => shared.Contains(i) ? agreed[i] : value)];
            double[] start = StartValues.Completed(objective.Space, part.Data, moved);
            double[] fresh = new Restarts(part.Data, objective.Space).FromGrid(start);
            return part with { State = BestFrom([start, fresh], objective, part) };
        }

        return _work.Each(parts.Length, b => _members[b].Reference is null ? Refitted(parts[b]) : parts[b]);
    }

    private double[] BestFrom(double[][] starts, SpectrumObjective objective, JointPart part)
    {
        var order = new ComponentOrder(part.Model);
        Solution best = starts
            .Select(start => LocalFit.Run(objective, start, _work.Budget(), Starting))
            .OrderBy(found => !order.Holds(found.State))
            .ThenBy(found => !Physical.HasLifetimes(part.Data, part.Model, found.State))
            .ThenBy(found => found.Statistic)
            .First();
        if (double.IsFinite(best.Statistic))
            return order.WithAlikeSorted(best.State);
        throw PalsException.CannotFit(objective.Data.Label, "the series' model puts no counts in its window.");
    }
}
