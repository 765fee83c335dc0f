using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Models.Constraints;

namespace PalsPS.Fitting.Joint;

/// <summary>One spectrum's part in a fit of several.</summary>
/// <param name="Model">Settled and sorted.</param>
/// <param name="Sharing">What each element of the state has in common with other spectra. Null for its own.</param>
internal sealed record JointPart(FitData Data, PalsModel Model, SharedParameter?[] Sharing, double[] State)
{
    /// <summary>The model as the user listed it, if that was in another order.</summary>
    public PalsModel? Listed { get; init; }

    public bool HoldsSums => Data.Config.Constraints != ConstraintModes.None;

    public bool[] Shared => Array.ConvertAll(Sharing, shared => shared is not null);

    /// <summary>The model with its shared parameters fixed. A calibration has then nothing left to hold.</summary>
    public PalsModel Held =>
        Model.Map((parameter, i) => IsShared(i) ? parameter.Held() : parameter) with
        {
            Calibrated = Model.Calibrated?.Of(name => Sharing[Model.Layout.IndexOf(name)] is null),
        };

    /// <summary>The model with the state's values as those of its free parameters.</summary>
    public PalsModel Fitted => Model.Map((one, i) => one.Free ? one with { Value = State[i] } : one);

    /// <summary>How many of the parts have each shared parameter.</summary>
    public static Dictionary<SharedParameter, int> Sharers(IEnumerable<JointPart> parts) =>
        parts.SelectMany(part => part.Sharing).OfType<SharedParameter>().CountBy(shared => shared).ToDictionary();

    /// <summary>
    /// Its share of the joint statistic. A prior on a shared parameter must count once, so the parts that share the
    /// parameter each carry an equal piece of it.
    /// </summary>
    public SpectrumObjective Objective(BinnedCounts counts, Dictionary<SharedParameter, int> sharers)
    {
        var space = new ParameterSpace(Model, counts.Poisson, Sharing);
        ParameterMap? map = null;
        double PieceOf(LinearEquation prior)
        {
            map ??= space.Map(State, HoldsSums);
            if (!map.IsCommon(prior))
                return 1;

            // A tie can make a parameter common that has no scope of its own.
            int[] named = [.. SharedElements().Where(i => prior.Coefficients[i] != 0)];
            IEnumerable<int> common = named.Length > 0 ? named : SharedElements();
            return 1.0 / common.Max(i => sharers.GetValueOrDefault(Sharing[i]!, 1));
        }

        return SpectrumObjective.Of(space, counts, PieceOf);
    }

    public bool IsShared(int index) => Sharing[index] is not null && Model.All[index].Free;

    public double ValueOf(string name) => State[Model.Layout.IndexOf(name)];

    public IEnumerable<int> SharedElements() => Enumerable.Range(0, Model.All.Length).Where(IsShared);

    /// <summary>The part with other values for some of what it shares.</summary>
    public JointPart With(Dictionary<SharedParameter, double> values)
    {
        double[] state = [.. State];
        foreach (int i in SharedElements())
            state[i] = values.GetValueOrDefault(Sharing[i]!, state[i]);
        new ParameterSpace(Model, freeArea: true).MakeFeasible(state);
        return this with { State = state };
    }
}
