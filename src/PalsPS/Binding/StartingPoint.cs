using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Storage;
using PalsPS.Models.Parameters;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Binding;

/// <summary>The one configuration that Show-PalsFit starts from, and the files that would repeat it.</summary>
internal static class StartingPoint
{
    /// <summary>
    /// The settings that edits of these fits start from, and whether they would give just these fits.
    /// </summary>
    public static (PalsConfig Config, bool Repeats) Of(PalsFit[] fits, Action<string> warn)
    {
        PalsFit first = fits[0];
        PalsConfig? given = Given(first);
        bool isOneSeries = first.SeriesId is not null && fits.All(fit => fit.SeriesId == first.SeriesId);
        int members = fits.Count(fit => fit.Joint is not null);

        // A spectrum that its series turned out comes back so only together with that series.
        bool LacksItsSeries(PalsFit fit) =>
            fit.Joint is null
                ? given?.Series == true && fit.SeriesId is not null && members == 0
                : !isOneSeries || fit.Joint.Spectra != members;
        bool isWhole = !fits.Any(LacksItsSeries);
        bool areAlike = fits.DistinctBy(fit => (object?)fit.Command ?? fit).All(fit => $"{Given(fit)}" == $"{given}");
        if (given is not null && isWhole && areAlike)
            return (given, true);

        // A fit's own settings give that fit, with the rest of its series as a calibration.
        if (fits.Length == 1)
            return (first.Config, false);
        if (given is not null && isOneSeries)
            return (fits.Any(fit => fit.IsReference) ? given : Calibrated(given, fits), false);

        warn(
            $"These fits have no settings in common. An edit fits them all again, starting from those of {first.Name}."
        );
        return (given ?? FromOwnModel(fits), false);
    }

    /// <summary>A part of a series keeps the source term of the whole, and its resolution if it has only one.</summary>
    private static PalsConfig Calibrated(PalsConfig given, PalsFit[] fits)
    {
        PalsFit[] members = Array.FindAll(fits, fit => fit.Joint is not null);
        if (members.Length == 0)
            return given;
        bool hasOneSetup = members.DistinctBy(fit => fit.Joint!.Setup).Count() == 1;
        bool IsTaken(Quantity quantity) =>
            quantity.Part == Part.Source || (quantity.Part == Part.Resolution && hasOneSetup);
        Settings instrument = Instrument.OfSeries(members).ToSettings(IsTaken, members[0].Name);
        Settings own = ConfigWriter.ToSettings(given with { References = [], Preferred = null }, complete: false);
        return new ConfigLayers(own, path: null, model: null, new Settings(), instrument).Common;
    }

    /// <summary>
    /// For a joint fit, and for fits that have not kept their command. What they shared stays shared.
    /// </summary>
    private static PalsConfig FromOwnModel(PalsFit[] fits)
    {
        PalsFit first = Array.Find(fits, fit => !fit.IsReference) ?? fits[0];
        bool haveOneWindow = fits.DistinctBy(fit => (fit.FirstChannel, fit.LastChannel, fit.ZeroChannel)).Count() == 1;
        PalsConfig config = first.Config with
        {
            Model = first.Model,
            Method = Methods.Auto,
            Series = first.Joint is not null,
            Shared = [.. first.Joint?.Shared.Where(name => Quantity.Of(name)?.Part == Part.Sample) ?? []],
        };
        return haveOneWindow
            ? config
            : config with
            {
                WindowMode = WindowModes.Auto,
                FirstChannel = null,
                LastChannel = null,
                ZeroChannel = null,
                Exclude = [],
            };
    }

    /// <summary>The configuration of all spectra, with the options that they were all imported with.</summary>
    public static PalsConfig Common(List<Gathered> members)
    {
        PalsConfig config = members[0].Config;
        if (
            members.Find(member => !ReferenceEquals(member.Config, config) && $"{member.Config}" != $"{config}") is
            { } other
        )
        {
            throw PalsException.CannotFit(
                other.Spectrum.Label,
                $"its settings differ from those of {members[0].Spectrum.Label}, and the page has one set for all. "
                    + "Give -Config."
            );
        }

        ReadOptions[] applied =
        [
            .. members.Select(member => member.Spectrum.Applied with { ChannelWidth = null }).Distinct(),
        ];
        if (applied is not [ReadOptions read])
            return config;
        return config with
        {
            Format = config.Format ?? read.Format,
            Curve = config.Curve ?? read.Curve,
            StartCurve = config.StartCurve ?? read.StartCurve,
            TimeUnit = config.TimeUnit ?? read.TimeUnit,
            Rebin = Math.Max(config.Rebin, read.Rebin),
            Reverse = config.Reverse || read.Reverse,
        };
    }

    /// <summary>
    /// The configuration, with the width that spectra were imported with if their files need it, and for each spectrum
    /// the file that gives it under that configuration.
    /// </summary>
    public static (PalsConfig Config, string?[] Files) WithFiles(PalsConfig config, PalsSpectrum[] spectra)
    {
        string?[] FilesUnder(PalsConfig one) =>
            Array.ConvertAll(spectra, spectrum => FileOf(spectrum, one.ReadOptions));

        // Files alone would lack the properties that the spectra are sorted by.
        if (config.Sortings.Any(sorting => sorting.Property is not null))
            return (config, new string?[spectra.Length]);

        string?[] files = FilesUnder(config);
        double?[] widths = [.. spectra.Select(spectrum => spectrum.ChannelWidth / spectrum.Applied.Rebin).Distinct()];
        if (!files.Contains(null) || config.ChannelWidth is not null || widths is not [double width])
            return (config, files);

        PalsConfig widened = config with { ChannelWidth = Numbers.Tidy(width) };
        string?[] others = FilesUnder(widened);
        return others.Contains(null) ? (config, files) : (widened, others);
    }

    /// <summary>The settings as they were given to Invoke-PalsFit. Null if the fit does not hold them.</summary>
    private static PalsConfig? Given(PalsFit fit)
    {
        if (fit.Command is not { Shared: null, MaxComponents: null } command || fit.Selection?.Rank > 1)
            return null;
        if (command.ConfigFile is not null)
            return command.Resolved is null ? null : ConfigReader.Parse(command.Resolved, fit.Name);

        Settings? file = command.Config is { } text ? IniFile.Parse(text, fit.Name) : null;
        var overrides = new Settings();
        foreach ((string key, string value) in command.Set)
            TieKeys.AddAny(overrides, key, value, fit.Name);

        PalsModel? model = command.Model is null ? null : ModelReader.Read(IniFile.Parse(command.Model, fit.Name));
        Settings shape = SettingText.Settings([("Components", ModelKeys.Components, command.Components)]);
        return new ConfigLayers(file, command.ConfigFile, model, shape, overrides).For(fit.Spectrum);
    }

    private static string? FileOf(PalsSpectrum spectrum, ReadOptions options)
    {
        try
        {
            PalsSpectrum used = options.ApplyTo(spectrum);
            bool isSame =
                spectrum.Path is not null
                && SpectrumReader.Read(spectrum.Path, options) is [PalsSpectrum read]
                && (read.Name, read.ChannelWidth, read.Fwhm) == (used.Name, used.ChannelWidth, used.Fwhm)
                && read.Values.AsSpan().SequenceEqual(used.Values);
            return isSame ? spectrum.Path : null;
        }
        catch (PalsException)
        {
            return null;
        }
    }
}
