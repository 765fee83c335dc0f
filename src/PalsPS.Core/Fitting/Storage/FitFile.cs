using System.Globalization;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Results;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Spectra;

namespace PalsPS.Fitting.Storage;

/// <summary>fit.json: a fit with all that is needed to have it again. Remoting carries fits in the same form.</summary>
internal static class FitFile
{
    public const string Name = "fit.json";

    public const string Unfinished =
        "this folder is still being written, or was left unfinished, so it is no result. Remove it, or rename it "
        + "if an error said that it is whole.";

    private const int Version = 4;

    /// <summary>The name of the state's last element.</summary>
    private const string Area = "WindowCounts";

    /// <summary>
    /// In seconds, some thirty years. A time span cannot hold every number that a damaged file may have.
    /// </summary>
    private const double LongestFit = 1e9;

    /// <summary>A value that is derived from the state may differ by rounding between processors.</summary>
    private const double Rounding = 1e-9;

    public static string Write(PalsFit fit, IReadOnlyDictionary<string, object?>? properties = null)
    {
        string[] names = [.. fit.Model.Layout.Names, Area];
        return Json.Write(
            new Content(
                Version,
                Json.ModuleVersion,
                fit.Converged,
                fit.Statistic,
                fit.ChiSquare,
                fit.DegreesOfFreedom,
                fit.Unknowns,
                fit.MeanLifetime,
                fit.MeanLifetimeError,
                fit.Amplitude,
                fit.Evaluations,
                fit.Elapsed.TotalSeconds,
                [.. fit.Parameters],
                [.. fit.Warnings],
                [.. fit.Notes],
                fit.Joint,
                fit.Selection,
                properties?.ToDictionary() ?? [],
                Stored(ConfigWriter.ToSettings(fit.Config, complete: true)),
                Stored(ConfigWriter.ToSettings(fit.Model, Name, complete: true)),
                new StateContent(
                    names,
                    fit.State,
                    fit.StateCovariance,
                    fit.CommonErrors,
                    fit.Joint is null ? null : fit.Sharing
                ),
                SpectrumContent.From(fit.Spectrum),
                fit.SeriesId,
                fit.Command,
                fit.Rivals,
                fit.MeanLifetimeTotalError,
                fit.IsReference
            )
        );
    }

    /// <summary>
    /// The run folders in a directory, oldest first for each spectrum. Any other path is given back as it is.
    /// </summary>
    /// <param name="otherResults">The names of files that make a run folder too.</param>
    public static string[] RunFolders(string path, params string[] otherResults)
    {
        bool IsRunFolder(string folder) =>
            otherResults.Append(Name).Any(file => File.Exists(Path.Combine(folder, file)));

        if (!Directory.Exists(path) || IsRunFolder(path))
            return [path];
        string[] folders = Array.FindAll(Directory.GetDirectories(path), IsRunFolder);
        if (folders.Length == 0)
        {
            throw PalsException.BadFile(
                path,
                $"it holds no {Name}, and no run folder with one. Give a folder that Export-PalsReport has written to."
            );
        }

        var byNumbers = StringComparer.Create(CultureInfo.InvariantCulture, CompareOptions.NumericOrdering);
        return [.. folders.Order(byNumbers)];
    }

    /// <summary>Reads a run folder, or a fit.json by any name.</summary>
    public static (PalsFit Fit, Dictionary<string, object?> Properties) Read(string path)
    {
        if (OutputFile.IsPartial(path))
            throw PalsException.BadFile(path, Unfinished);
        if (Directory.Exists(path))
            path = Path.Combine(path, Name);
        return Parse(InputFile.ReadText(path, Limits.SpectrumBytes), path);
    }

    /// <summary>The properties are those that the user had added to the fit.</summary>
    public static (PalsFit Fit, Dictionary<string, object?> Properties) Parse(string text, string place)
    {
        Content content = Json.ReadVersioned<Content>(text, place, Name, Version);
        PalsConfig config = ConfigReader.Bind(Loaded(content.Config, place));
        PalsModel model = ModelReader.Read(Loaded(content.Model, place));
        PalsSpectrum spectrum = FitWindow.Aimed(content.Spectrum.ToSpectrum(), config);

        // Elements are matched by name, so that the file does not depend on the order of the state.
        int[] from = [.. model.Layout.Names.Append(Area).Select(name => Array.IndexOf(content.State.Names, name))];
        bool hasWindow = config is { FirstChannel: not null, LastChannel: not null, ZeroChannel: not null };
        bool suitsSpectrum = config.LastChannel <= spectrum.Channels && spectrum.ChannelWidth is not null;

        // A quantity that is there only on request may be missing, and then has its neutral value.
        bool MayBeMissing(int i) =>
            i != model.Layout.Area && model.All[i].Quantity.OnRequest && !model.Uses(model.All[i].Quantity);
        if (
            from.Where((source, i) => source < 0 && !MayBeMissing(i)).Any()
            || !content.State.IsSquare()
            || content.Rivals?.All(rival => rival?.Suits(model) == true) == false
            || !hasWindow
            || !suitsSpectrum
        )
        {
            throw PalsException.BadFile(
                place,
                "its parts do not agree with each other, so it was edited or damaged. "
                    + "Restore the file, or fit the spectrum again."
            );
        }

        double[] state =
        [
            .. from.Select((source, i) => source < 0 ? model.All[i].KnownValue!.Value : content.State.Values[source]),
        ];
        double[] InOrder(double[] stored) => Array.ConvertAll(from, i => i < 0 ? 0 : stored[i]);
        double[][] covariance = Array.ConvertAll(from, i =>
            i < 0 ? new double[from.Length] : InOrder(content.State.Covariance[i])
        );
        var fit = new PalsFit(spectrum, config, model.WithValues(state), state, covariance, content.SignalCounts)
        {
            Converged = content.Converged,
            Statistic = content.Statistic,
            ChiSquare = content.ChiSquare,
            DegreesOfFreedom = content.DegreesOfFreedom,
            Unknowns = content.Unknowns,
            Evaluations = content.Evaluations,
            Elapsed = TimeSpan.FromSeconds(
                content.ElapsedSeconds is >= 0 and < LongestFit ? content.ElapsedSeconds : 0
            ),
            Warnings = [.. content.Warnings],
            Notes = [.. content.Notes],
            Joint = content.Joint,
            Selection = content.Selection,
            SeriesId = content.SeriesId,
            IsReference = content.IsReference,
            CommonErrors = Array.ConvertAll(content.State.CommonErrors ?? [], InOrder),
            Command = content.Command,
            Rivals = content.Rivals ?? [],
        };

        if (content.Joint is { } joint)
        {
            SharedParameter?[]? stored = content.State.Sharing;
            fit = fit with
            {
                Sharing = stored is null
                    ? WithOneScope(fit, joint)
                    : Array.ConvertAll(from, i => i < 0 ? null : stored[i]),
            };
            fit = fit with { Joint = joint.Of(fit) };
        }

        RequireUnedited(content.Parameters, fit, place);
        fit = fit.WithParameters(one => AsListed(one, content.Parameters, fit));
        return (fit, content.Properties.ToDictionary(pair => pair.Key, pair => Json.Plain(pair.Value)));
    }

    /// <summary>
    /// Up to version 3 a fit stored only the names that it shared. All spectra had those in common, except that
    /// references shared their one lifetime only with each other.
    /// </summary>
    private static SharedParameter?[] WithOneScope(PalsFit fit, PalsJoint joint)
    {
        SharedParameter? Of(PalsModelParameter parameter)
        {
            bool isOfReference = fit.IsReference && parameter.Quantity.Part == Part.Sample;
            Scope scope = isOfReference ? new Scope(Breadth.Group, $"of references {parameter.Prior}") : Scope.All;
            return parameter.IsCurveNoise || joint.Shared.Contains(parameter.Name) ? new(scope, parameter.Name) : null;
        }

        return [.. fit.Model.All.Select(Of), null];
    }

    /// <summary>The list of parameters is what people read, so an edit to it alone must not pass unnoticed.</summary>
    private static void RequireUnedited(PalsParameter?[] parameters, PalsFit fit, string place)
    {
        foreach (PalsParameter listed in parameters.OfType<PalsParameter>())
        {
            double inState = fit.Find(listed.Name)?.Value ?? double.NaN;
            if (Math.Abs(inState - listed.Value) <= Rounding * (1 + Math.Abs(listed.Value)))
                continue;
            throw PalsException.BadFile(
                place,
                $"{listed.Name} differs between 'parameters' and 'state', so the file was edited or damaged. "
                    + "Restore it, or fit the spectrum again."
            );
        }
    }

    /// <summary>
    /// A limit, and the one total error of a shared parameter, do not follow from the fit's own rivals.
    /// </summary>
    private static PalsParameter AsListed(PalsParameter parameter, PalsParameter?[] all, PalsFit fit)
    {
        if (Array.Find(all, one => one?.Name == parameter.Name) is not { } listed)
            return parameter;
        bool isShared = fit.Joint?.Shared.Contains(parameter.Name) == true;
        return parameter with
        {
            LowerLimit = listed.LowerLimit,
            TotalError = (isShared ? listed : parameter).TotalError,
        };
    }

    private static Dictionary<string, string> Stored(Settings settings) =>
        settings.All.ToDictionary(TieKeys.Spelled, setting => setting.Text);

    private static Settings Loaded(Dictionary<string, string> stored, string place)
    {
        var settings = new Settings();
        foreach ((string key, string? text) in stored)
            TieKeys.AddAny(settings, key, text ?? "", place);
        return settings;
    }

    private sealed record Content(
        int FormatVersion,
        string ModuleVersion,
        bool Converged,
        double Statistic,
        double ChiSquare,
        int DegreesOfFreedom,
        int Unknowns,
        double MeanLifetime,
        double MeanLifetimeError,
        double SignalCounts,
        int Evaluations,
        double ElapsedSeconds,
        PalsParameter[] Parameters,
        PalsWarning[] Warnings,
        string[] Notes,
        PalsJoint? Joint,
        PalsSelection? Selection,
        Dictionary<string, object?> Properties,
        Dictionary<string, string> Config,
        Dictionary<string, string> Model,
        StateContent State,
        SpectrumContent Spectrum,
        string? SeriesId = null,
        PalsCommand? Command = null,
        Rival[]? Rivals = null,
        double? MeanLifetimeTotalError = null,
        bool IsReference = false
    );

    private sealed record StateContent(
        string[] Names,
        double[] Values,
        double[][] Covariance,
        double[][]? CommonErrors = null,
        SharedParameter?[]? Sharing = null
    )
    {
        public bool IsSquare() =>
            Values.Length == Names.Length
            && Covariance.Length == Names.Length
            && (Sharing ?? new SharedParameter[Names.Length]).Length == Names.Length
            && Covariance.Concat(CommonErrors ?? []).All(row => row?.Length == Names.Length);
    }
}
