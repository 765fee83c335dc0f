using PalsPS.Common;
using PalsPS.Models.Parameters;
using PalsPS.Steering;

namespace PalsPS.Reporting.Live;

/// <summary>
/// The table of parameters: the settings that the user can change, beside the values of the shown fit.
/// </summary>
internal sealed class ModelView(Snapshot now, PalsFit fit)
{
    /// <summary>More than anyone types, and fewer than show the noise of binary arithmetic.</summary>
    private const int MostDigits = 8;

    private readonly PalsModel _model = Preview.ModelOf(now.Draft, now.Last, now.Shown);
    private readonly bool _isApart = now.Last.IsApart(now.Shown);

    private PalsConfig Config => now.Draft.Config;

    private bool IsReference => now.Last.FitAt(now.Shown)?.IsReference == true;

    public object State()
    {
        string[] shared = ParameterEdits.SharedNames(Config, _model);
        bool IsShown(PalsParameter one) => one.Name != Quantity.SampleFraction.Name;
        return new
        {
            Parameters = fit.Parameters.Where(IsShown).Concat(fit.Means).Select(one => RowOf(one, shared)),
            _model.Ties,
            IsApart = _isApart,
            IsReference,
            Config.Model.ChoosesComponents,
            ChoosesResolution = Config.Model.ChoosesGaussians && Config.ChoosesModel,
            IsMeasured = Config.Model.Calibrated is not null || Config.Model.Curve is not null,
            HasSource = _model.Layout.Sources > 0,
            _model.HasTails,
            HasSlope = _model.Uses(Quantity.BackgroundSlope),
        };
    }

    /// <summary>Empty for the usual bound.</summary>
    private static string Bound(double? given, double? usual) =>
        given is { } bound && bound != usual && double.IsFinite(bound) ? Numbers.Short(bound, MostDigits) : "";

    private object RowOf(PalsParameter value, string[] shared)
    {
        // What the trapping model derives, and the mean lifetime, have no settings.
        PalsModelParameter? setting = Array.Find(_model.All, one => one.Name == value.Name);
        Part part = Quantity.Of(value.Name)?.Part ?? Part.Sample;
        bool isLocked = setting is null || _isApart || (IsReference && part == Part.Sample);
        bool isHeld = setting is { Free: false };

        // A preview has no errors for what it holds, and the fit before it then says how many digits count.
        double error =
            value.Error > 0 ? value.TotalError : now.Last.FitAt(now.Shown)?.Find(value.Name)?.TotalError ?? 0;
        double held = now.IsCurrent ? value.Value : setting?.KnownValue ?? value.Value;
        return new
        {
            value.Name,
            value.Unit,
            Part = part.ToString(),
            Value = isHeld ? Numbers.Short(held, MostDigits) : Numbers.RoundedTo(value.Value, error),
            Error = now.IsCurrent && value.Error > 0 ? Numbers.RoundedTo(error, error) : "",
            IsHeld = isHeld,
            IsLocked = isLocked,

            Min = Bound(setting?.GivenMin, setting?.Quantity.Dimension.Min),
            Max = Bound(setting?.GivenMax, setting?.Quantity.Dimension.Max),
            MayShare = !isLocked && !isHeld && part == Part.Sample && now.Draft.Spectra.Length > 1,
            IsShared = part == Part.Sample
                ? shared.Contains(value.Name)
                : now.Last.FitAt(now.Shown)?.Joint?.Shared.Contains(value.Name) == true,
        };
    }
}
