using PalsPS.Common;

namespace PalsPS.Models.Curves;

/// <summary>A prompt curve, or a reference spectrum with one known lifetime, that takes the Gaussians' place.</summary>
/// <param name="tau">The reference's lifetime; 0 for a prompt curve.</param>
/// <param name="width">Of its channels, in ns. Null until a spectrum supplies it.</param>
internal sealed class MeasuredCurve(string name, SmoothCurve smooth, double tau, double? width)
{
    public string Name => name;
    public SmoothCurve Smooth => smooth;
    public double Tau => tau;
    public double? Width => width;

    public CurveCells Cells => field ??= new CurveCells(smooth, tau, width!.Value);

    public MeasuredCurve WithWidth(double channelWidth) =>
        channelWidth == width ? this : new(name, smooth, tau, channelWidth);

    public override string ToString() =>
        tau > 0 ? $"the reference {name} of {Numbers.Exact(tau)} ns" : $"the measured curve {name}";
}
