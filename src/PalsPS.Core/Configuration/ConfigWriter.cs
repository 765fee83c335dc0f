namespace PalsPS;

/// <summary>A configuration or a model as settings that read back as the same thing.</summary>
internal static class ConfigWriter
{
    private static readonly PalsConfig Defaults = new();

    /// <summary>
    /// <paramref name="complete"/> spells out the defaults too, so that a later change of one cannot change the
    /// analysis.
    /// </summary>
    public static Settings ToSettings(PalsConfig config, bool complete)
    {
        string place = config.Path is null ? "-Config" : Path.GetFileName(config.Path);
        var settings = new Settings();
        foreach (ConfigKey key in ConfigKey.All)
        {
            bool bearsOnFit = key.Key.Split('.') is ["spectrum" or "fit", _];
            if (key.Write(config) is { } text && (text != key.Write(Defaults) || (complete && bearsOnFit)))
                settings.Set(key.Key, text, place);
        }

        // Fractions alone would imply their mode.
        if (settings.All.Any(setting => setting.Key.EndsWith("_fraction", StringComparison.Ordinal)))
            settings.Set("window.mode", config.WindowMode, place);
        return new Settings(settings.All.Concat(ToSettings(config.Model, place, complete).All));
    }

    public static Settings ToSettings(PalsModel model, string place, bool complete = false)
    {
        var settings = new Settings();
        ModelLayout layout = model.Layout;
        if (!model.ChoosesComponents)
            settings.Set(ModelKeys.Kind, model.Kind, place);
        foreach (Quantity quantity in Quantity.All)
        {
            PalsModelParameter[] members = [.. layout.Indices(quantity).Select(i => model.All[i])];
            if (members.Length == 0 || (!model.Uses(quantity) && quantity != Quantity.Sigma))
                continue;
            void Write(string suffix, bool stated, Func<PalsModelParameter, string> text)
            {
                string[] items = [.. members.Select(text)];
                if (stated)
                {
                    settings.Set(
                        quantity.Key + suffix,
                        string.Join(", ", suffix.Length > 0 && items.Distinct().Count() == 1 ? items[..1] : items),
                        place
                    );
                }
            }

            bool used = model.Uses(quantity);
            bool implied = IsImplied(model, quantity);
            bool bounded = complete && members.Any(p => p.Free);
            Write("", used && !implied && members.Any(p => p.Value is not null), p =>
                p.Value is { } value ? Numbers.Exact(value) : ModelKeys.Auto
            );
            Write(ModelKeys.Fit, !implied && ((complete && used) || members.Any(p => p.GivenFree is not null)), p =>
                ConfigKey.Text(p.Free)
            );
            Write(ModelKeys.Min, bounded || members.Any(p => p.GivenMin is not null), p => Numbers.Exact(p.Min));
            Write(ModelKeys.Max, bounded || members.Any(p => p.GivenMax is not null), p =>
                double.IsInfinity(p.Max) ? "inf" : Numbers.Exact(p.Max)
            );
        }

        if (model.BackgroundRange is { } range)
            settings.Set(ModelKeys.BackgroundRange, range.ToString(), place);
        if (model.Components is { } components && layout.Components > 0 && !settings.Lists(Group.Sample).Any())
            settings.Set(ModelKeys.Components, Numbers.Exact(components), place);
        if (layout.Defects > 1 && !settings.Lists(Group.Defect).Any())
            settings.Set(ModelKeys.Defects, Numbers.Exact(layout.Defects), place);
        if (layout.Sources > 0 && !settings.Lists(Group.Source).Any())
        {
            settings.Set(
                Quantity.SourceTau.Key,
                string.Join(", ", Enumerable.Repeat(ModelKeys.Auto, layout.Sources)),
                place
            );
        }
        if (model.Gaussians is { } gaussians && !settings.Lists(Group.Gaussian).Any())
            settings.Set(ModelKeys.Gaussians, Numbers.Exact(gaussians), place);
        return settings;
    }

    /// <summary>True where the reader derives the value and the flag from other settings.</summary>
    private static bool IsImplied(PalsModel model, Quantity quantity)
    {
        if (quantity == Quantity.Background)
            return model.BackgroundRange is not null;
        PalsModelParameter source = model[Quantity.SourceFraction];
        PalsModelParameter sample = model[Quantity.SampleFraction];
        return quantity == Quantity.SampleFraction
            && source.Free == sample.Free
            && !(Math.Abs((source.Value + sample.Value ?? 1) - 1) > 1e-12);
    }
}
