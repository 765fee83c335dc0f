namespace PalsPS;

/// <summary>Builds a model from settings. <see cref="ModelRules"/> then checks that its parts agree.</summary>
internal static class ModelReader
{
    public static PalsModel Read(Settings settings)
    {
        bool trapping = settings[ModelKeys.Kind]?.Word(ModelKeys.Kinds) == ModelKeys.Trapping;
        int defects = trapping ? Size(settings, Group.Defect, Limits.Components - 1) ?? 1 : 0;
        int trapped = trapping ? defects + 1 : 0;
        int? components = Size(settings, Group.Sample, Limits.Components, trapped);
        int? gaussians = Size(settings, Group.Gaussian, Limits.Gaussians);
        var layout = ModelLayout.Of(
            components ?? (trapping ? 0 : 1),
            defects,
            Size(settings, Group.Source, Limits.Components) ?? 0,
            gaussians ?? 1
        );
        if (!trapping && settings[ModelKeys.Defects] is { } stray)
            throw NeedsTrapping(stray);

        var model = new PalsModel(layout)
        {
            ChoosesComponents = components is null && !trapping,
            ChoosesGaussians = gaussians is null && !Mentions(settings, Quantity.Fwhm, Quantity.Shift, Quantity.Weight),
            BackgroundRange = BackgroundRange(settings),
        };
        foreach (Quantity quantity in Quantity.All)
            ReadQuantity(settings, quantity, model);
        return WithImpliedSettings(model);
    }

    private static bool Mentions(Settings settings, params Quantity[] quantities) =>
        quantities.Any(quantity => settings[quantity.Key + ModelKeys.Fit] is not null);

    private static PalsException NeedsTrapping(Setting setting) =>
        setting.Error(
            $"{setting.Name} belongs to the trapping model. Add model = trapping under [sample], or remove it."
        );

    /// <summary>The number of members that a group's count and lists agree on.</summary>
    private static int? Size(Settings settings, Group group, int most, int implied = 0)
    {
        Setting? first = ModelKeys.CountKey(group) is { } key ? settings[key] : null;
        int? size = first?.Whole(Math.Max(1, implied), most) - implied;
        foreach ((Setting setting, int length) in settings.Lists(group))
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
            first = first ?? setting;
            size = length;
        }
        return size;
    }

    private static ChannelRange? BackgroundRange(Settings settings)
    {
        if (settings[ModelKeys.BackgroundRange] is not { } range)
            return null;
        if (
            settings[Quantity.Background.Key] is not null
            || settings[Quantity.Background.Key + ModelKeys.Fit]?.Flag() == true
        )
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

    private static void ReadQuantity(Settings settings, Quantity quantity, PalsModel model)
    {
        int count = model.Layout.Count(quantity);
        int first = model.Layout[quantity];
        double unit = 1;
        foreach (string suffix in ModelKeys.Suffixes)
        {
            if (settings[quantity.Key + suffix] is not { } setting)
                continue;
            if (count == 0)
            {
                throw quantity.Group is Group.Defect or Group.Single
                    ? NeedsTrapping(setting)
                    : setting.Error(
                        $"{setting.Name} has no component to apply to. Give tau in the same section, or remove it."
                    );
            }

            string[] items = quantity.Group == Group.Single ? [setting.Single()] : setting.Items();
            if (suffix.Length == 0 && quantity.Family != Family.None && IsPercent(items))
                unit = 100;
            for (int j = 0; j < count; j++)
            {
                string item = items[Math.Min(j, items.Length - 1)];
                PalsModelParameter parameter = model.All[first + j];
                model.All[first + j] = suffix switch
                {
                    ModelKeys.Fit => parameter with { GivenFree = setting.Flag(item) },
                    ModelKeys.Min => parameter with { GivenMin = Value(setting, item, quantity, unit) },
                    ModelKeys.Max when item.ToLowerInvariant() is "inf" or "infinity" => parameter with
                    {
                        GivenMax = Math.Max(quantity.Most, quantity.Max),
                    },
                    ModelKeys.Max => parameter with { GivenMax = Value(setting, item, quantity, unit) },
                    _ => parameter with { Value = Value(setting, item, quantity, unit) },
                };
            }
        }
    }

    private static bool IsPercent(string[] items) =>
        Math.Abs(items.Sum(item => Numbers.TryParse(item, out double share) ? share : double.NaN) - 100) < 0.5;

    private static double? Value(Setting setting, string item, Quantity quantity, double unit)
    {
        if (item.Equals(ModelKeys.Auto, StringComparison.OrdinalIgnoreCase))
            return null;
        double value = setting.Number(item, quantity.Least * unit, quantity.Most * unit);
        return unit == 1 ? value : Numbers.Tidy(value / unit);
    }

    /// <summary>
    /// What follows from the rest: each fraction from the other, and that weights which nobody gave are fitted.
    /// </summary>
    private static PalsModel WithImpliedSettings(PalsModel model)
    {
        PalsModelParameter source = model[Quantity.SourceFraction];
        PalsModelParameter sample = model[Quantity.SampleFraction];
        return model.Map(
            (parameter, _) =>
            {
                if (parameter.Quantity.Family == Family.Fractions)
                {
                    PalsModelParameter other = parameter.Quantity == Quantity.SourceFraction ? sample : source;
                    return parameter with
                    {
                        Value = parameter.Value ?? 1 - other.Value,
                        GivenFree = parameter.GivenFree ?? other.GivenFree,
                    };
                }
                if (parameter.Quantity == Quantity.Background && model.BackgroundRange is not null)
                    return parameter with { GivenFree = false };
                return
                    parameter.Quantity == Quantity.Weight
                    && model.Layout.Gaussians > 1
                    && parameter is { Value: null, GivenFree: null }
                    ? parameter with
                    {
                        GivenFree = true,
                    }
                    : parameter;
            }
        );
    }
}
