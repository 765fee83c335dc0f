using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Storage;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Series;

/// <summary>
/// A spectrum that is fitted apart from its series, so that it cannot pull the others. The series calibrates it: its
/// lifetimes have the same source correction, and the same resolution if that is not what sets it apart.
/// </summary>
/// <param name="Cause">Null for a spectrum that is apart only because there is no other.</param>
internal sealed record SeriesOutlier(SeriesMember Member, string? Cause, bool SharesResolution = false)
{
    private const string Place = "the series";

    public string Message => $"{Member.Spectrum.Name} does not belong to the series: {Cause}.";

    public static SeriesOutlier Of(SeriesMember member, VariantFit verdict, double? commonWidth) =>
        new(member, VerdictWarnings.Cause(member, verdict, commonWidth), verdict.Variant != Variant.OwnResolution);

    public static SeriesOutlier? WithoutDecay(SeriesMember member)
    {
        if (member.Spectrum.Prompt.Warning is not null)
            return new SeriesOutlier(member, "its peak is not that of a lifetime spectrum");
        bool endsEarly = member.Spectrum.PeakChannel > member.Data.Window.Whole.Last;
        return endsEarly ? new SeriesOutlier(member, "its peak lies after the window") : null;
    }

    public PalsFit[] Fit(PalsFit[] series, int maxComponents, bool all, CancellationToken cancellation)
    {
        Instrument? instrument = series.Length > 0 ? Instrument.OfSeries(series) : null;
        PalsConfig config = Member.Given;

        // A reference that is set apart calibrates nothing, so the counts may say what it holds.
        if (Member.Reference is not null)
            config = config with
            {
                Model = config.Model.WithNewSample(components: 1) with { ChoosesComponents = true },
            };
        if (instrument is not null)
            config = config with { Model = Calibrated(config.Model, instrument) };

        PalsFit[] Rank(FitData data) =>
            data.Config.ChoosesModel
                ? new ModelSelector(data, maxComponents, cancellation).Rank(all)
                : [Fitter.Fit(data, cancellation)];

        PalsFit[] fits = Fitter.WithShapeHint(Member.Spectrum, config, Rank);
        IEnumerable<PalsWarning> inherited = instrument?.Fit.Warnings.Where(warning =>
            warning.Code == WarningCodes.PoorReference
        ) ?? [];
        if (Cause is not null)
            fits[0] = fits[0] with { Warnings = [.. fits[0].Warnings.Union(inherited), Warning(fits[0])] };
        if (instrument is not null)
            fits[0] = fits[0] with
            {
                SeriesId = instrument.Fit.SeriesId,
                CommonErrors = CommonErrors(fits[0], instrument),
            };
        return fits;
    }

    /// <summary>The series' common errors reach this fit through its calibration.</summary>
    private static double[][] CommonErrors(PalsFit fit, Instrument instrument)
    {
        if (fit.Model.Calibrated is not { } calibration || calibration.Source != instrument.Name)
            return [];
        double[][] follows = CrossCovariance.MovesWithCalibration(fit, calibration);
        double[] Move(double[] ofSeries)
        {
            double[] move = new double[fit.State.Length];
            foreach ((string name, double[] follow) in calibration.Names.Zip(follows))
                Vectors.AddTo(move, Vectors.Dot(instrument.Slope(name), ofSeries), follow);
            return move;
        }

        return Array.ConvertAll(instrument.Fit.CommonErrors, Move);
    }

    private PalsModel Calibrated(PalsModel model, Instrument instrument)
    {
        Settings given = ConfigWriter.ToSettings(model, Place);
        if (SharesResolution)
        {
            given = given.Without(setting => setting.Key == Quantity.SourceFraction.Key && model.Layout.Sources == 0);
            if (instrument.Fit.Model.Uses(Quantity.BackgroundSlope) && !model.Uses(Quantity.BackgroundSlope))
                given.Set(Quantity.BackgroundSlope.Key + ModelKeys.Fit, Setting.TextOf(true), Place);
            return ModelReader.Read(given.With(instrument.ToSettings(Instrument.Describes, Place)));
        }

        static bool IsSource(Quantity quantity) => quantity.Part == Part.Source;
        if (
            !instrument.Fit.Model.All.Any(parameter => parameter.Free && IsSource(parameter.Quantity))
            && model.Layout.Sources > 0
        )
            return model;
        if (instrument.Fit.Model.Layout.Sources == 0)
            return model;

        HashSet<string> replaced =
        [
            .. CalibrationKeys.Stored,
            .. Quantity.All.Where(IsSource).SelectMany(ModelKeys.Of),
        ];
        given = given.Without(setting => replaced.Contains(setting.Key) || TieKeys.Names(setting, IsSource));
        return ModelReader.Read(new Settings([.. given.All, .. instrument.ToSettings(IsSource, Place).All]));
    }

    private PalsWarning Warning(PalsFit fit)
    {
        string help = (SharesResolution, fit.Model.Layout.Sources > 0) switch
        {
            (true, true) => ", with the series' resolution and source term",
            (true, false) => ", with the series' resolution",
            (false, true) => ", with the series' source term",
            _ => "",
        };
        return new PalsWarning(
            WarningCodes.Outlier,
            $"{Message} It was fitted alone{help}, so its values cannot be compared closely with the others'. Look at "
                + "its counts, or leave it out."
        );
    }
}
