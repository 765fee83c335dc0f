namespace PalsPS.Models.Constraints;

/// <summary>How closely shares that are given have to sum to one.</summary>
internal static class Shares
{
    /// <summary>
    /// Shares that were rounded when they were printed may miss one by this much, and are then rescaled.
    /// </summary>
    public const double PrintedTolerance = 2e-3;

    /// <summary>A sum that misses one by less is exact, apart from binary arithmetic.</summary>
    public const double Rounding = 1e-12;

    public static double Sum(double[] state, int[] family)
    {
        double sum = 0;
        foreach (int i in family)
            sum += state[i];
        return sum;
    }

    /// <summary>Rescales a family that misses one by no more than printing explains.</summary>
    public static void RescaleRounded(double[] state, int[] family)
    {
        double sum = Sum(state, family);
        if (Math.Abs(sum - 1) is not (> Rounding and <= PrintedTolerance))
            return;
        foreach (int i in family)
            state[i] /= sum;
    }
}
