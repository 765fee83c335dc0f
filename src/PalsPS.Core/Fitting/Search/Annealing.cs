using PalsPS.Common;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Search;

/// <summary>
/// Dual annealing over a unit cube, in which lifetimes, widths and rates are logarithmic, and open bounds are closed by
/// the data. Points at which components with different settings have crossed are not allowed.
/// </summary>
internal sealed class Annealing(
    FitProblem problem,
    ParameterSpace space,
    FitData data,
    ComponentOrder order,
    Budget budget
)
{
    /// <summary>The signal is at most all counts; the margin keeps the answer off the cube's face.</summary>
    private const double MostArea = 1.5;

    /// <summary>A logarithmic axis that begins at zero covers six decades.</summary>
    private const double LeastPart = 1e-6;

    /// <summary>Annealing descends from many points, and a descent that takes longer is in a poor valley.</summary>
    private static readonly Effort LocalEffort = Effort.Final with { Evaluations = 200 };

    private Axis[] _axes = [];

    private int[] Unknowns => problem.Maps[0].Independent;

    /// <summary>The best point found.</summary>
    public double[] Run()
    {
        double[] upper = [.. problem.Upper];
        KeepLifetimesInWindow();
        _axes = [.. Unknowns.Select((index, k) => AxisOf(index, problem.Lower[k], problem.Upper[k]))];

        var annealing = new DualAnnealing(Value, Descend, () => problem.Exhausted, Seeds.Stream(data.Config.Seed));
        double[] best = FromCube(annealing.Minimize(ToCube(problem.Start)).X);
        upper.CopyTo(problem.Upper, 0);
        return best;
    }

    /// <summary>A lifetime beyond the window imitates the background, so only the last descent may go there.</summary>
    private void KeepLifetimesInWindow()
    {
        for (int k = 0; k < Unknowns.Length; k++)
        {
            bool isLifetime = Unknowns[k] != space.Layout.Area && space.Layout.Quantities[Unknowns[k]].IsLifetime;
            bool leavesRoom = data.Window.End > 2 * problem.Lower[k];
            if (isLifetime && leavesRoom)
                problem.Upper[k] = Math.Min(problem.Upper[k], data.Window.End);
        }
    }

    private Axis AxisOf(int index, double low, double high)
    {
        if (index == space.Layout.Area)
            return new Axis(low, low + MostArea * data.Full.Total, Logarithmic: false);

        Dimension dimension = space.Layout.Quantities[index].Dimension;
        if (dimension == Dimension.Level)
            high = Math.Min(high, low + data.Full.Mean);
        if (dimension == Dimension.Gradient)
        {
            // No background changes by more than the mean count over the window.
            double steepest = data.Full.Mean / (data.Window.Whole.Count * data.Window.Width);
            (low, high) = (Math.Clamp(-steepest, low, high), Math.Clamp(steepest, low, high));
        }

        if (dimension.SpansDecades)
            low = Math.Max(low, LeastPart * high);
        return new Axis(low, high, dimension.SpansDecades && low > 0);
    }

    private double Value(double[] point) => IfNamesHold(problem.Value(FromCube(point)));

    private Minimum Descend(double[] point)
    {
        Minimum local = LocalFit.Descend(problem, FromCube(point), budget, LocalEffort);
        problem.Apply(local.X);
        return new Minimum(ToCube(local.X), IfNamesHold(local.Value), local.Converged);
    }

    private double IfNamesHold(double value) => order.Holds(problem.States[0]) ? value : double.PositiveInfinity;

    private double[] FromCube(double[] point) =>
        [.. _axes.Select((axis, k) => Math.Clamp(axis.ValueAt(point[k]), problem.Lower[k], problem.Upper[k]))];

    private double[] ToCube(double[] x) => [.. _axes.Select((axis, k) => axis.PartAt(x[k]))];

    private readonly record struct Axis(double Low, double High, bool Logarithmic)
    {
        public double ValueAt(double part) =>
            Logarithmic ? Low * Math.Pow(High / Low, part) : Low + (High - Low) * part;

        public double PartAt(double value)
        {
            if (High <= Low)
                return 0;
            double part = Logarithmic ? Math.Log(value / Low) / Math.Log(High / Low) : (value - Low) / (High - Low);
            return Math.Clamp(part, 0, 1);
        }
    }
}
