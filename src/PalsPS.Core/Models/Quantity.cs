namespace PalsPS;

/// <summary>What a quantity has one value for.</summary>
internal enum Group
{
    Single,
    Sample,
    Defect,
    Source,
    Gaussian,
}

/// <summary>The sets of shares that each sum to one.</summary>
internal enum Family
{
    None,
    Sample,
    Source,
    Fractions,
    Weights,
}

/// <summary>
/// One kind of parameter. This table is the only description of each: the INI reader and writer, New-PalsModel,
/// tab completion and the reports all work from it.
/// </summary>
internal sealed class Quantity
{
    private static readonly List<Quantity> Table = [];

    public static readonly Quantity BulkTau = Lifetime("BulkTau", "sample.bulk_tau", Group.Single, free: true);
    public static readonly Quantity DefectTau = Lifetime("DefectTau", "sample.defect_tau", Group.Defect, free: true);
    public static readonly Quantity Kappa = new("Kappa", "sample.kappa", Group.Defect, true, 0, 1e4, "1/ns")
    {
        Least = 0,
    };
    public static readonly Quantity TrappingFraction = Share(
        "TrappingFraction",
        "sample.trapping_fraction",
        Group.Single,
        Family.Sample,
        free: true
    );
    public static readonly Quantity Tau = Lifetime("Tau", "sample.tau", Group.Sample, free: true);
    public static readonly Quantity Intensity = Share(
        "Intensity",
        "sample.intensity",
        Group.Sample,
        Family.Sample,
        free: true
    );
    public static readonly Quantity Sigma = new("Sigma", "sample.sigma", Group.Sample, false, 0, 100, "ns")
    {
        Least = 0,
        Neutral = 0,
    };
    public static readonly Quantity SourceFraction = Share(
        "SourceFraction",
        "source.fraction",
        Group.Single,
        Family.Fractions,
        free: false
    );
    public static readonly Quantity SampleFraction = Share(
        "SampleFraction",
        "sample.fraction",
        Group.Single,
        Family.Fractions,
        free: false
    );
    public static readonly Quantity SourceTau = Lifetime("SourceTau", "source.tau", Group.Source, free: false);
    public static readonly Quantity SourceIntensity = Share(
        "SourceIntensity",
        "source.intensity",
        Group.Source,
        Family.Source,
        free: false
    );
    public static readonly Quantity Fwhm = new("Fwhm", "resolution.fwhm", Group.Gaussian, true, 0.01, 5, "ns")
    {
        Least = 1e-6,
    };
    public static readonly Quantity Weight = Share(
        "Weight",
        "resolution.weight",
        Group.Gaussian,
        Family.Weights,
        free: false
    );
    public static readonly Quantity Shift = new("Shift", "resolution.shift", Group.Gaussian, true, -2, 2, "ns")
    {
        Neutral = 0,
    };
    public static readonly Quantity TimeZero = new("TimeZero", "resolution.time_zero", Group.Single, false, -2, 2, "ns")
    {
        Neutral = 0,
    };
    public static readonly Quantity Background = new(
        "Background",
        "background.level",
        Group.Single,
        true,
        0,
        double.PositiveInfinity,
        "counts"
    )
    {
        Least = 0,
        Most = Limits.Count,
    };

    private Quantity(string name, string key, Group group, bool free, double min, double max, string unit)
    {
        Name = name;
        Key = key;
        Group = group;
        Free = free;
        Min = min;
        Max = max;
        Unit = unit;
        Id = Table.Count;
        Table.Add(this);
    }

    public static IReadOnlyList<Quantity> All => Table;

    public int Id { get; }
    public string Name { get; }

    /// <summary>section.key in an INI file.</summary>
    public string Key { get; }

    public Group Group { get; }
    public string Unit { get; }

    /// <summary>The default flag and bounds.</summary>
    public bool Free { get; }
    public double Min { get; }
    public double Max { get; }

    public Family Family { get; private init; }
    public bool IsLifetime { get; private init; }

    /// <summary>The range in which the model is defined; no value or bound may leave it.</summary>
    public double Least { get; private init; } = -1e6;
    public double Most { get; private init; } = 1e6;

    /// <summary>The value of a fixed parameter that was left out, where one value means "no effect".</summary>
    public double? Neutral { get; private init; }

    /// <summary>The quantity behind a parameter's name, such as Tau2.</summary>
    public static Quantity? Of(string parameterName) =>
        Table.Find(q => q.Name == parameterName.TrimEnd("0123456789".ToCharArray()));

    private static Quantity Lifetime(string name, string key, Group group, bool free) =>
        new(name, key, group, free, 0.01, 200, "ns") { Least = 1e-6, IsLifetime = true };

    private static Quantity Share(string name, string key, Group group, Family family, bool free) =>
        new(name, key, group, free, 0, 1, "")
        {
            Least = 0,
            Most = 1,
            Family = family,
        };
}
