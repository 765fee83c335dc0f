using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;

namespace PalsPS.Configuration.ModelSettings;

/// <summary>Refuses a model that cannot be fitted, before any spectrum is read.</summary>
internal sealed class ModelRules
{
    private readonly PalsModel _model;
    private readonly Func<string, string> _placeOf;

    private ModelRules(PalsModel model, Func<string, string> placeOf)
    {
        _model = model;
        _placeOf = placeOf;
    }

    /// <summary>
    /// <paramref name="placeOf"/> tells where a key was set. With <paramref name="findsSource"/>, references will
    /// supply what is missing of the source term.
    /// </summary>
    public static void Check(
        PalsModel model,
        string constraints,
        Func<string, string> placeOf,
        bool findsSource = false
    )
    {
        var rules = new ModelRules(model, placeOf);
        rules.CheckSource(findsSource);
        foreach (PalsModelParameter parameter in model.Parameters)
        {
            rules.CheckBounds(parameter);
            rules.CheckValue(parameter);
        }

        rules.CheckPosition();
        if (model.BackgroundRange is not null && model.Uses(Quantity.BackgroundSlope))
        {
            throw rules.Error(
                Quantity.BackgroundSlope,
                "the mean of a range is not the level of a sloping background. Remove the range or the slope."
            );
        }

        bool holdSums = constraints != ConstraintModes.None;
        foreach (int[] family in holdSums ? model.Layout.Families : [])
            rules.CheckSum(Array.ConvertAll(family, i => model.All[i]));
        if (model.HasTiesOrPriors)
            new TieRules(model, holdSums).Check(placeOf);
    }

    private static string KeyOf(PalsModelParameter parameter) => parameter.Quantity.Key.Split('.')[1];

    private PalsException Error(Quantity quantity, string message) =>
        PalsException.BadConfig(_placeOf(quantity.Key), message);

    private void CheckSource(bool findsSource)
    {
        PalsModelParameter fraction = _model[Quantity.SourceFraction];
        if (_model.Layout.Sources == 0 && (fraction.Value > 0 || fraction.Free) && !findsSource)
        {
            throw Error(
                Quantity.SourceFraction,
                "a source fraction needs the source's lifetimes. "
                    + "Give tau under [source] (-SourceTau), or remove the fraction."
            );
        }

        if (_model.Layout.Sources > 0 && fraction is { Value: null, Free: false })
        {
            throw Error(
                Quantity.SourceTau,
                "the source's lifetimes need its share of all counts. "
                    + "Give fraction under [source] (-SourceFraction), or set fraction.fit = yes."
            );
        }

        if (
            Array.Find(_model.All, one => FractionLaw.Concerns(one.Quantity) && one.Free) is { } ofLaw
            && !_model.FollowsLaw
            && !findsSource
        )
        {
            throw Error(
                ofLaw.Quantity,
                $"{KeyOf(ofLaw)} belongs to the law that carries a reference's source fraction over to the samples. "
                    + "Name a reference (-Reference), or remove it."
            );
        }

        if (fraction is { Value: 1, Free: false })
        {
            throw Error(
                Quantity.SourceFraction,
                "a source fraction of 1 leaves nothing for the sample. Give it as a fraction of one, such as 0.1."
            );
        }
    }

    private void CheckBounds(PalsModelParameter parameter)
    {
        Dimension dimension = parameter.Quantity.Dimension;
        string key = KeyOf(parameter);
        string Bounds() => $"{Numbers.Exact(parameter.Min)} to {Numbers.Exact(parameter.Max)}";

        if (parameter.Min < dimension.Least || parameter.Max > Math.Max(dimension.Most, dimension.Max))
        {
            throw Error(
                parameter.Quantity,
                $"the bounds of {parameter.Name}, {Bounds()}, leave the range {Numbers.Exact(dimension.Least)} to "
                    + $"{Numbers.Exact(dimension.Most)} in which the model is defined. Narrow them."
            );
        }

        if (parameter.Free && !(parameter.Min < parameter.Max))
        {
            throw Error(
                parameter.Quantity,
                $"the bounds of {parameter.Name}, {Bounds()}, leave it no room. "
                    + $"Put {key}.min below {key}.max, or fix it with {key}.fit = no."
            );
        }

        if (parameter is { Free: true, Value: { } start } && (start < parameter.Min || start > parameter.Max))
        {
            throw Error(
                parameter.Quantity,
                $"{parameter.Name} starts at {Numbers.Exact(start)}, outside its bounds of {Bounds()}. "
                    + $"Change the start value, or {key}.min and {key}.max (-Bound)."
                    + (dimension.Plausible is null ? "" : $" {TimeChecks.Unit}")
            );
        }
    }

    /// <summary>
    /// A fixed value is never estimated; but it can come from the header, a range, or the rest of its family.
    /// </summary>
    private void CheckValue(PalsModelParameter parameter)
    {
        if (parameter.Free || parameter.KnownValue is not null)
            return;

        Quantity quantity = parameter.Quantity;
        bool fromHeader = quantity == Quantity.Fwhm && _model.Layout.Gaussians == 1;
        bool fromRange = quantity == Quantity.Background && _model.BackgroundRange is not null;
        IEnumerable<PalsModelParameter> rest = _model.All.Where(other =>
            other.Quantity.Family == quantity.Family && other != parameter
        );
        bool fromFamily =
            quantity.Family != Family.None && rest.All(other => other is { Free: false, Value: not null });
        if (fromHeader || fromRange || fromFamily)
            return;

        string key = KeyOf(parameter);
        throw Error(quantity, $"{parameter.Name} is fixed but has no value. Give {key}, or set {key}.fit = yes.");
    }

    /// <summary>
    /// The counts do not change if time zero rises and all shifts fall alike, so something else has to stop that.
    /// </summary>
    private void CheckPosition()
    {
        PalsModelParameter zero = _model[Quantity.TimeZero];
        PalsModelParameter[] shifts = Array.ConvertAll(_model.Layout.Indices(Quantity.Shift), i => _model.All[i]);
        if (shifts.Append(zero).Any(parameter => !parameter.Free || parameter.Prior is not null))
            return;

        double Change(Tie tie) =>
            tie.Coefficients.GetValueOrDefault(zero.Name)
            - shifts.Sum(shift => tie.Coefficients.GetValueOrDefault(shift.Name));
        if (_model.Equations.Any(tie => Math.Abs(Change(tie)) > Shares.Rounding))
            return;

        throw Error(
            Quantity.TimeZero,
            "time_zero and every shift are free, but only their sums can be measured. "
                + "Fix one shift (shift.fit = no, or -Fix Shift1), or fix time_zero."
        );
    }

    private void CheckSum(PalsModelParameter[] members)
    {
        Quantity quantity = members[0].Quantity;
        if (!_model.Uses(quantity) || (_model.ChoosesComponents && quantity.Family == Family.Sample))
            return;

        double least = members.Sum(p => p.Free ? p.Min : p.Value ?? 0);
        double most = members.Sum(p => p.Free ? p.Max : p.Value ?? 1);
        double slack = members.Any(p => p.Free) ? Shares.Rounding : Shares.PrintedTolerance;
        if (least <= 1 + slack && most >= 1 - slack)
            return;

        string sum = string.Join(" + ", members.Select(p => p.Name));
        string reach = least > 1 ? $"at least {Numbers.Short(least)}" : $"at most {Numbers.Short(most)}";
        throw Error(
            members[^1].Quantity,
            $"{sum} must be 1, but the fixed values and bounds make it {reach}. Correct them, or free one more."
        );
    }
}
