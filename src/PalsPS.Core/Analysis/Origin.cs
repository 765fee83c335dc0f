using System.Text.Json.Serialization;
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

    /// <summary>The same values with their counts. A result that was serialised has lost those.</summary>
    [JsonIgnore]
    public Dictionary<string, CountedValue> Counted { get; init; } = [];

    /// <summary>The command that derived the result from its fit. Null for a fit's own values.</summary>
    public PalsCommand? Command { get; init; }

    public static Origin Of(PalsFit fit, Dictionary<string, CountedValue> values) =>
        new(fit.IsReference, values.ToDictionary(pair => pair.Key, pair => Dependence.Of(fit, pair.Value.Slope)))
        {
            Counted = new(values, StringComparer.OrdinalIgnoreCase),
        };

    /// <summary>The origin of one of a fit's own values. It is empty if the fit has no such value.</summary>
    public static Origin Of(PalsFit fit, string name)
    {
        if (SampleMean.Named(name) is { } mean)
        {
            return new(fit.IsReference, new() { [name] = Dependence.Of(fit, fit.At(mean)) })
            {
                Counted = { [name] = CountedValue.Of(fit, mean.Formula) },
            };
        }

        return Of(fit, fit.Find(name) is { } parameter ? new() { [name] = OfParameter(fit, parameter) } : []);
    }

    /// <summary>What the trapping model implies is no element of the state, and is not linear in it.</summary>
    public static CountedValue OfParameter(PalsFit fit, PalsParameter parameter)
    {
        Derived Implied(double[] state, double near)
        {
            ReportedParameter found = ReportedParameter.All(fit.Model, state).Find(one => one.Name == parameter.Name)!;
            return new Derived(found.Value, found.Slope);
        }

        return new CountedValue(fit, fit.SlopeOf(parameter.Name))
        {
            Formula = fit.Model.Layout.IndexOf(parameter.Name) < 0 ? Implied : null,
            Min = parameter.Min,
            Max = parameter.Max,
        };
    }

    public static Origin Parse(string text, string place) =>
        Json.ReadVersioned<Stored>(text, place, "derived result", Version).Origin;

    /// <summary>Null for a property of the user's.</summary>
    public Dependence? Find(string name) =>
        Values.FirstOrDefault(pair => pair.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;

    public string ToText() => Json.Write(new Stored(Version, this));

    private sealed record Stored(int FormatVersion, Origin Origin);
}
