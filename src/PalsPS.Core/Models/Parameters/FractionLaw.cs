using PalsPS.Models.Materials;

namespace PalsPS.Models.Parameters;

/// <summary>
/// A heavy sample scatters more positrons back into the source than a light one. The source fraction f follows
/// f / (1 − f) ∝ Z^0.31, by a simulation of five kinds of foil beside materials from beryllium to lead. So
/// ln[f / (1 − f)] = ln[f₀ / (1 − f₀)] + exponent · ln(Z / 14) + departure, where f₀ is the fraction beside silicon.
/// The fit takes f₀, the exponent and each material's departure as unknowns, so their uncertainty is in all errors.
/// </summary>
/// <param name="ExpectedDeparture">Zero, except where a bootstrap draws the law anew.</param>
internal sealed record FractionLaw(Material Material, double ExpectedDeparture = 0)
{
    public const string Key = "source.material";

    public static readonly PalsPrior Exponent = new(0.31, 0.05);

    private const double Silicon = 14;

    /// <summary>The simulated fractions scatter around the law by this much.</summary>
    private const double SpreadOfKnown = 0.02;

    /// <summary>Against silicon, the logarithm is −0.34 for polyethylene and +0.52 for tungsten.</summary>
    private const double SpreadOfUnknown = 0.3;

    /// <summary>
    /// The logarithm differs by this much between beryllium and lead, and so by no more for any pair.
    /// </summary>
    private const double WidestDeparture = 0.92;

    /// <summary>Added to a fraction, so that its logarithm stays finite where there is no source at all.</summary>
    private const double Trace = 2e-4;

    /// <summary>The standard deviation of the departure.</summary>
    public double Spread => Material == Material.Unknown ? SpreadOfUnknown : SpreadOfKnown;

    /// <summary>ln(Z / 14).</summary>
    public double Heaviness => Math.Log((Material.AtomicNumber ?? Silicon) / Silicon);

    public static bool Concerns(Quantity quantity) =>
        quantity == Quantity.BaseFraction || quantity == Quantity.FractionExponent;

    /// <summary>ln[f / (1 − f)], and its derivative.</summary>
    public static Dual LogOdds(double fraction)
    {
        double inSource = fraction + Trace;
        double inSample = 1 - fraction + Trace;
        return new Dual(Math.Log(inSource / inSample), 1 / inSource + 1 / inSample);
    }

    /// <summary>The model with its source fraction beside this material. What was known of another's goes.</summary>
    public static PalsModel Beside(PalsModel model, Material material)
    {
        if (model.Law?.Material != material)
            model = model with { Calibrated = model.Calibrated?.Of(name => !SourceTerm.IsFraction(name)) };
        return Opened(model with { Law = new FractionLaw(material) });
    }

    /// <summary>The model with the unknowns of its law fitted, unless the user has said otherwise.</summary>
    public static PalsModel Opened(PalsModel model)
    {
        if (!model.FollowsLaw)
            return model;
        bool needsExponent = model.Law.Material.AtomicNumber is not null;
        PalsModelParameter Open(PalsModelParameter one, int index)
        {
            if (one.Quantity == Quantity.BaseFraction)
                return one with
                {
                    GivenFree = one.GivenFree ?? true,
                    GivenMax = one.GivenMax ?? SourceTerm.MostFraction,
                };
            bool isCalibrated = model.Calibrated?.Names.Contains(one.Name) == true;
            if (one.Quantity != Quantity.FractionExponent || !(one.GivenFree ?? needsExponent) || isCalibrated)
                return one;
            return one with { GivenFree = true, Prior = one.Prior ?? Exponent };
        }

        return model.Map(Open);
    }

    /// <summary>The model with a source fraction that follows no law.</summary>
    public static PalsModel Without(PalsModel model) =>
        model.Map((one, _) => Concerns(one.Quantity) ? new PalsModelParameter(one.Name, one.Quantity) : one) with
        {
            Law = null,
            Calibrated = model.Calibrated?.Of(name => Quantity.Of(name) is not { } known || !Concerns(known)),
        };

    public double Fraction(double baseFraction, double exponent, double departure = 0)
    {
        double odds = Math.Exp(LogOdds(baseFraction).Value + exponent * Heaviness + departure);
        return Math.Clamp((odds * (1 + Trace) - Trace) / (1 + odds), 0, 1);
    }

    /// <summary>True if no material at all could give a state's fraction.</summary>
    public bool RulesOut(ModelLayout layout, double[] state) => Math.Abs(Departure(layout, state)) > WidestDeparture;

    /// <summary>How far a state's fraction lies from the law.</summary>
    public double Departure(ModelLayout layout, double[] state) =>
        LogOdds(state[layout[Quantity.SourceFraction]]).Value
        - LogOdds(state[layout[Quantity.BaseFraction]]).Value
        - state[layout[Quantity.FractionExponent]] * Heaviness;
}
