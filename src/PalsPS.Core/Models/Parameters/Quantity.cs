namespace PalsPS.Models.Parameters;

/// <summary>
/// One kind of parameter. This table is the only description of each: the INI reader and writer, New-PalsModel, tab
/// completion and the reports all work from it. Results are listed in its order, and nothing else depends on that.
/// </summary>
internal sealed class Quantity(string name, string key, Part part, ListKind list, Dimension dimension)
{
    private static readonly List<Quantity> Table = [];
    private static int s_created;

    public static readonly Quantity BulkTau = Add(
        new("BulkTau", "sample.bulk_tau", Part.Sample, ListKind.Single, Dimension.Lifetime)
        {
            Free = true,
            Plausible = 1,
            OfTrapping = true,
        }
    );

    public static readonly Quantity DefectTau = Add(
        new("DefectTau", "sample.defect_tau", Part.Sample, ListKind.Defect, Dimension.Lifetime)
        {
            Free = true,
            Plausible = 10,
            OfTrapping = true,
        }
    );

    public static readonly Quantity Kappa = Add(
        new("Kappa", "sample.kappa", Part.Sample, ListKind.Defect, Dimension.Rate)
        {
            Free = true,
            OfTrapping = true,
            Yardstick = BulkTau,
        }
    );

    public static readonly Quantity Detrapping = Add(
        new("Detrapping", "sample.detrapping", Part.Sample, ListKind.Defect, Dimension.Rate)
        {
            Neutral = 0,
            Optional = true,
            OnRequest = true,
            OfTrapping = true,
            Yardstick = BulkTau,
        }
    );

    public static readonly Quantity TrappingFraction = Add(
        new("TrappingFraction", "sample.trapping_fraction", Part.Sample, ListKind.Single, Dimension.Share)
        {
            Free = true,
            OfTrapping = true,
            Family = Family.Sample,
            MattersWith = ListKind.Sample,
        }
    );

    public static readonly Quantity Tau = Add(
        new("Tau", "sample.tau", Part.Sample, ListKind.Sample, Dimension.Lifetime) { Free = true }
    );

    public static readonly Quantity Intensity = Add(
        new("Intensity", "sample.intensity", Part.Sample, ListKind.Sample, Dimension.Share)
        {
            Free = true,
            Family = Family.Sample,
        }
    );

    public static readonly Quantity Sigma = Add(
        new("Sigma", "sample.sigma", Part.Sample, ListKind.Sample, Dimension.Spread)
        {
            Neutral = 0,
            Optional = true,
            Yardstick = Tau,
        }
    );

    public static readonly Quantity SourceFraction = Add(
        new("SourceFraction", "source.fraction", Part.Source, ListKind.Single, Dimension.Share)
        {
            Family = Family.Fractions,
            MattersWith = ListKind.Source,
        }
    );

    public static readonly Quantity SampleFraction = Add(
        new("SampleFraction", "sample.fraction", Part.Source, ListKind.Single, Dimension.Share)
        {
            Family = Family.Fractions,
            MattersWith = ListKind.Source,
        }
    );

    public static readonly Quantity SourceTau = Add(
        new("SourceTau", "source.tau", Part.Source, ListKind.Source, Dimension.Lifetime) { Plausible = 10 }
    );

    public static readonly Quantity SourceIntensity = Add(
        new("SourceIntensity", "source.intensity", Part.Source, ListKind.Source, Dimension.Share)
        {
            Family = Family.Source,
        }
    );

    /// <summary>The source fraction beside silicon, or beside the reference where no material is named.</summary>
    public static readonly Quantity BaseFraction = Add(
        new("BaseFraction", "source.base_fraction", Part.Source, ListKind.Single, Dimension.Share)
        {
            Neutral = 0,
            Optional = true,
            OnRequest = true,
            MattersWith = ListKind.Source,
        }
    );

    /// <summary>The power of the atomic number in the <see cref="FractionLaw"/>.</summary>
    public static readonly Quantity FractionExponent = Add(
        new("FractionExponent", "source.exponent", Part.Source, ListKind.Single, Dimension.Power)
        {
            Neutral = 0,
            Optional = true,
            OnRequest = true,
            MattersWith = ListKind.Source,
        }
    );

    public static readonly Quantity Fwhm = Add(
        new("Fwhm", "resolution.fwhm", Part.Resolution, ListKind.Gaussian, Dimension.Width) { Free = true }
    );

    public static readonly Quantity Weight = Add(
        new("Weight", "resolution.weight", Part.Resolution, ListKind.Gaussian, Dimension.Share)
        {
            Family = Family.Weights,
        }
    );

    public static readonly Quantity Shift = Add(
        new("Shift", "resolution.shift", Part.Resolution, ListKind.Gaussian, Dimension.Position)
        {
            Free = true,
            Neutral = 0,
            Yardstick = Fwhm,
        }
    );

    public static readonly Quantity LeftTail = Add(
        new("LeftTail", "resolution.left_tail", Part.Resolution, ListKind.Gaussian, Dimension.Tail)
        {
            Neutral = 0,
            Optional = true,
            OnRequest = true,
            Yardstick = Fwhm,
        }
    );

    public static readonly Quantity RightTail = Add(
        new("RightTail", "resolution.right_tail", Part.Resolution, ListKind.Gaussian, Dimension.Tail)
        {
            Neutral = 0,
            Optional = true,
            OnRequest = true,
            Yardstick = Fwhm,
        }
    );

    public static readonly Quantity TimeZero = Add(
        new("TimeZero", "resolution.time_zero", Part.Resolution, ListKind.Single, Dimension.Position)
        {
            Neutral = 0,
            Yardstick = Fwhm,
        }
    );

    public static readonly Quantity Background = Add(
        new("Background", "background.level", Part.Background, ListKind.Single, Dimension.Level) { Free = true }
    );

    public static readonly Quantity BackgroundSlope = Add(
        new("BackgroundSlope", "background.slope", Part.Background, ListKind.Single, Dimension.Gradient)
        {
            Neutral = 0,
            Optional = true,
            OnRequest = true,
            Yardstick = Background,
        }
    );

    /// <summary>
    /// How far a measured curve lies from its true shape along each mode of its counting noise. These are fitted under
    /// their priors, which puts that noise into every error. They are not in the table, so no user sees or sets them.
    /// </summary>
    public static readonly Quantity CurveNoise = new(
        "CurveNoise",
        "",
        Part.Resolution,
        ListKind.CurveMode,
        Dimension.Deviate
    )
    {
        Free = true,
    };

    public static IReadOnlyList<Quantity> All => Table;

    /// <summary>The table of a model with a measured curve.</summary>
    public static IReadOnlyList<Quantity> WithCurveNoise { get; } = [.. Table, CurveNoise];

    /// <summary>A small number that no other quantity has, for looking things up.</summary>
    public int Id { get; } = Interlocked.Increment(ref s_created);

    public string Name => name;

    /// <summary>section.key in an INI file.</summary>
    public string Key => key;

    public Part Part => part;
    public ListKind List => list;
    public Dimension Dimension => dimension;

    /// <summary>True if it has a value for each member of a list.</summary>
    public bool IsList => list != ListKind.Single;

    public bool IsLifetime => dimension == Dimension.Lifetime;

    /// <summary>Whether it is fitted by default.</summary>
    public bool Free { get; init; }

    public Family Family { get; init; }

    /// <summary>The value of a fixed parameter that was left out, where one value means "no effect".</summary>
    public double? Neutral { get; init; }

    /// <summary>True if results leave it out while all its members are fixed at the neutral value.</summary>
    public bool Optional { get; init; }

    /// <summary>
    /// True if a model has it only when asked: giving a value frees it, and until then no wildcard that matches another
    /// parameter reaches it, and no file mentions it.
    /// </summary>
    public bool OnRequest { get; init; }

    /// <summary>True if only the trapping model has it.</summary>
    public bool OfTrapping { get; init; }

    /// <summary>A list without whose members it has no effect.</summary>
    public ListKind MattersWith { get; init; } = ListKind.Single;

    /// <summary>
    /// Where it is less than its <see cref="Dimension.Plausible"/>, in ns: no crystal has a bulk lifetime of 1 ns, and
    /// positronium lives for a few ns in a void or in a source's glue.
    /// </summary>
    public double? Plausible { get; init; }

    /// <summary>The quantity against which a value of this one is large or small.</summary>
    public Quantity? Yardstick { get; init; }

    /// <summary>The quantity behind a parameter's name, such as Tau2.</summary>
    public static Quantity? Of(string parameterName, StringComparison comparison = StringComparison.Ordinal)
    {
        string bare = parameterName.TrimEnd("0123456789".ToCharArray());
        return Table.Find(quantity => quantity.Name.Equals(bare, comparison));
    }

    /// <summary>The unit of a parameter, or of a mean lifetime.</summary>
    public static string UnitOf(string result) =>
        (result is "MeanLifetime" or "MeanPositronLifetime" ? Tau : Of(result))?.Dimension.Unit ?? "";

    public override string ToString() => Name;

    private static Quantity Add(Quantity quantity)
    {
        Table.Add(quantity);
        return quantity;
    }
}
