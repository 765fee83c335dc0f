namespace PalsPS;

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
            _byKey[setting.Key] = setting;
    }

    public IEnumerable<Setting> All => _byKey.Values;

    public Setting? this[string key] => _byKey.GetValueOrDefault(key);

    public void Set(string key, string text, string place) => _byKey[key] = new Setting(key, text, place);

    /// <summary>These settings with others on top. A key also displaces those that are its alternatives.</summary>
    public Settings With(Settings higher)
    {
        var merged = new Settings(All);
        foreach (Setting setting in higher.All)
        {
            string[] displaced = setting.Key switch
            {
                "window.first" or "window.last" => ["window.mode"],
                "window.mode" when !setting.Text.Equals(WindowModes.Manual, StringComparison.OrdinalIgnoreCase) =>
                [
                    "window.first",
                    "window.last",
                ],
                "background.level" => ["background.range"],
                "background.range" => ["background.level", "background.level.fit"],
                "source.fraction" => ["sample.fraction"],
                "sample.fraction" => ["source.fraction"],
                _ => [],
            };
            foreach (string key in displaced)
                merged._byKey.Remove(key);
        }
        return new Settings(merged.All.Concat(higher.All));
    }

    /// <summary>
    /// As <see cref="With"/>, but where the higher settings change a number of members, the lists that no longer fit
    /// are dropped. A single flag or bound then holds for the new members too, unless <paramref name="wholeGroups"/>
    /// says that it was only the old ones'.
    /// </summary>
    public Settings Reshaped(Settings higher, bool wholeGroups = false)
    {
        var kept = new Settings(All);
        if (
            higher[ModelKeys.Kind] is { } kind
            && kind.Word(ModelKeys.Kinds) != (this[ModelKeys.Kind]?.Word(ModelKeys.Kinds) ?? ModelKeys.Kinds[0])
        )
        {
            kept = new Settings(
                All.Where(setting =>
                    !setting.Key.StartsWith("sample.", StringComparison.Ordinal)
                    || setting.Key.StartsWith("sample.fraction", StringComparison.Ordinal)
                )
            );
        }
        foreach (Group group in ModelKeys.ListGroups)
        {
            if (higher.SizeOf(group) is not { } size || size == kept.SizeOf(group))
                continue;
            if (ModelKeys.CountKey(group) is { } countKey)
                kept._byKey.Remove(countKey);
            foreach ((Setting setting, _) in kept.Lists(group).ToList())
                kept._byKey.Remove(setting.Key);
            foreach (Quantity quantity in Quantity.All.Where(quantity => wholeGroups && quantity.Group == group))
            {
                foreach (string suffix in ModelKeys.Suffixes)
                    kept._byKey.Remove(quantity.Key + suffix);
            }
        }
        return kept.With(higher);
    }

    /// <summary>
    /// A model on top: a quantity that it gives values for is the model's alone, with its flags and bounds.
    /// </summary>
    public Settings WithModel(Settings model)
    {
        string[] taken =
        [
            .. Quantity.All.Where(quantity => model[quantity.Key] is not null).Select(quantity => quantity.Key + "."),
        ];
        return new Settings(
            All.Where(setting => !taken.Any(prefix => setting.Key.StartsWith(prefix, StringComparison.Ordinal)))
        ).Reshaped(model);
    }

    /// <summary>
    /// The settings of a group that have one item for each member: values, and flags or bounds given as lists.
    /// </summary>
    public IEnumerable<(Setting Setting, int Length)> Lists(Group group)
    {
        foreach (Quantity quantity in Quantity.All.Where(quantity => quantity.Group == group))
        {
            foreach (string suffix in ModelKeys.Suffixes)
            {
                if (
                    this[quantity.Key + suffix] is { } setting
                    && setting.Items().Length is var length
                    && (suffix.Length == 0 || length > 1)
                )
                {
                    yield return (setting, length);
                }
            }
        }
    }

    private int? SizeOf(Group group) =>
        Lists(group).Select(list => (int?)list.Length).FirstOrDefault()
        ?? (ModelKeys.CountKey(group) is { } key ? this[key]?.Whole(0) : null);
}
