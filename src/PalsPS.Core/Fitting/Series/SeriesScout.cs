using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Series;

/// <summary>
/// Tries forms on a whole series. The spectra share the resolution and the source term, apart from the main Gaussian's
/// width: that stays each one's own for now, so that a drift cannot distort the choice.
/// </summary>
internal sealed class SeriesScout(FitData[] members, SeriesWork work)
{
    private readonly FitData _pilot = AlignedSum.Of(members);
    private readonly Dictionary<Form, Trial?> _prepared = [];

    public LevelBefore Before { get; } = LevelBefore.Sum([.. members.Select(member => LevelBefore.Of(member.Window))]);

    private FormFitter PilotScout => field ??= new FormFitter(_pilot, work.Cancellation);

    /// <summary>The pilot is one spectrum, so it keeps the cores busy only with several forms at once.</summary>
    public void Prepare((Form Form, SeriesTrial Nearest)[] forms, SeriesTrial leader)
    {
        // The slowest go first, so that no core waits long for the last one.
        forms = [.. forms.OrderByDescending(one => (one.Form.Shape?.Extras, one.Form.Components))];
        Trial?[] pilots = work.Each(forms.Length, f => TryPilot(forms[f].Form, forms[f].Nearest, leader));
        foreach (((Form form, _), Trial? pilot) in forms.Zip(pilots))
            _prepared[form] = pilot;
    }

    public SeriesTrial? Try(Form form, SeriesTrial? nearest, SeriesTrial? leader)
    {
        if ((_prepared.GetValueOrDefault(form) ?? TryPilot(form, nearest, leader)) is not { } pilot)
            return null;
        PalsModel instrument = Instrument(pilot.Model);
        bool sameSample = nearest?.Form.Components == form.Components;
        JointPart[] parts = work.Each(members.Length, b =>
            Started(members[b], form, instrument, sameSample ? nearest!.Parts[b] : null)
        );

        // A form with fewer components than the leader's shows which spectra need them, so it is always finished.
        return leader is null || form.Components < leader.Form.Components
            ? SeriesTrial.Descend(pilot, parts, work)
            : SeriesTrial.Descend(pilot, parts, work, goal: leader.Score + ModelSelector.WorthFinishing);
    }

    /// <summary>The trial again, after a global search for each spectrum's own parameters.</summary>
    public SeriesTrial Deepened(SeriesTrial trial)
    {
        JointPart[] parts = work.Each(members.Length, b =>
        {
            JointPart part = trial.Parts[b];
            var objective = SpectrumObjective.Of(part.Held, part.Data.Coarse);
            Solution? found = new GlobalSearch(
                part.Data,
                objective,
                new ComponentOrder(part.Model),
                work.Budget()
            ).BestMinimum([.. part.State]);
            return part with { State = found?.State ?? part.State };
        });
        return SeriesTrial.Descend(trial.Pilot, parts, work);
    }

    /// <summary>
    /// A sum of unlike spectra may need another form than they do, so no pilot is given up. Only those with the
    /// leader's number of components are worth a whole search.
    /// </summary>
    private Trial? TryPilot(Form form, SeriesTrial? nearest, SeriesTrial? leader) =>
        PilotScout.Try(
            form,
            nearest?.Pilot,
            form.Components == leader?.Form.Components ? leader.Form : null,
            goal: double.PositiveInfinity
        );

    /// <summary>
    /// Shifts that the user has bounded, tied or given a prior stay as they are, and are each spectrum's own.
    /// </summary>
    private PalsModel Instrument(PalsModel pilot)
    {
        PalsModel given = members[0].Config.Model;
        bool IsPlain(PalsModelParameter parameter, int i) =>
            !Position.IsPosition(parameter.Quantity)
            || (
                parameter is { GivenMin: null, GivenMax: null, Prior: null }
                && !given.IsTied(i)
                && parameter.Free == (parameter.Quantity == Quantity.Shift)
            );
        if (!given.All.Select(IsPlain).All(isPlain => isPlain))
            return pilot;

        // The pilot's limits on the shifts keep their width, around the main Gaussian.
        double reach = (pilot[Quantity.Shift].Max - pilot[Quantity.Shift].Min) / 2;
        PalsModel anchored = Position.Anchored(pilot, Position.Main(pilot));
        return anchored.Map(
            (parameter, _) =>
                parameter is { Free: true, Value: { } shift } && parameter.Quantity == Quantity.Shift
                    ? parameter with
                    {
                        GivenMin = Math.Min(-reach, shift),
                        GivenMax = Math.Max(reach, shift),
                    }
                    : parameter
        );
    }

    /// <summary>
    /// A spectrum with the pilot's spectrometer, and the best of a few starts for its own parameters.
    /// </summary>
    private JointPart Started(FitData data, Form form, PalsModel instrument, JointPart? before)
    {
        PalsModel own = ListOrder.Sorted(FormModels.Build(data.Config.Model, form));
        double later = ResolutionStart.Centre(data.Window) - ResolutionStart.Centre(_pilot.Window);
        bool[] shared = Shared(instrument);
        PalsModel model = own.Map(
            (parameter, i) =>
            {
                PalsModelParameter pilot = instrument.All[i];
                if (parameter.Quantity.Part == Part.Background || (!parameter.Free && !pilot.Free))
                    return parameter;
                bool moves = pilot.Free && !shared[i] && Position.IsPosition(pilot.Quantity);
                return moves
                    ? pilot with
                    {
                        Value = Math.Clamp(pilot.Value!.Value + later, pilot.Min, pilot.Max),
                    }
                    : pilot;
            }
        );

        var space = new ParameterSpace(model, freeArea: true);
        var part = new JointPart(data, model, shared, Searches.Start(data, space))
        {
            Listed = FormModels.Build(data.Config.Model, form),
        };
        var objective = SpectrumObjective.Of(part.Held, data.Coarse);
        List<double[]> starts = [part.State];
        starts.Add(before is null ? new Moves(data, objective.Space).FromGrid(part.State) : WithSample(part, before));

        var order = new ComponentOrder(model);
        Solution best = starts
            .Select(start => LocalFit.Run(objective, start, work.Budget(), Effort.Rough))
            .OrderBy(found => !order.Holds(found.State))
            .ThenBy(found => found.Statistic)
            .First();
        return part with { State = best.State };
    }

    private static double[] WithSample(JointPart part, JointPart before)
    {
        double[] state = [.. part.State];
        for (int i = 0; i < part.Model.All.Length; i++)
        {
            if (part.Model.All[i].Quantity.Part == Part.Sample)
                state[i] = before.State[before.Model.Layout.IndexOf(part.Model.All[i].Name)];
        }

        return state;
    }

    private static bool[] Shared(PalsModel model)
    {
        int width = model.Layout[Quantity.Fwhm, Position.Main(model)];
        bool IsShared(PalsModelParameter parameter, int i)
        {
            if (Position.IsPosition(parameter.Quantity))
                return parameter.Quantity == Quantity.Shift && model[Quantity.TimeZero].Free;
            return parameter.Quantity.Part is Part.Resolution or Part.Source && i != width;
        }

        return [.. model.All.Select((parameter, i) => parameter.Free && IsShared(parameter, i)), false];
    }
}
