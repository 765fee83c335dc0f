using PalsPS.Models.Constraints;

namespace PalsPS.Fitting.Objective;

/// <summary>One term of the statistic, in units of χ². Near a state it is about F + 2 gᵀp + pᵀHp.</summary>
internal interface IObjectiveTerm
{
    double Value(double[] state);

    /// <summary>Gives F, and adds g and H (row-major) over the map's unknowns to what is there.</summary>
    double Expand(double[] state, ParameterMap map, Span<double> gradient, double[] matrix);
}
