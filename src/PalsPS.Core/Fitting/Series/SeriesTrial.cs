using MathNet.Numerics.Statistics;
using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Search;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Series;

/// <summary>A whole series under one form, fitted on the coarse bins. Each part's state is the fitted one.</summary>
/// <param name="Sum">The fit of the sum of spectra that it started from.</param>
/// <param name="Covariances">Of each part's state. Null if the fit ended too far from the counts to have any.</param>
internal sealed record SeriesTrial(
    Form Form,
    Trial Sum,
    JointPart[] Parts,
    double[][][]? Covariances,
    double Statistic,
    Prices Prices
) : ITrial
{
    /// <summary>Up to one spectrum in five can be an exception. What more have is a property of the series.</summary>
    private const int SpectraPerException = 5;

    /// <summary>With fewer spectra there is no majority to differ from.</summary>
    private const int LeastForException = 3;

    /// <summary>The descent has to tell forms apart that differ by a few units in a sum over all spectra.</summary>
    private static readonly Effort Rough = new(Tolerance: 0.01, Evaluations: 300);

    private SeriesTrial? _withCommonWidth;

    /// <summary>True if a lifetime is undetermined in more than the exceptional spectrum.</summary>
    public bool IsLoose { get; private init; }

    /// <summary>
    /// True if most spectra are. In one that all but lacks a component, that lifetime can be anything.
    /// </summary>
    public bool IsPhysical { get; private init; }

    public double Aic => Statistic + Prices.Akaike;

    /// <summary>The name of the main Gaussian's width, if that is fitted and may differ between the spectra.</summary>
    public string? Width { get; private init; }

    /// <summary>A sum over many spectra can hide a fault that they all share.</summary>
    public bool IsAdequate => false;

    public double Score => Statistic + Prices.Bayes;

    public double CountsBefore =>
        Parts.Sum(part => LevelBefore.Of(part.Data.Window).Predicted(FormFitter.Fitted(part.Model, part.State)));

    public static int MostExceptions(int spectra) =>
        spectra < LeastForException ? 0 : Math.Max(1, spectra / SpectraPerException);

    /// <summary>
    /// One joint descent from the parts' states, whose shared values must agree. It is given up where its score cannot
    /// get below <paramref name="goal"/>: a needless component would keep some spectrum moving for hundreds of steps.
    /// </summary>
    public static SeriesTrial Descend(Form form, Trial sum, JointPart[] parts, JointWork work, double goal)
    {
        SpectrumObjective[] objectives = JointPart.Objectives(parts, data => data.Coarse, work);
        double[][] starts = Array.ConvertAll(parts, part => part.State);
        Budget budget = work.Budget(parallel: true);
        var started = new FitProblem(objectives, starts, budget);

        Prices prices = Prices.OfSeries(
            form,
            [.. parts.Zip(started.Maps, (part, map) => (part.Data, map.Own))],
            parts.Count(part => !part.IsReference),
            started.SharedUnknowns
        );

        (FitProblem problem, Minimum minimum) = LocalFit.Run(
            started,
            budget,
            Rough with
            {
                Goal = goal - prices.Bayes,
            }
        );
        work.Step();
        double[][][]? covariances = problem.TryCovariances(minimum, out _);
        JointPart[] fitted = [.. parts.Zip(problem.States, (part, state) => part with { State = state })];
        // A lifetime that imitates the background or the resolution can have a small error, and still means nothing.
        bool IsLoosePart(JointPart part, int b) =>
            FormFitter.HasLooseLifetime(part.Model, part.State, covariances?[b])
            || !Physical.HasLifetimes(part.Data, part.Model, part.State);
        int loose = fitted.Where(IsLoosePart).Count();
        int unphysical = fitted
            .Where((part, b) => !Physical.Holds(part.Data, part.Model, part.State, covariances?[b]))
            .Count();
        return new SeriesTrial(form, sum, fitted, covariances, minimum.Value, prices)
        {
            IsPhysical = 2 * unphysical < parts.Length,

            IsLoose = loose * SpectraPerException > parts.Length,
            Width = OwnWidth(parts[0]),
        };
    }

    /// <summary>It has to be that in most of the samples.</summary>
    public bool IsPositronium(int component)
    {
        JointPart[] samples = Array.FindAll(Parts, part => !part.IsReference);
        return 2 * samples.Count(part => Physical.IsPositronium(part.Model, part.State, component)) > samples.Length;
    }

    /// <summary>The same form, fitted from other parts.</summary>
    public SeriesTrial Refitted(JointPart[] parts, JointWork work) =>
        Descend(Form, Sum, parts, work, goal: double.PositiveInfinity) with
        {
            Width = Width,
        };

    public SeriesTrial WithCommonWidth(JointWork work) =>
        _withCommonWidth ??= Width is null ? this : InVariants([.. Parts.Select(_ => Variant.AsItIs)], work);

    /// <summary>
    /// A trial with a width for each spectrum, fitted again with each spectrum in a variant. One that stays as it is
    /// takes the common width.
    /// </summary>
    public SeriesTrial With(Variant[] variants, JointWork work)
    {
        if (variants.All(variant => variant == Variant.OwnWidth))
            return this;
        return variants.All(variant => variant == Variant.AsItIs) ? WithCommonWidth(work) : InVariants(variants, work);
    }

    private SeriesTrial InVariants(Variant[] variants, JointWork work)
    {
        bool HasCommonWidth(int b) =>
            Width is not null && variants[b] is not (Variant.OwnWidth or Variant.OwnResolution);

        double common = Parts.Where((_, b) => HasCommonWidth(b)).Select(part => part.ValueOf(Width!)).Median();
        JointPart InVariant(JointPart part, int b)
        {
            bool[] shared = [.. part.Shared];
            double[] state = [.. part.State];
            if (HasCommonWidth(b))
            {
                int width = part.Model.Layout.IndexOf(Width!);
                shared[width] = true;
                state[width] = common;
            }

            if (variants[b] == Variant.OwnResolution)
            {
                foreach (int i in part.SharedElements())
                    shared[i] = part.Model.All[i].Quantity.Part != Part.Resolution || part.Model.All[i].IsCurveNoise;
            }

            return part with
            {
                Shared = shared,
                State = state,
            };
        }

        return Refitted([.. Parts.Select(InVariant)], work);
    }

    private static string? OwnWidth(JointPart part)
    {
        int[] widths = part.Model.Layout.Indices(Quantity.Fwhm);
        int[] own = Array.FindAll(widths, i => part.Model.All[i].Free && !part.Shared[i]);
        return own is [int index] ? part.Model.All[index].Name : null;
    }
}
