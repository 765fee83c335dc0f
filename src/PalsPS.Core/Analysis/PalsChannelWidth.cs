using PalsPS.Common;

namespace PalsPS;

/// <summary>A converter's time scale, in ns for each channel. The lists have an element for each prompt peak.</summary>
/// <param name="Centroids">In channels.</param>
/// <param name="Residuals">Each delay less the straight line's, in ns.</param>
public sealed record PalsChannelWidth(
    double ChannelWidth,
    double ChannelWidthError,
    IReadOnlyList<double> Delays,
    IReadOnlyList<double> Centroids,
    IReadOnlyList<double> Residuals
)
{
    public override string ToString() => $"{Numbers.WithError(ChannelWidth, ChannelWidthError)} ns";
}
