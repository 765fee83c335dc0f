using PalsPS.Analysis.Pores;
using PalsPS.Binding;
using PalsPS.Common;

namespace PalsPS.Commands;

[Cmdlet(VerbsCommon.Get, "PalsPoreSize", DefaultParameterSetName = FitSet)]
[OutputType(typeof(PalsPoreSize), typeof(PalsSizeDistribution))]
public sealed class GetPalsPoreSizeCommand : FitCmdlet
{
    // In kelvin: from liquid helium to where no solid is left.
    private const double Coldest = 1;
    private const double Hottest = 3000;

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
                PalsPoreSize pore = new PoreSizes(Shape, Temperature).FromLifetime(tau, TauError);
                WriteWarnings(null, pore.Warnings);
                WriteObject(pore);
            });
        }
    }

    private protected override void Process(PalsFit fit)
    {
        PalsPoreSize pore = new PoreSizes(Shape, TemperatureOf(fit, fit.Name)).FromFit(fit, Component);
        WriteDerived(fit, PSObject.AsPSObject(pore), pore.Warnings);
    }

    private void Convert(PalsDistribution lifetimes)
    {
        PalsSizeDistribution sizes = new PoreSizes(Shape, TemperatureOf(lifetimes, lifetimes.Name)).FromDistribution(
            lifetimes
        );
        WriteWarnings(sizes.Name, sizes.Warnings);
        WriteObject(Results.WithAdded(PSObject.AsPSObject(sizes), Results.AddedTo(lifetimes)));
    }

    /// <summary>
    /// An attached temperature has no unit, and 25 may well be Celsius, so the user is told how it was taken.
    /// </summary>
    private double TemperatureOf(object result, string name)
    {
        object? attached = PSObject.AsPSObject(result).Properties[nameof(Temperature)]?.Value;
        if (HasTemperature || Shape == PoreSizes.Sphere || attached is null)
            return Temperature;
        if (NumberText.Read(attached) is not (>= Coldest and <= Hottest and double kelvin))
        {
            throw PalsException.CannotAnalyse(
                name,
                $"its Temperature, {Lines.Quote(SettingText.Of(attached))}, is no temperature in kelvin. "
                    + "Pass one with -Temperature."
            );
        }

        if (!_saidUnit)
        {
            WriteWarning(
                $"{name}: each fit's Temperature is taken in kelvin, here {Numbers.Short(kelvin)} K. "
                    + "If it is in another unit, pass -Temperature."
            );
        }

        _saidUnit = true;
        return kelvin;
    }
}
