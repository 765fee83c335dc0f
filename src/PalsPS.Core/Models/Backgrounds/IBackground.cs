using PalsPS.Models.Columns;
using PalsPS.Models.Parameters;

namespace PalsPS.Models.Backgrounds;

/// <summary>One term of the background: a parameter times a basis column that is known in advance.</summary>
internal interface IBackground
{
    Quantity Coefficient { get; }

    /// <summary>
    /// The counts in each bin for a coefficient of one. The column may run on past the block's last bin.
    /// </summary>
    void Fill(Block block, int channelsPerBin, Span<double> column);

    /// <summary>The terms that a model has.</summary>
    static IBackground[] For(PalsModel model)
    {
        IBackground[] known = [new FlatBackground(), new SlopingBackground()];
        return Array.FindAll(known, term => model.Uses(term.Coefficient));
    }
}
