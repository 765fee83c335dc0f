namespace PalsPS.Models.Resolutions;

/// <summary>
/// With tails of means l and r, an exponential's response is a sum of three without tails: its own M(τ), that of one
/// running backwards M̄(l), and M(r). These are their shares, which sum to one, each with its derivatives.
/// </summary>
internal readonly record struct TailShare(double Value, double PerTau, double PerLeft, double PerRight)
{
    public static readonly TailShare Whole = new(1, 0, 0, 0);

    /// <summary>τ² / ((τ + l)(τ − r)).</summary>
    public static TailShare Own(double tau, double l, double r)
    {
        double perSum = 1 / (tau + l);
        double perGap = 1 / (tau - r);
        double share = tau * tau * perSum * perGap;
        return new(share, share * (l * perSum - r * perGap) / tau, -share * perSum, share * perGap);
    }

    /// <summary>l² / ((τ + l)(r + l)).</summary>
    public static TailShare Left(double tau, double l, double r)
    {
        double perSum = 1 / (tau + l);
        double perBoth = 1 / (r + l);
        double share = l * l * perSum * perBoth;
        return new(share, -share * perSum, share * (2 / l - perSum - perBoth), -share * perBoth);
    }

    /// <summary>−r² / ((r + l)(τ − r)).</summary>
    public static TailShare Right(double tau, double l, double r)
    {
        double perGap = 1 / (tau - r);
        double perBoth = 1 / (r + l);
        double share = -r * r * perBoth * perGap;
        return new(share, -share * perGap, -share * perBoth, share * (2 / r - perBoth + perGap));
    }
}
