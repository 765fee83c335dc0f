using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;

namespace PalsPS.Configuration.ModelSettings;

/// <summary>The INI keys that describe a model, beyond each quantity's own.</summary>
internal static class ModelKeys
{
    public const string Kind = "sample.model";
    public const string Trapping = "trapping";
    public const string BackgroundRange = "background.range";
    public const string Period = "spectrum.period";
    public const string Components = "sample.components";
    public const string Defects = "sample.defects";
    public const string Gaussians = "resolution.gaussians";
    public const string Fit = ".fit";
    public const string Min = ".min";
    public const string Max = ".max";
    public const string Auto = "auto";

    public static readonly string[] Kinds = ["plain", Trapping];
    public static readonly string[] Suffixes = ["", Fit, Min, Max];
    public static readonly ListKind[] ListKinds =
    [
        ListKind.Sample,
        ListKind.Defect,
        ListKind.Source,
        ListKind.Gaussian,
    ];

    /// <summary>Those with a fixed name, which ties and priors lack.</summary>
    public static string[] All { get; } =
    [
        Kind,
        Components,
        Defects,
        Gaussians,
        BackgroundRange,
        Period,
        FractionLaw.Key,
        .. Quantity.All.SelectMany(Of),
        .. CurveKeys.All,
        .. CalibrationKeys.Stored,
    ];

    /// <summary>A quantity's value, flag and bounds.</summary>
    public static IEnumerable<string> Of(Quantity quantity) => Suffixes.Select(suffix => quantity.Key + suffix);

    public static IEnumerable<string> Of(ListKind list) =>
        Quantity.All.Where(quantity => quantity.List == list).SelectMany(Of);

    public static bool DescribesModel(Setting setting) => All.Contains(setting.Key) || TieKeys.IsTieOrPrior(setting);

    /// <summary>The sample's fraction stands under [sample], but belongs to the source term.</summary>
    public static bool DescribesSample(string key) =>
        key.StartsWith("sample.", StringComparison.Ordinal) && !Of(Quantity.SampleFraction).Contains(key);

    public static bool DescribesSource(string key) =>
        key.StartsWith("source.", StringComparison.Ordinal) || Of(Quantity.SampleFraction).Contains(key);

    public static bool IsTrapping(Settings settings) => settings[Kind]?.Word(Kinds) == Trapping;

    public static string? CountKey(ListKind list) =>
        list switch
        {
            ListKind.Sample => Components,
            ListKind.Defect => Defects,
            ListKind.Gaussian => Gaussians,
            _ => null,
        };

    /// <summary>
    /// The settings of one kind of list that have one item for each member: values, and flags or bounds given as lists.
    /// </summary>
    public static IEnumerable<(Setting Setting, int Length)> Lists(this Settings settings, ListKind list)
    {
        foreach (Quantity quantity in Quantity.All.Where(quantity => quantity.List == list))
        {
            foreach (string key in ModelKeys.Of(quantity))
            {
                if (settings[key] is not { } setting)
                    continue;
                int length = setting.Items().Length;
                if (key == quantity.Key || length > 1)
                    yield return (setting, length);
            }
        }
    }
}
