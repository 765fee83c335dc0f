using PalsPS.Models.Parameters;

namespace PalsPS.Configuration;

/// <summary>
/// Settings as text, by key. INI files, control files, -Set and cmdlet parameters all become settings and are then
/// layered, so that one binder checks them all and can name where each came from.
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
}
