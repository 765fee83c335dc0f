using MathNet.Numerics.Statistics;
using PalsPS.Configuration.Layers;
using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Joint;

namespace PalsPS.Fitting.Series;

/// <summary>
/// Each spectrum's best variant. What up to a fifth of the spectra ask for makes them exceptions. What more ask for is
/// a property of the series.
/// </summary>
/// <param name="Best">Parallel to the trial's parts.</param>
/// <param name="CommonWidth">Null if every spectrum has its own width, or none has.</param>
/// <param name="NeedsMoreComponents">True if the series as a whole asks for one more.</param>
internal sealed record Verdicts(VariantFit[] Best, double? CommonWidth, bool NeedsMoreComponents)
{
    /// <summary>
    /// A spectrometer's width drifts by a few percent. A spectrum that is further off had other settings.
    /// </summary>
    private const double OtherSettings = 0.1;

    /// <summary>
    /// The price of letting all widths wander: the 95% point of one unknown. It is low, because a needless width only
    /// costs precision, while one that is missed passes for a change of the sample.
    /// </summary>
    private const double PriceOfDrift = 3.84;

    /// <param name="close">The trials that could win, best first, with a width for each spectrum.</param>
    public static Verdicts Of(SeriesTrial[] close, JointWork work)
    {
        SeriesTrial ownWidths = close[0];
        if (OtherSettingsIn(ownWidths, work) is { } apart)
        {
            int[] exceptions = [.. Enumerable.Range(0, apart.Best.Length).Where(b => apart.Best[b].SetsApart)];
            return WidthsWander(ownWidths, exceptions, work) ? Judged(ownWidths, null, work) : apart;
        }

        // Widths of their own can make up for a poor shape, so a common width gets the shape that suits it best.
        SeriesTrial common = work.Each(close.Length, t => close[t].WithCommonWidth(work)).MinBy(one => one.Score)!;
        MemberVariants[] variants = MemberVariants.Of(common, work);
        int[] suspects = Worst(Array.ConvertAll(variants, one => one.OwnWidth));
        int[] decisive = Array.FindAll(suspects, b => VariantFit.Best(variants[b].All).Merit > 0);

        // A real drift shows under every shape that fits. One that only some shapes show stands in for the samples.
        bool drifts = close.All(trial => trial.Width is not null && WidthsWander(trial, decisive, work));
        return drifts ? Judged(ownWidths, null, work) : Judged(common, variants, work);
    }

    public static bool IsOtherSetting(double? width, double? usualWidth) =>
        width is { } own && usualWidth is { } usual && Math.Abs(own / usual - 1) > OtherSettings;

    /// <param name="variants">Given if the trial has a common width.</param>
    private static Verdicts Judged(SeriesTrial trial, MemberVariants[]? variants, JointWork work)
    {
        JointPart[] parts = trial.Parts;
        bool hasCommonWidth = variants is not null && trial.Width is not null;
        variants ??= MemberVariants.Of(trial, work);

        // A spectrum that differs pulls the series, and makes all others look wrong too. So they are judged without
        // it. Without any reference, though, the source term would be undetermined.
        VariantFit[][] fits = work.Each(variants.Length, b => variants[b].All);
        int[] all = [.. Enumerable.Range(0, fits.Length)];
        int[] usual = [.. all.Except(Worst(Array.ConvertAll(fits, VariantFit.Best)))];
        bool HasReference(int[] places) => places.Any(b => parts[b].IsReference);
        if (usual.Length < all.Length && HasReference(usual) == HasReference(all))
        {
            trial = trial.Refitted(Array.ConvertAll(usual, b => trial.Parts[b]), work);
            MemberVariants[] again = MemberVariants.Of(trial, work);
            foreach ((int b, VariantFit[] own) in usual.Zip(work.Each(again.Length, k => again[k].All)))
                fits[b] = own;
        }

        double? width = hasCommonWidth ? trial.Parts[0].ValueOf(trial.Width!) : null;
        bool AsksForComponent(int b) =>
            !parts[b].IsReference && VariantFit.Best(fits[b]).Variant == Variant.OneMoreComponent;
        bool needsMore = all.Count(AsksForComponent) > SeriesTrial.MostExceptions(all.Length);

        return new Verdicts([.. BeyondUsual(fits, usual).Select(VariantFit.Best)], width, needsMore);
    }

    /// <summary>
    /// A width that is far off leaves no common one to fit, so it is judged by its error. Null if there is none, or if
    /// there are too many to be exceptions.
    /// </summary>
    private static Verdicts? OtherSettingsIn(SeriesTrial ownWidths, JointWork work)
    {
        if (ownWidths is not { Width: { } name, Covariances: { } covariances })
            return null;
        double median = ownWidths.Parts.Select(part => part.ValueOf(name)).Median();
        VariantFit Verdict(JointPart part, double[][] covariance)
        {
            int i = part.Model.Layout.IndexOf(name);
            double gain = Math.Pow(part.State[i] - median, 2) / covariance[i][i];
            var own = new VariantFit(Variant.OwnResolution, gain, Added: 1, FormFitter.Price(part.Data), part.State[i]);
            return IsOtherSetting(own.Value, median) ? VariantFit.Best([own]) : VariantFit.AsItIs;
        }

        VariantFit[] best = [.. ownWidths.Parts.Zip(covariances, Verdict)];
        int count = best.Count(verdict => verdict.SetsApart);
        if (count == 0 || count > SeriesTrial.MostExceptions(best.Length))
            return null;

        // A width can also be far off because it stands in for a missing component, or for a reference's lifetime.
        VariantFit Explained(VariantFit verdict, int b)
        {
            VariantFit other = verdict.SetsApart
                ? VariantFit.Best(new MemberVariants(ownWidths, b, work).All)
                : verdict;
            bool isOfSample = other.Variant is Variant.OneMoreComponent or Variant.OwnLifetime;
            bool explains = ownWidths.Parts[b].IsReference || !IsOtherSetting(other.Value, median);
            return isOfSample && explains ? other : verdict;
        }

        return new Verdicts([.. best.Select(Explained)], median, NeedsMoreComponents: false);
    }

    /// <summary>The places of the spectra whose variant wins, or of the worst fifth if there are more.</summary>
    private static int[] Worst(VariantFit[] fits)
    {
        IEnumerable<int> winning = Enumerable.Range(0, fits.Length).Where(b => fits[b].Merit > 0);
        return [.. winning.OrderByDescending(b => fits[b].Merit).Take(SeriesTrial.MostExceptions(fits.Length))];
    }

    /// <summary>
    /// Widths that all wander are a variant of the whole series, with one unknown: how far they wander. If n widths
    /// gain c each, where chance gives 1, that unknown gains n·(c − 1 − ln c). What the exceptions gain is left out.
    /// </summary>
    private static bool WidthsWander(SeriesTrial ownWidths, int[] exceptions, JointWork work)
    {
        Variant[] variants =
        [
            .. ownWidths.Parts.Select((_, b) => exceptions.Contains(b) ? Variant.OwnWidth : Variant.AsItIs),
        ];
        int added = ownWidths.Parts.Length - exceptions.Length - 1;
        double each = (ownWidths.With(variants, work).Statistic - ownWidths.Statistic) / added;

        // A reference's width is half of what it tells the others, so that is given up only on decisive evidence.
        bool hasReference = ownWidths.Parts.Any(part => part.IsReference);
        double price = PriceOfDrift + (hasReference ? ModelSelector.Decisive : 0);
        return added > 0 && each > 1 && added * (each - 1 - Math.Log(each)) > price;
    }

    /// <summary>
    /// With millions of counts every spectrum gains more from a variant than chance would give. An exception must
    /// stand out from that, so the price rises with the usual spectrum's gain for one unknown, where that is above the
    /// 1 of chance. This is the quasi-likelihood form of the criterion.
    /// </summary>
    private static IEnumerable<VariantFit[]> BeyondUsual(VariantFit[][] fits, int[] usual)
    {
        Dictionary<Variant, double> dispersions = usual
            .SelectMany(b => fits[b])
            .Where(fit => fit.Variant is not (Variant.AsItIs or Variant.OwnLifetime))
            .GroupBy(fit => fit.Variant, fit => fit.Gain / fit.Added)
            .ToDictionary(gains => gains.Key, gains => Math.Max(1, gains.Median()));
        VariantFit Scaled(VariantFit fit) =>
            fit with
            {
                Price = fit.Price * dispersions.GetValueOrDefault(fit.Variant, 1),
            };

        return fits.Select(own => Array.ConvertAll(own, Scaled));
    }
}
