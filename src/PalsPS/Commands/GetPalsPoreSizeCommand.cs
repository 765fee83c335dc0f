using PalsPS.Analysis.Pores;
using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Reporting.Columns;

namespace PalsPS.Commands;

[Cmdlet(VerbsCommon.Get, "PalsPoreSize", DefaultParameterSetName = FitSet)]
[OutputType(typeof(PalsPoreSize), typeof(PalsSizeDistribution))]
public sealed class GetPalsPoreSizeCommand : FitCmdlet
{
    // In kelvin: from liquid helium to where no solid is left.
    private const double Coldest = 1;
    private const double Hottest = 3000;

    /// <summary>By the temperature. Setting a model up takes longer than using it.</summary>
    private readonly Dictionary<double, PoreSizes> _models = [];

    private bool _saidUnit;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Tau))]
    [NoComma]
    public double[] Tau { get; set; } = [];

    [Parameter(ParameterSetName = nameof(Tau))]
    [ValidateRange(0, double.MaxValue)]
    [NoComma]
    public double TauError { get; set; }

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(Distribution))]
    public PalsDistribution[] Distribution { get; set; } = [];

    [Parameter(ParameterSetName = FitSet)]
    [ValidateRange(1, Limits.Components)]
    public int? Component { get; set; }

    [Parameter]
    [ValidateSet(
        PoreSizes.Sphere,
        PoreSizes.Cube,
        PoreSizes.Channel,
        PoreSizes.Sheet,
        PoreSizes.ThermalSphere,
        PoreSizes.Cylinder
    )]
    public string Geometry { get; set; } = PoreSizes.Sphere;

    [Parameter]
    [ValidateRange(Coldest, Hottest)]
    [NoComma]
    public double Temperature { get; set; } = 300;

    /// <summary>In nm. The range refuses a thickness in Å.</summary>
    [Parameter]
    [ValidateRange(0.05, 0.5)]
    [NoComma]
    public double? ElectronLayer { get; set; }

    private string Shape =>
        PoreSizes.Geometries.First(name => name.Equals(Geometry, StringComparison.OrdinalIgnoreCase));

    private bool HasTemperature => MyInvocation.BoundParameters.ContainsKey(nameof(Temperature));

    protected override void BeginProcessing()
    {
        if (HasTemperature && Shape == PoreSizes.Sphere)
        {
            WriteWarning(
                "-Temperature has no effect on Tao-Eldrup's sphere. It applies to every other -Geometry, such as "
                    + "ThermalSphere."
            );
        }
    }

    protected override void ProcessRecord()
    {
        base.ProcessRecord();
        foreach (PalsDistribution distribution in Distribution)
            Try(distribution, () => Convert(distribution));
        foreach (double tau in Tau)
        {
            Try(tau, () =>
            {
                PalsPoreSize pore = ModelAt(Temperature).FromLifetime(tau, TauError);
                WriteWarnings(null, pore.Warnings);
                WriteObject(pore);
            });
        }
    }

    private protected override void Process(PalsFit fit)
    {
        if (PassesOver(fit))
            return;
        PalsPoreSize pore = ModelAt(TemperatureOf(fit, fit.Name)).FromFit(fit, Component);
        pore = pore with { Origin = pore.Origin! with { Command = Command } };
        WriteDerived(fit, pore, pore.Warnings);
    }

    private PoreSizes ModelAt(double kelvin) =>
        _models.TryGetValue(kelvin, out PoreSizes? known) ? known : _models[kelvin] = new(Shape, kelvin, ElectronLayer);

    private void Convert(PalsDistribution lifetimes)
    {
        PalsSizeDistribution sizes = ModelAt(TemperatureOf(lifetimes, lifetimes.Name)).FromDistribution(lifetimes);
        WriteWarnings(sizes.Name, sizes.Warnings);
        WriteObject(Results.WithAdded(sizes, Results.AddedTo(lifetimes)));
    }

    /// <summary>Without a unit, 25 may well be Celsius, so the user is told how it was taken.</summary>
    private double TemperatureOf(object result, string name)
    {
        IReadOnlyDictionary<string, object?> added = Results.AddedTo(result);
        if (HasTemperature || Shape == PoreSizes.Sphere)
            return Temperature;

        // Add-Member gives a heading no bare name.
        added = new Dictionary<string, object?>(Headings.WithBareNames(added), StringComparer.OrdinalIgnoreCase);
        if (added.GetValueOrDefault(nameof(Temperature)) is not { } attached)
            return UsualTemperature(name, added.Keys);

        string unit = Headings.UnitOf(nameof(Temperature), added);
        double? kelvin = NumberText.Read(attached) is { } value
            ? Temperatures.InKelvin(value, unit is "" ? "K" : unit)
            : null;
        if (kelvin is not (>= Coldest and <= Hottest))
        {
            throw PalsException.CannotAnalyse(
                name,
                $"its Temperature, {Lines.Quote($"{SettingText.Of(attached)} {unit}".Trim())}, is no temperature in "
                    + $"{(unit is "" ? "kelvin" : "K or °C")}. State its unit with Add-PalsProperty -Unit, "
                    + "or pass -Temperature."
            );
        }

        if (unit is "")
        {
            SayOnce(
                $"{name}: each fit's Temperature is taken in kelvin, here {Numbers.Short(kelvin.Value)} K. "
                    + "If it is in °C, say so with Add-PalsProperty -Unit @{ Temperature = 'C' }."
            );
        }

        return kelvin.Value;
    }

    /// <summary>A temperature under another name may be the sample's, or only the room's.</summary>
    private double UsualTemperature(string name, IEnumerable<string> properties)
    {
        static bool MayBeOne(string property) =>
            property is "T"
            || property.Contains("temp", StringComparison.OrdinalIgnoreCase)
            || Temperatures.InKelvin(0, Headings.Split(property)?.Unit ?? "") is not null;

        if (properties.FirstOrDefault(MayBeOne) is { } other)
        {
            SayOnce(
                $"{name}: it has no Temperature, so {Numbers.Short(Temperature)} K is taken. If {Lines.Quote(other)} "
                    + "is the sample's, name that Temperature (K) or Temperature (°C), or pass -Temperature."
            );
        }

        return Temperature;
    }

    private void SayOnce(string warning)
    {
        if (!_saidUnit)
            WriteWarning(warning);
        _saidUnit = true;
    }
}
