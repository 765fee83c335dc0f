namespace PalsPS.Commands;

[Cmdlet(VerbsCommon.New, "PalsSpectrum", DefaultParameterSetName = Simulate)]
[OutputType(typeof(PalsSpectrum))]
public sealed class NewPalsSpectrumCommand : ConfiguredCmdlet
{
    private const string Simulate = "Simulate";

    [Parameter(Mandatory = true, ParameterSetName = "Wrap")]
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

    protected override void ProcessRecord() =>
        Require(() =>
        {
            if (Counts is not null && (Config ?? Model ?? (object?)Set) is not null)
            {
                throw PalsException.BadConfig(
                    "-Counts",
                    "given counts are wrapped as they are, so -Config, -Model and -Set would have no effect. "
                        + "Leave them out."
                );
            }
            PalsConfig config = Layers(
                null,
                (nameof(Seed), "simulation.seed", Seed),
                (nameof(NoNoise), "simulation.noise", NoNoise ? false : null)
            ).Common;
            if (Counts is not null)
            {
                WriteObject(CountRules.Wrap(Name ?? "spectrum", Counts, config.ChannelWidth));
                return;
            }

            var simulator = new Simulator(config);
            int seed = config.SimulationSeed ?? Random.Shared.Next();
            string name = Name ?? Path.GetFileNameWithoutExtension(config.Path) ?? "simulated";
            if (config.SimulationNoise)
                WriteVerbose($"Seed {seed}.");
            for (int i = 0; i < Repeat; i++)
            {
                WriteObject(
                    simulator.Draw(
                        Repeat == 1
                            ? name
                            : $"{name}_{Invariant($"{i + 1}").PadLeft(Math.Max(3, Invariant($"{Repeat}").Length), '0')}",
                        seed,
                        i
                    )
                );
            }
        });
}
