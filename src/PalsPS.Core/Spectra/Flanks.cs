namespace PalsPS.Spectra;

/// <summary>Finds where the counts cross a level on either side of a peak.</summary>
/// <param name="radius">How many channels to either side it took to lift the peak out of the noise.</param>
internal readonly struct Flanks(double[] counts, int peak, int radius)
{
    // The search goes on past its best place for as far again, and for at least two smoothing widths and a few
    // channels, so that it does not stop in a dip of the noise.
    private const int PatienceInRadii = 4;
    private const int LeastPatience = 8;

    /// <summary>A channel of more than twice the peak is a spike, and counts for no more than that.</summary>
    private const double MostPerPeak = 2;

    public double Rising(double level) => Crossing(level, direction: -1);

    public double Falling(double level) => Crossing(level, direction: 1);

    /// <summary>
    /// The place at which the sum of (counts − level) from the peak is largest, which noise cannot trip as it would the
    /// first channel below the level.
    /// </summary>
    private double Crossing(double level, int direction)
    {
        double ceiling = MostPerPeak * counts[peak] + level;
        double sum = 0;
        double best = 0;
        int at = peak;
        for (int i = peak + direction; IsChannel(i); i += direction)
        {
            int patience = Math.Abs(at - peak) + PatienceInRadii * radius + LeastPatience;
            if (Math.Abs(i - at) >= patience)
                break;

            sum += Math.Min(counts[i], ceiling) - level;
            if (sum > best)
            {
                best = sum;
                at = i;
            }
        }

        int next = at + direction;
        bool crossesHere = IsChannel(next) && counts[at] > level && counts[next] <= level;
        return crossesHere ? at + direction * (counts[at] - level) / (counts[at] - counts[next]) : at;
    }

    private bool IsChannel(int index) => index >= 0 && index < counts.Length;
}
