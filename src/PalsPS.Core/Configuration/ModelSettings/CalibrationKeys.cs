using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;

namespace PalsPS.Configuration.ModelSettings;

/// <summary>
/// A calibration as settings. Users name the reference fit, which is then replaced by its resolution and source term as
/// ordinary keys, and by these, which hold the prior.
/// </summary>
internal static class CalibrationKeys
{
    public const string File = "fit.calibration";
    public const string Parameters = "fit.calibration_parameters";

    public const string Name = "fit.calibration_name";
    private const string Width = "fit.calibration_width";
    private const string Values = "fit.calibration_values";
    private const string Covariance = "fit.calibration_covariance";

    private const string Added = "fit.calibration_added";

    public static string[] Stored { get; } = [Name, Width, Parameters, Values, Covariance, Added];

    /// <summary>The prior covers only those of its parameters that the model has, and fits.</summary>
    public static Calibration? Read(Settings settings, PalsModel model)
    {
        Setting[] given = [.. Stored.Select(key => settings[key]).OfType<Setting>()];
        if (given.Length == 0)
            return null;
        if (Stored.Any(key => key != Added && settings[key] is null))
            throw Damaged(given[0]);

        string[] names = settings[Parameters]!.Items();
        double[] values = settings[Values]!.NumberList(double.MinValue, double.MaxValue);
        double[][] Square(Setting setting)
        {
            double[] numbers = setting.NumberList(double.MinValue, double.MaxValue);
            return numbers.Length == names.Length * names.Length
                ? [.. numbers.Chunk(names.Length)]
                : throw Damaged(given[0]);
        }

        double[][] covariance = Square(settings[Covariance]!);
        bool IsCovariance(double[] row, int i) =>
            row[i] > 0
            && row.Select((value, j) => value * value / (row[i] * covariance[j][j])).All(square => square < 2);
        if (values.Length != names.Length || !covariance.Select(IsCovariance).All(isSound => isSound))
            throw Damaged(given[0]);

        double width = settings[Width]!.Number(Limits.MinChannelWidth, Limits.MaxChannelWidth);
        var calibration = new Calibration(settings[Name]!.Text, width, names, values, covariance)
        {
            Added = settings[Added] is { } added ? Square(added) : null,
        };
        return calibration.Of(name => model.Layout.IndexOf(name) is >= 0 and int i && model.All[i].Free);
    }

    public static void Write(Settings settings, Calibration calibration, string place)
    {
        settings.Set(Name, Setting.Harmless(calibration.Source), place);
        settings.Set(Width, Numbers.Exact(calibration.ChannelWidth), place);
        settings.Set(Parameters, string.Join(", ", calibration.Names), place);
        settings.Set(Values, string.Join(", ", calibration.Values.Select(Numbers.Exact)), place);
        settings.Set(Covariance, Flat(calibration.Covariance), place);
        if (calibration.Added is { } added)
            settings.Set(Added, Flat(added), place);
    }

    private static string Flat(double[][] matrix) =>
        string.Join(", ", matrix.SelectMany(row => row).Select(Numbers.Exact));

    private static PalsException Damaged(Setting setting) =>
        setting.Error(
            "the stored calibration's keys do not agree with each other. Restore them, or replace them with "
                + "calibration = the reference's fit.json."
        );
}
