using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Search;

/// <summary>Runs the search that a configuration asks for.</summary>
internal static class Searches
{
    public static double[] Start(FitData data, ParameterSpace space)
    {
        // One more for the area, and one degree of freedom.
        int needed = space.Model.FreeCount + 2;
        if (data.Full.Channels >= needed)
            return StartValues.For(data, space);
        throw PalsException.CannotFit(
            data.Window.Spectrum.Label,
            $"the window {data.Window.Whole} leaves {data.Full.Channels} channels, "
                + $"and this model needs at least {needed}. Widen it."
        );
    }

    public static Solution Solve(FitData data, SpectrumObjective objective, double[] start, Budget budget)
    {
        Solution solution = Run(data, objective, start, budget);
        return double.IsFinite(solution.Statistic) ? solution : throw NoCounts(data);
    }

    public static PalsException NoCounts(FitData data) =>
        PalsException.CannotFit(
            data.Window.Spectrum.Label,
            $"the model puts no counts in the window {data.Window.Whole}. "
                + $"Check the window and zero_channel against the peak, at channel {data.Window.Spectrum.PeakChannel}."
        );

    private static Solution Run(FitData data, SpectrumObjective objective, double[] start, Budget budget)
    {
        PalsConfig config = data.Config;
        var order = new ComponentOrder(objective.Space.Model);
        var classic = new ClassicSearch(data, objective, order, budget);
        if (config.Method != Methods.Auto)
            return classic.Run(config.Method, start);

        // The global search always holds the sums exactly.
        Solution found = new GlobalSearch(data, objective, order, budget).Run(start);
        if (config.Constraints == ConstraintModes.Exact)
            return found;
        Solution refined = classic.Run(Methods.Trf, found.State);
        return refined with { Rivals = found.Rivals, Note = found.Note, BetterOrder = found.BetterOrder };
    }
}
