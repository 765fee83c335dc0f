using PalsPS.Common;
using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Results;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice.Conclusions;

/// <summary>A reference says nothing of a foil whose lifetime is its own, and little of a shorter one.</summary>
/// <param name="references">The members that still calibrate.</param>
internal sealed class FoilCheck(Walk walk, Candidate winner, int[] references)
{
    private static readonly PalsWarning NoFoil = new(
        WarningCodes.NoFoil,
        "The reference shows no foil in the source, but it could hide one of metal. The total errors allow for that. "
            + "To shrink them, give the foil's lifetime as source.tau. If the salt lies on the sample, set "
            + "source.tau = auto, and for a beam give -SourceFraction 0."
    );

    private Trial First => winner.Trials[references[0]];

    private bool IsFractionGiven =>
        First.Member.Data.Config.Model[Quantity.SourceFraction]
            is { Free: false, Value: not null }
                or { Prior: not null };

    /// <summary>The components of the source that are a foil's.</summary>
    private int[] Foils =>
        [
            .. Enumerable
                .Range(0, First.Part.Model.Layout.Sources)
                .Where(c => ValueOf(Quantity.SourceTau, c) <= SourceTerm.LongestFoil),
        ];

    /// <summary>True if we have chosen the source term, and found too little in it for a foil.</summary>
    private bool LacksFoil =>
        First is { Form.Source: not null, Part.Model.Period: null }
        && ValueOf(Quantity.SourceFraction) * Foils.Sum(c => ValueOf(Quantity.SourceIntensity, c))
            < SourceTerm.LeastInFoil;

    /// <summary>
    /// A mark if the references have the lifetime of the foil, or where none was found, of a usual one.
    /// </summary>
    public PalsWarning? Blindness()
    {
        double[] suspects = LacksFoil
            ? SourceTerm.UsualFoils
            : Array.ConvertAll(Foils, c => ValueOf(Quantity.SourceTau, c));

        // Such a foil moves the reference's mean lifetime by less than published lifetimes differ.
        double[] stated = Array.ConvertAll(references, b => winner.Trials[b].Member.Reference!.Value);
        bool IsHidden(double foil) =>
            stated.All(tau => SourceTerm.LeastInFoil * Math.Abs(foil - tau) < Departures.LifetimeTolerance * tau);
        if (IsFractionGiven || !suspects.Any(IsHidden))
            return null;
        return new PalsWarning(
            WarningCodes.PoorReference,
            $"A foil of the source can have much the same lifetime as {First.Member.Spectrum.Name}, "
                + $"{Numbers.Exact(stated[0])} ns, so that reference cannot measure it. All lifetimes of the series "
                + "may be wrong. Add a reference of another lifetime, such as silicon, or give the source fraction "
                + "with -SourceFraction, which is 0 for a beam."
        );
    }

    /// <summary>Where no foil was found, a source with one is a rival, unless it fits decisively worse.</summary>
    public PalsFit[] AddedTo(PalsFit[] fits)
    {
        if (IsFractionGiven || !LacksFoil)
            return fits;
        SourceForm source = First.Form.Source! with { HiddenFoil = First.Member.Reference!.Value };
        Move move = walk.Spectrometer.WithSource(winner, source);
        if (walk.Descents.Try(move, winner, goal: double.PositiveInfinity) is not { } other)
            return fits;

        double loss = Math.Max(0, other.Statistic - winner.Statistic - Prices.Decisive);
        var doubt = new CommonDoubt("a hidden foil", other, Rival.Undecided * Math.Exp(-loss / 2), NoFoil);
        return loss < Prices.Negligible ? doubt.AddedTo(fits, winner) ?? fits : fits;
    }

    private double ValueOf(Quantity quantity, int component = 0) =>
        First.Part.State[First.Part.Model.Layout[quantity, component]];
}
