using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Models.Curves;
using PalsPS.Models.Parameters;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Configuration.ModelSettings;

/// <summary>
/// A measured resolution as settings. Users name its file. It is written back with its counts and knots in place of
/// that name, so that a stored fit, a job or pals_used.ini needs no other file.
/// </summary>
internal static class CurveKeys
{
    public const string File = "resolution.curve";
    public const string Tau = "resolution.curve_tau";
    public const string Counts = "resolution.curve_counts";

    private const string Name = "resolution.curve_name";
    private const string Knots = "resolution.curve_knots";
    private const string Width = "resolution.curve_width";

    /// <summary>The modes of the noise, where a joint fit holds them.</summary>
    private const string Noise = "resolution.curve_noise";

    /// <summary>In ns. A reference has no positronium, and so no lifetime that is longer.</summary>
    private const double LongestReference = 0.6;

    // No curve has more knots, or closer ones, unless its file was damaged.
    private const int MostKnots = 500;
    private const double ClosestKnots = 0.5;

    private static readonly string[] Stored = [Name, Counts, Knots, Width, Noise];

    public static string[] All { get; } = [File, Tau, .. Stored];

    /// <summary>The keys of the other kind of resolution.</summary>
    public static string[] OfGaussians { get; } =
    [
        ModelKeys.Gaussians,
        .. Quantity
            .All.Where(quantity => quantity.List == ListKind.Gaussian)
            .SelectMany(quantity => ModelKeys.Of(quantity)),
    ];

    public static bool HasCurve(Settings settings) => (settings[File] ?? settings[Counts]) is not null;

    public static MeasuredCurve? Read(Settings settings)
    {
        if (!HasCurve(settings))
        {
            return All.Select(key => settings[key]).OfType<Setting>().FirstOrDefault() is { } stray
                ? throw stray.Error(
                    $"{stray.Name} has no curve to apply to. Give -Resolution, or curve under [resolution]."
                )
                : null;
        }

        string[] rivals = settings[File] is null ? OfGaussians : [.. OfGaussians, .. Stored];
        if (rivals.Select(key => settings[key]).OfType<Setting>().FirstOrDefault() is { } rival)
        {
            throw rival.Error(
                $"{rival.Name} cannot stand beside a measured curve, which is the whole resolution. Keep one of "
                    + "the two."
            );
        }

        double tau = settings[Tau]?.Number(0, LongestReference) ?? 0;
        return settings[File] is { } file
            ? FromFile(file, tau, reverse: settings["spectrum.reverse"]?.Flag() == true)
            : FromCounts(settings, tau);
    }

    /// <summary>
    /// Holds the model's Gaussian, frees time zero, and gives each mode of the noise its prior or its held value.
    /// </summary>
    public static PalsModel WithCurve(PalsModel model, MeasuredCurve curve, Settings settings)
    {
        double[]? held = settings[Noise] is { } noise
            ? noise.NumberList(Dimension.Deviate.Min, Dimension.Deviate.Max)
            : null;
        if (held is not null && held.Length != curve.Smooth.Modes.Length)
            throw Damaged(settings[Noise]!);

        PalsModelParameter Adapted(PalsModelParameter parameter, int index)
        {
            if (parameter.IsCurveNoise)
            {
                return held is null
                    ? parameter with
                    {
                        Value = 0,
                        Prior = new PalsPrior(0, 1),
                    }
                    : parameter.Held() with
                    {
                        Value = held[model.Layout.MemberAt(index)],
                    };
            }

            if (parameter.Quantity == Quantity.TimeZero)
                return parameter with { GivenFree = parameter.GivenFree ?? true };
            return parameter is { Quantity.List: ListKind.Gaussian, Free: true } ? parameter.Held() : parameter;
        }

        return model.Map(Adapted) with
        {
            Curve = curve,
            ChoosesGaussians = false,
        };
    }

    public static void Write(Settings settings, PalsModel model, string place)
    {
        if (model.Curve is not { } curve)
            return;
        void Set(string key, IEnumerable<double> values) =>
            settings.Set(key, string.Join(' ', values.Select(Numbers.Exact)), place);

        settings.Set(Name, Setting.Harmless(curve.Name), place);
        Set(Tau, [curve.Tau]);
        if (curve.Width is { } width)
            Set(Width, [width]);
        Set(Knots, curve.Smooth.Knots);
        if (!model[Quantity.CurveNoise].Free)
            Set(Noise, model.All.Where(parameter => parameter.IsCurveNoise).Select(mode => mode.Value ?? 0));
        Set(Counts, curve.Smooth.Counts);
    }

    private static MeasuredCurve FromFile(Setting file, double tau, bool reverse)
    {
        var options = new ReadOptions(Reverse: reverse);
        IReadOnlyList<PalsSpectrum> spectra = file.Spectrum is { } given
            ? [options.ApplyTo(given)]
            : SpectrumReader.Read(InputFile.FromHome(file.Text), options);
        if (spectra is not [PalsSpectrum spectrum])
            throw file.Error("the curve's file holds several spectra. Import it, and pass one of them to -Resolution.");
        if (spectrum is { ChannelWidth: null, Applied.Rebin: > 1 })
        {
            throw file.Error(
                "the curve was rebinned and has no channel width. Import it as it is, or with -ChannelWidth."
            );
        }

        if (tau > 0 && spectrum.Prompt.Warning is { } shape && spectrum.Prompt.Found)
        {
            throw file.Error(
                $"{spectrum.Label} cannot be a reference with a lifetime of {Numbers.Exact(tau)} ns. {shape.Message}"
            );
        }

        return new MeasuredCurve(spectrum.Name, CurveFinder.Find(spectrum), tau, spectrum.ChannelWidth);
    }

    private static MeasuredCurve FromCounts(Settings settings, double tau)
    {
        Setting stored = settings[Counts]!;
        double[] counts = stored.NumberList(0, Limits.Count);
        double[] knots = (settings[Knots] ?? throw Damaged(stored)).NumberList(0, counts.Length);
        bool rising = knots.Zip(knots.Skip(1)).All(pair => pair.Second - pair.First >= ClosestKnots);
        if (knots is not [0, _, .., double last] || last % 1 != 0 || knots.Length > MostKnots || !rising)
            throw Damaged(stored);

        double? width = settings[Width]?.Number(Limits.MinChannelWidth, Limits.MaxChannelWidth);
        return new MeasuredCurve(settings[Name]?.Text ?? "curve", new SmoothCurve(counts, knots), tau, width);
    }

    private static PalsException Damaged(Setting setting) =>
        setting.Error(
            "the stored curve's keys do not agree with each other. Restore them, or replace them with curve = its file."
        );
}
