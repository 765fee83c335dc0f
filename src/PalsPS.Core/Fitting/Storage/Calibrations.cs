using PalsPS.Common;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Storage;

/// <summary>Turns a reference fit, or a series, into the settings of a calibration.</summary>
internal static class Calibrations
{
    /// <summary>
    /// The layer with its reference, if it names one, in place of that name. Its own keys stay on top.
    /// </summary>
    /// <param name="given">The fits, where they were passed in place of a path.</param>
    public static Settings Expanded(Settings layer, Action<string> remark, params IReadOnlyList<PalsFit> given)
    {
        if (layer[CalibrationKeys.File] is not { Text.Length: > 0 } setting)
            return layer;

        Instrument instrument = From(given.Count > 0 ? given : Read(InputFile.FromHome(setting.Text)), setting);
        RequireUsable(instrument, setting);
        string[] codes =
        [
            .. instrument.Fit.Warnings.Select(warning => warning.Code).Except([WarningCodes.UnknownMaterial]),
        ];
        if (codes.Length > 0)
        {
            remark(
                $"{setting.Place}: the calibration rests on a fit with warnings ({string.Join(", ", codes)}). See "
                    + $"the Warnings of {instrument.Fit.Name}."
            );
        }

        if (string.Join(", ", instrument.Unshared) is { Length: > 0 } unshared)
        {
            remark(
                $"{setting.Place}: {unshared} differed between the spectra of the series, so the calibration leaves "
                    + "it to be fitted."
            );
        }

        Settings own = layer.Without(other => other.Key == setting.Key);
        if (own.All.FirstOrDefault(DescribesResolution) is { } rival)
        {
            throw rival.Error(
                $"{rival.Name} cannot stand beside a calibration, which brings the whole resolution. Keep one of "
                    + "the two."
            );
        }

        return instrument.ToSettings(Instrument.Describes, setting.Place).With(own);
    }

    /// <summary>Time zero is no part of a calibration.</summary>
    public static bool DescribesResolution(Setting setting) =>
        setting.Section == "resolution" && !ModelKeys.Of(Quantity.TimeZero).Contains(setting.Key);

    /// <summary>The fits in a run folder, a fit.json, or a directory of run folders.</summary>
    public static PalsFit[] Read(string path) =>
        [
            .. FitFile
                .RunFolders(path)
                .Where(run => run == path || !OutputFile.IsPartial(run))
                .Select(run => FitFile.Read(run).Fit),
        ];

    private static Instrument From(IReadOnlyList<PalsFit> fits, Setting setting)
    {
        if (fits is [PalsFit only])
            return Instrument.Of(only);

        // Series that were stored without an id are told apart by their joint statistic.
        PalsFit[] members = [.. fits.Where(fit => fit.Joint is not null)];
        int series = members.DistinctBy(fit => (fit.SeriesId, fit.Joint!.Statistic)).Count();
        if (series == 1)
            return Instrument.OfSeries(OfOneSetup(members, setting));
        throw setting.Error(
            series == 0
                ? $"these {fits.Count} fits were each made alone. Fit their spectra with -Series, or name one fit."
                : $"these fits come from {series} different series. Give the fits of one."
        );
    }

    /// <summary>A spectrum that alone needed another resolution is no set-up that later spectra could have.</summary>
    private static PalsFit[] OfOneSetup(PalsFit[] members, Setting setting)
    {
        IGrouping<string, PalsFit>[] setups =
        [
            .. members.GroupBy(fit => fit.Joint!.Setup).OrderByDescending(setup => setup.Count()),
        ];
        bool IsException(IGrouping<string, PalsFit> setup) =>
            setup.ToArray() is [PalsFit only]
            && only.Warnings.Any(warning => warning.Code == WarningCodes.InstrumentDrift);
        if (setups[1..].All(IsException))
            return [.. setups[0]];

        string names = Spelling.Some(setups.Select(setup => $"'{setup.Key}'"));
        throw setting.Error(
            $"these fits come from {setups.Length} set-ups ({names}), and a calibration has one resolution. "
                + $"Give the fits of one, as in $fits.Where({{ $_.Joint.Setup -eq '{setups[0].Key}' }})."
        );
    }

    private static void RequireUsable(Instrument instrument, Setting setting)
    {
        static bool IsFailure(PalsWarning warning) =>
            warning.Code is WarningCodes.NotConverged or WarningCodes.NoSignal or WarningCodes.Reversed;

        if (instrument.Fit.Warnings.FirstOrDefault(IsFailure) is { } failure)
        {
            throw setting.Error(
                $"the fit of {instrument.Name} failed ({failure.Code}), so it calibrates nothing. Mend that fit "
                    + "first; its Warnings say how."
            );
        }

        if (string.Join(", ", instrument.Undetermined()) is { Length: > 0 } loose)
        {
            throw setting.Error(
                $"the fit of {instrument.Name} does not determine {loose}, so it calibrates nothing. Fit the "
                    + "reference with -Reference, which chooses what its counts can determine."
            );
        }
    }
}
