using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;

namespace PalsPS.Configuration.Layers;

/// <summary>How a higher layer of settings goes on top of a lower one.</summary>
internal static class Layering
{
    /// <summary>A key replaces the same key, and displaces those that would keep it from taking effect.</summary>
    public static Settings With(this Settings lower, Settings higher)
    {
        lower = WithoutInstrument(lower, higher);
        HashSet<string> displaced = [.. higher.All.SelectMany(setting => Displaced(setting, lower, higher))];
        bool IsDisplaced(Setting setting) =>
            displaced.Contains(setting.Key)
            || (CurveKeys.HasCurve(higher) && TieKeys.Names(setting, quantity => quantity.List == ListKind.Gaussian))
            || (TieKeys.FirstOfSameSide(setting.Key) is { } first && higher[first] is not null);
        Settings kept = Percent.AsFractions(lower).Without(IsDisplaced);
        return new Settings([.. kept.All, .. HeldAboveCalibration(lower, higher), .. Percent.AsFractions(higher).All]);
    }

    /// <summary>
    /// As <see cref="With"/>, but where the higher settings change a number of members, the lists that no longer fit
    /// are dropped. A single flag or bound then holds for the new members too, and a tie or a prior for the member of
    /// its number, unless <paramref name="wholeLists"/> says that they were only the old ones'.
    /// </summary>
    public static Settings Reshaped(this Settings lower, Settings higher, bool wholeLists = false)
    {
        Settings kept = Percent.AsFractions(lower);
        if (higher[ModelKeys.Kind] is not null && ModelKeys.IsTrapping(higher) != ModelKeys.IsTrapping(lower))
        {
            kept = kept.Without(setting => ModelKeys.DescribesSample(setting.Key));
            if (wholeLists)
                kept = kept.Without(setting => TieKeys.Names(setting, quantity => quantity.Part == Part.Sample));
        }

        foreach (ListKind list in ModelKeys.ListKinds)
        {
            if (SizeOf(higher, list) is not { } size || size == SizeOf(kept, list))
                continue;
            IEnumerable<string> outdated = wholeLists
                ? ModelKeys.Of(list)
                : kept.Lists(list).Select(one => one.Setting.Key);
            HashSet<string?> keys = [ModelKeys.CountKey(list), .. outdated];
            kept = kept.Without(setting => keys.Contains(setting.Key));
            if (wholeLists)
                kept = kept.Without(setting => TieKeys.Names(setting, quantity => quantity.List == list));
        }

        return kept.With(higher);
    }

    /// <summary>
    /// A model on top. A quantity that it gives values for is the model's alone, with its flags and bounds. One that it
    /// switches off loses its ties and priors too, and a source fraction of zero takes the whole source term away.
    /// </summary>
    public static Settings WithModel(this Settings lower, PalsModel model)
    {
        Settings higher = ConfigWriter.ToSettings(model, "-Model");
        Quantity[] given = [.. Quantity.All.Where(quantity => higher[quantity.Key] is not null)];
        HashSet<Quantity> off = [.. given.Where(quantity => !model.Uses(quantity))];
        if (off.Contains(Quantity.SourceFraction))
            off.UnionWith(Quantity.All.Where(quantity => quantity.Part == Part.Source));

        // The values themselves stay for now: their number says whether the list changes its size.
        HashSet<string> gone =
        [
            .. given.SelectMany(quantity => ModelKeys.Of(quantity).Except([quantity.Key])),
            .. off.Except(given).SelectMany(ModelKeys.Of),
        ];
        return lower
            .Without(setting => gone.Contains(setting.Key) || TieKeys.Names(setting, off.Contains))
            .Reshaped(higher);
    }

    /// <summary>
    /// A calibration brings the whole resolution, and the source term if it has one. Another resolution ends it.
    /// </summary>
    private static Settings WithoutInstrument(Settings lower, Settings higher)
    {
        bool isCalibrated = higher[CalibrationKeys.Parameters] is not null;
        bool hasResolution =
            (higher[Quantity.Fwhm.Key] ?? higher[ModelKeys.Gaussians]) is not null || CurveKeys.HasCurve(higher);
        if (!isCalibrated && !(hasResolution && lower[CalibrationKeys.Parameters] is not null))
            return lower;

        bool IsBrought(Quantity quantity) =>
            quantity.Part == Part.Resolution
            || (quantity.Part == Part.Source && higher[Quantity.SourceTau.Key] is not null);
        HashSet<string> keys =
        [
            ModelKeys.Gaussians,
            IsBrought(Quantity.SourceFraction) ? FractionLaw.Key : "",
            .. CurveKeys.All,
            .. CalibrationKeys.Stored,
            .. Quantity.All.Where(IsBrought).SelectMany(ModelKeys.Of),
        ];
        return lower.Without(setting => keys.Contains(setting.Key) || TieKeys.Names(setting, IsBrought));
    }

    /// <summary>
    /// A value above a calibration is held, unless its own layer says otherwise. As a mere start value it would have
    /// no effect, since the calibration would pull it back.
    /// </summary>
    private static IEnumerable<Setting> HeldAboveCalibration(Settings lower, Settings higher)
    {
        string[] calibrated = lower[CalibrationKeys.Parameters]?.Items() ?? [];
        if (calibrated.Contains(Quantity.BaseFraction.Name))
            calibrated = [.. calibrated.Where(name => !SourceTerm.IsFraction(name)), Quantity.SourceFraction.Name];
        foreach (Quantity quantity in calibrated.Select(name => Quantity.Of(name)).OfType<Quantity>().Distinct())
        {
            // The two fractions are one degree of freedom.
            Quantity[] same =
                quantity.Family == Family.Fractions ? [Quantity.SourceFraction, Quantity.SampleFraction] : [quantity];
            Setting? value = same.Select(one => higher[one.Key]).FirstOrDefault(given => given is not null);
            bool hasFlag = same.Any(one => higher[one.Key + ModelKeys.Fit] is not null);
            if (value is null || hasFlag || quantity.Part == Part.Sample || value.Items().Contains(ModelKeys.Auto))
                continue;
            foreach (Quantity one in same)
                yield return new Setting(one.Key + ModelKeys.Fit, Setting.TextOf(false), value.Place);
        }
    }

    private static string[] Displaced(Setting setting, Settings lower, Settings higher)
    {
        bool Has(string key) => (higher[key] ?? lower[key]) is not null;

        // One kind of resolution replaces the other, and the place in time that went with it.
        string[] position = [.. ModelKeys.Of(Quantity.TimeZero)];
        if (setting.Key is CurveKeys.File or CurveKeys.Counts)
            return [.. CurveKeys.All, .. CurveKeys.OfGaussians, .. position];
        if (CurveKeys.HasCurve(lower) && CurveKeys.OfGaussians.Contains(setting.Key))
            return [.. CurveKeys.All, .. position];

        // Spectra are sorted either by a property or by a table.
        if (Array.Find(Sorting.All, sorting => sorting.Key == setting.Key) is { } byProperty)
            return [SeriesRules.SeriesKey, .. lower.In(byProperty.Section).Select(named => named.Key)];
        if (Array.Find(Sorting.All, sorting => sorting.Section == setting.Section) is { } byTable)
            return [SeriesRules.SeriesKey, byTable.Key];

        return setting.Key switch
        {
            WindowKeys.First or WindowKeys.Last when Has(WindowKeys.First) && Has(WindowKeys.Last) => [WindowKeys.Mode],
            WindowKeys.Mode when !setting.Is(WindowModes.Manual) => [WindowKeys.First, WindowKeys.Last],
            WindowKeys.StartFraction => [WindowKeys.Mode, WindowKeys.First],
            WindowKeys.StopFraction => [WindowKeys.Mode, WindowKeys.Last],
            "background.level" => [ModelKeys.BackgroundRange],
            "background.level.fit" when setting.Flag() => [ModelKeys.BackgroundRange],
            ModelKeys.BackgroundRange => ["background.level", "background.level.fit"],
            SeriesRules.SharedKey => [SeriesRules.SeriesKey],
            _ when setting.Section == SpectrumPatterns.References => [SeriesRules.SeriesKey],
            "source_fractions.*" => [.. lower.In(SpectrumPatterns.SourceFractions).Select(named => named.Key)],
            "source.fraction" => ["sample.fraction", "source_fractions.*"],
            "sample.fraction" => ["source.fraction"],
            "source.fraction.fit" => ["sample.fraction.fit"],
            "sample.fraction.fit" => ["source.fraction.fit"],
            _ => [],
        };
    }

    private static int? SizeOf(Settings settings, ListKind list)
    {
        foreach ((_, int length) in settings.Lists(list))
            return length;
        if (ModelKeys.CountKey(list) is not { } key || settings[key] is not { } count)
            return null;

        // The number of components includes those of the trapping model, which no list has.
        bool trapping = list == ListKind.Sample && ModelKeys.IsTrapping(settings);
        return count.Whole(0) - (trapping ? 1 + (SizeOf(settings, ListKind.Defect) ?? 1) : 0);
    }
}
