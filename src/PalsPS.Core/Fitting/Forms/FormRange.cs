using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Forms;

/// <summary>The forms that a choice may take.</summary>
/// <param name="Counts">The numbers of plain components, rising.</param>
/// <param name="First">Its resolution, slope and source are tried first.</param>
internal sealed record FormRange(int[] Counts, Form First)
{
    /// <summary>
    /// The walk ends where a further component no longer pays, so the choice needs no limit of its own.
    /// </summary>
    public const int DefaultMaxComponents = Limits.Components;

    /// <summary>True if a component may get a width. A given number of components means sharp ones.</summary>
    public bool MayBroaden { get; init; }

    public bool MaySlope { get; init; }

    /// <summary>Empty if the source term is the user's.</summary>
    public SourceForm[] Sources { get; init; } = [];

    /// <summary>
    /// All that a configuration leaves open of the sample and the spectrometer. A slope is weighed together with the
    /// resolution, unless the user has said anything of it or holds the level.
    /// </summary>
    public static FormRange Of(PalsConfig config, int maxComponents)
    {
        PalsModel given = config.Model;
        int least = SeriesRules.LeastComponents(config);
        int most = given.ChoosesComponents ? Math.Max(least, maxComponents) : least;
        if (config.KeepsDoubts && given.Layout.SampleComponents < Limits.Components)
            most = Math.Max(most, least + 1);
        var plainest = new Form(least, given.ChoosesGaussians ? ResolutionShape.Plain : null);
        bool IsOpen(Quantity quantity) => given[quantity] is { Value: null, GivenFree: null };

        bool areSharp = given.All.All(one => one.Quantity != Quantity.Sigma || one is { Free: false, KnownValue: 0 });
        return new FormRange([.. Enumerable.Range(least, most - least + 1)], plainest)
        {
            MayBroaden = given.ChoosesComponents
                ? IsOpen(Quantity.Sigma)
                : config.KeepsDoubts && areSharp && given.Layout.Components > 0,
            MaySlope = given.ChoosesGaussians && given[Quantity.Background].Free && IsOpen(Quantity.BackgroundSlope),
        };
    }

    /// <summary>The range with the source term left to references, unless the fractions say there is none.</summary>
    /// <param name="fractions">What is held of the source fraction, for each spectrum.</param>
    public FormRange WithOpenSource(double?[] fractions)
    {
        if (fractions.All(fraction => fraction == 0))
            return this;
        bool mayBeAbsent = !fractions.Any(fraction => fraction > 0);
        return this with
        {
            First = First with { Source = SourceForm.Usual },
            Sources = Array.FindAll(SourceForm.All, source => mayBeAbsent || source.Components > 0),
        };
    }
}
