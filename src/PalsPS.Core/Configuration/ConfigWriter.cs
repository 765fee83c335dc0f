using PalsPS.Common;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;

namespace PalsPS.Configuration;

/// <summary>A configuration or a model as settings that read back as the same thing.</summary>
internal static class ConfigWriter
{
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
            if (key.Write(config) is not { } text)
                continue;
            var setting = new Setting(key.Key, text, place);
            bool bearsOnFit = setting.Section is "spectrum" or "fit";
            if (text != key.Write(PalsConfig.Defaults) || (complete && bearsOnFit))
                settings.Set(setting);
        }

        SpectrumPatterns.Write(settings, SpectrumPatterns.References, config.References, place);
        SpectrumPatterns.Write(settings, SpectrumPatterns.SourceFractions, config.SourceFractions, place);
        foreach (Sorting sorting in config.Sortings)
            sorting.WriteTable(settings, place);

        // Fractions alone would imply their mode.
        if (ConfigReader.HasFractions(settings))
            settings.Set(WindowKeys.Mode, config.WindowMode, place);
        return new Settings(settings.All.Concat(ToSettings(config.Model, place, complete).All));
    }

    public static Settings ToSettings(PalsModel model, string place, bool complete = false)
    {
        var settings = new Settings();
        if (!model.ChoosesComponents)
            settings.Set(ModelKeys.Kind, model.Kind, place);
        foreach (Quantity quantity in Quantity.All)
        {
            foreach ((string suffix, string text) in Lists(model, quantity, complete))
                settings.Set(quantity.Key + suffix, text, place);
        }

        if (model.BackgroundRange is { } range)
            settings.Set(ModelKeys.BackgroundRange, range.ToString(), place);
        if (model.Period is { } period)
            settings.Set(ModelKeys.Period, Numbers.Exact(period), place);
        if (model.FollowsLaw)
            settings.Set(FractionLaw.Key, model.Law.Material.Name, place);
        CurveKeys.Write(settings, model, place);
        if (model.Calibrated is { } calibration)
            CalibrationKeys.Write(settings, calibration, place);
        AddCounts(settings, model, place);
        foreach (Tie tie in model.Equations)
            TieKeys.AddTie(settings, tie.Left, tie.Right, place);
        foreach (PalsModelParameter parameter in model.All)
        {
            if (parameter.Prior is (double value, double error) && !parameter.IsCurveNoise)
                TieKeys.AddPrior(settings, parameter.Name, $"{Numbers.Exact(value)}, {Numbers.Exact(error)}", place);
        }

        return settings;
    }

    /// <summary>A quantity's values, flags and bounds, as far as they were stated.</summary>
    private static IEnumerable<(string Suffix, string Text)> Lists(PalsModel model, Quantity quantity, bool complete)
    {
        PalsModelParameter[] members = Array.ConvertAll(model.Layout.Indices(quantity), i => model.All[i]);
        bool used = model.Uses(quantity);
        if (quantity == Quantity.SourceFraction && !used && members[0].Value is { } fraction)
            yield return ("", Numbers.Exact(fraction));
        if (members.Length == 0 || !(used || quantity.Optional))
            yield break;

        // One flag or bound stands for all members that agree.
        string Common(Func<PalsModelParameter, string> text)
        {
            string[] items = [.. members.Select(text)];
            return items.Distinct().Count() == 1 ? items[0] : string.Join(", ", items);
        }

        bool implied = IsImplied(model, quantity);
        if (!implied && members.Any(p => p.Value is not null))
            yield return ("", string.Join(", ", members.Select(p => Setting.TextOf(p.Value) ?? ModelKeys.Auto)));
        if (!implied && ((complete && used) || members.Any(p => p.GivenFree is not null)))
            yield return (ModelKeys.Fit, Common(p => Setting.TextOf(p.Free)));

        bool allBounds = complete && members.Any(p => p.Free);
        if (allBounds || members.Any(p => p.GivenMin is not null))
            yield return (ModelKeys.Min, Common(p => Numbers.Exact(p.Min)));
        if (allBounds || members.Any(p => p.GivenMax is not null))
            yield return (ModelKeys.Max, Common(p => double.IsInfinity(p.Max) ? "inf" : Numbers.Exact(p.Max)));
    }

    /// <summary>The numbers of members that no list shows.</summary>
    private static void AddCounts(Settings settings, PalsModel model, string place)
    {
        void Add(ListKind list, string key, string text)
        {
            if (!settings.Lists(list).Any())
                settings.Set(key, text, place);
        }

        ModelLayout layout = model.Layout;
        if (model.Components is { } components && layout.Components > 0)
            Add(ListKind.Sample, ModelKeys.Components, Numbers.Exact(components));
        if (layout.Defects > 1)
            Add(ListKind.Defect, ModelKeys.Defects, Numbers.Exact(layout.Defects));
        if (layout.Sources > 0)
        {
            Add(
                ListKind.Source,
                Quantity.SourceTau.Key,
                string.Join(", ", Enumerable.Repeat(ModelKeys.Auto, layout.Sources))
            );
        }

        if (model.Gaussians is > 0 and int gaussians)
            Add(ListKind.Gaussian, ModelKeys.Gaussians, Numbers.Exact(gaussians));
    }

    /// <summary>True where the reader derives the value and the flag from other settings.</summary>
    private static bool IsImplied(PalsModel model, Quantity quantity)
    {
        if (quantity == Quantity.Background)
            return model.BackgroundRange is not null;
        if (quantity != Quantity.SampleFraction)
            return false;

        PalsModelParameter source = model[Quantity.SourceFraction];
        PalsModelParameter sample = model[Quantity.SampleFraction];
        double sum = source.Value + sample.Value ?? 1;
        return source.Free == sample.Free && Math.Abs(sum - 1) <= Shares.Rounding;
    }
}
