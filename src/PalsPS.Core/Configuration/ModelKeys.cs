namespace PalsPS;

/// <summary>The INI keys that describe a model, beyond each quantity's own.</summary>
internal static class ModelKeys
{
    public const string Kind = "sample.model";
    public const string Trapping = "trapping";
    public const string BackgroundRange = "background.range";
    public const string Components = "sample.components";
    public const string Defects = "sample.defects";
    public const string Gaussians = "resolution.gaussians";
    public const string Fit = ".fit";
    public const string Min = ".min";
    public const string Max = ".max";
    public const string Auto = "auto";

    public static readonly string[] Kinds = ["plain", Trapping];
    public static readonly string[] Suffixes = ["", Fit, Min, Max];
    public static readonly Group[] ListGroups = [Group.Sample, Group.Defect, Group.Source, Group.Gaussian];

    public static IEnumerable<string> All =>
        [
            Kind,
            Components,
            Defects,
            Gaussians,
            BackgroundRange,
            .. Quantity.All.SelectMany(quantity => Suffixes.Select(suffix => quantity.Key + suffix)),
        ];

    public static string? CountKey(Group group) =>
        group switch
        {
            Group.Sample => Components,
            Group.Defect => Defects,
            Group.Gaussian => Gaussians,
            _ => null,
        };
}
