using PalsPS.Common;
using PalsPS.Fitting.Checks;
using PalsPS.Fitting.Joint;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice.Candidates;

/// <summary>What the counts leave undetermined in one member's fit.</summary>
/// <param name="Code">That of the warning which such a fit gets.</param>
/// <param name="Marks">True if it puts a number of the sample in doubt.</param>
internal sealed record Doubt(string Code, Part Part, bool Marks)
{
    /// <summary>A lifetime or an intensity within two errors of zero is not significant at the usual 5%.</summary>
    private const double SignificantErrors = 2;

    /// <summary>A rough descent that is pressed against a bound stops this part of a large step short of it.</summary>
    private const double AtBound = 1e-3;

    /// <summary>Those that mark come first.</summary>
    public static Doubt[] AllOf(JointPart part, double[][]? covariance)
    {
        if (covariance is null)
            return [new Doubt(WarningCodes.Degenerate, Part.Sample, Marks: true)];
        IEnumerable<Doubt?> doubts = Enumerable
            .Range(0, part.Model.All.Length)
            .Select(i => Of(part, i, Math.Sqrt(covariance[i][i])));
        return [.. doubts.OfType<Doubt>().OrderByDescending(doubt => doubt.Marks)];
    }

    private static Doubt? Of(JointPart part, int index, double error)
    {
        // A log-normal width of zero is a result, and has no gradient there.
        PalsModelParameter parameter = part.Model.All[index];
        Quantity quantity = parameter.Quantity;
        if (!parameter.Free || quantity == Quantity.Sigma)
            return null;

        if (
            quantity == Quantity.SourceFraction
            && part.Model.FollowsLaw
            && part.Model.Law.RulesOut(part.Model.Layout, part.State)
        )
            return new Doubt(WarningCodes.PriorConflict, quantity.Part, Marks: true);

        Surroundings around = part.Model.Layout.Around(part.State, index, meanCounts: 0);
        double value = part.State[index];
        bool isOfSample = quantity.Part == Part.Sample;
        bool isLost = value - parameter.Min < SignificantErrors * error;
        if (
            error > quantity.Dimension.SensibleRange(around)
            || (quantity == Quantity.Tau && isLost && parameter.GivenMin is null)
        )
            return new Doubt(WarningCodes.Degenerate, quantity.Part, isOfSample);
        if (quantity == Quantity.Tau && ParameterChecks.IsLong(value, part.Data.Window))
        {
            bool marks = ParameterChecks.IsLostInBackground(value, error, part.Data.Window);
            return new Doubt(WarningCodes.LongLifetime, quantity.Part, marks);
        }

        if (quantity == Quantity.Intensity && isLost)
            return new Doubt(WarningCodes.ZeroIntensity, quantity.Part, Marks: false);

        double room = Math.Min(value - parameter.Min, parameter.Max - value);
        bool isShape = quantity.IsLifetime || quantity.List == ListKind.Gaussian;
        return isShape && room < AtBound * quantity.Dimension.LargeStep(around)
            ? new Doubt(WarningCodes.AtBound, quantity.Part, isOfSample)
            : null;
    }
}
