using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using PalsPS.Common;
using PalsPS.Spectra;
using PalsPS.Spectra.Features;
using PalsPS.Spectra.Text;

namespace PalsPS;

/// <summary>A histogram of positron lifetimes, with what its file says about it.</summary>
public sealed record PalsSpectrum
{
    /// <summary>Kept by the counts, which all copies of a spectrum share.</summary>
    private static readonly ConditionalWeakTable<double[], string> Fingerprints = [];

    /// <summary>Takes over the array, which must not be changed afterwards.</summary>
    internal PalsSpectrum(string name, string format, double[] counts)
    {
        Name = name;
        Format = format;
        if (counts.Length < Limits.MinChannels)
        {
            throw PalsException.BadFile(
                name,
                $"it ends after {counts.Length} channels, and a spectrum needs at least {Limits.MinChannels}. "
                    + "If the file was cut short, copy it again."
            );
        }
        if (counts.Length > Limits.Channels)
            throw CountRules.TooMany(name);
        Values = counts;
    }

    /// <summary>The file's name without its extension.</summary>
    public string Name { get; internal init; }

    public string? Path { get; internal init; }
    public string Title { get; internal init; } = "";
    public string Format { get; internal init; }

    /// <summary>Element 0 is channel 1.</summary>
    public ImmutableArray<double> Counts => ImmutableCollectionsMarshal.AsImmutableArray(Values);

    public int Channels => Values.Length;

    /// <summary>In ns; null if unknown.</summary>
    public double? ChannelWidth { get; internal init; }

    /// <summary>The resolution that the header states, in ns.</summary>
    public double? Fwhm { get; internal init; }

    public int PeakChannel => Prompt.Peak + 1;
    public double TotalCounts => Features.Total;
    public IReadOnlyDictionary<string, string> Metadata { get; internal init; } =
        ImmutableSortedDictionary<string, string>.Empty;

    /// <summary>The parameter values behind a simulated spectrum.</summary>
    public IReadOnlyDictionary<string, double>? Truth { get; internal init; }

    public IReadOnlyList<PalsWarning> Warnings =>
        PalsWarning.AllOf(
            Name,
            [
                .. Notices,
                .. new[]
                {
                    SpikeWarning,
                    Prompt.Warning,
                    ShoulderWarning,
                    ScaledCounts.Doubt(Values),
                    TimeScale.Doubt(Prompt, ChannelWidth),
                }.OfType<PalsWarning>(),
            ]
        );

    internal double[] Values
    {
        get;
        init
        {
            field = value;
            Features = new SpectrumFeatures(value);
            Prompt = Features.Main;
        }
    }
    internal SpectrumFeatures Features { get; private init; } = null!;

    /// <summary>
    /// The pulse that is analysed: the main one, or the one that a fit's window or zero channel points at.
    /// </summary>
    internal Pulse Prompt { get; init; } = null!;

    /// <summary>What was odd about the file or the options it was read with.</summary>
    internal IReadOnlyList<PalsWarning> Notices { get; init; } = [];

    /// <summary>The properties that the user had added when it was passed to a fit, as text.</summary>
    internal IReadOnlyDictionary<string, string> Properties { get; init; } = ImmutableDictionary<string, string>.Empty;

    internal string? Sha256 { get; init; }

    /// <summary>The options that have been applied to the file's counts.</summary>
    internal ReadOptions Applied { get; init; } = ReadOptions.None;

    /// <summary>The analysis that came with the counts in a PALSfit control file.</summary>
    internal PalsfitDataSet? Control { get; init; }

    /// <summary>What messages call this spectrum.</summary>
    internal string Label => Path is null || IsOneOfSeveral ? Name : System.IO.Path.GetFileName(Path);

    /// <summary>The spectra of one file are named after it, with # and their numbers.</summary>
    internal bool IsOneOfSeveral =>
        Path is not null
        && Name.StartsWith(System.IO.Path.GetFileNameWithoutExtension(Path) + "#", StringComparison.Ordinal);

    /// <summary>Lower spikes matter only where a window holds them.</summary>
    private PalsWarning? SpikeWarning
    {
        get
        {
            IEnumerable<Spike> tall = Features.Spikes.Where(spike => spike.Pulse.Height > Prompt.Height);
            return tall.Any() ? Spikes.Warning(tall.Select(spike => spike.Channels), "passed over") : null;
        }
    }

    private PalsWarning? ShoulderWarning
    {
        get
        {
            if (Prompt.Shoulder is not { } index)
                return null;
            string time = ChannelWidth is { } width
                ? $", {Numbers.Short((index - Prompt.Peak) * width, 2)} ns after the peak"
                : "";
            return new PalsWarning(
                WarningCodes.Shoulder,
                Invariant($"The decay has a shoulder near channel {index + 1}{time}. No sum of lifetimes has that ")
                    + "shape, so every lifetime may be wrong, whatever the window. It comes from pile-up, from "
                    + "scattering or from a jump of time zero. Check the energy windows and the cables."
            );
        }
    }

    /// <summary>The same for two spectra only if their counts are the same.</summary>
    internal string Fingerprint =>
        Fingerprints.GetValue(Values, counts =>
            Convert.ToBase64String(SHA256.HashData(MemoryMarshal.AsBytes(counts.AsSpan())))
        );

    public override string ToString() => Name;

    internal PalsSpectrum Noting(string code, string message) => Noting(new PalsWarning(code, message));

    internal PalsSpectrum Noting(PalsWarning warning) => this with { Notices = [.. Notices.Union([warning])] };

    internal PalsSpectrum WithMetadata(string key, string? value)
    {
        if (string.IsNullOrWhiteSpace(value))
            return this;
        return this with
        {
            Metadata = Metadata.ToImmutableSortedDictionary(StringComparer.OrdinalIgnoreCase).SetItem(key, value),
        };
    }

    internal double RequireWidth() =>
        ChannelWidth
        ?? throw PalsException.CannotFit(
            Label,
            $"this {(Format == "spe" ? "Maestro file" : "spectrum")} holds no time scale. "
                + "Pass -ChannelWidth (ns), or set channel_width under [spectrum]."
        );
}
