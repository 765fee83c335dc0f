using MathNet.Numerics.RootFinding;
using PalsPS.Analysis.Laws;
using PalsPS.Optimizers;
using PalsPS.Spectra.Features;

namespace PalsPS.Analysis.Trends;

/// <summary>A law at its best parameters, with the errors of those and of all that follows from them.</summary>
internal sealed class LawFit
{
    /// <summary>A χ² that chance gives this seldom, as it does three standard deviations, is a poor fit.</summary>
    public const double Unlikely = 0.003;

    /// <summary>A value is ruled out where χ² has risen by this much, which is two standard deviations.</summary>
    private const double RuledOut = 4;

    /// <summary>
    /// A value follows an undetermined parameter if holding that one would make its error this many times smaller.
    /// </summary>
    private const double MostlyFollows = 3;

    /// <summary>The step of a central difference, relative to the parameter or to its range.</summary>
    private const double Step = 1e-6;

    /// <summary>The ends of a profile are found to this part of the parameter's range.</summary>
    private const double Precision = 1e-9;

    private readonly LawSearch _search;
    private readonly int[] _free;

    /// <summary>The parameters that could as well lie at an end of their range.</summary>
    private readonly int[] _open;

    private readonly double[] _sizeOfLinear;
    private readonly double[][] _gains;
    private readonly double[][] _gainsWithoutOpen;

    /// <param name="near">Values near the minimum.</param>
    public LawFit(Law law, double[] x, double[] y, PointCovariance covariance, double?[] held, double[] near)
    {
        Law = law;
        X = x;
        Y = y;
        Covariance = covariance;
        _search = new LawSearch(law, x, Y, Covariance, held);
        (Values, ChiSquare) = _search.From(near);
        _free = [.. Enumerable.Range(0, held.Length).Where(j => held[j] is null)];
        _sizeOfLinear = [.. _search.Ranges.Select((range, j) => range is null ? SizeOfLinear(j) : 0)];
        _open = Array.FindAll(_free, IsOpen);

        double[][] slopes = Array.ConvertAll(x, at => Gradient(p => law.At(at, p)));
        double[] Column(int j) => Array.ConvertAll(slopes, slope => slope[j]);
        _gains = LinearFit.Gains(Array.ConvertAll(_free, Column), Covariance);
        _gainsWithoutOpen = LinearFit.Gains([.. _free.Except(_open).Select(Column)], Covariance);
    }

    public Law Law { get; }

    /// <summary>The law's variable at each point.</summary>
    public double[] X { get; }

    public double[] Y { get; }
    public PointCovariance Covariance { get; }
    public double[] Values { get; }
    public double ChiSquare { get; }
    public int DegreesOfFreedom => X.Length - _free.Length;

    public bool IsPoor => DegreesOfFreedom > 0 && PalsFit.UpperTail(ChiSquare, DegreesOfFreedom) < Unlikely;

    /// <summary>
    /// What a difference in χ² is measured in. Where the law fits poorly, the scatter sets that scale.
    /// </summary>
    public double Scatter => IsPoor ? ChiSquare / DegreesOfFreedom : 1;

    /// <summary>
    /// The scatter that the points' errors do not explain, as a part of what they do. It enters the total errors
    /// gradually, as χ² goes from one that is doubtful to one that is poor.
    /// </summary>
    private double ExcessScatter
    {
        get
        {
            const double Doubtful = 0.05;
            if (DegreesOfFreedom == 0)
                return 0;
            double chance = PalsFit.UpperTail(ChiSquare, DegreesOfFreedom);
            double part = Math.Clamp(Math.Log(Doubtful / chance) / Math.Log(Doubtful / Unlikely), 0, 1);
            return part * (ChiSquare / DegreesOfFreedom - 1);
        }
    }

    public bool IsFree(int parameter) => _free.Contains(parameter);

    /// <summary>The parameters, and then what the law derives from them.</summary>
    public PalsEstimate[] Estimates() =>
        [
            .. Law.Parameters.Select((_, j) => Parameter(j)),
            .. Law.Derived.Select(one => Estimate(one.Name, one.Formula!)),
        ];

    /// <summary>The law's value, which is known even where its parameters are not.</summary>
    public PalsEstimate At(double x)
    {
        (double error, double total) = ErrorsOf(Gradient(p => Law.At(x, p)), _free, _gains);
        return new PalsEstimate("", Law.At(x, Values), error) { TotalError = total };
    }

    private PalsEstimate Parameter(int j)
    {
        // A parameter that is searched for has shown by itself whether it is determined.
        bool? isDetermined = _search.Ranges[j] is null ? null : !_open.Contains(j);
        PalsEstimate estimate = Estimate(Law.Parameters[j].Name, p => p[j], isDetermined);
        if (!Law.Parameters[j].HasCorners || !IsFree(j) || !double.IsFinite(estimate.Error))
            return estimate;

        // The profile is that of χ², in whose weights a point's own choice of model is included.
        double widening = ProfileError(j) / Math.Sqrt(Covariance.VarianceOf(_gains[Array.IndexOf(_free, j)]));
        return estimate with { Error = widening * estimate.Error, TotalError = widening * estimate.TotalError };
    }

    private PalsEstimate Estimate(string name, Func<double[], double> formula, bool? isDetermined = null)
    {
        double[] gradient = Gradient(formula);
        (double error, double total) = ErrorsOf(gradient, _free, _gains);
        double withoutOpen = ErrorsOf(gradient, [.. _free.Except(_open)], _gainsWithoutOpen).Statistical;
        isDetermined ??= error <= MostlyFollows * withoutOpen;

        // A parameter that has no effect at any point has no weights, and so would seem to have no error.
        bool IsIdle(int j) => _gains[Array.IndexOf(_free, j)].All(weight => weight == 0);
        bool restsOnIdle = _free.Any(j => gradient[j] != 0 && IsIdle(j));
        return isDetermined.Value && double.IsFinite(total) && !restsOnIdle
            ? new PalsEstimate(name, formula(Values), error) { TotalError = total }
            : new PalsEstimate(name, formula(Values), double.PositiveInfinity);
    }

    private (double Statistical, double Total) ErrorsOf(double[] gradient, int[] parameters, double[][] gains)
    {
        double[] weights = new double[X.Length];
        foreach ((int j, double[] gain) in parameters.Zip(gains))
            Vectors.AddTo(weights, gradient[j], gain);
        (double error, double total) = Covariance.ErrorsOf(weights);
        return (error, Math.Sqrt(total * total + ExcessScatter * Covariance.VarianceOf(weights)));
    }

    private double[] Gradient(Func<double[], double> formula)
    {
        double[] gradient = new double[Values.Length];
        double[] moved = [.. Values];
        foreach (int j in _free)
        {
            double step = Step * SizeOf(j);
            moved[j] = Values[j] + step;
            double above = formula(moved);
            moved[j] = Values[j] - step;
            gradient[j] = (above - formula(moved)) / (2 * step);
            moved[j] = Values[j];
        }

        return gradient;
    }

    /// <summary>
    /// A level or a slope may be zero but for rounding, so its size is at least what would explain Y.
    /// </summary>
    private double SizeOf(int j) =>
        _search.Ranges[j] switch
        {
            { Logarithmic: true } => Values[j],
            { } range => range.LargeStep * (range.Most - range.Least),
            null => Math.Max(Math.Abs(Values[j]), _sizeOfLinear[j]),
        };

    private double SizeOfLinear(int j)
    {
        double[] moved = [.. Values];
        moved[j] = 0;
        double[] without = Array.ConvertAll(X, at => Law.At(at, moved));
        moved[j] = 1;
        double effect = X.Select((at, i) => Math.Abs(Law.At(at, moved) - without[i])).Max();
        double size = Math.Max(Y.Max(Math.Abs), Math.Sqrt(Covariance.Own.Min())) / effect;
        return double.IsFinite(size) ? size : 1;
    }

    private double Rise(int j, double value) => _search.ChiSquareWith(j, value) - ChiSquare;

    private bool IsOpen(int j) =>
        _search.Ranges[j] is { } range && Math.Min(Rise(j, range.Least), Rise(j, range.Most)) < RuledOut * Scatter;

    /// <summary>Half the distance between the outermost values at which χ² has risen by one.</summary>
    private double ProfileError(int j)
    {
        SearchRange range = _search.Ranges[j]!;
        double[] scan = [.. range.Scan().Append(Values[j]).Order()];
        bool[] isInside = Array.ConvertAll(scan, value => Rise(j, value) < 1);
        int first = Array.IndexOf(isInside, true);
        int last = Array.LastIndexOf(isInside, true);
        double Crossing(double from, double to) =>
            Brent.FindRoot(value => Rise(j, value) - 1, from, to, Precision * (range.Most - range.Least));

        return (Crossing(scan[last], scan[last + 1]) - Crossing(scan[first - 1], scan[first])) / 2;
    }
}
