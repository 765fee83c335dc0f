using PalsPS.Models.Constraints;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Objective;

/// <summary>A shared unknown, with its present value, its bounds and the size of a large step in it.</summary>
internal sealed record SharedUnknown(SharedParameter Parameter, double Value, double Min, double Max, double Scale);

/// <summary>
/// The statistic of some spectra near their minimum, as a function of the unknowns that they share: F + 2·g·d + dᵀ·H·d
/// for a step d. Their own unknowns follow that step. A fit of a few spectra takes all the others in this form, at
/// almost no cost.
/// </summary>
internal sealed class Parabola
{
    /// <summary>How many of its spectra have each unknown.</summary>
    private readonly int[] _sharers;

    private Parabola(SharedUnknown[] unknowns)
    {
        Unknowns = unknowns;
        Gradient = new double[unknowns.Length];
        Curvature = new double[unknowns.Length * unknowns.Length];
        _sharers = new int[unknowns.Length];
    }

    public SharedUnknown[] Unknowns { get; }
    public double Statistic { get; private set; }
    public double[] Gradient { get; }

    /// <summary>H, row by row.</summary>
    public double[] Curvature { get; }

    private int Size => Unknowns.Length;

    /// <summary>That of one spectrum, whose own unknowns are at their minimum in this state.</summary>
    public static Parabola Of(SpectrumObjective objective, double[] state, bool holdSums = true)
    {
        ParameterSpace space = objective.Space;
        ParameterMap map = space.Map(state, holdSums);
        SharedUnknown Unknown(int element, int k)
        {
            double scale = space.Scale(state, element, objective.Data.Mean);
            return new(space.SharedAt(element), state[element], map.Lower[map.Own + k], map.Upper[map.Own + k], scale);
        }

        var parabola = new Parabola([.. map.Independent[map.Own..].Select(Unknown)]);
        double[] gradient = new double[map.Count];
        double[] curvature = new double[map.Count * map.Count];
        parabola.Statistic = objective.Expand([.. state], map, gradient, curvature);
        Array.Fill(parabola._sharers, 1);
        if (!EliminateOwn(curvature, map))
            return parabola;

        gradient.AsSpan(map.Own).CopyTo(parabola.Gradient);
        for (int a = 0; a < parabola.Size; a++)
        {
            for (int b = 0; b < parabola.Size; b++)
            {
                int lowerTriangle = (map.Own + Math.Max(a, b)) * map.Count + map.Own + Math.Min(a, b);
                parabola.Curvature[a * parabola.Size + b] = curvature[lowerTriangle];
            }
        }

        return parabola;
    }

    /// <summary>The parabolas must lie around the same values.</summary>
    public static Parabola Sum(IReadOnlyList<Parabola> parts)
    {
        var sum = new Parabola([.. parts.SelectMany(part => part.Unknowns).DistinctBy(one => one.Parameter)]);
        foreach (Parabola part in parts)
            sum.Add(part, sign: 1);
        return sum;
    }

    /// <summary>This sum without one of its parts, and without the unknowns that only that part has.</summary>
    public Parabola Without(Parabola part)
    {
        var rest = new Parabola([.. Unknowns.Where((one, k) => _sharers[k] > (part.PlaceOf(one) < 0 ? 0 : 1))]);
        rest.Add(this, sign: 1);
        rest.Add(part, sign: -1);
        return rest;
    }

    /// <summary>The parabola along some of its unknowns, with the others held.</summary>
    public Parabola Along(Func<SharedParameter, bool> isKept)
    {
        var section = new Parabola(Array.FindAll(Unknowns, one => isKept(one.Parameter)));
        section.Add(this, sign: 1);
        return section;
    }

    /// <summary>A parabola in the same unknowns that cancels this one's slope, and has another curvature.</summary>
    public Parabola Balancing(double[] curvature)
    {
        var other = new Parabola(Unknowns);
        Vectors.AddTo(other.Gradient, -1, Gradient);
        curvature.CopyTo(other.Curvature, 0);
        return other;
    }

    /// <summary>The step to the minimum, −H⁻¹·g. It is zero if the parabola has none.</summary>
    public double[] StepToMinimum()
    {
        // A direction that the counts leave open gets an error of this many large steps, in place of an infinite one.
        const double WidestError = 10;

        double[] factor = [.. Curvature];
        for (int k = 0; k < Size; k++)
            factor[k * Size + k] += Math.Pow(WidestError * Unknowns[k].Scale, -2);
        if (!Cholesky.Eliminate(factor, Size, Size))
            return new double[Size];

        double[] step = Vectors.Times(-1, Gradient);
        Cholesky.Solve(factor, Size, step);
        return step;
    }

    /// <summary>How far the statistic falls on the way to the minimum: gᵀ·H⁻¹·g.</summary>
    public double Gain() => -Vectors.Dot(Gradient, StepToMinimum());

    /// <summary>
    /// How far along the way to another parabola's minimum this one has its own. That way has the length one.
    /// </summary>
    public double Following(Parabola leader)
    {
        double[] theirs = leader.StepToMinimum();
        double[] way = Array.ConvertAll(Unknowns, one => leader.PlaceOf(one) is >= 0 and var k ? theirs[k] : 0);
        double curvature = way.Select((part, k) => part * Vectors.Dot(way, Curvature.AsSpan(k * Size, Size))).Sum();
        return curvature > 0 ? -Vectors.Dot(way, Gradient) / curvature : 0;
    }

    /// <summary>The statistic at these values of the unknowns. Also sets g there.</summary>
    public double At(ReadOnlySpan<double> values, Span<double> gradient)
    {
        Span<double> step = stackalloc double[Size];
        for (int k = 0; k < Size; k++)
            step[k] = values[k] - Unknowns[k].Value;
        for (int k = 0; k < Size; k++)
            gradient[k] = Gradient[k] + Vectors.Dot(step, Curvature.AsSpan(k * Size, Size));
        return Statistic + Vectors.Dot(step, Gradient) + Vectors.Dot(step, gradient);
    }

    /// <summary>
    /// Leaves the Schur complement: the curvature along the shared unknowns, with the own ones following.
    /// </summary>
    private static bool EliminateOwn(double[] curvature, ParameterMap map)
    {
        for (int i = 0; i < map.Own; i++)
        {
            int diagonal = i * map.Count + i;
            curvature[diagonal] = curvature[diagonal] * (1 + Cholesky.RoundingRidge) + double.Epsilon;
        }

        return Cholesky.Eliminate(curvature, map.Count, map.Own);
    }

    private int PlaceOf(SharedUnknown unknown) => Array.FindIndex(Unknowns, one => one.Parameter == unknown.Parameter);

    /// <summary>Unknowns that only the part has are held.</summary>
    private void Add(Parabola part, int sign)
    {
        int[] places = Array.ConvertAll(part.Unknowns, PlaceOf);
        Statistic += sign * part.Statistic;
        for (int a = 0; a < places.Length; a++)
        {
            if (places[a] < 0)
                continue;
            _sharers[places[a]] += sign * part._sharers[a];
            Gradient[places[a]] += sign * part.Gradient[a];
            for (int b = 0; b < places.Length; b++)
            {
                if (places[b] >= 0)
                    Curvature[places[a] * Size + places[b]] += sign * part.Curvature[a * part.Size + b];
            }
        }
    }
}
