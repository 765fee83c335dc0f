using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Palsfit;
using PalsPS.Configuration.Text;
using PalsPS.Spectra;

namespace PalsPS;

/// <summary>Everything that an INI file can say. A null is left to the spectrum's header or to an estimate.</summary>
public sealed record PalsConfig
{
    internal PalsConfig() { }

    /// <summary>The file it was read from, if any.</summary>
    public string? Path { get; internal init; }

    public double? ChannelWidth { get; internal init; }
    public double? ZeroChannel { get; internal init; }
    public string? Format { get; internal init; }
    public int? Curve { get; internal init; }

    /// <summary>In a list of events: the column that is subtracted from the curve's.</summary>
    public int? StartCurve { get; internal init; }

    /// <summary>That of the times in a list of events: ns or ps.</summary>
    public string? TimeUnit { get; internal init; }

    public int Rebin { get; internal init; } = 1;
    public bool Reverse { get; internal init; }

    public string WindowMode { get; internal init; } = WindowModes.Auto;
    public int? FirstChannel { get; internal init; }
    public int? LastChannel { get; internal init; }
    public double StartFraction { get; internal init; } = 0.05;
    public double StopFraction { get; internal init; } = 1e-4;
    public IReadOnlyList<ChannelRange> Exclude
    {
        get;
        internal init => field = Lists.Of(value);
    } = [];

    public PalsModel Model { get; internal init; } = PalsModel.Unspecified;

    public string Objective { get; internal init; } = Objectives.Poisson;
    public string Method { get; internal init; } = Methods.Auto;
    public bool Refine { get; internal init; } = true;
    public string Constraints { get; internal init; } = ConstraintModes.Exact;
    public int Seed { get; internal init; } = 1;
    public int? MaxEvaluations { get; internal init; }

    /// <summary>True if all spectra of a command are fitted as one experiment.</summary>
    public bool Series { get; internal init; }

    /// <summary>The sample's parameters that are common to a series, as names with wildcards.</summary>
    public IReadOnlyList<string> Shared
    {
        get;
        internal init => field = Lists.Of(value);
    } = [];

    /// <summary>The path of a reference fit. A command replaces it with what that fit measured, in the model.</summary>
    public string? Calibration { get; internal init; }

    public string? OutputDirectory { get; internal init; }
    public IReadOnlyList<string> Formats
    {
        get;
        internal init => field = Lists.Of(value);
    } = Lists.Of(ReportFormats.All);

    public int? SimulationChannels { get; internal init; }
    public double SimulationCounts { get; internal init; } = 2e6;
    public bool SimulationNoise { get; internal init; } = true;
    public int? SimulationSeed { get; internal init; }

    internal AreaCheck? Area { get; init; }

    /// <summary>The spectra that have one known lifetime.</summary>
    internal NamedValue[] References { get; init; } = [];

    /// <summary>Source fractions that are held for the spectra that they name.</summary>
    internal NamedValue[] SourceFractions { get; init; } = [];

    /// <summary>Which spectra were measured with one set-up of the spectrometer.</summary>
    internal Sorting Setups { get; init; } = Sorting.BySetup;

    /// <summary>Which spectra are of like samples.</summary>
    internal Sorting Groups { get; init; } = Sorting.ByGroup;

    /// <summary>What each spectrum's sample is made of.</summary>
    internal Sorting Materials { get; init; } = Sorting.ByMaterial;

    internal Sorting[] Sortings => [Setups, Groups, Materials];

    internal static PalsConfig Defaults { get; } = new();

    /// <summary>The methods other than auto run one search, so they choose a model only if they have to.</summary>
    internal bool ChoosesModel =>
        Model.ChoosesComponents || ((Model.ChoosesGaussians || KeepsDoubts) && Method == Methods.Auto);

    /// <summary>True if a sample that the user gives is still to have rivals, as one that we choose has.</summary>
    internal bool KeepsDoubts { get; init; }

    /// <summary>The rival that is to win in place of our choice, if the user has taken one.</summary>
    internal Preference? Preferred { get; init; }

    internal ReadOptions ReadOptions => new(Format, Curve, ChannelWidth, Rebin, Reverse, TimeUnit, StartCurve);

    /// <summary>The settings as INI text.</summary>
    public override string ToString() => IniFile.Format(ConfigWriter.ToSettings(this, complete: false));
}
