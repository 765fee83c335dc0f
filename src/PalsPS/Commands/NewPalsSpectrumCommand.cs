using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Configuration.Layers;
using PalsPS.Fitting;
using PalsPS.Spectra;

namespace PalsPS.Commands;

[Cmdlet(VerbsCommon.New, "PalsSpectrum", DefaultParameterSetName = Simulate)]
[OutputType(typeof(PalsSpectrum))]
public sealed class NewPalsSpectrumCommand : ConfiguredCmdlet
{
    private const string Simulate = "Simulate";

    [Parameter(Mandatory = true, ParameterSetName = "Wrap")]
    [NoComma]
    public double[]? Counts { get; set; }

    [Parameter(ParameterSetName = Simulate)]
    public int? Seed { get; set; }

    [Parameter(ParameterSetName = Simulate)]
    [ValidateRange(1, int.MaxValue)]
    public int Repeat { get; set; } = 1;

    [Parameter(ParameterSetName = Simulate)]
    public SwitchParameter NoNoise { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Name { get; set; }

    protected override void ProcessRecord() => Require(Counts is null ? Draw : () => Wrap(Counts));

    private void Wrap(double[] counts)
    {
        if (Config is not null || Model is not null || Set is not null || Resolution is not null)
        {
            throw PalsException.BadConfig(
                "-Counts",
                "given counts are wrapped as they are, so -Config, -Model, -Set and -Resolution would have no effect. "
                    + "Leave them out."
            );
        }

        WriteObject(CountRules.Wrap(Name ?? "spectrum", counts, Layers(components: null).Common.ChannelWidth));
    }

    private void Draw()
    {
        (string, string, object?)[] parameters =
        [
            (nameof(Seed), "simulation.seed", Seed),
            (nameof(NoNoise), "simulation.noise", NoNoise ? false : null),
        ];
        ConfigLayers layers = Layers(components: null, parameters);
        foreach (string remark in layers.Remarks(simulating: true))
            WriteWarning(remark);

        PalsConfig config = layers.Common;
        var simulator = new Simulator(config);
        int seed = config.SimulationSeed ?? Random.Shared.Next();
        if (config.SimulationNoise)
            WriteVerbose($"Seed {seed}.");

        string name = Name ?? Path.GetFileNameWithoutExtension(config.Path) ?? "simulated";
        for (int i = 0; i < Repeat; i++)
        {
            PalsSpectrum spectrum = simulator.Draw(Repeat == 1 ? name : $"{name}_{Padded(i + 1)}", seed, i);
            if (i == 0)
                WriteWarnings(name, spectrum.Warnings.Where(warning => warning.Code == WarningCodes.ImplausibleTime));
            WriteObject(spectrum);
        }
    }

    /// <summary>Numbers of one length, so that names sort in order.</summary>
    private string Padded(int number)
    {
        const int LeastDigits = 3;
        return Numbers.Exact(number).PadLeft(Math.Max(LeastDigits, Numbers.Exact(Repeat).Length), '0');
    }
}
