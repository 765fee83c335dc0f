using PalsPS.Models.Columns;
using PalsPS.Models.Parameters;

namespace PalsPS.Models.Backgrounds;

/// <summary>
/// A background that changes in proportion to the time since the zero channel, as at high count rates.
/// </summary>
internal sealed class SlopingBackground : IBackground
{
    public Quantity Coefficient => Quantity.BackgroundSlope;

    public void Fill(Block block, int channelsPerBin, Span<double> column)
    {
        for (int bin = 0; bin < column.Length; bin++)
            column[bin] = channelsPerBin * (block.Start + (bin + 0.5) * block.Width);
    }
}
