namespace PalsPS.Configuration.Text;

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
}
