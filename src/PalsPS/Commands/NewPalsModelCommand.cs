using System.Collections;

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
    public double[]? Tau { get; set; }

    [Parameter]
    public double[]? Intensity { get; set; }

    [Parameter]
    public double[]? Sigma { get; set; }

    [Parameter]
    public int? Components { get; set; }

    [Parameter]
    public double? BulkTau { get; set; }

    [Parameter]
    public double[]? DefectTau { get; set; }

    [Parameter]
    public double[]? Kappa { get; set; }

    [Parameter]
    public double? SourceFraction { get; set; }

    [Parameter]
    public double[]? SourceTau { get; set; }

    [Parameter]
    public double[]? SourceIntensity { get; set; }

    [Parameter]
    public double[]? Fwhm { get; set; }

    [Parameter]
    public double[]? Weight { get; set; }

    [Parameter]
    public double[]? Shift { get; set; }

    [Parameter]
    public int? Gaussians { get; set; }

    [Parameter]
    public double? TimeZero { get; set; }

    [Parameter]
    public double? Background { get; set; }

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

    protected override void ProcessRecord() =>
        WriteObject(
            Require(() =>
            {
                PalsModel? basis = Portable.Unpack(InputObject) switch
                {
                    null => null,
                    PalsFit fit => fit.Model,
                    PalsConfig config => config.Model,
                    var other => other as PalsModel
                        ?? throw PalsException.BadConfig(
                            "-InputObject",
                            "the base must be a fit, a model or a configuration. Pipe one of those."
                        ),
                };
                Settings values = SettingText.Settings([
                    .. Quantity.All.Select(quantity =>
                        (quantity.Name, quantity.Key, MyInvocation.BoundParameters.GetValueOrDefault(quantity.Name))
                    ),
                    (nameof(Components), ModelKeys.Components, Components),
                    (nameof(Gaussians), ModelKeys.Gaussians, Gaussians),
                    (
                        nameof(BulkTau),
                        ModelKeys.Kind,
                        (BulkTau ?? DefectTau ?? (object?)Kappa) is null ? null : ModelKeys.Trapping
                    ),
                ]);
                return ModelEditor.Edit(
                    basis,
                    values,
                    Fix ?? [],
                    Free ?? [],
                    [
                        .. (Bound?.Keys.Cast<object>() ?? [])
                            .Select(ReadBound)
                            .OrderBy(bound => !bound.Name.Contains('*')),
                    ]
                );
            })
        );

    private (string Name, double Min, double Max) ReadBound(object name) =>
        LanguagePrimitives.TryConvertTo(Bound![name], out double[] range) && range is [var min, var max]
            ? (name.ToString()!, min, max)
            : throw PalsException.BadConfig(
                "-Bound",
                $"{name} needs a lower and an upper bound. Write it as @{{ {name} = 0.05, 0.3 }}."
            );
}
