using System.Collections;
using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Storage;
using PalsPS.Models.Parameters;
using PalsPS.Reporting.RunFolders;
using PalsPS.Spectra.Readers;

namespace PalsPS.Commands;

/// <summary>What the fitting cmdlets take, and how they hand on a fit.</summary>
public abstract class FittingCmdlet : ConfiguredCmdlet
{
    /// <summary>Enough names to show how they are spelled.</summary>
    private const int NamesKept = 4;

    private readonly HashSet<NamedValue> _usedFractions = [];
    private readonly List<string> _firstNames = [];
    private readonly List<(FitInput Input, Task<IReadOnlyList<PalsSpectrum>> Reading)> _gathered = [];

    private protected FittingCmdlet() { }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = UsualSet)]
    [Alias("Path", "Spectrum")]
    public object[] InputObject { get; set; } = [];

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    public object[]? LiteralPath { get; set; }

    [Parameter]
    public int? Components { get; set; }

    [Parameter]
    [ValidateCount(2, 2)]
    public int[]? Window { get; set; }

    [Parameter]
    [ValidateSet(Objectives.Poisson, Objectives.Chi2)]
    public string? Objective { get; set; }

    [Parameter]
    [ValidateSet(Methods.Auto, Methods.Trf, Methods.NelderMead, Methods.Powell, Methods.DualAnnealing)]
    public string? Method { get; set; }

    [Parameter]
    public int? Seed { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(FormatCompleter))]
    public string? Format { get; set; }

    [Parameter]
    public int? Curve { get; set; }

    [Parameter]
    public int? Rebin { get; set; }

    [Parameter]
    public SwitchParameter Reverse { get; set; }

    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThrottleLimit { get; set; } = Environment.ProcessorCount;

    [Parameter]
    [ValidateNotNull]
    public object? Calibration { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? SourceFraction { get; set; }

    private protected ConfigLayers Settings { get; private set; } = null!;

    private protected override int Threads => ThrottleLimit;

    private PalsCommand Command => field ??= NewCommand() with { Version = PalsCommand.ThisVersion };

    protected override void BeginProcessing()
    {
        object? reverse = MyInvocation.BoundParameters.GetValueOrDefault(nameof(Reverse));
        (string, string, object?)[] parameters =
        [
            (nameof(Window), "window.first", Window?[0]),
            (nameof(Window), "window.last", Window?[1]),
            (nameof(Objective), "fit.objective", Objective),
            (nameof(Method), "fit.method", Method),
            (nameof(Seed), "fit.seed", Seed),
            (nameof(Format), "spectrum.format", Format),
            (nameof(Curve), "spectrum.curve", Curve),
            (nameof(Rebin), "spectrum.rebin", Rebin),
            (nameof(Reverse), "spectrum.reverse", reverse),
        ];
        Settings = Require(() => Layers(Components, parameters));
        foreach (string remark in Settings.Remarks(simulating: false))
            WriteWarning(remark);

        if (Settings.General.OutputDirectory is { } directory)
            WritableFolder(directory);
    }

    protected override void ProcessRecord()
    {
        foreach (object input in Literally(LiteralPath) ?? InputObject)
            Try(input, () => TakeAll(input));
    }

    private protected abstract void Take(FitInput input);

    /// <summary>The settings of the parameters that only commands with -Series have.</summary>
    private protected virtual Settings SeriesSettings() => new();

    private protected virtual PalsCommand NewCommand()
    {
        (string? model, Settings overrides) = Settings.Given();
        object? config = Portable.Unpack(Config);
        PalsConfig? passed = (config as PalsFit)?.Config ?? config as PalsConfig;
        return new PalsCommand(MyInvocation.MyCommand.Name)
        {
            ConfigFile = passed is null && config is not null ? Files(config)[0] : null,
            Config = passed?.ToString(),
            Resolved = passed is null && config is not null ? Settings.General.ToString() : null,
            Model = model,
            Components = Components,
            Set = overrides.All.ToDictionary(TieKeys.Spelled, setting => setting.Text),
        };
    }

    /// <summary>What -Set says of the source term stays above a calibration, since it was typed beside it.</summary>
    private protected override Settings OnTop(Settings set, Settings named)
    {
        named = new Settings([.. named.All, .. SeriesSettings().All]);
        object? fraction = Portable.Unwrap(SourceFraction);
        IDictionary? fractions = fraction is null
            ? null
            : fraction as IDictionary ?? new Hashtable { ["*"] = fraction };
        SettingText.AddPatterns(named, SpectrumPatterns.SourceFractions, fractions, nameof(SourceFraction));
        if (Calibration is null)
            return set.With(named);

        foreach (Setting idle in set.All.Where(Calibrations.DescribesResolution))
            WriteWarning($"{idle.Place}: {idle.Name} has no effect here. -Calibration brings the whole resolution.");
        const string Place = "-" + nameof(Calibration);
        Settings calibration = Calibrations.Expanded(
            new Settings([new(CalibrationKeys.File, "given", Place), .. named.All]),
            WriteWarning,
            CalibrationFits()
        );
        Settings ofSource = set.Without(setting => !ModelKeys.DescribesSource(setting.Key));
        return set.With(calibration).With(ofSource).With(named);
    }

    /// <summary>A pattern that matches nothing can only be known at the end of a batch.</summary>
    private protected void WarnOfIdleFractions()
    {
        foreach (
            NamedValue idle in _firstNames.Count == 0 ? [] : Settings.General.SourceFractions.Except(_usedFractions)
        )
            WriteWarning($"{idle.Place}: {SpectrumPatterns.Unmatched(idle, _firstNames)}");
    }

    /// <summary>Starts to read an input whose spectra are fitted together with the others.</summary>
    private protected void Gather(FitInput input) => _gathered.Add((input, Workers.StartNew(input.Read)));

    /// <summary>The spectra of all gathered inputs, in their order. A bad one is an error of its own.</summary>
    private protected List<Gathered> AllGathered(Func<PalsSpectrum, PalsSpectrum> check)
    {
        List<Gathered> members = [];
        foreach ((FitInput input, Task<IReadOnlyList<PalsSpectrum>> reading) in _gathered)
        {
            void Add(PalsSpectrum spectrum) =>
                members.Add(
                    new Gathered(check(input.Labelled(spectrum, Settings.General)), Settings.For(spectrum), input.Added)
                );

            Try(input.Label, () =>
            {
                foreach (PalsSpectrum spectrum in reading.WaitAsync(Stop).GetAwaiter().GetResult())
                    Try(input.Label, () => Add(spectrum));
            });
        }

        return members;
    }

    /// <summary>A fit with a run folder is handed on once that is written.</summary>
    private protected void WriteFit(PalsFit fit, IReadOnlyDictionary<string, object?> added, string? view = null)
    {
        foreach (string note in fit.Notes)
            WriteVerbose($"{fit.Name}: {note}");
        if (_firstNames.Count < NamesKept)
            _firstNames.Add(fit.Name);
        _usedFractions.UnionWith(Settings.General.SourceFractions.Where(named => named.Matches(fit.Spectrum)));

        fit = fit with { Command = Command };
        PSObject result = Results.Wrap(fit, added);
        if (view is not null)
            result.TypeNames.Insert(0, view);
        bool isChosen = fit.Selection?.Rank is null or 1;
        string? directory = isChosen && fit.Config.OutputDirectory is { } given ? Require(() => FullPath(given)) : null;
        bool writes = directory is not null && ShouldProcess(directory, $"Write a run folder for {fit.Name}");
        Folders.Add(
            fit.Name,
            writes ? () => RunFolder.Write(fit, added, directory!, fit.Config.Formats) : null,
            folder =>
            {
                if (folder is not null)
                    WriteVerbose($"{fit.Name}: wrote {folder}");
                WriteObject(result);
            }
        );
    }

    private PalsFit[] CalibrationFits()
    {
        IEnumerable<object> given = Portable.Unwrap(Calibration) is IList list ? list.Cast<object>() : [Calibration!];
        PalsFit[] fits =
        [
            .. given.SelectMany(one =>
                Portable.Unpack(one) is PalsFit fit ? [fit] : Files(one).SelectMany(Calibrations.Read)
            ),
        ];
        return fits.Length > 0 ? fits : throw PalsException.BadConfig("-Calibration", "the list is empty. Give a fit.");
    }

    private protected void TakeAll(object input)
    {
        object live = Portable.Unpack(input);
        PalsSpectrum? spectrum = (live as PalsFit)?.Spectrum ?? live as PalsSpectrum;
        IReadOnlyDictionary<string, object?> added = Results.AddedTo(spectrum is null ? input : live);
        if (spectrum is not null)
        {
            Take(new FitInput(spectrum.Label, () => [spectrum], added));
            return;
        }

        foreach (string path in Files(input))
            Take(new FitInput(path, () => SpectrumReader.Read(path, Settings.General.ReadOptions), added));
    }
}
