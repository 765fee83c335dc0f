using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Models.Constraints;

namespace PalsPS.Fitting.Joint;

/// <summary>One spectrum's part in a joint fit.</summary>
/// <param name="Model">Settled and sorted.</param>
/// <param name="Shared">
/// The elements of the state that it has in common with the other spectra that share an element of the same name.
/// </param>
/// <param name="State">Where the fit starts.</param>
internal sealed record JointPart(FitData Data, PalsModel Model, bool[] Shared, double[] State)
{
    /// <summary>The model as the user listed it, if that was in another order.</summary>
    public PalsModel? Listed { get; init; }

    /// <summary>
    /// For a reference, its pattern. The sample's parameters are shared only among parts of one kind.
    /// </summary>
    public string SampleKind { get; init; } = "";

    public bool IsReference => SampleKind.Length > 0;

    public bool HoldsSums => Data.Config.Constraints != ConstraintModes.None;

    /// <summary>The model with its shared parameters fixed. A calibration has then nothing left to hold.</summary>
    public PalsModel Held =>
        Model.Map((parameter, i) => IsShared(i) ? parameter.Held() : parameter) with
        {
            Calibrated = Model.Calibrated?.Of(name => !Shared[Model.Layout.IndexOf(name)]),
        };

    /// <summary>
    /// Each part's share of the joint statistic. A prior on a shared parameter must count once, so the parts that
    /// share the parameter each carry an equal piece of it.
    /// </summary>
    public static SpectrumObjective[] Objectives(JointPart[] parts, Func<FitData, BinnedCounts> counts, JointWork work)
    {
        ParameterSpace[] spaces = work.Each(parts.Length, b => parts[b].Space(counts(parts[b].Data).Poisson));
        Dictionary<string, int> sharers = parts
            .SelectMany((part, b) => part.SharedElements().Select(spaces[b].SharedName))
            .CountBy(name => name)
            .ToDictionary();

        SpectrumObjective Objective(int b)
        {
            ParameterMap? map = null;
            double PieceOf(LinearEquation prior)
            {
                map ??= spaces[b].Map(parts[b].State, parts[b].HoldsSums);
                IEnumerable<int> common = parts[b].SharedElements().Where(i => prior.Coefficients[i] != 0);
                int carriers = common.Select(i => sharers[spaces[b].SharedName(i)]).DefaultIfEmpty(parts.Length).Max();
                return map.IsCommon(prior) ? 1.0 / carriers : 1;
            }

            return SpectrumObjective.Of(spaces[b], counts(parts[b].Data), PieceOf);
        }

        return work.Each(parts.Length, Objective);
    }

    public bool IsShared(int index) => Shared[index] && Model.All[index].Free;

    public double ValueOf(string name) => State[Model.Layout.IndexOf(name)];

    public IEnumerable<int> SharedElements() => Enumerable.Range(0, Model.All.Length).Where(IsShared);

    private ParameterSpace Space(bool freeArea) => new(Model, freeArea, Shared) { SampleKind = SampleKind };
}
