using PalsPS.Binding;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting;
using PalsPS.Reporting.RunFolders;
using PalsPS.Spectra.Readers;

namespace PalsPS.Commands;

/// <summary>What the three fitting cmdlets take, and how they hand on a fit.</summary>
public abstract class FittingCmdlet : ConfiguredCmdlet
{
    private protected FittingCmdlet() { }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("Path", "LiteralPath", "Spectrum")]
    public object[] InputObject { get; set; } = [];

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

    private protected ConfigLayers Settings { get; private set; } = null!;

    private protected override int Threads => ThrottleLimit;

    /// <summary>The switch -Series, in the commands that have it.</summary>
    private protected virtual object? SeriesSwitch => null;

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
            ("Series", "fit.series", SeriesSwitch),
        ];
        Settings = Require(() => Layers(Components, parameters));
        foreach (string remark in Settings.Remarks(simulating: false))
            WriteWarning(remark);

        if (Settings.General.OutputDirectory is { } directory)
            WritableFolder(directory);
    }

    protected override void ProcessRecord()
    {
        foreach (object input in InputObject)
            Try(input, () => TakeAll(input));
    }

    private protected abstract void Take(FitInput input);

    private protected override Settings WithCalibration(Settings named)
    {
        const string Place = "-" + nameof(Calibration);
        if (Portable.Unpack(Calibration) is not { } given)
            return named;
        var reference = given as PalsFit;
        IReadOnlyList<string> paths = reference is null ? Files(given) : [reference.Name];
        if (paths is not [string path])
            throw PalsException.BadConfig(Place, "the wildcard matches several fits. Name one.");
        named.Set(CalibrationKeys.File, path, Place);
        return Calibrated(named, reference);
    }

    /// <summary>
    /// Adds an input's spectra to those that are fitted together. One whose window or time scale is unusable is that
    /// spectrum's error, and the others go on.
    /// </summary>
    private protected void Gather(FitInput input, List<Gathered> members)
    {
        void Add(PalsSpectrum spectrum)
        {
            PalsConfig config = Settings.For(spectrum);
            members.Add(
                new Gathered(Fitter.WithShapeHint(spectrum, config, data => data.Window.Spectrum), config, input.Added)
            );
        }

        Try(input.Label, () =>
        {
            foreach (PalsSpectrum spectrum in input.Read())
                Try(input.Label, () => Add(spectrum));
        });
    }

    /// <summary>A fit with a run folder is handed on once that is written.</summary>
    private protected void WriteFit(PalsFit fit, IReadOnlyDictionary<string, object?> added, string? view = null)
    {
        foreach (string note in fit.Notes)
            WriteVerbose($"{fit.Name}: {note}");
        PSObject result = Results.Wrap(fit, added);
        if (view is not null)
            result.TypeNames.Insert(0, view);
        bool isChosen = fit.Selection?.Rank is null or 1;
        string? directory = isChosen && fit.Config.OutputDirectory is { } given ? Require(() => FullPath(given)) : null;
        bool writes = directory is not null && ShouldProcess(directory, $"Write a run folder for {fit.Name}");
        Folders.Add(writes ? () => RunFolder.Write(fit, added, directory!, fit.Config.Formats) : null, folder =>
        {
            if (folder is not null)
                WriteVerbose($"{fit.Name}: wrote {folder}");
            WriteObject(result);
        });
    }

    private void TakeAll(object input)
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
