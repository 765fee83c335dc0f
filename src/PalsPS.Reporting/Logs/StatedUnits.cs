using PalsPS.Common;
using PalsPS.Reporting.Columns;

namespace PalsPS.Reporting.Logs;

/// <summary>Another source's properties, with the units that the user has stated for them.</summary>
/// <param name="units">By the property's name.</param>
internal sealed class StatedUnits(IPropertySource? source, IReadOnlyDictionary<string, string> units) : IPropertySource
{
    private readonly HashSet<string> _used = [];

    /// <summary>The names that no item has had so far.</summary>
    public IEnumerable<string> Unused => units.Keys.Except(_used);

    public Dictionary<string, object?> For(NamedItem item, Action<string> warn)
    {
        var properties = new Dictionary<string, object?>(
            Headings.WithBareNames(source?.For(item, warn) ?? []),
            StringComparer.OrdinalIgnoreCase
        );
        var own = new Dictionary<string, object?>(item.Properties, StringComparer.OrdinalIgnoreCase);
        foreach ((string name, string unit) in units)
        {
            Dictionary<string, object?> holder = properties.ContainsKey(name) ? properties : own;
            if (holder.GetValueOrDefault(name) is not { } value)
                continue;

            _used.Add(name);
            string stated = Headings.UnitOf(name, holder);

            // A unit that the user gave earlier may be corrected. That in a log's heading is part of the data.
            if (stated.Length == 0 || holder == own)
                properties[Headings.WithUnit(name, unit)] = value;
            if (stated.Length == 0 || stated.TrimStart('°') == unit.TrimStart('°'))
                continue;
            string effect =
                holder == own
                    ? $"was in {Lines.Quote(stated)}, and is now in {Lines.Quote(unit)}. Its number is unchanged."
                    : $"is in {Lines.Quote(stated)} already, so -Unit has no effect. Correct one of the two.";
            warn($"{item.Label}: its {name} {effect}");
        }

        return properties;
    }
}
