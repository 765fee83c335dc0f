using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Results;

/// <summary>
/// The covariance between results of two fits. Each result is given by its gradient in its fit's state.
/// </summary>
internal static class CrossCovariance
{
    public static double Between(PalsFit a, double[] slopeA, PalsFit b, double[] slopeB)
    {
        if (a.Name == b.Name && a.State.AsSpan().SequenceEqual(b.State))
            return Vectors.Form(slopeA, a.StateCovariance, slopeB);
        if (
            a.SeriesId is not null
            && a.SeriesId == b.SeriesId
            && a.CommonErrors.Length > 0
            && b.CommonErrors.Length > 0
        )
            return a.CommonErrors.Zip(b.CommonErrors, (x, y) => Vectors.Dot(slopeA, x) * Vectors.Dot(slopeB, y)).Sum();
        if (a is { Joint: not null, SeriesId: null } && b is { Joint: not null, SeriesId: null })
            return ThroughSharedParameters(a, slopeA, b, slopeB);
        return ThroughCalibration(a, slopeA, b, slopeB);
    }

    /// <summary>
    /// How the state follows each value of its calibration: by C·P, where P is the inverse of the calibration's
    /// covariance.
    /// </summary>
    public static double[][] MovesWithCalibration(PalsFit fit, Calibration calibration)
    {
        double[][] moves = Array.ConvertAll(calibration.Names, _ => new double[fit.State.Length]);
        foreach (Calibration.Mode mode in calibration.Modes)
        {
            double[] withMode = new double[fit.State.Length];
            foreach ((string name, double pull) in calibration.Names.Zip(mode.Pull))
                Vectors.AddTo(withMode, pull, fit.StateCovariance[fit.Model.Layout.IndexOf(name)]);
            foreach ((double[] move, double pull) in moves.Zip(mode.Pull))
                Vectors.AddTo(move, pull, withMode);
        }

        return moves;
    }

    /// <summary>A held value leaves a calibration, so one fit's may cover fewer parameters than the other's.</summary>
    private static double ThroughCalibration(PalsFit a, double[] slopeA, PalsFit b, double[] slopeB)
    {
        if (a.Model.Calibrated is not { } first || b.Model.Calibrated is not { } second)
            return 0;
        if (first.Names.Length < second.Names.Length)
            return ThroughCalibration(b, slopeB, a, slopeA);

        int[] places = Array.ConvertAll(second.Names, name => Array.IndexOf(first.Names, name));
        bool isSame = places
            .Select((place, k) => place >= 0 && first.Values[place] == second.Values[k])
            .All(same => same);
        return isSame ? Through(first, a, slopeA, second, b, slopeB, places) : 0;
    }

    /// <summary>
    /// Releases up to 1.1 stored no common errors. All spectra of their joint fits shared the same parameters, so each
    /// member's own covariance with those is enough.
    /// </summary>
    private static double ThroughSharedParameters(PalsFit a, double[] slopeA, PalsFit b, double[] slopeB)
    {
        string[] names = [.. a.Joint!.Shared.Where(name => a.Find(name)!.Error > 0)];
        if (names.Length == 0 || a.Joint.Statistic != b.Joint!.Statistic)
            return 0;

        int[] elements = Array.ConvertAll(names, a.Model.Layout.IndexOf);
        double[][] covariance = Vectors.Block(a.StateCovariance, elements);
        var shared = new Calibration("", ChannelWidth: 0, names, Values: [], covariance);
        return Through(shared, a, slopeA, shared, b, slopeB, [.. Enumerable.Range(0, names.Length)]);
    }

    /// <summary><paramref name="places"/> says where each parameter of the second lies in the first.</summary>
    private static double Through(
        Calibration first,
        PalsFit a,
        double[] slopeA,
        Calibration second,
        PalsFit b,
        double[] slopeB,
        int[] places
    )
    {
        double[] followsA = Array.ConvertAll(MovesWithCalibration(a, first), move => Vectors.Dot(slopeA, move));
        double[] followsB = new double[followsA.Length];
        foreach ((int place, double[] move) in places.Zip(MovesWithCalibration(b, second)))
            followsB[place] = Vectors.Dot(slopeB, move);
        return Vectors.Form(followsA, first.Covariance, followsB);
    }
}
