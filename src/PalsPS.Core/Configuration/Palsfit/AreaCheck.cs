using PalsPS.Common;
using PalsPS.Configuration.Text;

namespace PalsPS.Configuration.Palsfit;

/// <summary>
/// An area that PALSfit would hold: that of some channels, at their measured counts or at a given number. A fit here
/// leaves the area free, and says how far from this it ends.
/// </summary>
internal sealed record AreaCheck(ChannelRange Channels, double? Counts)
{
    public const string Key = "fit.area";

    public static AreaCheck Read(Setting setting)
    {
        string[] items = setting.Items();
        if (items.Length is < 1 or > 2 || (setting with { Text = items[0] }).Ranges().ToArray() is not [var channels])
            throw setting.Error(
                "area takes a range of channels, and perhaps its counts. Write it as 5-900, or as 5-900, 2e6."
            );
        return new AreaCheck(channels, items.Length == 2 ? setting.Number(items[1], 0, Limits.Count) : null);
    }

    public override string ToString() =>
        Counts is { } counts ? $"{Channels}, {Numbers.Exact(counts)}" : Channels.ToString();
}
