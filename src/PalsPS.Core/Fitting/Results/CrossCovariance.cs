using PalsPS.Fitting.Search;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Results;

/// <summary>
/// The covariance between values of different fits, as F·S·Fᵀ. It comes from a few common causes, such as a series'
/// resolution. F says how each value moves with each cause, and S is the covariance of the causes.
/// </summary>
internal sealed class CrossCovariance
{
    /// <param name="values">Null for a value that is independent of all others.</param>
    public CrossCovariance(IReadOnlyList<Dependence?> values)
    {
        Dependence[] calibrated =
        [
            .. values.OfType<Dependence>().Where(one => one.Calibrated.Length > 0).DistinctBy(one => one.Calibrated[0]),
        ];
        Dependence? Linked(Dependence? value) => calibrated.Aggregate(value, (own, other) => own?.AsSourceOf(other));
        Cause[][] causes = [.. values.Select(value => CausesOf(Linked(value)).ToArray())];
        Dictionary<string, int> users = causes
            .SelectMany(own => own.SelectMany(cause => cause.Names))
            .CountBy(name => name)
            .ToDictionary();

        // What reaches one value alone is part of that value's own error.
        bool IsCommon(Cause cause) => cause.Names.Any(name => users[name] > 1);
        causes = Array.ConvertAll(causes, own => Array.FindAll(own, IsCommon));
        Dictionary<string, int> columns = causes
            .SelectMany(own => own.SelectMany(cause => cause.Names))
            .Distinct()
            .Index()
            .ToDictionary(pair => pair.Item, pair => pair.Index);

        OfCauses = Vectors.Square(columns.Count);
        Moves = Array.ConvertAll(causes, _ => new double[columns.Count]);
        foreach ((Cause[] own, double[] moves) in causes.Zip(Moves))
        {
            foreach (Cause cause in own)
                Enter(cause, Array.ConvertAll(cause.Names, name => columns[name]), moves);
        }
    }

    /// <summary>F, with a row for each value.</summary>
    public double[][] Moves { get; }

    /// <summary>S.</summary>
    public double[][] OfCauses { get; }

    /// <summary>Each of the two results is given by its gradient in its fit's state.</summary>
    public static double Between(PalsFit a, double[] slopeA, PalsFit b, double[] slopeB)
    {
        if (a.Name == b.Name && a.State.AsSpan().SequenceEqual(b.State))
            return Vectors.Form(slopeA, a.StateCovariance, slopeB);
        return new CrossCovariance([Dependence.Of(a, slopeA), Dependence.Of(b, slopeB)]).Between(0, 1);
    }

    /// <summary>
    /// How the state follows each value of its calibration: by C·P, where P is the inverse of the calibration's
    /// covariance.
    /// </summary>
    public static double[][] MovesWithCalibration(ModelLayout layout, double[][] covariance, Calibration calibration)
    {
        double[][] moves = Array.ConvertAll(calibration.Names, _ => new double[layout.StateSize]);
        foreach (Calibration.Mode mode in calibration.Modes)
        {
            double[] withMode = new double[layout.StateSize];
            foreach ((string name, double pull) in calibration.Names.Zip(mode.Pull))
                Vectors.AddTo(withMode, pull, covariance[layout.IndexOf(name)]);
            foreach ((double[] move, double pull) in moves.Zip(mode.Pull))
                Vectors.AddTo(move, pull, withMode);
        }

        return moves;
    }

    /// <summary>For a value with itself, this is the common part of its variance.</summary>
    public double Between(int one, int other) => Vectors.Form(Moves[one], OfCauses, Moves[other]);

    private static IEnumerable<Cause> CausesOf(Dependence? value)
    {
        if (value is null)
            yield break;
        double[] one = [1];
        foreach ((int k, double move) in value.WithSeries.Index())
            yield return new Cause([Invariant($"{value.SeriesId} {k}")], [move], [one]);
        foreach ((string given, double move) in value.WithGiven)
            yield return new Cause([given], [move], [one]);

        var calibration = new Cause(value.Calibrated, value.WithCalibration, value.CalibrationCovariance);
        yield return calibration;

        // A series' common errors hold its calibration already, so among its members that is taken off again.
        if (value.WithSeries.Length > 0)
        {
            yield return calibration with
            {
                Names = Array.ConvertAll(value.Calibrated, name => $"{value.SeriesId} {name}"),
                Sign = -1,
            };
        }
    }

    private void Enter(Cause cause, int[] columns, double[] moves)
    {
        foreach ((int m, int column) in columns.Index())
        {
            moves[column] = cause.Moves[m];
            foreach ((int n, int other) in columns.Index())
                OfCauses[column][other] = cause.Sign * cause.Covariance[m][n];
        }
    }

    /// <summary>Some uncertain numbers, and how one value moves with each of them.</summary>
    private sealed record Cause(string[] Names, double[] Moves, double[][] Covariance, int Sign = 1);
}
