using MathNet.Numerics;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice.Candidates;

/// <summary>
/// What the Bayesian information criterion, and what Akaike's, charge for a candidate's unknowns. The first charges
/// ln(channels) for each, with two corrections. A claim about n spectra is paid for once. And a spectrum that departs
/// from the others must stand out from what they all would gain.
/// </summary>
internal sealed record Prices(double Bayes, double Akaike)
{
    /// <summary>A difference of BIC from here on is very strong evidence, on the scale of Kass and Raftery.</summary>
    public const double Decisive = 10;

    /// <summary>A rival this far behind in Akaike's criterion has a weight of under 1%.</summary>
    public const double Negligible = 10;

    /// <summary>What an unknown gains by chance. No criterion may charge less.</summary>
    public const double Chance = 1;

    private const double OfAkaike = 2;

    /// <summary>
    /// A converter's channels differ in width by some tenths of a percent. A component can take up about this much of
    /// that, which gains it this squared for each count, in every spectrum.
    /// </summary>
    private const double ImitatedRipple = 0.003;

    /// <summary>
    /// A step at the peak of up to two standard deviations costs nothing, since a whole set-up has it.
    /// </summary>
    private const double FreeStep = 2;

    /// <summary>The χ² of backgrounds that lie above the level before the peak.</summary>
    public static double OfLevelsBefore(IEnumerable<Trial> trials) =>
        trials.Sum(trial => Math.Pow(Math.Max(0, trial.ExcessBackground - FreeStep), 2));

    public static double OfUnknown(FitData data) => Math.Log(data.Full.Channels);

    /// <summary>The Bayesian criterion of a spectrum that was fitted alone.</summary>
    public static double Bic(FitData data, PalsFit fit) => fit.Statistic + fit.Unknowns * OfUnknown(data);

    public static Prices Of(Trial[] trials)
    {
        Dictionary<SharedParameter, double> channels = [];
        Dictionary<Population, List<FitData>> populations = [];
        double departures = OfDepartures(trials);
        double bayes = departures;
        int singles = 0;
        foreach (Trial trial in trials)
        {
            FitData data = trial.Part.Data;
            foreach (int i in trial.Map.Independent[trial.Map.Own..].Where(i => !IsFromLaw(trial, i)))
                channels[trial.Part.Sharing[i]!] =
                    channels.GetValueOrDefault(trial.Part.Sharing[i]!) + data.Full.Channels;
            foreach (Population? population in Populations(trial))
            {
                if (population is null)
                {
                    bayes += OfUnknown(data);
                    singles++;
                }
                else if (!populations.TryAdd(population, [data]))
                {
                    populations[population].Add(data);
                }
            }
        }

        bayes += channels.Values.Sum(Math.Log) + populations.Sum(one => OfValues(one.Key.Quantity, one.Value));
        if (trials.Length > 1)
            bayes += trials.GroupBy(trial => trial.Member.Kind).Sum(group => OfImitation([.. group]));
        double akaike = departures + OfAkaike * (singles + channels.Count);
        akaike += populations.Sum(one => OfAkaike + (one.Value.Count - 1) * AkaikeForFurther(one.Key.Quantity));
        return new Prices(bayes, akaike);
    }

    /// <summary>
    /// The price of one claim about n spectra: the gain that chance reaches as seldom with n values as it reaches the
    /// price of one with one value. The root of χ² has the mean √n, and the same scatter for every n.
    /// </summary>
    public static double OfClaim(int values, double priceOfOne) =>
        Math.Pow(Math.Sqrt(values * Chance) + Math.Sqrt(priceOfOne) - Math.Sqrt(Chance), 2);

    /// <summary>
    /// What a departure must gain to stand out. With millions of counts, every spectrum gains more from an unknown than
    /// chance gives. So the price rises with the usual gain, as in the quasi-likelihood form of the criterion.
    /// </summary>
    public static double OfStandingOut(int unknowns, FitData data, double usualGain) =>
        Decisive + unknowns * OfUnknown(data) * Math.Max(Chance, usualGain / unknowns);

    /// <summary>What one spectrum must gain from a component that the others of its group do without.</summary>
    public static double OfOneMoreComponent(FitData data) =>
        OfStandingOut(unknowns: 2, data, usualGain: 0) + Imitated(data);

    /// <summary>
    /// A resolution of their own can hide a short lifetime of some samples, so it pays as a component does. Where no
    /// set-ups were named, that is waived if both these samples and the rest have a reference to measure it.
    /// References without a sample do pay, or a poor one could hide its lifetime.
    /// </summary>
    public static double OfOwnResolution(Trial[] part, IEnumerable<Trial> whole)
    {
        int references = part.Count(trial => trial.Calibrates);
        bool bothHaveOne = references > 0 && references < whole.Count(trial => trial.Calibrates);
        bool isWaived = bothHaveOne && part.Any(trial => trial.Member is { IsReference: false, Setup: "" });
        return isWaived ? 0 : part.Sum(trial => Imitated(trial.Part.Data));
    }

    /// <summary>Some of n spectra depart from the rest. That must be decisive, and pays for saying which.</summary>
    public static double OfDeparture(int some, int of) =>
        some == 0 ? 0 : Decisive + 2 * SpecialFunctions.BinomialLn(of, some);

    /// <summary>
    /// A candidate with a doubt wins only if it is decisively better. That holds for each spectrum that would be
    /// marked, and once for a lesser doubt that half of a group or of a set-up has. A right tail of its own is one,
    /// since it trades against the shortest lifetime.
    /// </summary>
    public static double OfDoubts(Trial[] trials)
    {
        static bool OfSample(Trial trial) =>
            !trial.WouldBeMarked && trial.Doubts.Any(doubt => doubt.Part == Part.Sample);
        static bool OfInstrument(Trial trial) =>
            trial.Form.Shape?.Tails == Tails.Separate || trial.Doubts.Any(doubt => doubt.Part != Part.Sample);
        static bool HalfHave(IEnumerable<Trial> some, Func<Trial, bool> doubt) => 2 * some.Count(doubt) >= some.Count();

        int ofGroups = trials.GroupBy(trial => trial.Member.Kind).Count(group => HalfHave(group, OfSample));
        int ofSetups = trials.GroupBy(trial => trial.Form.Setup).Count(setup => HalfHave(setup, OfInstrument));
        return Decisive * (trials.Count(trial => trial.WouldBeMarked) + ofGroups + ofSetups);
    }

    /// <summary>
    /// Each component beyond the first pays what it could gain by imitation. One that half of a group has is the
    /// group's, so the others save nothing by doing without it, and their values stay comparable.
    /// </summary>
    private static double OfImitation(Trial[] group)
    {
        int[] suspect = Array.ConvertAll(group, trial => trial.Form.AllComponents - (HasPara(trial.Part) ? 2 : 1));
        double Of(int component)
        {
            Trial[] having = [.. group.Where((_, b) => suspect[b] > component)];
            return (2 * having.Length >= group.Length ? group : having).Sum(trial => Imitated(trial.Part.Data));
        }

        return Enumerable.Range(0, Math.Max(0, suspect.Max())).Sum(Of);
    }

    /// <summary>
    /// Ortho-positronium comes with para-positronium, so a second short component is then no suspect.
    /// </summary>
    private static bool HasPara(JointPart part)
    {
        int components = part.Model.Layout.Components;
        int ortho = Enumerable.Range(0, components).Count(c => Physical.IsPositronium(part.Model, part.State, c));
        return ortho > 0 && components - ortho > 1;
    }

    /// <summary>The law gives a material's fraction and its own exponent, so these cost no unknown.</summary>
    private static bool IsFromLaw(Trial trial, int element) =>
        trial.Part.Model.FollowsLaw
        && trial.Part.Model.All[element].Quantity is var quantity
        && (quantity.Family == Family.Fractions || quantity == Quantity.FractionExponent);

    private static double OfDepartures(Trial[] trials)
    {
        static double Among(IEnumerable<Trial> all, Func<Form, bool> departs) =>
            OfDeparture(all.Count(trial => departs(trial.Form)), all.Count());

        static double OfExtras(IEnumerable<Trial> group) =>
            Enumerable
                .Range(0, group.Max(trial => trial.Form.Extra))
                .Sum(extra => Among(group.Where(trial => trial.Form.Extra >= extra), form => form.Extra > extra));

        // One odd width must cost less than widths that all wander. It has had to stand out decisively already. Those
        // that all wander cost more beside a reference, since the samples then lose the width that it measures.
        static double OfWidths(IEnumerable<Trial> setup)
        {
            double price = Among(setup, form => form.HasOwnFwhm);
            if (setup.All(trial => trial.Form.HasOwnFwhm))
                return setup.Any(trial => trial.Member.IsReference) ? price + Decisive : price;
            return Math.Max(0, price - Decisive);
        }

        // The largest part of a given set-up is the one that the other parts depart from.
        static double OfParts(IEnumerable<Trial> setup) =>
            setup
                .GroupBy(trial => trial.Form.Setup)
                .Select(part => OfDeparture(part.Count(), setup.Count()) + OfOwnResolution([.. part], setup))
                .Order()
                .SkipLast(1)
                .Sum();

        return trials.GroupBy(trial => trial.Member.Kind).Sum(OfExtras)
            + Among(trials.Where(trial => trial.Member.IsReference), form => form.HasOwnLifetime)
            + trials.GroupBy(trial => trial.Form.Setup).Sum(OfWidths)
            + trials.GroupBy(trial => trial.Member.Setup).Sum(OfParts);
    }

    /// <summary>For each of a member's own unknowns, its population. Null for one that no choice concerns.</summary>
    private static IEnumerable<Population?> Populations(Trial trial)
    {
        ModelLayout layout = trial.Part.Model.Layout;
        int intensities = 0;
        foreach (int i in trial.Map.Independent[..trial.Map.Own])
        {
            Quantity? quantity = i == layout.Area ? null : layout.Quantities[i];

            // Which intensity follows from the others differs between spectra, so intensities are only counted.
            if (quantity == Quantity.Intensity)
                yield return new Population(trial.Member.Kind, quantity, intensities++);
            else if (quantity == Quantity.Tau || quantity == Quantity.Sigma)
                yield return new Population(trial.Member.Kind, quantity, layout.MemberAt(i));
            else if (quantity?.Family == Family.Fractions)
                yield return new Population(trial.Member.Kind, Quantity.SourceFraction, 0);
            else if (quantity == Quantity.Fwhm || quantity == Quantity.BackgroundSlope)
                yield return new Population(new Scope(Breadth.Setup, trial.Form.Setup), quantity, layout.MemberAt(i));
            else
                yield return null;
        }
    }

    /// <summary>A log-normal width cannot be negative, so chance gains it only half as much.</summary>
    private static double OfValues(Quantity quantity, List<FitData> spectra)
    {
        double one = spectra.Average(OfUnknown);
        return quantity == Quantity.Sigma ? one + (spectra.Count - 1) * Chance : OfClaim(spectra.Count, one);
    }

    /// <summary>What a component, or another resolution, can gain from the converter's ripple alone.</summary>
    public static double Imitated(FitData data) => data.Full.Total * ImitatedRipple * ImitatedRipple;

    /// <summary>
    /// What is too slight for one spectrum to show can still shift all results alike. Source fractions are held by
    /// their law, and where the counts cannot tell them apart, nothing says that the materials are alike.
    /// </summary>
    private static double AkaikeForFurther(Quantity quantity)
    {
        if (quantity == Quantity.SourceFraction)
            return 0;
        return quantity == Quantity.Sigma || quantity == Quantity.BackgroundSlope ? Chance : OfAkaike;
    }

    /// <summary>The values that the spectra of a scope each have for one parameter.</summary>
    private sealed record Population(Scope Scope, Quantity Quantity, int Number);
}
