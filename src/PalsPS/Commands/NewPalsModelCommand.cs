using System.Collections;
using PalsPS.Binding;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;

namespace PalsPS.Commands;

/// <summary>
/// Each value parameter is named after its row in the table of quantities, which is how it finds its key.
/// </summary>
[Cmdlet(VerbsCommon.New, "PalsModel")]
[OutputType(typeof(PalsModel))]
public sealed class NewPalsModelCommand : PalsCmdlet
{
    [Parameter(ValueFromPipeline = true)]
    [ValidateNotNull]
    public object? InputObject { get; set; }

    [Parameter(Position = 0)]
    [NoComma]
    public double[]? Tau { get; set; }

    [Parameter]
    [NoComma]
    public double[]? Intensity { get; set; }

    [Parameter]
    [NoComma]
    public double[]? Sigma { get; set; }

    [Parameter]
    public int? Components { get; set; }

    [Parameter]
    [NoComma]
    public double? BulkTau { get; set; }

    [Parameter]
    [NoComma]
    public double[]? DefectTau { get; set; }

    [Parameter]
    [NoComma]
    public double[]? Kappa { get; set; }

    [Parameter]
    [NoComma]
    public double[]? Detrapping { get; set; }

    [Parameter]
    [NoComma]
    public double? SourceFraction { get; set; }

    [Parameter]
    [NoComma]
    public double[]? SourceTau { get; set; }

    [Parameter]
    [NoComma]
    public double[]? SourceIntensity { get; set; }

    [Parameter]
    [NoComma]
    public double[]? Fwhm { get; set; }

    [Parameter]
    [NoComma]
    public double[]? Weight { get; set; }

    [Parameter]
    [NoComma]
    public double[]? Shift { get; set; }

    [Parameter]
    [NoComma]
    public double[]? LeftTail { get; set; }

    [Parameter]
    [NoComma]
    public double[]? RightTail { get; set; }

    [Parameter]
    public int? Gaussians { get; set; }

    [Parameter]
    [NoComma]
    public double? TimeZero { get; set; }

    [Parameter]
    [NoComma]
    public double? Background { get; set; }

    [Parameter]
    [NoComma]
    public double? BackgroundSlope { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ParameterCompleter))]
    public string[]? Fix { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ParameterCompleter))]
    public string[]? Free { get; set; }

    [Parameter]
    public IDictionary? Bound { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(TieCompleter))]
    public string[]? Tie { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(PriorCompleter))]
    public IDictionary? Prior { get; set; }

    protected override void ProcessRecord() => Require(Make);

    private void Make()
    {
        Settings values = Values();
        NamedBounds[] bounds = Bounds();
        PalsModel? basis = Basis();
        PalsModel model = ModelEditor.Edit(basis, values, Fix ?? [], Free ?? [], bounds);
        foreach (TimeFault fault in TimeChecks.Find(model))
            WriteWarning(fault.Message);

        if (basis is not null && ModelEditor.Inherited(model, values, Fix ?? [], Free ?? [], bounds) is [_, ..] kept)
        {
            WriteWarning(
                $"The new values keep settings of the base: {string.Join(", ", kept)}. "
                    + "Name them in -Fix, -Free, -Bound or -Prior to confirm or change that."
            );
        }

        WriteObject(model);
    }

    private PalsModel? Basis() =>
        Portable.Unpack(InputObject) switch
        {
            null => null,
            PalsModel model => model,
            PalsFit fit => fit.Model,
            PalsConfig config => config.Model,
            _ => throw PalsException.BadConfig(
                "-InputObject",
                "the base must be a fit, a model or a configuration. Pipe one of those."
            ),
        };

    private Settings Values()
    {
        object? Given(Quantity quantity) => MyInvocation.BoundParameters.GetValueOrDefault(quantity.Name);
        bool trapping = Quantity.All.Any(quantity => quantity.OfTrapping && Given(quantity) is not null);
        Settings values = SettingText.Settings([
            .. Quantity.All.Select(quantity => (quantity.Name, quantity.Key, Given(quantity))),
            (nameof(Components), ModelKeys.Components, Components),
            (nameof(Gaussians), ModelKeys.Gaussians, Gaussians),
            (nameof(BulkTau), ModelKeys.Kind, trapping ? ModelKeys.Trapping : null),
        ]);

        foreach (string? equation in Tie ?? [])
            TieKeys.AddTie(values, equation ?? "", "-Tie");
        foreach (DictionaryEntry prior in Prior ?? new Hashtable())
            TieKeys.AddPrior(values, prior.Key.ToString()!, SettingText.Of(prior.Value), "-Prior");
        return values;
    }

    /// <summary>Wildcards come first, so that a single name's bounds win.</summary>
    private NamedBounds[] Bounds()
    {
        List<NamedBounds> bounds = [];
        foreach (DictionaryEntry entry in Bound ?? new Hashtable())
        {
            string name = entry.Key.ToString()!;
            if (NumberText.WithComma(entry.Value) is { } text)
                throw PalsException.BadConfig("-Bound", NumberText.CommaMessage(text));
            if (!LanguagePrimitives.TryConvertTo(entry.Value, out double[] range) || range is not [var min, var max])
            {
                throw PalsException.BadConfig(
                    "-Bound",
                    $"{name} needs a lower and an upper bound. Write it as @{{ {name} = 0.05, 0.3 }}."
                );
            }

            bounds.Add(new NamedBounds(name, min, max));
        }

        return [.. bounds.OrderBy(bound => !bound.Name.Contains('*'))];
    }
}
