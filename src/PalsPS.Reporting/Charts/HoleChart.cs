using PalsPS.Analysis.Pores;
using PalsPS.Reporting.Columns;

namespace PalsPS.Reporting.Charts;

/// <summary>
/// The distributions of hole sizes and volumes from log-normal fits, each with the band of its total error.
/// </summary>
internal static class HoleChart
{
    /// <summary>Room above the highest curve, for its band.</summary>
    private const double Headroom = 1.2;

    private const double PanelHeight = 0.8;

    public static Chart Of(PalsPoreSize[] pores, string[] labels)
    {
        if (Array.Find(pores, pore => pore.Holes is null || pore.Geometry != pores[0].Geometry) is { } unfit)
        {
            throw PalsException.CannotAnalyse(
                unfit.Name ?? "a pore size",
                "a distribution of holes needs a fit with a log-normal lifetime, and one -Geometry for all. Free "
                    + "that lifetime's sigma, or pass -X and -Y for a trend."
            );
        }

        HolePoint[][] curves = Array.ConvertAll(pores, pore => pore.Holes!.Points());
        Panel PanelOf(Symbol across, Func<HolePoint, double> x, Func<HolePoint, double> perSize)
        {
            Series[] SeriesOf(HolePoint[] points, int k)
            {
                double[] densities = [.. points.Select(point => point.Density / perSize(point))];
                var line = new Series(labels[k], [.. points.Select(x)], densities, Mark.Line, Palette.Nth(k))
                {
                    Style = k,
                };
                double[] errors = [.. points.Select(point => point.Error / perSize(point))];
                return [line with { Name = "", Mark = Mark.Band, Errors = errors }, line];
            }

            Series[] all = [.. curves.SelectMany(SeriesOf)];
            var y = new Axis($"Density (1/{across.Unit})", View: [0, Headroom * all.Max(series => series.Y.Max())]);
            return new Panel(y, all, PanelHeight) { X = Axis.Of(across) };
        }

        Panel sizes = PanelOf(Symbols.PoreSize(pores[0].Geometry), point => point.Size, _ => 1);
        Panel volumes = PanelOf(
            Symbols.PoreVolume(pores[0].Geometry),
            point => point.Volume,
            point => point.VolumePerSize
        );
        return new Chart("", volumes.X!, [sizes, volumes])
        {
            Remarks = ["The bands give total errors. Each curve has an area of one."],
            Warnings =
            [
                .. pores
                    .SelectMany(pore => pore.Warnings)
                    .Where(one => one.IsSerious)
                    .Select(one => $"{one.Name}: {one}"),
            ],
        };
    }
}
