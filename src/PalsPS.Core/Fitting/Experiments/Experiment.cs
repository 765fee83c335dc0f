using PalsPS.Configuration.ModelSettings;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Results;
using PalsPS.Models.Constraints;
using PalsPS.Models.Materials;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Experiments;

/// <summary>
/// Spectra that are fitted together, the forms that they may take, and the scope of each parameter. One spectrum is an
/// experiment of one member, and a joint fit is one whose scopes the user gave.
/// </summary>
internal sealed record Experiment(Member[] Members, FormRange Range)
{
    /// <summary>True for one spectrum that has nothing in common with any other.</summary>
    public bool IsAlone { get; private init; }

    /// <summary>True if the spectra share what the user has named and nothing else, and no form is chosen.</summary>
    public bool IsJoint { get; init; }

    public int[] All => [.. Enumerable.Range(0, Members.Length)];

    public static Experiment Alone(FitData data, FormRange range) =>
        new([new Member(data.Config, data)], range) { IsAlone = true };

    /// <summary>The members of each group of samples.</summary>
    public IEnumerable<int[]> Groups() =>
        All.Where(b => !Members[b].IsReference).GroupBy(b => Members[b].Group).Select(group => group.ToArray());

    /// <summary>True for a sample whose group has other members, and whose material nobody has named.</summary>
    public bool MayHoldSeveralMaterials(Member member) =>
        member is { IsReference: false, Data.Config.Model.Law.Material: var material }
        && material == Material.Unknown
        && Members.Any(other => other != member && other.Kind == member.Kind);

    /// <summary>What a member shares in a form.</summary>
    /// <param name="width">The name of the main Gaussian's width.</param>
    public SharedParameter?[] SharingOf(Member member, Form form, PalsModel model, string? width)
    {
        HashSet<string> named = [.. member.Given.Shared.SelectMany(name => ParameterNames.Matching(model, name))];
        var setup = new Scope(Breadth.Setup, form.Setup);
        Scope? OfSample(PalsModelParameter parameter, int component)
        {
            if (parameter.Quantity.List == ListKind.Sample && component >= form.Components)
                return null;
            bool isLifetime = parameter.Quantity == Quantity.Tau;
            bool isShared = member.IsReference
                ? isLifetime && !form.HasOwnLifetime
                : named.Contains(parameter.Name) || (isLifetime && form.SharesLifetime(component));
            return isShared ? member.Kind : null;
        }

        // Each spectrum has its own place in time. Only shifts that count from its own time zero can be shared.
        Scope? OfResolution(PalsModelParameter parameter)
        {
            bool isShared = Position.IsPosition(parameter.Quantity)
                ? parameter.Quantity == Quantity.Shift && model[Quantity.TimeZero].Free
                : !(form.HasOwnFwhm && parameter.Name == width);
            return isShared ? setup : null;
        }

        // Where nobody has named the material, samples are taken to be alike if their group and their components are.
        Scope? OfFraction(FractionLaw law)
        {
            if (law.Material != Material.Unknown)
                return new Scope(Breadth.Material, law.Material.Name);
            if (form.HasOwnFraction)
                return null;
            string alike = Invariant($"{member.Kind.Label} with {form.AllComponents} components").TrimStart();
            return form.Extra == 0 ? member.Kind : member.Kind with { Label = alike };
        }

        // All spectra see the same measured curve, and so the same noise in it.
        Scope? ScopeOf(PalsModelParameter parameter, int index) =>
            parameter switch
            {
                _ when IsAlone || !parameter.Free => null,
                { IsCurveNoise: true } => Scope.All,
                _ when IsJoint => named.Contains(parameter.Name) ? Scope.All : null,
                { Quantity.Part: Part.Sample } => OfSample(parameter, model.Layout.MemberAt(index)),
                { Quantity.Part: Part.Resolution } => OfResolution(parameter),
                { Quantity.Family: Family.Fractions } when model.FollowsLaw => OfFraction(model.Law),
                { Quantity.Part: Part.Source } => Scope.All,
                _ => null,
            };

        // The last element of a state is its area.
        return
        [
            .. model.All.Select((one, i) => ScopeOf(one, i) is { } scope ? new SharedParameter(scope, one.Name) : null),
            null,
        ];
    }
}
