using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Finishing;
using PalsPS.Fitting.Joint;
using PalsPS.Models.Curves;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Analysis;

/// <summary>
/// Fits a spectrum again with one input moved by its error, to either side. An input is the channel width, a
/// reference's lifetime, or a parameter that the fit held or had a prior for.
/// </summary>
internal sealed class VariedInputs(PalsFit fit, CancellationToken cancellation)
{
    public const string ChannelWidth = nameof(PalsConfig.ChannelWidth);
    public const string ResolutionTau = nameof(PalsModel.ResolutionTau);

    private readonly PalsModel _model = OtherSpectra.AsCalibration(fit);

    public PalsFit[] Fits(string name, double error) => [Moved(name, -error), Moved(name, error)];

    private PalsFit Moved(string name, double by)
    {
        PalsConfig config = fit.Config with { Method = Methods.Trf, Model = _model };
        PalsSpectrum spectrum = fit.Spectrum;
        if (name.Equals(ChannelWidth, StringComparison.OrdinalIgnoreCase))
        {
            double factor = 1 + Plausible(name, by, config.ChannelWidth!.Value) / config.ChannelWidth.Value;
            spectrum = spectrum with { ChannelWidth = spectrum.ChannelWidth * factor };
            config = config with
            {
                ChannelWidth = null,
                Model = OnScale(_model.WithCurveWidth(_model.Curve?.Width * factor ?? 0), factor),
            };
        }
        else if (name.Equals(ResolutionTau, StringComparison.OrdinalIgnoreCase) && _model.Curve is { Tau: > 0 } curve)
        {
            var moved = new MeasuredCurve(
                curve.Name,
                curve.Smooth,
                curve.Tau + Plausible(name, by, curve.Tau),
                curve.Width
            );
            config = config with { Model = _model with { Curve = moved } };
        }
        else
        {
            config = config with { Model = WithMoved(IndexOf(name), by) };
        }

        var data = new FitData(spectrum, config);
        return SingleFit.Run(data, data.Config.Model, cancellation);
    }

    /// <summary>
    /// A calibration was measured in the same channels, so its times stretch and its rates shrink with them.
    /// </summary>
    private static PalsModel OnScale(PalsModel model, double factor)
    {
        if (model.Calibrated is not { } calibration)
            return model;
        double Scale(string name) =>
            Quantity.Of(name)?.Dimension.Unit switch
            {
                "ns" => factor,
                "1/ns" => 1 / factor,
                _ => 1,
            };

        double[] scales = Array.ConvertAll(calibration.Names, Scale);
        return model with
        {
            Calibrated = calibration with
            {
                Values = [.. calibration.Values.Zip(scales, (value, scale) => value * scale)],
            },
        };
    }

    private int IndexOf(string name)
    {
        int index = _model.Layout.IndexOf(name);
        if (index >= 0 && _model.Uses(_model.All[index].Quantity))
            return index;
        IEnumerable<string> known = _model.Parameters.Select(parameter => parameter.Name).Append(ChannelWidth);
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

    private PalsModel WithMoved(int index, double by)
    {
        PalsModelParameter input = _model.All[index];
        if (input.Prior is { } prior)
        {
            return _model.Map(
                (parameter, i) =>
                    i == index ? parameter with { Prior = prior with { Value = prior.Value + by } } : parameter
            );
        }

        if (_model.Calibrated is { } calibration && Array.IndexOf(calibration.Names, input.Name) is >= 0 and int place)
        {
            // The other calibrated values follow as they correlate with it, which keeps their sums.
            double[] values = [.. calibration.Values];
            Vectors.AddTo(values, by / calibration.Covariance[place][place], calibration.Covariance[place]);
            return _model with { Calibrated = calibration with { Values = values } };
        }

        if (input.Free || (input.Quantity == Quantity.Background && _model.BackgroundRange is not null))
        {
            throw PalsException.CannotAnalyse(
                fit.Name,
                $"{input.Name} was fitted, so its error is in the others' already. Name only values that the fit held."
            );
        }

        Dimension dimension = input.Quantity.Dimension;
        double value = input.Value!.Value;
        if (dimension.Least >= 0 && value > 0)
            Plausible(input.Name, by, dimension == Dimension.Share ? 1 : value);
        double moved = Math.Clamp(value + by, dimension.Least, dimension.Most);
        return _model.Map(
            (parameter, i) => i == index ? parameter with { Value = moved } : Rebalanced(parameter, input, moved)
        );
    }

    /// <summary>Where a whole family of shares is held, the others give way in proportion.</summary>
    private PalsModelParameter Rebalanced(PalsModelParameter parameter, PalsModelParameter input, double moved)
    {
        Family family = input.Quantity.Family;
        bool givesWay =
            family != Family.None
            && parameter.Quantity.Family == family
            && input.Value < 1
            && _model.Layout.Members(family).All(i => !_model.All[i].Free);
        return givesWay ? parameter with { Value = parameter.Value * (1 - moved) / (1 - input.Value) } : parameter;
    }
}
