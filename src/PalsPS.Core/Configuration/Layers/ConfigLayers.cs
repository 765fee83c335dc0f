using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Palsfit;
using PalsPS.Configuration.Text;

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
        General = _mayComplete ? ConfigReader.Bind(overrides.Without(ModelKeys.DescribesModel)) : Common;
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
        return idle.Concat(TimeChecks.Find(ModelIfWhole()).Select(fault => fault.Message));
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
