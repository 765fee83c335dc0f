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

    private readonly PalsModel _model = Rows.Numbered(Preview.ModelOf(now.Draft, now.Last, now.Shown));
    private readonly bool _isApart = now.Last.IsApart(now.Shown);

    private Rows Rows => field ??= new(_model, fit.Model);
    private PalsConfig Config => now.Draft.Config;

    private bool IsReference => now.Last.FitAt(now.Shown)?.IsReference == true;

    public object State()
    {
        string[] shared = ParameterEdits.SharedNames(Config, _model);
        (int Index, PalsModelParameter Item)[] settings =
        [
            .. _model
                .All.Index()
                .Where(one => _model.Uses(one.Item.Quantity) && one.Item.Quantity != Quantity.SampleFraction),
        ];
        object Edited((int Index, PalsModelParameter Item) one) =>
            RowOf(Rows.NameOf(one.Item), one.Item, Rows.InFit(one.Index) is { } name ? fit.Find(name) : null, shared);

        // What the trapping model derives, a component that only this spectrum has, and the means have no settings.
        HashSet<string?> covered = [Quantity.SampleFraction.Name, .. settings.Select(one => Rows.InFit(one.Index))];
        bool FollowsFromTrapping(string name) =>
            _model.Layout.Trapped > 0 && _model.Layout.IndexOf(name) < 0 && Quantity.Of(name)?.List == ListKind.Sample;
        bool IsLeft(PalsParameter one) =>
            !covered.Contains(one.Name) && (now.IsCurrent || FollowsFromTrapping(one.Name));
        IEnumerable<object> derived = fit
            .Parameters.Where(IsLeft)
            .Select(one => RowOf($"fitted{one.Name}", null, one, shared));
        return new
        {
            Parameters = settings
                .GroupBy(one => one.Item.Quantity)
                .SelectMany(alike => alike.OrderBy(one => one.Item.Row))
                .Select(Edited)
                .Concat(derived)
                .Concat(fit.Means.Select(one => RowOf(one.Name, null, one, shared))),
            Ties = _model.Ties.Select(Rows.AsShown),
            IsApart = _isApart,
            IsReference,
            Config.Model.ChoosesComponents,
            Config.KeepsDoubts,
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

    /// <param name="value">Null while no fit has as many components as the settings.</param>
    private object RowOf(string row, PalsModelParameter? setting, PalsParameter? value, string[] shared)
    {
        string label = value?.Name ?? setting!.Name;
        Part part = Quantity.Of(label)?.Part ?? Part.Sample;
        bool isLocked = setting is null || _isApart || (IsReference && part == Part.Sample);
        bool isHeld = setting is { Free: false };
        PalsFit? last = now.Last.FitAt(now.Shown);

        // A preview has no errors for what it holds, and the fit before it then says how many digits count.
        double error = value?.Error > 0 ? value.TotalError : last?.Find(label)?.TotalError ?? 0;
        double? held = now.IsCurrent && value is { Free: false } ? value.Value : setting?.KnownValue ?? value?.Value;
        string shown =
            isHeld && held is not null ? Numbers.Short(held.Value, MostDigits)
            : value is null ? ""
            : Numbers.RoundedTo(value.Value, error);
        string? scope = last?.Joint?.Scopes.GetValueOrDefault(label);
        return new
        {
            Name = row,
            Label = label,
            Unit = Quantity.UnitOf(label),
            Part = part.ToString(),
            Value = shown,
            Error = !now.IsCurrent || !(value?.Error > 0) ? ""
            : value.LowerLimit is { } limit ? Numbers.Above(limit)
            : Numbers.RoundedTo(error, error),
            IsHeld = isHeld,
            IsLocked = isLocked,
            Min = Bound(setting?.GivenMin, setting?.Quantity.Dimension.Min),
            Max = Bound(setting?.GivenMax, setting?.Quantity.Dimension.Max),
            MayShare = !isLocked && !isHeld && part == Part.Sample && now.Draft.Spectra.Length > 1,
            IsShared = part == Part.Sample && !isLocked ? shared.Contains(setting!.Name) : scope is not null,
            Scope = scope ?? "",
        };
    }
}
