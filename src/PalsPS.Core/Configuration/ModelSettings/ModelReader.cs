using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Models.Curves;
using PalsPS.Models.Materials;
using PalsPS.Models.Parameters;

namespace PalsPS.Configuration.ModelSettings;

/// <summary>Builds a model from settings. <see cref="ModelRules"/> then checks that its parts agree.</summary>
internal static class ModelReader
{
    // In ns. A beam at 1 GHz has no room for a decay, and past a microsecond no positron is left for the next pulse.
    private const double ShortestPeriod = 1;
    private const double LongestPeriod = 1000;

    public static PalsModel Read(Settings settings)
    {
        settings = Percent.AsFractions(settings);
        bool trapping = ModelKeys.IsTrapping(settings);
        int defects = trapping ? Size(settings, ListKind.Defect, Limits.Components - 1) ?? 1 : 0;
        int? components = Size(settings, ListKind.Sample, Limits.Components, implied: trapping ? defects + 1 : 0);
        int? gaussians = Size(settings, ListKind.Gaussian, Limits.Gaussians);
        int sources = Size(settings, ListKind.Source, Limits.Components) ?? 0;
        if (!trapping && settings[ModelKeys.Defects] is { } stray)
            throw NeedsTrapping(stray);

        MeasuredCurve? curve = CurveKeys.Read(settings);
        int modes = curve?.Smooth.Modes.Length ?? 0;
        var sizes = new ModelSizes(components ?? (trapping ? 0 : 1), defects, sources, gaussians ?? 1, modes);
        var model = new PalsModel(ModelLayout.Of(sizes, curve is null ? null : Quantity.WithCurveNoise))
        {
            ChoosesComponents = components is null && !trapping,
            ChoosesGaussians = gaussians is null && !HasFlag(settings, ListKind.Gaussian),
            BackgroundRange = BackgroundRange(settings),
            Period = settings[ModelKeys.Period]?.Number(ShortestPeriod, LongestPeriod),
        };
        foreach (Quantity quantity in Quantity.All)
            ReadQuantity(settings, quantity, model);
        model = model.Map((parameter, _) => WithImpliedSettings(model, parameter));
        if (curve is not null)
            model = CurveKeys.WithCurve(model, curve, settings);
        model = TieReader.Read(settings, model);
        model = model with { Calibrated = CalibrationKeys.Read(settings, model) };
        return settings[FractionLaw.Key] is { } material ? WithLaw(model, material) : model;
    }

    /// <summary>A fraction that is held outranks the law. Only beside a known material does it feed the law.</summary>
    private static PalsModel WithLaw(PalsModel model, Setting setting)
    {
        var material = Material.Parse(setting.Text, setting.Place);
        return material == Material.Unknown && !model[Quantity.SourceFraction].Free
            ? FractionLaw.Without(model)
            : FractionLaw.Opened(model with { Law = new FractionLaw(material) });
    }

    private static bool HasFlag(Settings settings, ListKind list) =>
        Quantity.All.Any(quantity => quantity.List == list && settings[quantity.Key + ModelKeys.Fit] is not null);

    private static PalsException NeedsTrapping(Setting setting) =>
        setting.Error(
            $"{setting.Name} belongs to the trapping model. Add model = trapping under [sample], or remove it."
        );

    /// <summary>
    /// The number of members that the count and the lists of one kind agree on. The count also covers the implied ones.
    /// </summary>
    private static int? Size(Settings settings, ListKind list, int most, int implied = 0)
    {
        Setting? first = ModelKeys.CountKey(list) is { } key ? settings[key] : null;
        int? size = first?.Whole(Math.Max(1, implied), most) - implied;
        foreach ((Setting setting, int length) in settings.Lists(list))
        {
            if (length + implied > most)
            {
                throw setting.Error(
                    $"{setting.Name} has {length} values, and the limit is {most - implied}. Use fewer."
                );
            }

            if (size is not null && length != size)
            {
                throw setting.Error(
                    $"{setting.Name} has {length} value(s), but {first!.Name} ({first.Place}) calls for {size}. "
                        + "Give each list one value for each member."
                );
            }

            first ??= setting;
            size = length;
        }

        return size;
    }

    private static ChannelRange? BackgroundRange(Settings settings)
    {
        if (settings[ModelKeys.BackgroundRange] is not { } range)
            return null;
        string level = Quantity.Background.Key;
        if (settings[level] is not null || settings[level + ModelKeys.Fit]?.Flag() == true)
        {
            throw range.Error(
                "range fixes the background at the mean of those channels, so level cannot be given or fitted too. "
                    + "Keep one of the two."
            );
        }

        return range.Ranges() is [var one]
            ? one
            : throw range.Error("range takes one range of channels, such as 100-900.");
    }

    /// <summary>Fills in the parameters of a model that nobody else has seen yet.</summary>
    private static void ReadQuantity(Settings settings, Quantity quantity, PalsModel model)
    {
        foreach (string suffix in ModelKeys.Suffixes)
        {
            if (settings[quantity.Key + suffix] is not { } setting)
                continue;
            int[] members = model.Layout.Indices(quantity);
            if (members.Length == 0 && quantity.OfTrapping)
                throw NeedsTrapping(setting);
            if (members.Length == 0)
            {
                throw setting.Error(
                    $"{setting.Name} has no component to apply to. Give tau in the same section, or remove it."
                );
            }

            string[] items = setting.Items(quantity);
            for (int j = 0; j < members.Length; j++)
            {
                string item = items.Length == 1 ? items[0] : items[j];
                model.All[members[j]] = WithItem(model.All[members[j]], setting, suffix, item);
            }
        }
    }

    private static PalsModelParameter WithItem(
        PalsModelParameter parameter,
        Setting setting,
        string suffix,
        string item
    )
    {
        Dimension dimension = parameter.Quantity.Dimension;
        if (suffix == ModelKeys.Fit)
            return parameter with { GivenFree = setting.Flag(item) };
        if (suffix == ModelKeys.Max && item.ToLowerInvariant() is "inf" or "infinity")
            return parameter with { GivenMax = Math.Max(dimension.Most, dimension.Max) };

        bool auto = item.Equals(ModelKeys.Auto, StringComparison.OrdinalIgnoreCase);
        double? value = auto ? null : setting.Number(item, dimension.Least, dimension.Most);
        return suffix switch
        {
            ModelKeys.Min => parameter with { GivenMin = value },
            ModelKeys.Max => parameter with { GivenMax = value },
            _ => parameter with
            {
                Value = value,
                GivenFree = parameter.Quantity.OnRequest ? true : parameter.GivenFree,
            },
        };
    }

    /// <summary>
    /// What follows from the rest: each fraction from the other, and that weights which nobody gave are fitted.
    /// </summary>
    private static PalsModelParameter WithImpliedSettings(PalsModel model, PalsModelParameter parameter)
    {
        Quantity quantity = parameter.Quantity;
        if (quantity.Family == Family.Fractions)
        {
            PalsModelParameter other = model[
                quantity == Quantity.SourceFraction ? Quantity.SampleFraction : Quantity.SourceFraction
            ];
            return parameter with
            {
                Value = parameter.Value ?? 1 - other.Value,
                GivenFree = parameter.GivenFree ?? other.GivenFree,
            };
        }

        if (quantity == Quantity.Background && model.BackgroundRange is not null)
            return parameter with { GivenFree = false };

        bool isOpenWeight = quantity == Quantity.Weight && parameter is { Value: null, GivenFree: null };
        return isOpenWeight && model.Layout.Gaussians > 1 ? parameter with { GivenFree = true } : parameter;
    }
}
