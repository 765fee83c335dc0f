using System.Collections.Concurrent;
using MathNet.Numerics.Statistics;
using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Joint;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice;

/// <summary>What the walk over one sum of spectra has found.</summary>
/// <param name="Members">Those that were summed.</param>
/// <param name="Candidates">Best first.</param>
internal sealed record SumFits(int[] Members, Candidate[] Candidates)
{
    public Trial Best => Candidates[0].Trials[0];

    /// <summary>The best fit in a form of some kind, unless that is further behind than a margin.</summary>
    public Trial? BestWith(Func<Form, bool> isWanted, double margin) =>
        Array.Find(Candidates, one => isWanted(one.Forms[0]) && one.Score < Candidates[0].Score + margin)?.Trials[0];
}

/// <summary>
/// Like spectra of one set-up, summed at their edges, have the counts to show the resolution and a weak component. A
/// sum is an experiment of one member, so its walk is quick. It gives the members their first forms and their starts.
/// </summary>
internal sealed class Sums(Experiment experiment, Starts starts, JointWork work)
{
    /// <summary>
    /// A sum holds the same counts as its spectra, so a form of the spectrometer gains about as much on both. Spectra
    /// that differ from each other can make that wrong by this much.
    /// </summary>
    public const double Slack = 20 * Prices.Decisive;

    /// <summary>With fewer spectra, one of which is the median, a majority says nothing.</summary>
    private const int LeastForVote = 4;

    private readonly ConcurrentDictionary<string, SumFits> _known = [];
    private readonly ConcurrentDictionary<Scope, SumFits> _ofWholeGroups = [];

    /// <summary>The sum that says most of the source term: that of the references with the most counts.</summary>
    public SumFits Main => field ??= Walked(Fullest(experiment.All), source: null, experiment.Range);

    private Member[] Members => experiment.Members;

    /// <summary>The sum that says most of a set-up's resolution.</summary>
    public SumFits OfSetup(int[] setup)
    {
        int[] summed = Fullest(setup);
        return summed.SequenceEqual(Main.Members)
            ? Main
            : _known.GetOrAdd(string.Join(' ', summed), _ => Walked(summed, Main.Best, experiment.Range));
    }

    /// <summary>The resolutions that suit a set-up's strongest spectrum, in the form that it has.</summary>
    public SumFits OfStrongest(int[] setup, Candidate centre)
    {
        int strongest = setup.MaxBy(b => Members[b].Data.Full.Total);
        Form form = centre.Forms[strongest];
        var range = new FormRange(
            [form.AllComponents],
            new Form(form.AllComponents, form.Shape, form.Sloping) { Widths = form.Widths }
        );
        return _known.GetOrAdd($"only {strongest}", _ => Walked([strongest], Main.Best, range));
    }

    /// <summary>What the sum of a whole group has no use for cannot pay in each member.</summary>
    public bool RulesOut(Member member, Func<Form, bool> isRicher) =>
        _ofWholeGroups.GetValueOrDefault(member.Kind) is { } sum && sum.BestWith(isRicher, Prices.Decisive) is null;

    /// <summary>Each member in the form that the sums of its set-up and of its group have chosen.</summary>
    public Trial[] First()
    {
        Trial source = Main.Best;
        int[][] setups = [.. experiment.All.GroupBy(b => Members[b].Setup).Select(setup => setup.ToArray())];
        var ofSetups = work.Each(setups, OfSetup).ToDictionary(sum => Members[sum.Members[0]].Setup);
        int[][] kinds = [.. experiment.All.GroupBy(b => Members[b].Kind).Select(kind => kind.ToArray())];
        Dictionary<Scope, (Trial Sample, int Weak)> ofKinds = kinds
            .Zip(work.Each(kinds, kind => SampleOf(kind, ofSetups)))
            .ToDictionary(pair => Members[pair.First[0]].Kind, pair => pair.Second);

        Trial Started(Member member)
        {
            Trial resolution = ofSetups[member.Setup].Best;
            (Trial sample, int weak) = ofKinds[member.Kind];
            Form form = resolution.Form with
            {
                Components = sample.Form.Components,
                Widths = sample.Form.Widths,
                SharedLifetimes = weak,
                Source = source.Form.Source,
                Setup = member.Setup,
                HasOwnFwhm = true,
                HasOwnFraction = experiment.MayHoldSeveralMaterials(member),
            };
            return starts.Started(member, form, new Origins(resolution, source, sample));
        }

        Trial[] trials = work.Each(Members, Started);
        HashSet<int> drifting = [.. setups.SelectMany(setup => Drifting(setup, trials))];
        Trial Steady(Trial trial) =>
            starts.Taken(trial.Member, trial.Form with { HasOwnFwhm = false }, new Origins(trial, trial, trial));
        return starts.Agreed(work.Each(trials.Length, b => drifting.Contains(b) ? trials[b] : Steady(trials[b])));
    }

    /// <summary>
    /// The members that start with a width of their own, since a common one would distort the choice of the samples.
    /// Those are all, if most would each pay for it, and otherwise the few that are far off. The walk finds the rest.
    /// </summary>
    private int[] Drifting(int[] setup, Trial[] trials)
    {
        if (setup.Length < 2 || trials[setup[0]].Fwhm is not { } name)
            return [];
        double median = setup.Select(b => trials[b].Part.ValueOf(name)).Median();
        double GainOf(JointPart part)
        {
            double error = Starts.ErrorsOfSample(part)[part.Model.Layout.IndexOf(name)];
            return Math.Pow((part.ValueOf(name) - median) / error, 2);
        }

        double[] gains = work.Each(setup, b => GainOf(trials[b].Part));
        double price = Prices.OfUnknown(trials[setup[0]].Part.Data);
        bool mostPay = 2 * gains.Count(gain => gain > price) > setup.Length;
        return [.. setup.Where((_, k) => setup.Length < LeastForVote || mostPay || gains[k] > Slack)];
    }

    /// <summary>The members that are best summed: of one set-up and one kind, and references if any.</summary>
    private int[] Fullest(int[] members)
    {
        int[] whole = Array.FindAll(members, b => Members[b].Interruption is null || Members[b].IsReference);
        var cells = (whole.Length > 0 ? whole : members).GroupBy(b => (Members[b].Setup, Members[b].Kind));
        return
        [
            .. cells.MaxBy(cell => (Members[cell.First()].IsReference, cell.Sum(b => Members[b].Data.Full.Total)))!,
        ];
    }

    private Member Summed(int[] members)
    {
        Member strongest = members.Select(b => Members[b]).MaxBy(member => member.Data.Full.Total)!;
        return strongest with { Data = AlignedSum.Of(strongest.Data, members.Select(b => Members[b].Data)) };
    }

    /// <param name="source">The fit whose source term is held. Null if this sum is to find it.</param>
    private SumFits Walked(int[] summed, Trial? source, FormRange range)
    {
        Member sum = Summed(summed);

        // A reference has one sharp component. It is no test of a slope, which would trade against the source.
        if (sum.IsReference)
            range = new FormRange([1], range.First with { Components = 1 }) { Sources = range.Sources };
        if (source is null)
            return new SumFits(summed, Walk(sum.Data, range));

        PalsModel model = FormModels.WithSource(sum.Data.Config.Model, source.Form.Source);
        model = FormModels.WithSourceOf(model, source.Part.Fitted, source.Part.Fitted);
        model = Holding(model, one => one.Quantity.Part == Part.Source);
        range = range with { First = range.First with { Source = null }, Sources = [] };
        return new SumFits(summed, Walk(sum.Data.WithModel(model), range));
    }

    /// <summary>The sample that a kind's sum shows, and those lifetimes that one spectrum would hardly show.</summary>
    private (Trial Sample, int Weak) SampleOf(int[] kind, Dictionary<string, SumFits> ofSetups)
    {
        int[] summed = Fullest(kind);
        Member sum = Summed(summed);
        SumFits setup = ofSetups[sum.Setup];
        int[] counts = sum.IsReference ? [1] : experiment.Range.Counts;
        Form plainest = setup.Best.Form with { Components = counts[0], Widths = 0, Source = Main.Best.Form.Source };
        SumFits fits = setup.Members.SequenceEqual(summed)
            ? setup
            : new SumFits(summed, UnderKnownSpectrometer(sum, plainest, setup.Best, counts));
        Trial sample = fits.Best;
        if (summed.Length == kind.Length && kind.Length > 1)
            _ofWholeGroups[sum.Kind] = fits;
        if (sum.IsReference || kind.Length == 1 || !sum.Given.Model.ChoosesComponents)
            return (sample, 0);

        Form form = plainest with { Components = sample.Form.Components, Widths = sample.Form.Widths };
        JointPart part = starts.Taken(sum, form, new Origins(setup.Best, Main.Best, sample)).Part;
        return (sample, WeakLifetimes.Of(part, among: (1 << form.Components) - 1, spectra: summed.Length));
    }

    private Candidate[] UnderKnownSpectrometer(Member sum, Form plainest, Trial resolution, int[] counts)
    {
        PalsModel model = ResolutionTransfer.Onto(FormModels.Build(sum.Data.Config.Model, plainest), sum, resolution);
        model = FormModels.WithSourceOf(model, Main.Best.Part.Fitted, Main.Best.Part.Fitted);
        bool IsOwnPlace(Quantity quantity) =>
            quantity == Quantity.TimeZero || (quantity == Quantity.Shift && !model[Quantity.TimeZero].Free);
        bool IsKnown(PalsModelParameter one) =>
            one.Quantity.Part is Part.Resolution or Part.Source && !IsOwnPlace(one.Quantity);

        model = Holding(model, IsKnown) with { ChoosesComponents = sum.Given.Model.ChoosesComponents };
        var range = new FormRange(counts, new Form(counts[0], Shape: null))
        {
            MayBroaden = experiment.Range.MayBroaden && !sum.IsReference,
        };
        return Walk(sum.Data.WithModel(model), range);
    }

    /// <summary>The fraction beside an unknown material is never known.</summary>
    private static PalsModel Holding(PalsModel model, Func<PalsModelParameter, bool> isKnown)
    {
        bool IsOpen(PalsModelParameter one) =>
            one.Value is null || (model.HasUnknownMaterial && one.Quantity.Family == Family.Fractions);
        model = model.Map((one, _) => isKnown(one) && !IsOpen(one) ? one.Held() : one);
        return model with { Calibrated = model.Calibrated?.Of(name => model.All[model.Layout.IndexOf(name)].Free) };
    }

    private Candidate[] Walk(FitData sum, FormRange range) =>
        new Walk(Experiment.Alone(sum, range), work) { IsForStarts = true }.Explore();
}
