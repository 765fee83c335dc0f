using PalsPS.Models.Columns;
using PalsPS.Models.Parameters;

namespace PalsPS.Models.Backgrounds;

/// <summary>Random coincidences, which are equally likely in every channel.</summary>
internal sealed class FlatBackground : IBackground
{
    public Quantity Coefficient => Quantity.Background;

    public void Fill(Block block, int channelsPerBin, Span<double> column) => column.Fill(channelsPerBin);
}
