using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Storage;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Binding;

/// <summary>The one configuration that Show-PalsFit starts from, and the files that would repeat it.</summary>
internal static class StartingPoint
{
    /// <summary>The settings as they were given to the command that made these fits.</summary>
    public static PalsConfig Of(PalsFit[] fits, Action<string> warn)
    {
        PalsCommand? command = fits[0].Command;
        if (command?.Shared is not null || (command is null && fits[0].Joint is not null))
        {
            throw PalsException.CannotFit(
                fits[0].Name,
                "the page cannot go on from a joint fit. Give -Config, with -Series and -Shared for what is common."
            );
        }

        PalsConfig first = Given(fits[0], warn);
        IEnumerable<PalsFit> others = fits.DistinctBy(fit => (object?)fit.Command ?? fit);
        if (others.FirstOrDefault(fit => $"{Given(fit, _ => { })}" != $"{first}") is { } other)
            warn($"{other.Name} was fitted with other settings than {fits[0].Name}. The page uses those of the first.");
        return first;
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

    private static PalsConfig Given(PalsFit fit, Action<string> warn)
    {
        if (fit.Command is not { } command)
            return fit.Config;

        Settings? file = null;
        if (command.Config is { } text)
            file = IniFile.Parse(text, fit.Name);
        else if (command.ConfigFile is { } path)
            file = Calibrations.Expanded(ConfigReader.Read(path), warn);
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
