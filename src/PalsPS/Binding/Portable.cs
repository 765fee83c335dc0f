using System.Diagnostics.CodeAnalysis;
using PalsPS.Analysis;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Fitting.Storage;
using PalsPS.Spectra;

namespace PalsPS.Binding;

/// <summary>
/// Carries spectra, models, configurations, fits and trends through remoting, jobs and Clixml, as text in one hidden
/// property. A pore size or a trapping result carries its origin there.
/// </summary>
internal static class Portable
{
    public const string DataProperty = "PalsData";
    private const string Place = "a serialised object";
    private const string Prefix = "Deserialized.PalsPS.";

    public static object? Unwrap(object? value) =>
        value is PSObject { BaseObject: not PSCustomObject } wrapped ? wrapped.BaseObject : value;

    public static string? Pack(object value) =>
        value switch
        {
            PalsFit fit => FitFile.Write(fit),
            PalsSpectrum spectrum => Json.Write(SpectrumContent.From(spectrum)),
            PalsConfig config => config.ToString(),
            PalsModel model => IniFile.Format(ConfigWriter.ToSettings(model, Place)),
            PalsTrend trend => trend.ToText(),
            _ => OriginOf(value)?.ToText(),
        };

    /// <summary>What a derived result, live or serialised, keeps of its fit.</summary>
    public static Origin? OriginOf(object value) =>
        value switch
        {
            PalsPoreSize pore => pore.Origin,
            PalsTrapping trapping => trapping.Origin,
            PSObject bag
                when bag.TypeNames[0] is Prefix + nameof(PalsPoreSize) or Prefix + nameof(PalsTrapping)
                    && bag.Properties[DataProperty]?.Value is string data => Origin.Parse(data, Place),
            _ => null,
        };

    /// <summary>The live object, if this is a serialised one of ours; otherwise the value as it is.</summary>
    [return: NotNullIfNotNull(nameof(value))]
    public static object? Unpack(object? value)
    {
        if (value is not PSObject { BaseObject: PSCustomObject } bag)
            return Unwrap(value);
        if (bag.Properties[DataProperty]?.Value is not string data)
            return value;

        foreach (string typeName in bag.TypeNames.Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            if (Revive(typeName[Prefix.Length..], data, bag) is { } live)
                return Results.WithAdded(live, Results.AddedTo(bag)).BaseObject;
        }

        return value;
    }

    private static object Revived(PalsTrend trend) => Results.Wrap(trend, trend.Parameters).BaseObject;

    private static object? Revive(string type, string data, PSObject bag) =>
        type switch
        {
            nameof(PalsFit) => Results.Wrap(FitFile.Parse(data, Place).Fit, Results.None).BaseObject,
            nameof(PalsSpectrum) => Json.Read<SpectrumContent>(data, Place, "spectrum").ToSpectrum(),
            nameof(PalsConfig) => ConfigReader.Parse(data, Place) with
            {
                Path = bag.Properties[nameof(PalsConfig.Path)]?.Value as string,
            },
            nameof(PalsTrend) => Revived(PalsTrend.Parse(data, Place).Trend),
            nameof(PalsModel) => ModelReader.Read(IniFile.Parse(data, Place)),
            _ => null,
        };
}

/// <summary>
/// Lets a typed parameter take objects that were deserialised before the module was imported, as a job's arguments are.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class LiveAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        Portable.Unwrap(inputData) is System.Collections.IList items
            ? items.Cast<object?>().Select(Portable.Unpack).ToArray()
            : Portable.Unpack(inputData);
}
