using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;
using PalsPS.Reporting.Columns;

namespace PalsPS.Reporting.Summaries;

/// <summary>
/// The rows of the results that are not flat: one for a fit or a trend, and one for each point of a distribution.
/// </summary>
internal static class ResultRows
{
    public static Row Of(PalsFit fit, IReadOnlyDictionary<string, object?> properties, string? runFolder = null)
    {
        var row = new Row(ResultKind.Fit) { ["Name"] = fit.Name };
        foreach (PalsParameter parameter in fit.Parameters)
        {
            row[parameter.Name] = parameter.Value;
            row[parameter.Name + ErrorColumns.Statistical] = parameter.Error;
            if (Quantity.Of(parameter.Name)!.Part is Part.Sample or Part.Source)
                row[parameter.Name + ErrorColumns.Total] = parameter.TotalError;
            if (parameter.LowerLimit is { } limit)
                row[parameter.Name + ErrorColumns.LowerLimit] = limit;
        }
        row["MeanLifetime"] = fit.MeanLifetime;
        row["MeanLifetimeError"] = fit.MeanLifetimeError;
        row["MeanLifetimeTotalError"] = fit.MeanLifetimeTotalError;
        if (fit.MeanOf(SampleMean.OfPositrons) is { Value: > 0 } positrons)
        {
            row[positrons.Name] = positrons.Value;
            row[positrons.Name + ErrorColumns.Statistical] = positrons.Error;
            row[positrons.Name + ErrorColumns.Total] = positrons.TotalError;
        }

        row["ReducedChiSquare"] = fit.ReducedChiSquare;
        row["ChiSquare"] = fit.ChiSquare;
        row["DegreesOfFreedom"] = fit.DegreesOfFreedom;
        row["PValue"] = fit.PValue;
        row["Objective"] = fit.Objective;
        row["Statistic"] = fit.Statistic;
        row["Converged"] = fit.Converged;
        WarningColumns.Fill(row, fit.Warnings);
        row["TotalCounts"] = fit.Spectrum.TotalCounts;
        row["ChannelWidth"] = fit.Spectrum.ChannelWidth;
        row["FirstChannel"] = fit.FirstChannel;
        row["LastChannel"] = fit.LastChannel;
        row["ZeroChannel"] = fit.ZeroChannel;
        row["Title"] = fit.Spectrum.Title;
        row["Path"] = fit.Path;
        if (fit.Joint is not null)
            row["Shared"] = string.Join(", ", fit.Joint.Shared);
        if (fit.Model.Calibrated is { } calibration)
            row["Calibration"] = calibration.Source;
        if (fit.IsReference)
            row[nameof(fit.IsReference)] = true;
        if (fit.Model.Ties.Count > 0)
            row["Ties"] = string.Join("; ", fit.Model.Ties);
        if (TextReport.Priors(fit) is { Length: > 0 } priors)
            row["Priors"] = priors;
        if (runFolder is not null)
            row["RunFolder"] = runFolder;

        return row.WithProperties(properties);
    }

    public static Row Of(PalsTrend trend, IReadOnlyDictionary<string, object?> properties)
    {
        var row = new Row(ResultKind.Trend) { ["Name"] = trend.Name, [nameof(trend.Law)] = trend.Law };
        foreach (PalsEstimate parameter in trend.Parameters)
        {
            row[parameter.Name] = parameter.Value;
            row[parameter.Name + ErrorColumns.Statistical] = parameter.Error;
            row[parameter.Name + ErrorColumns.Total] = parameter.TotalError;
        }

        row[nameof(trend.ReducedChiSquare)] = trend.ReducedChiSquare;
        row[nameof(trend.ChiSquare)] = trend.ChiSquare;
        row[nameof(trend.DegreesOfFreedom)] = trend.DegreesOfFreedom;
        row[nameof(trend.PValue)] = trend.PValue;
        WarningColumns.Fill(row, trend.Warnings);
        row[nameof(trend.X)] = trend.X;
        row[nameof(trend.XUnit)] = trend.XUnit;
        row[nameof(trend.Y)] = trend.Y;
        row[nameof(trend.YUnit)] = trend.YUnit;
        row[nameof(trend.Method)] = trend.Method;
        if (trend.Formula is not null)
            row[nameof(trend.Formula)] = trend.Formula;
        if (trend.Layers is not null)
            row[nameof(trend.Layers)] = trend.Layers;
        if (trend.Density is not null)
        {
            row[nameof(trend.Density)] = trend.Density;
            row[nameof(trend.DepthFactor)] = trend.DepthFactor;
            row[nameof(trend.DepthExponent)] = trend.DepthExponent;
        }

        return row.WithProperties(properties);
    }

    /// <summary>A row for each point of a trend, under headings that state the units.</summary>
    public static IEnumerable<Row> PointsOf(PalsTrend trend)
    {
        string InYUnit(string name) => Headings.WithUnit(name, TrendColumns.YOf(trend).Unit);
        foreach (PalsTrendPoint point in trend.Points)
        {
            var row = new Row
            {
                ["Trend"] = trend.Name,
                ["Name"] = point.Name,
                [Headings.WithUnit(nameof(point.X), trend.XUnit)] = point.X,
                [InYUnit(nameof(point.Y))] = point.Y,
                [InYUnit(nameof(point.Error))] = point.Error,
                [InYUnit(nameof(point.OwnError))] = point.OwnError,
                [InYUnit(nameof(point.Fit))] = point.Fit,
                [Headings.WithUnit(nameof(point.Residual), "σ")] = point.Residual,
                [nameof(point.IsMarked)] = point.IsMarked,
            };
            if (trend.Method == PalsTrend.Counts)
                row[InYUnit(nameof(point.AdjustedY))] = point.AdjustedY;
            if (point.MeanDepth is not null)
                row[Headings.WithUnit(nameof(point.MeanDepth), "nm")] = point.MeanDepth;
            yield return row;
        }
    }

    public static IEnumerable<Row> Of(PalsDistribution lifetimes, IReadOnlyDictionary<string, object?> properties)
    {
        foreach ((double tau, double density) in lifetimes.Tau.Zip(lifetimes.Density))
        {
            var row = new Row(ResultKind.Distribution)
            {
                ["Name"] = lifetimes.Name,
                ["Method"] = lifetimes.Method,
                ["Tau"] = tau,
                ["Density"] = density,
            };
            WarningColumns.Fill(row, lifetimes.Warnings);
            yield return row.WithProperties(properties);
        }
    }

    public static IEnumerable<Row> Of(PalsSizeDistribution sizes, IReadOnlyDictionary<string, object?> properties)
    {
        for (int i = 0; i < sizes.Tau.Length; i++)
        {
            var row = new Row(ResultKind.Sizes)
            {
                ["Name"] = sizes.Name,
                ["Method"] = sizes.Method,
                ["Geometry"] = sizes.Geometry,
                ["Tau"] = sizes.Tau[i],
                ["Size"] = sizes.Size[i],
                ["Diameter"] = sizes.Diameter[i],
                ["Density"] = sizes.Density[i],
            };
            WarningColumns.Fill(row, sizes.Warnings);
            yield return row.WithProperties(properties);
        }
    }
}
