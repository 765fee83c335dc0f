using PalsPS.Common;
using PalsPS.Fitting.Data;
using PalsPS.Models.Curves;
using PalsPS.Models.Parameters;

namespace PalsPS.Analysis.Budgets;

/// <summary>
/// Fits a spectrum again with one input moved by its error, to either side. An input is the channel width, a
/// reference's lifetime, or a parameter that the fit held, had a prior for, or took from other spectra.
/// </summary>
internal sealed class VariedInputs(PalsFit fit, Refits refits)
{
    public const string ChannelWidth = nameof(PalsConfig.ChannelWidth);
    public const string ResolutionTau = nameof(PalsModel.ResolutionTau);

    private PalsModel Model => fit.Model;

    public PalsFit[] Fits(string name, double error) => [Moved(name, -error), Moved(name, error)];

    /// <summary>True for an input that the other spectra of a series have too.</summary>
    public bool IsCommon(string name) => IsChannelWidth(name) || IsCurveTau(name) || !IsFromOthers(IndexOf(name));

    private static bool IsChannelWidth(string name) => name.Equals(ChannelWidth, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whatever was measured in the same channels stretches with them: a curve, and a calibration.</summary>
    private static FitData Stretched(PalsSpectrum spectrum, PalsConfig config, double factor)
    {
        PalsModel model = config.Model.WithCurveWidth(config.Model.Curve?.Width * factor ?? 0);
        model = model with { Calibrated = model.Calibrated?.Stretched(factor) };
        return new FitData(
            spectrum with
            {
                ChannelWidth = spectrum.ChannelWidth * factor,
            },
            config with
            {
                ChannelWidth = null,
                Model = model,
            }
        );
    }

    /// <summary>
    /// The model with a value held, which other spectra had measured. What they say of the other values stays, as it
    /// does under -SourceFraction.
    /// </summary>
    private static PalsModel Holding(PalsModel model, int index, double value)
    {
        PalsModelParameter input = model.All[index];
        Family family = input.Quantity.Family;
        bool IsReleased(string name) =>
            name == input.Name || (family != Family.None && Quantity.Of(name)?.Family == family);

        PalsModel held = model.Map((one, i) => i == index ? one.Held() with { Value = value } : one);
        if (family == Family.Fractions)
            held = FractionLaw.Without(held);
        return held with { Calibrated = held.Calibrated?.Of(name => !IsReleased(name)) };
    }

    /// <summary>The model with a held value, or a prior, in another place.</summary>
    private static PalsModel WithMoved(PalsModel model, int index, double by)
    {
        PalsModelParameter input = model.All[index];
        if (input.Prior is { } prior)
            return model.Map(
                (one, i) => i == index ? one with { Prior = prior with { Value = prior.Value + by } } : one
            );

        double moved = Possible(input, by);
        Family family = input.Quantity.Family;

        // Where a whole family of shares is held, the others give way in proportion.
        bool giveWay =
            family != Family.None && input.Value < 1 && model.Layout.Members(family).All(i => !model.All[i].Free);
        PalsModelParameter Rebalanced(PalsModelParameter one) =>
            giveWay && one.Quantity.Family == family
                ? one with
                {
                    Value = one.Value * (1 - moved) / (1 - input.Value),
                }
                : one;

        return model.Map((one, i) => i == index ? one with { Value = moved } : Rebalanced(one));
    }

    private static double Possible(PalsModelParameter input, double by) =>
        Math.Clamp(input.Value!.Value + by, input.Quantity.Dimension.Least, input.Quantity.Dimension.Most);

    private bool IsCurveTau(string name) =>
        name.Equals(ResolutionTau, StringComparison.OrdinalIgnoreCase) && Model.Curve is { Tau: > 0 };

    private bool IsFromOthers(int index) =>
        Model.All[index] is { Prior: null, Free: true } input
        && (
            Model.Calibrated?.Names.Contains(input.Name) == true
            || fit.Joint?.Shared.Contains(input.Name) == true
            || (Model.FollowsLaw && SourceTerm.IsFraction(input.Name))
        );

    private PalsFit Moved(string name, double by)
    {
        if (IsChannelWidth(name))
        {
            double width = fit.Config.ChannelWidth!.Value;
            double factor = 1 + Plausible(name, by, width) / width;
            return refits.WithSeries(fit, $"{ChannelWidth} {factor}", (one, config) =>
                Stretched(one.Spectrum, config, factor)
            )!;
        }

        if (IsCurveTau(name))
        {
            MeasuredCurve curve = Model.Curve!;
            var moved = new MeasuredCurve(
                curve.Name,
                curve.Smooth,
                curve.Tau + Plausible(name, by, curve.Tau),
                curve.Width
            );
            return refits.WithSeries(fit, $"{ResolutionTau} {by}", OfModel(model => model with { Curve = moved }))!;
        }

        int index = IndexOf(name);
        PalsModelParameter input = Model.All[index];
        RequireInput(index, by);
        if (IsFromOthers(index))
            return refits.Alone(fit, OfModel(model => Holding(model, index, Possible(input, by))))!;

        // Another spectrum of the series has the same input if it was given the same value.
        double? Given(PalsModelParameter one) => one.Prior?.Value ?? (one.Free ? null : one.Value);
        PalsModel WhereGiven(PalsModel model)
        {
            int own = model.Layout.IndexOf(input.Name);
            return own >= 0 && Given(model.All[own]) == Given(input) ? WithMoved(model, own, by) : model;
        }

        return refits.WithSeries(fit, $"{input.Name} {Given(input)} {by}", OfModel(WhereGiven))!;
    }

    private static Func<PalsFit, PalsConfig, FitData> OfModel(Func<PalsModel, PalsModel> change) =>
        (one, config) => new FitData(one.Spectrum, config with { Model = change(config.Model) });

    private void RequireInput(int index, double by)
    {
        PalsModelParameter input = Model.All[index];
        bool isMeasured = input.Free || (input.Quantity == Quantity.Background && Model.BackgroundRange is not null);
        if (isMeasured && input.Prior is null && !IsFromOthers(index))
        {
            throw PalsException.CannotAnalyse(
                fit.Name,
                $"{input.Name} was fitted, so its error is in the others' already. Name only values that the fit held."
            );
        }

        Dimension dimension = input.Quantity.Dimension;
        if (dimension.Least >= 0 && input.Value > 0)
            Plausible(input.Name, by, dimension == Dimension.Share ? 1 : input.Value.Value);
    }

    private int IndexOf(string name)
    {
        int index = Model.Layout.IndexOf(name);
        if (index >= 0 && Model.Uses(Model.All[index].Quantity))
            return index;
        IEnumerable<string> known = Model.Parameters.Select(parameter => parameter.Name).Append(ChannelWidth);
        throw PalsException.CannotAnalyse(
            fit.Name,
            $"-Vary names {Lines.Quote(name)}, which this fit does not have. {Spelling.Suggest(name, known)}"
        );
    }

    private double Plausible(string name, double by, double value)
    {
        if (Math.Abs(by) < value)
            return by;
        throw PalsException.CannotAnalyse(
            fit.Name,
            $"-Vary gives {name} an error of {Numbers.Short(Math.Abs(by))}, and its value is only "
                + $"{Numbers.Short(value)}. Times are in ns, and shares are fractions of one."
        );
    }
}
