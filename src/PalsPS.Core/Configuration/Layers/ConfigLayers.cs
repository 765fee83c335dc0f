using PalsPS.Common;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Palsfit;
using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;

namespace PalsPS.Configuration.Layers;

/// <summary>
/// The sources of one command's settings. From the top: its parameters, -Set, -Components, -Model, and at the bottom
/// -Config, or without one the analysis that came with a spectrum in a PALSfit control file.
/// </summary>
internal sealed class ConfigLayers
{
    private static readonly Settings Reverse = new([new Setting("spectrum.reverse", "yes", "-Reverse")]);

    private readonly Settings? _file;
    private readonly PalsModel? _model;
    private readonly Settings _shape;
    private readonly Settings _overrides;
    private readonly Lazy<PalsConfig> _common;
    private readonly Lazy<PalsConfig> _reversed;
    private readonly bool _mayComplete;

    public ConfigLayers(Settings? file, string? path, PalsModel? model, Settings shape, Settings overrides)
    {
        _file = file;
        _model = model;
        _shape = shape;
        _overrides = overrides;
        _common = new(() => Bind(file ?? new Settings(), path));
        _reversed = new(() => Bind((file ?? new Settings()).With(Reverse), path));

        // Without -Config, model keys may complete a control file's model, and can only be checked once that is read.
        _mayComplete = file is null && model is null && overrides.All.Any(ModelKeys.DescribesModel);
        General = _mayComplete ? WithoutModel(overrides) : Common;
        if (file is not null || model is not null)
            Array.ForEach(General.SourceFractions, fraction => SeriesRules.RequireSource(General, fraction));
    }

    /// <summary>The configuration for spectra that bring none.</summary>
    public PalsConfig Common => _common.Value;

    /// <summary>Right for everything but the model, whatever the spectrum.</summary>
    public PalsConfig General { get; }

    /// <summary>
    /// What a command should say before it starts: settings without an effect, and times in a doubtful unit.
    /// </summary>
    public IEnumerable<string> Remarks(bool simulating)
    {
        IEnumerable<string> idle = IdleSettings.ForOtherCommand(_overrides, simulating);
        if (!simulating)
            idle = idle.Concat(IdleSettings.In(_file, _overrides, General));
        return idle.Concat(ReplacedSource()).Concat(TimeChecks.Find(ModelIfWhole()).Select(fault => fault.Message));
    }

    /// <summary>
    /// The layers as a command that can be given again. A measured curve goes along whole, since it need not have
    /// come from a file.
    /// </summary>
    public (string? Model, Settings Overrides) Given()
    {
        string? model = _model is null ? null : IniFile.Format(ConfigWriter.ToSettings(_model, "-Model"));
        if (_overrides[CurveKeys.File] is not { } curve)
            return (model, _overrides);
        Settings overrides = _overrides.Without(setting => setting == curve);
        CurveKeys.Write(overrides, ModelIfWhole(), curve.Place);
        return (model, overrides);
    }

    public PalsConfig For(PalsSpectrum spectrum)
    {
        if (_file is not null || spectrum.Control is not { } control)
        {
            // A measured curve comes from the same converter, so it runs backwards whenever the spectrum did.
            return spectrum.Applied.Reverse && Common.Model.Curve is not null ? _reversed.Value : Common;
        }

        PalsConfig config = Bind(PalsfitSettings.From(control), spectrum.Path);
        bool asMeasured = config is { Rebin: 1, Reverse: false } && spectrum.Applied is { Rebin: 1, Reverse: false };
        if (asMeasured)
            return config;
        throw PalsException.CannotFit(
            spectrum.Label,
            "a control file's channel numbers do not hold for a rebinned or reversed spectrum. "
                + "Give the settings with -Config."
        );
    }

    /// <summary>Shared names can only be checked against a model, but they still make a series.</summary>
    private static PalsConfig WithoutModel(Settings settings)
    {
        bool NeedsModel(Setting setting) => ModelKeys.DescribesModel(setting) || setting.Key == SeriesRules.SharedKey;

        PalsConfig config = ConfigReader.Bind(settings.Without(NeedsModel));
        return settings[SeriesRules.SharedKey] is { Text.Length: > 0 } ? config with { Series = true } : config;
    }

    /// <summary>
    /// A calibration replaces the source term below it, which must not pass unnoticed if that was held.
    /// </summary>
    private IEnumerable<string> ReplacedSource()
    {
        Settings below = _model is null ? _file ?? new Settings() : (_file ?? new Settings()).WithModel(_model);
        bool isHeld = below[Quantity.SourceFraction.Key + ModelKeys.Fit]?.Flag() != true;
        if (!isHeld || _overrides[CalibrationKeys.Name] is null || below[Quantity.SourceFraction.Key] is not { } given)
            yield break;
        double? used = ModelIfWhole()[Quantity.SourceFraction].Value;
        if (General.SourceFractions.Length == 0 && Numbers.TryParse(given.Text, out double held) && used != held)
        {
            yield return $"{given.Place}: the calibration replaces the source fraction of {given.Text} with "
                + $"{Numbers.Short(used ?? 0, 3)}. To hold your own, pass -SourceFraction {given.Text}.";
        }
    }

    private PalsModel ModelIfWhole()
    {
        try
        {
            return Common.Model;
        }
        catch (PalsException) when (_mayComplete)
        {
            // Each spectrum that has no control file to complete it gets this error.
            return General.Model;
        }
    }

    private PalsConfig Bind(Settings bottom, string? path)
    {
        Settings settings = (_model is null ? bottom : bottom.WithModel(_model)).Reshaped(_shape).With(_overrides);
        PalsConfig config = ConfigReader.Bind(settings, path);
        TimeChecks.RefuseImpossible(config.Model, key => ConfigReader.PlaceOf(settings, key, path));
        return config;
    }
}
