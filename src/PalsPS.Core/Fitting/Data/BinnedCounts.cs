using System.Runtime.CompilerServices;
using PalsPS.Models.Columns;
using PalsPS.Models.Simd;

namespace PalsPS.Fitting.Data;

/// <summary>
/// A window's counts, laid out in the kernel's blocks. Each block is padded to whole vectors, with zero weight.
/// </summary>
internal sealed class BinnedCounts
{
    private BinnedCounts(FitWindow window, List<(int First, int Size, int Count)> runs, bool poisson)
    {
        Poisson = poisson;
        Label = window.Spectrum.Label;
        Blocks = new Block[runs.Count];
        Offsets = new int[runs.Count];
        Sizes = new int[runs.Count];
        int length = 0;
        for (int b = 0; b < runs.Count; b++)
        {
            Blocks[b] = new Block(window.Time(runs[b].First), runs[b].Size * window.Width, runs[b].Count);
            Offsets[b] = length;
            Sizes[b] = runs[b].Size;
            length += Lanes.RoundUp(runs[b].Count, Lanes.Widest);
            Bins += runs[b].Count;
            Channels += runs[b].Count * runs[b].Size;
        }

        Counts = new double[length];
        Weights = new double[length];
        for (int b = 0; b < runs.Count; b++)
        {
            ReadOnlySpan<double> channels = window.Spectrum.Values.AsSpan(runs[b].First - 1, runs[b].Count * Sizes[b]);
            Total += Fill(channels, Sizes[b], Offsets[b]);
        }
        Spans = Array.ConvertAll(window.Ranges, range => new Block(
            window.Time(range.First),
            range.Count * window.Width,
            1
        ));
    }

    public string Label { get; }
    public bool Poisson { get; }
    public Block[] Blocks { get; }
    public int[] Offsets { get; }

    /// <summary>The channels in each bin of a block.</summary>
    public int[] Sizes { get; }

    public double[] Counts { get; private set; }

    /// <summary>1 under the Poisson objective, and 1 / max(y, 1) under χ².</summary>
    public double[] Weights { get; }

    /// <summary>One wide bin for each unbroken range; the kernel gives the signal's total from these.</summary>
    public Block[] Spans { get; }

    public int Bins { get; }
    public int Channels { get; }
    public double Total { get; private set; }
    public double Mean => Total / Channels;

    /// <summary>A bin for each channel.</summary>
    public static BinnedCounts Of(FitWindow window, bool poisson) =>
        Of(window, _ => new BinSize(1, int.MaxValue), poisson);

    public static BinnedCounts Of(FitWindow window, Func<int, BinSize> sizeAtChannel, bool poisson) =>
        new(window, Runs(window, sizeAtChannel), poisson);

    /// <summary>These counts with some taken off, which are given for each bin without the padding.</summary>
    public BinnedCounts Less(double[] removed)
    {
        double[] counts = [.. Counts];
        int done = 0;
        foreach ((Block block, int offset) in Blocks.Zip(Offsets))
        {
            for (int bin = offset; bin < offset + block.Count; bin++)
                counts[bin] -= Math.Min(removed[done++], Math.Max(counts[bin], 0));
        }

        var rest = (BinnedCounts)MemberwiseClone();
        rest.Counts = counts;
        rest.Total = counts.Sum();
        return rest;
    }

    /// <summary>Values for each bin, without the padding.</summary>
    public double[] Unpadded(double[] padded)
    {
        double[] values = new double[Bins];
        int done = 0;
        for (int b = 0; b < Blocks.Length; b++)
        {
            Array.Copy(padded, Offsets[b], values, done, Blocks[b].Count);
            done += Blocks[b].Count;
        }

        return values;
    }

    /// <summary>The mean counts in this many bins at the window's end.</summary>
    public double MeanOfLast(int bins)
    {
        double sum = 0;
        int left = bins;
        for (int b = Blocks.Length - 1; left > 0; b--)
        {
            int taken = Math.Min(left, Blocks[b].Count);
            sum += new ArraySegment<double>(Counts, Offsets[b] + Blocks[b].Count - taken, taken).Sum();
            left -= taken;
        }

        return sum / bins;
    }

    /// <summary>The first channel, the bin size and the number of bins of each block.</summary>
    private static List<(int, int, int)> Runs(FitWindow window, Func<int, BinSize> sizeAtChannel)
    {
        List<(int, int, int)> runs = [];
        foreach (ChannelRange range in window.Ranges)
        {
            for (int channel = range.First; channel <= range.Last; )
            {
                (int size, int length) = sizeAtChannel(channel);
                int left = range.Last - channel + 1;
                size = Math.Min(size, left);
                int count = Math.Clamp(Math.Min(length, left) / size, 1, Block.MaxCount);
                runs.Add((channel, size, count));
                channel += size * count;
            }
        }
        return runs;
    }

    [MethodImpl(Lanes.Hot)]
    private double Fill(ReadOnlySpan<double> channels, int size, int offset)
    {
        double total = 0;
        Span<double> counts = Counts.AsSpan(offset, channels.Length / size);
        Span<double> weights = Weights.AsSpan(offset, counts.Length);
        for (int bin = 0, i = 0; bin < counts.Length; bin++)
        {
            double sum = channels[i++];
            for (int j = 1; j < size; j++)
                sum += channels[i++];
            counts[bin] = sum;
            weights[bin] = Poisson || sum < 1 ? 1 : 1 / sum;
            total += sum;
        }
        return total;
    }
}
