using PalsPS.Common;
using PalsPS.Fitting.Results;
using PalsPS.Models.Samples;

namespace PalsPS.Analysis;

/// <summary>
/// What a derived result keeps of its fit, so that a trend still knows what the values have in common.
/// </summary>
/// <param name="Values">By the names of the result's properties.</param>
internal sealed record Origin(bool IsReference, Dictionary<string, Dependence> Values)
{
    private const int Version = 1;

    /// <param name="slopes">Each value's gradient by the fit's state.</param>
    public static Origin Of(PalsFit fit, Dictionary<string, double[]> slopes) =>
        new(fit.IsReference, slopes.ToDictionary(pair => pair.Key, pair => Dependence.Of(fit, pair.Value)));

    /// <summary>The origin of one of a fit's own values. It is empty if the fit has no such value.</summary>
    public static Origin Of(PalsFit fit, string name)
    {
        if (SampleMean.Named(name) is { } mean)
            return new(fit.IsReference, new() { [name] = Dependence.Of(fit, fit.At(mean)) });
        return Of(fit, fit.Find(name) is not null ? new() { [name] = fit.SlopeOf(name) } : []);
    }

    public static Origin Parse(string text, string place) =>
        Json.ReadVersioned<Stored>(text, place, "derived result", Version).Origin;

    /// <summary>Null for a property of the user's.</summary>
    public Dependence? Find(string name) =>
        Values.FirstOrDefault(pair => pair.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;

    public string ToText() => Json.Write(new Stored(Version, this));

    private sealed record Stored(int FormatVersion, Origin Origin);
}
