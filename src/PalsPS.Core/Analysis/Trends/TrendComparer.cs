using PalsPS.Common;

namespace PalsPS.Analysis.Trends;

/// <summary>Lists the parameters of a trend that differ from a reference by more than some errors.</summary>
internal static class TrendComparer
{
    /// <summary>Of several references, the one with the trend's name counts.</summary>
    public static PalsDifference[] Compare(PalsTrend trend, PalsTrend[] references, double tolerance)
    {
        PalsTrend reference = Array.Find(references, one => references.Length == 1 || one.Name == trend.Name)
            ?? throw PalsException.CannotAnalyse(
                trend.Name,
                "no reference has this name. Pass one trend as -Reference."
            );
        if ((trend.Law, trend.XUnit, trend.YUnit) == (reference.Law, reference.XUnit, reference.YUnit))
        {
            bool haveSamePoints = trend
                .Points.Select(point => point.Name)
                .Intersect(reference.Points.Select(point => point.Name))
                .Any();
            return Compare(trend, reference.Parameters, tolerance, areIndependent: !haveSamePoints);
        }

        static string InWords(PalsTrend one) => $"the law {one.Law}, with Y in '{one.YUnit}' and X in '{one.XUnit}'";
        throw PalsException.CannotAnalyse(
            trend.Name,
            $"it has {InWords(trend)}, and the reference has {InWords(reference)}. Compare trends of one law, in the "
                + "same units."
        );
    }

    /// <summary>Only the parameters that the reference has are compared.</summary>
    public static PalsDifference[] Compare(
        PalsTrend trend,
        IEnumerable<PalsEstimate> reference,
        double tolerance,
        bool areIndependent = false
    )
    {
        PalsDifference? Difference(PalsEstimate other)
        {
            PalsEstimate own = trend.Parameters.FirstOrDefault(one =>
                one.Name.Equals(other.Name, StringComparison.OrdinalIgnoreCase)
            )
                ?? throw PalsException.BadConfig(
                    "-Reference",
                    $"the law {trend.Law} has no parameter {Lines.Quote(other.Name)}. "
                        + Spelling.Suggest(other.Name, trend.Parameters.Select(one => one.Name))
                );

            // A value from elsewhere was not found with our model, so the choice of that counts against it too.
            double error = other.Error > 0 ? FitComparer.Yardstick(own.Error, other.Error) : own.TotalError;
            if (areIndependent)
                error = double.Hypot(own.Error, other.Error);
            double gap = own.Value - other.Value;
            if (Math.Abs(gap) <= tolerance * error + FitComparer.Rounding * Math.Abs(own.Value))
                return null;

            return new PalsDifference(trend.Name, own.Name, own.Value, other.Value, error, gap / error)
            {
                Unit = own.Unit,
            };
        }

        return [.. reference.Select(Difference).OfType<PalsDifference>()];
    }
}
