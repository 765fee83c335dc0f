using MathNet.Numerics.Statistics;
using PalsPS.Fitting.Results;
using PalsPS.Optimizers;

namespace PalsPS.Analysis.Trends;

/// <summary>
/// What each series' choice of model adds to a trend's errors. The rule is that of a fit's total error, in
/// <see cref="Rival"/>. Another model moves all points of a series at once, so it widens a level and hardly a slope.
/// </summary>
internal sealed class SeriesChoices
{
    private readonly bool[] _covered;
    private readonly List<Choice> _choices = [];

    public SeriesChoices(Observation[] points)
    {
        _covered = new bool[points.Length];
        IEnumerable<int> chosen = Enumerable
            .Range(0, points.Length)
            .Where(i => points[i].Dependence is { SeriesId: not null, Models.Length: > 0 });
        foreach (int[] members in chosen.GroupBy(i => points[i].Dependence!.SeriesId).Select(group => group.ToArray()))
        {
            Array.ForEach(members, i => _covered[i] = true);
            _choices.Add(Choice.Of(members, Array.ConvertAll(members, i => points[i])));
        }
    }

    /// <summary>True if a point's model is that of its series.</summary>
    public bool Covers(int point) => _covered[point];

    /// <summary>For a weighted sum of the points, which has this statistical error.</summary>
    public double AddedVariance(double[] weights, double error) =>
        _choices.Sum(choice => choice.AddedVariance(Array.ConvertAll(choice.Members, i => weights[i]), error));

    /// <summary>
    /// From second differences, which a smooth trend does not enter. Each has six times the variance.
    /// </summary>
    private static double Scatter(double[] values)
    {
        IEnumerable<double> bends = values.Skip(2).Select((next, i) => next - 2 * values[i + 1] + values[i]);
        return Math.Sqrt(bends.Select(bend => bend * bend / 6).DefaultIfEmpty().Average());
    }

    /// <summary>How one model moves each member of a series.</summary>
    /// <param name="CommonErrors">What it adds to all members' errors at once.</param>
    /// <param name="OwnErrors">What it adds to each member's error by itself.</param>
    private sealed record Model(
        string Doubt,
        double Weight,
        double[] Shifts,
        double[] CommonErrors,
        double[] OwnErrors
    );

    /// <param name="Flaw">How far each member may be moved by a flaw that all models have.</param>
    private sealed record Choice(int[] Members, Model[] Models, double[] Flaw)
    {
        public static Choice Of(int[] members, Observation[] points)
        {
            ModelShift[][] shifts = Array.ConvertAll(points, point => point.Dependence!.Models);
            // What is known only by its size is taken to move each point by the same part of its error. The points' own
            // sizes scatter, which would pass for a slope.
            double[] errors = Array.ConvertAll(points, point => point.Error);
            (string, string)[] cells = Array.ConvertAll(points, point =>
                (point.Dependence!.Setup, point.Dependence.Group)
            );
            Model ModelOf(ModelShift example)
            {
                bool IsSame(ModelShift other) => (other.Model, other.Number) == (example.Model, example.Number);
                ModelShift?[] own = Array.ConvertAll(shifts, all => Array.Find(all, IsSame));

                // In a campaign, a model concerns only the set-ups and groups of the points that have it.
                HashSet<(string, string)> reach = [.. cells.Where((_, i) => own[i] is not null)];
                bool[] concerns = Array.ConvertAll(cells, reach.Contains);
                double[] BySize(Func<ModelShift, double> part)
                {
                    IEnumerable<double?> parts = own.Zip(errors, (one, error) =>
                        one is null ? (double?)null : part(one) / error
                    );
                    double usual = parts.OfType<double>().Median();
                    return [.. errors.Select((error, i) => concerns[i] ? usual * error : 0)];
                }

                // A model that leaves some members undetermined gives no trend of its own, and only a size.
                ModelShift?[] concerned = [.. own.Where((_, i) => concerns[i])];
                double[] moves = concerned.Contains(null)
                    ? BySize(one => one.Shift)
                    : Array.ConvertAll(own, one => one?.Shift ?? 0);

                // A richer model shifts a value by about the error that it adds. So the shifts' scatter is the part
                // of that error which each spectrum has for itself.
                double[] added = BySize(one => one.AddedError);
                double scatter = Scatter([.. moves.Select((move, i) => move / errors[i]).Where((_, i) => concerns[i])]);
                double[] apart = [.. added.Select((error, i) => Math.Min(error, scatter * errors[i]))];
                double[] common = [.. added.Zip(apart, (error, part) => Math.Sqrt(error * error - part * part))];
                return new Model(example.Doubt, concerned.Average(one => one?.Weight ?? 0), moves, common, apart);
            }

            IEnumerable<ModelShift> models = shifts.SelectMany(all => all).DistinctBy(one => (one.Model, one.Number));

            // Only what a window does to all points alike is a flaw. The rest is each spectrum's noise.
            IEnumerable<double> meanShifts = points
                .SelectMany(point => point.Dependence!.WindowShifts.Index())
                .GroupBy(shift => shift.Index, (_, all) => all.Average(shift => shift.Item));
            double sigmas = Math.Sqrt(meanShifts.Select(shift => shift * shift).DefaultIfEmpty().Average());
            return new Choice(members, [.. models.Select(ModelOf)], Vectors.Times(sigmas, errors));
        }

        public double AddedVariance(double[] weights, double error)
        {
            double Square(double[] moves) => Math.Pow(Vectors.Dot(weights, moves), 2);
            double Apart(double[] errors) => weights.Zip(errors, (weight, own) => Math.Pow(weight * own, 2)).Sum();
            double ErrorUnder(Model model) =>
                Math.Sqrt(error * error + Square(model.CommonErrors) + Apart(model.OwnErrors) + Square(model.Shifts));

            double Added(IEnumerable<Model> alike)
            {
                double widening = alike.Sum(model => model.Weight * (ErrorUnder(model) - error));
                return widening * (2 * error + widening);
            }

            return Models.GroupBy(model => model.Doubt).Sum(Added) + Square(Flaw);
        }
    }
}
