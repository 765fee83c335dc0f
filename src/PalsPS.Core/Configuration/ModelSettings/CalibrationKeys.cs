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

    private const string Marks = "fit.calibration_marks";
    private const string Weights = "fit.calibration_rival_weights";
    private const string Rivals = "fit.calibration_rivals";

    // On one line, these stand between the rivals, and between the settings of one.
    private const string BetweenRivals = " || ";
    private const string BetweenSettings = " | ";

    private static readonly string[] Required = [Name, Width, Parameters, Values, Covariance];

    public static string[] Stored { get; } = [.. Required, Added, Marks, Weights, Rivals];

    /// <summary>The prior covers only those of its parameters that the model has, and fits.</summary>
    public static Calibration? Read(Settings settings, PalsModel model)
    {
        Setting[] given = [.. Stored.Select(key => settings[key]).OfType<Setting>()];
        if (given.Length == 0)
            return null;
        if (Required.Any(key => settings[key] is null))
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

        double[] weights = settings[Weights]?.NumberList(0, 1) ?? [];
        string[] rivals = settings[Rivals]?.Text.Split(BetweenRivals) ?? [];
        if (weights.Length != rivals.Length)
            throw Damaged(given[0]);

        double width = settings[Width]!.Number(Limits.MinChannelWidth, Limits.MaxChannelWidth);
        var calibration = new Calibration(settings[Name]!.Text, width, names, values, covariance)
        {
            Added = settings[Added] is { } added ? Square(added) : null,
            Marks = settings[Marks]?.Items() ?? [],
            Rivals = [.. weights.Zip(rivals, (weight, text) => new CalibrationRival(weight, text))],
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
        if (calibration.Marks.Length > 0)
            settings.Set(Marks, string.Join(", ", calibration.Marks), place);
        if (calibration.Rivals is not [_, ..] rivals)
            return;
        settings.Set(Weights, string.Join(", ", rivals.Select(rival => Numbers.Exact(rival.Weight))), place);
        settings.Set(Rivals, string.Join(BetweenRivals, rivals.Select(rival => rival.Settings)), place);
    }

    public static string OnOneLine(Settings settings) =>
        string.Join(BetweenSettings, settings.All.Select(one => $"{TieKeys.Spelled(one)}: {one.Text}"));

    /// <summary>The rival's resolution and source term, in a model whose sample is left open.</summary>
    public static PalsModel ModelOf(CalibrationRival rival)
    {
        var settings = new Settings();
        foreach (string[] setting in rival.Settings.Split(BetweenSettings).Select(one => one.Split(": ", 2)))
            TieKeys.AddAny(settings, setting[0], setting[^1], Rivals);
        return ModelReader.Read(settings);
    }

    private static string Flat(double[][] matrix) =>
        string.Join(", ", matrix.SelectMany(row => row).Select(Numbers.Exact));

    private static PalsException Damaged(Setting setting) =>
        setting.Error(
            "the stored calibration's keys do not agree with each other. Restore them, or replace them with "
                + "calibration = the reference's fit.json."
        );
}
