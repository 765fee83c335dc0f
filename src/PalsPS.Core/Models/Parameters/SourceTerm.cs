namespace PalsPS.Models.Parameters;

/// <summary>What is known of the positrons that annihilate in a ²²Na source, as bounds and start values.</summary>
internal static class SourceTerm
{
    /// <summary>
    /// In ns. Kapton is the usual foil, and its lifetime is known better than a spectrum could measure.
    /// </summary>
    public const double KaptonTau = 0.382;

    /// <summary>A foil takes 5 to 25% of the positrons, and a thick one beside tungsten 36%.</summary>
    public const double MostFraction = 0.4;

    /// <summary>
    /// In ns. A fitted lifetime below this cannot be told from the resolution and from the reference's own, and
    /// would stand in for them. A metal foil has to be given by the user.
    /// </summary>
    public const double ShortestFoil = 0.25;

    /// <summary>In ns. Longer lifetimes are those of positronium in the salt and at surfaces.</summary>
    public const double LongestFoil = 0.7;

    /// <summary>In ns. That positronium lives for 1 to 3 ns, and a weak component's error comes on top.</summary>
    public const double LongestSalt = 4;

    public const double UsualSaltTau = 2;

    /// <summary>A source with a smaller share has no foil: its salt lies on the sample.</summary>
    public const double LeastInFoil = 0.05;

    /// <summary>Beside silicon, in two thin foils.</summary>
    public const double UsualFraction = 0.12;

    /// <summary>In ns: nickel, titanium, aluminium and Kapton.</summary>
    public static readonly double[] UsualFoils = [0.11, 0.15, 0.163, KaptonTau];

    public static bool IsFraction(string name) => Quantity.Of(name)?.Family == Family.Fractions;

    /// <summary>The fitted lifetime of a foil that may be of any metal or polymer.</summary>
    public static PalsModelParameter AnyFoil(PalsModelParameter tau, double start) =>
        tau with
        {
            Value = Math.Clamp(start, UsualFoils[0], KaptonTau),
            GivenFree = true,
            GivenMin = UsualFoils[0],
            GivenMax = LongestFoil,
        };

    /// <summary>The model with its source fraction held, which then follows no law and no calibration.</summary>
    public static PalsModel WithFraction(PalsModel model, double fraction)
    {
        PalsModelParameter Held(PalsModelParameter parameter, int index)
        {
            if (parameter.Quantity.Family != Family.Fractions)
                return parameter;
            bool isSource = parameter.Quantity == Quantity.SourceFraction;
            return parameter.Held() with { Value = isSource ? fraction : 1 - fraction };
        }

        model = FractionLaw.Without(model.Map(Held));
        return model with { Calibrated = model.Calibrated?.Of(name => !IsFraction(name)) };
    }

    /// <summary>
    /// The model with everything of its source term fitted that has no value, within physical bounds.
    /// </summary>
    public static PalsModel Opened(PalsModel model)
    {
        PalsModelParameter Open(PalsModelParameter parameter, int index)
        {
            Quantity quantity = parameter.Quantity;
            bool isOnlyShare = quantity == Quantity.SourceIntensity && model.Layout.Sources == 1;
            if (
                quantity.Part != Part.Source
                || isOnlyShare
                || FractionLaw.Concerns(quantity)
                || parameter is not { Value: null, GivenFree: null or true }
            )
                return parameter;

            parameter = parameter with { GivenFree = true };
            if (parameter.GivenMin is not null || parameter.GivenMax is not null)
                return parameter;
            if (quantity == Quantity.SourceTau)
                return parameter with { GivenMin = ShortestFoil, GivenMax = LongestSalt };
            return quantity == Quantity.SourceFraction ? parameter with { GivenMax = MostFraction } : parameter;
        }

        return model.Layout.Sources == 0 ? model : FractionLaw.Opened(model.Map(Open));
    }
}
