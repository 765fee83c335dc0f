using PalsPS.Models.Parameters;

namespace PalsPS.Configuration;

/// <summary>
/// Settings as text, by key. INI files, control files, -Set and cmdlet parameters all become settings and are layered
/// here, so that one binder checks them all and can name where each came from.
/// </summary>
internal sealed class Settings
{
    private readonly OrderedDictionary<string, Setting> _byKey = [];

    public Settings(IEnumerable<Setting>? settings = null)
    {
        foreach (Setting setting in settings ?? [])
            Set(setting);
    }

    public IEnumerable<Setting> All => _byKey.Values;

    public Setting? this[string key] => _byKey.GetValueOrDefault(key);

    public void Set(Setting setting) => _byKey[setting.Key] = setting;

    public void Set(string key, string text, string place) => Set(new Setting(key, text, place));

    public IEnumerable<Setting> In(string section) =>
        All.Where(setting => setting.Key.StartsWith(section + ".", StringComparison.Ordinal));

    public Settings Without(Func<Setting, bool> unwanted) => new(All.Where(setting => !unwanted(setting)));

    /// <summary>These settings with others on top. A key also displaces those that are its alternatives.</summary>
    public Settings With(Settings higher)
    {
        HashSet<string> displaced = [.. higher.All.SelectMany(Alternatives)];
        bool IsDisplaced(Setting setting) =>
            displaced.Contains(setting.Key)
            || (TieKeys.FirstOfSameSide(setting.Key) is { } first && higher[first] is not null);
        return new Settings(Without(IsDisplaced).All.Concat(higher.All));
    }

    /// <summary>
    /// As <see cref="With"/>, but where the higher settings change a number of members, the lists that no longer fit
    /// are dropped. A single flag or bound then holds for the new members too, and a tie or a prior for the member of
    /// its number, unless <paramref name="wholeGroups"/> says that they were only the old ones'.
    /// </summary>
    public Settings Reshaped(Settings higher, bool wholeGroups = false)
    {
        Settings kept = this;
        if (higher[ModelKeys.Kind] is not null && ModelKeys.IsTrapping(higher) != ModelKeys.IsTrapping(this))
        {
            kept = kept.Without(setting => ModelKeys.DescribesSample(setting.Key));
            if (wholeGroups)
                kept = kept.Without(setting => TieKeys.Names(setting, quantity => quantity.Part == Part.Sample));
        }

        foreach (Group group in ModelKeys.ListGroups)
        {
            if (higher.SizeOf(group) is not { } size || size == kept.SizeOf(group))
                continue;
            IEnumerable<string> outdated = wholeGroups
                ? ModelKeys.Of(group)
                : kept.Lists(group).Select(list => list.Setting.Key);
            HashSet<string?> keys = [ModelKeys.CountKey(group), .. outdated];
            kept = kept.Without(setting => keys.Contains(setting.Key));
            if (wholeGroups)
                kept = kept.Without(setting => TieKeys.Names(setting, quantity => quantity.Group == group));
        }

        return kept.With(higher);
    }

    /// <summary>
    /// A model on top: a quantity that it gives values for is the model's alone, with its flags and bounds.
    /// </summary>
    public Settings WithModel(Settings model)
    {
        IEnumerable<Quantity> taken = Quantity.All.Where(quantity => model[quantity.Key] is not null);
        HashSet<string> flagsAndBounds =
        [
            .. taken.SelectMany(quantity => ModelKeys.Of(quantity).Except([quantity.Key])),
        ];
        return Without(setting => flagsAndBounds.Contains(setting.Key)).Reshaped(model);
    }

    /// <summary>
    /// The settings of a group that have one item for each member: values, and flags or bounds given as lists.
    /// </summary>
    public IEnumerable<(Setting Setting, int Length)> Lists(Group group)
    {
        foreach (Quantity quantity in Quantity.All.Where(quantity => quantity.Group == group))
        {
            foreach (string key in ModelKeys.Of(quantity))
            {
                if (this[key] is not { } setting)
                    continue;
                int length = setting.Items().Length;
                if (key == quantity.Key || length > 1)
                    yield return (setting, length);
            }
        }
    }

    private static string[] Alternatives(Setting setting) =>
        setting.Key switch
        {
            "window.first" or "window.last" => ["window.mode"],
            "window.mode" when !setting.Is(WindowModes.Manual) => ["window.first", "window.last"],
            "background.level" => ["background.range"],
            "background.range" => ["background.level", "background.level.fit"],
            "source.fraction" => ["sample.fraction"],
            "sample.fraction" => ["source.fraction"],
            _ => [],
        };

    private int? SizeOf(Group group)
    {
        foreach ((_, int length) in Lists(group))
            return length;
        return ModelKeys.CountKey(group) is { } key ? this[key]?.Whole(0) : null;
    }
}
