using MathNet.Numerics.Integration;

namespace PalsPS.Analysis.Laws;

/// <summary>
/// A beam's energy scan of films on a substrate. Y is the sum of the surface's and the layers' values, each weighted
/// by the share that annihilates there. The positrons diffuse by c″ − c/L² + P(z) = 0, with c = 0 at the surface.
/// </summary>
internal sealed class Layers : Law
{
    /// <summary>Four layers have twelve parameters, which is more than a scan of energies determines.</summary>
    public const int Most = 4;

    /// <summary>After this many e-foldings, under a millionth is left of a profile or of a diffusion.</summary>
    private const double Reach = 16;

    /// <summary>In nm: from an atom to the range of the fastest slow beam.</summary>
    private static readonly SearchRange Lengths = new(0.3, 3e4, Steps: 16, Logarithmic: true);

    private static readonly GaussLegendreRule Rule = new(0, 1, order: 16);

    /// <param name="stack">From the surface down. The last layer has no end.</param>
    public Layers(DepthLayer[] stack)
    {
        Stack = stack;
        IEnumerable<LawParameter> Numbered(string name, int count, LawParameter kind) =>
            Enumerable.Range(1, count).Select(number => kind with { Name = Invariant($"{name}{number}") });
        var length = new LawParameter("", "nm") { Range = _ => Lengths, IsPositive = true };
        var level = new LawParameter("Surface", LawParameter.OfY);
        Parameters =
        [
            .. Numbered("Thickness", Count - 1, length),
            .. Numbered("DiffusionLength", Count, length),
            level,
            .. Numbered("Bulk", Count, level),
        ];
    }

    public DepthLayer[] Stack { get; }
    public override string Name => nameof(Depth);
    public override LawParameter[] Parameters { get; }
    public override string[] Quoted => [.. Parameters[..Surface].Select(parameter => parameter.Name)];

    private int Count => Stack.Length;
    private int Surface => 2 * Count - 1;

    public override double Variable(double x, string unit, string place) => Depth.InKilovolts(x, unit, place);

    public override double At(double x, double[] p) => Shares(x, p).Select((share, k) => share * p[Surface + k]).Sum();

    public override double[] Terms(double x, double[] p, int[] linear) => [0, .. Shares(x, p)];

    /// <summary>The shares that annihilate at the surface, and then in each layer.</summary>
    public double[] Shares(double energy, double[] p)
    {
        double[] shares = new double[Count + 1];
        if (energy == 0)
        {
            shares[0] = 1;
            return shares;
        }

        var slabs = new Slab[Count];
        double entering = 1;
        for (int i = 0; i < Count; i++)
        {
            double thickness = i < Count - 1 ? p[i] : double.PositiveInfinity;
            slabs[i] = SlabOf(Stack[i], energy, entering, thickness, length: p[Count - 1 + i]);
            entering -= slabs[i].Stopped;
        }

        double[] faces = AtFaces(slabs);
        shares[0] = slabs[0].Up + slabs[0].Through * faces[1];
        foreach ((int i, Slab slab) in slabs.Index())
        {
            double fromFaces = (slab.Into - slab.Through) * (faces[i] + faces[i + 1]);
            shares[i + 1] = slab.Stopped - slab.Up - slab.Down + fromFaces;
        }

        return shares;
    }

    /// <summary>The concentration at each face, at which what flows into it flows out again.</summary>
    private static double[] AtFaces(Slab[] slabs)
    {
        double[] diagonal = new double[slabs.Length];
        double[] source = new double[slabs.Length];
        for (int face = 1; face < slabs.Length; face++)
        {
            Slab above = slabs[face - 1];
            double coupling = face > 1 ? above.Through / diagonal[face - 1] : 0;
            diagonal[face] = above.Into + slabs[face].Into - coupling * above.Through;
            source[face] = above.Down + slabs[face].Up + coupling * source[face - 1];
        }

        double[] faces = new double[slabs.Length + 1];
        for (int face = slabs.Length - 1; face > 0; face--)
            faces[face] = (source[face] + slabs[face].Through * faces[face + 1]) / diagonal[face];
        return faces;
    }

    /// <summary>
    /// A layer continues its own profile from the depth at which that has stopped the share already stopped. A
    /// positron at u reaches the upper face with sinh((d − u)/L) / sinh(d/L), which is integrated here by parts.
    /// </summary>
    private static Slab SlabOf(DepthLayer layer, double energy, double entering, double thickness, double length)
    {
        double z0 = layer.Reach(energy);
        double offset = z0 * Math.Pow(-Math.Log(Math.Clamp(entering, double.Epsilon, 1)), 1 / layer.Shape);
        double Left(double u) => Math.Exp(-Math.Pow((offset + u) / z0, layer.Shape));
        double end = Math.Clamp(z0 * Math.Pow(Reach, 1 / layer.Shape) - offset, 0, thickness);

        double nearTop = Integral(u => Left(u) * Math.Exp(-u / length), 0, Math.Min(end, Reach * length)) / length;
        double from = Math.Max(0, thickness - Reach * length);
        double nearBottom = Integral(u => Left(u) * Math.Exp((u - thickness) / length), from, end) / length;

        double passing = Math.Exp(-thickness / length);
        double echoes = 1 / (1 - passing * passing);
        return new Slab(
            Stopped: Left(0) - Left(thickness),
            Up: Left(0) - echoes * (nearTop + passing * nearBottom),
            Down: echoes * (nearBottom + passing * nearTop) - Left(thickness),
            Into: echoes * (1 + passing * passing) / length,
            Through: echoes * 2 * passing / length
        );
    }

    private static double Integral(Func<double, double> function, double from, double to)
    {
        if (!(to > from))
            return 0;
        double sum = 0;
        for (int k = 0; k < Rule.Order; k++)
            sum += Rule.GetWeight(k) * function(from + (to - from) * Rule.GetAbscissa(k));
        return sum * (to - from);
    }

    /// <param name="Stopped">The share of the beam that stops in it.</param>
    /// <param name="Up">The part of that which diffuses to its upper face, and Down to its lower.</param>
    /// <param name="Into">The flow into it from a face with a concentration of one.</param>
    /// <param name="Through">The part of that flow which reaches the other face.</param>
    private readonly record struct Slab(double Stopped, double Up, double Down, double Into, double Through);
}
