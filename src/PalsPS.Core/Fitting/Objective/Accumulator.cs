using System.Runtime.CompilerServices;

namespace PalsPS;

/// <summary>
/// Sums the statistic, and the weighted products of all pairs of columns, block by block, so that the Jacobian is never
/// stored. After the plan's columns come the background's and the residual y − f.
/// </summary>
internal abstract class Accumulator(Kernel kernel)
{
    /// <summary>
    /// The model is held above this, so that a channel with no background cannot make the likelihood infinite.
    /// </summary>
    public const double LeastModel = 1e-10;

    public Kernel Kernel { get; } = kernel;
    public int Size { get; } = kernel.Plan.Count + 2;

    /// <summary>Symmetric, row-major, <see cref="Size"/> by <see cref="Size"/>.</summary>
    public double[] Products { get; } = new double[(kernel.Plan.Count + 2) * (kernel.Plan.Count + 2)];

    public static Accumulator Create(Shape shape, ColumnPlan plan, int lanes) =>
        lanes switch
        {
            8 => new Accumulator<Lanes8>(shape, plan),
            4 => new Accumulator<Lanes4>(shape, plan),
            2 => new Accumulator<Lanes2>(shape, plan),
            _ => new Accumulator<Lanes1>(shape, plan),
        };

    /// <summary>
    /// The statistic of f = background + amplitude · signal. <paramref name="curve"/>, if given, receives f in the
    /// data's layout.
    /// </summary>
    public abstract double Run(
        BinnedCounts data,
        double amplitude,
        double background,
        bool derivatives,
        double[]? curve
    );
}

internal sealed class Accumulator<T>(Shape shape, ColumnPlan plan)
    : Accumulator(new VectorKernel<T>(shape, plan, spareColumns: 3))
    where T : struct, ILanes<T>
{
    private readonly int[] _alive = new int[plan.Count + 4];
    private readonly double[] _folded = new double[(plan.Count + 2) * (plan.Count + 2)];

    [MethodImpl(Lanes.Hot)]
    public override double Run(
        BinnedCounts data,
        double amplitude,
        double background,
        bool derivatives,
        double[]? curve
    )
    {
        double statistic = 0;
        if (derivatives)
        {
            Array.Clear(Products);
            Array.Clear(_folded);
        }
        for (int b = 0; b < data.Blocks.Length; b++)
        {
            int end = Lanes.RoundUp(data.Blocks[b].Count, T.Count);
            Kernel.Fill(data.Blocks[b], derivatives, mayFold: true);
            SumModel(end, amplitude, background * data.Sizes[b]);
            if (curve is not null)
                Kernel.Values(Size - 1, end).CopyTo(curve.AsSpan(data.Offsets[b]));
            statistic += data.Poisson ? Deviance(data, b, end) : ChiSquare(data, b, end);
            if (derivatives)
                AddProducts(end, data.Sizes[b]);
        }
        if (derivatives)
            Unfold();
        return statistic;
    }

    /// <summary>
    /// Completes both triangles, and adds the folded blocks' products with the parts that they left out: (1 + M) P (1 +
    /// M)ᵀ.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void Unfold()
    {
        double[] products = Products;
        double[] folded = _folded;
        int size = Size;
        int components = Kernel.Shape.Tau.Length;
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < i; j++)
            {
                products[i * size + j] = products[j * size + i];
                folded[i * size + j] = folded[j * size + i];
            }
        }
        for (int k = 0; k < Kernel.TailMultiples.Length; k++)
        {
            double multiple = Kernel.TailMultiples[k];
            if (multiple == 0)
                continue;
            (int column, int c) = Math.DivRem(k, components);
            for (int j = 0; j < size; j++)
                folded[column * size + j] += multiple * folded[c * size + j];
            for (int j = 0; j < size; j++)
                folded[j * size + column] += multiple * folded[j * size + c];
        }
        for (int i = 0; i < products.Length; i++)
            products[i] += folded[i];
    }

    [MethodImpl(Lanes.Inline)]
    private ref double Column(int column) => ref Kernel.Column(column);

    /// <summary>Leaves f in the residual's column.</summary>
    [MethodImpl(Lanes.Hot)]
    private void SumModel(int end, double amplitude, double background)
    {
        ref double model = ref Column(Size - 1);
        for (nint i = 0; i < end; i += T.Count)
            T.Store(background, ref model, i);
        for (int c = 0; c < Kernel.Shape.Share.Length; c++)
        {
            if (!Kernel.Alive[c])
                continue;
            ref double response = ref Column(c);
            T factor = amplitude * Kernel.Shape.Share[c];
            for (nint i = 0; i < end; i += T.Count)
                T.Store(T.MultiplyAdd(factor, T.Load(ref response, i), T.Load(ref model, i)), ref model, i);
        }
    }

    /// <summary>2 Σ [f − y + y ln(y/f)], with weights 1/f.</summary>
    [MethodImpl(Lanes.Hot)]
    private double Deviance(BinnedCounts data, int block, int end)
    {
        ref double counts = ref Lanes.At(data.Counts, data.Offsets[block]);
        ref double mask = ref Lanes.At(data.Weights, data.Offsets[block]);
        ref double residual = ref Column(Size - 1);
        ref double weight = ref Column(Size);
        T sum = 0.0;
        for (nint i = 0; i < end; i += T.Count)
        {
            T f = T.Max(T.Load(ref residual, i), LeastModel);
            T y = T.Load(ref counts, i);
            T used = T.Load(ref mask, i);
            T inverse = used / f;
            sum += T.MultiplyAdd(y, Elementary.Log(T.Max(y * inverse, 1e-200)), (f - y) * used);
            T.Store(y - f, ref residual, i);
            T.Store(inverse, ref weight, i);
        }
        return 2 * T.Sum(sum);
    }

    [MethodImpl(Lanes.Hot)]
    private double ChiSquare(BinnedCounts data, int block, int end)
    {
        ref double counts = ref Lanes.At(data.Counts, data.Offsets[block]);
        ref double weights = ref Lanes.At(data.Weights, data.Offsets[block]);
        ref double residual = ref Column(Size - 1);
        ref double weight = ref Column(Size);
        T sum = 0.0;
        for (nint i = 0; i < end; i += T.Count)
        {
            T r = T.Load(ref counts, i) - T.Load(ref residual, i);
            T w = T.Load(ref weights, i);
            sum = T.MultiplyAdd(r * w, r, sum);
            T.Store(r, ref residual, i);
            T.Store(w, ref weight, i);
        }
        return T.Sum(sum);
    }

    /// <summary>The upper triangle, over the columns that have not decayed to nothing in this block.</summary>
    [MethodImpl(Lanes.Hot)]
    private void AddProducts(int end, int binSize)
    {
        ref double background = ref Column(Size - 2);
        for (nint i = 0; i < end; i += T.Count)
            T.Store(binSize, ref background, i);
        int count = 0;
        for (int c = 0; c < Size; c++)
        {
            if (c >= Size - 2 || Kernel.Alive[c])
                _alive[count++] = c;
        }
        _alive[count] = _alive[count + 1] = Size - 1;
        for (int a = 0; a < count; a += 3)
        {
            for (int b = a; b < count; b += 3)
                AddTile(a, b, count, end);
        }
    }

    /// <summary>
    /// Three columns by three: nine running sums and their operands just fit the sixteen registers of AVX2.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void AddTile(int a, int b, int count, int end)
    {
        ref double a0 = ref Column(_alive[a]);
        ref double a1 = ref Column(_alive[a + 1]);
        ref double a2 = ref Column(_alive[a + 2]);
        ref double b0 = ref Column(_alive[b]);
        ref double b1 = ref Column(_alive[b + 1]);
        ref double b2 = ref Column(_alive[b + 2]);
        ref double weight = ref Column(Size);
        T s00 = 0.0;
        T s01 = 0.0;
        T s02 = 0.0;
        T s10 = 0.0;
        T s11 = 0.0;
        T s12 = 0.0;
        T s20 = 0.0;
        T s21 = 0.0;
        T s22 = 0.0;
        for (nint i = 0; i < end; i += T.Count)
        {
            T w = T.Load(ref weight, i);
            T x0 = w * T.Load(ref a0, i);
            T x1 = w * T.Load(ref a1, i);
            T x2 = w * T.Load(ref a2, i);
            T y = T.Load(ref b0, i);
            s00 = T.MultiplyAdd(x0, y, s00);
            s10 = T.MultiplyAdd(x1, y, s10);
            s20 = T.MultiplyAdd(x2, y, s20);
            y = T.Load(ref b1, i);
            s01 = T.MultiplyAdd(x0, y, s01);
            s11 = T.MultiplyAdd(x1, y, s11);
            s21 = T.MultiplyAdd(x2, y, s21);
            y = T.Load(ref b2, i);
            s02 = T.MultiplyAdd(x0, y, s02);
            s12 = T.MultiplyAdd(x1, y, s12);
            s22 = T.MultiplyAdd(x2, y, s22);
        }
        ReadOnlySpan<double> sums =
        [
            T.Sum(s00),
            T.Sum(s01),
            T.Sum(s02),
            T.Sum(s10),
            T.Sum(s11),
            T.Sum(s12),
            T.Sum(s20),
            T.Sum(s21),
            T.Sum(s22),
        ];
        double[] products = Kernel.Folded ? _folded : Products;
        for (int i = 0; i < 3 && a + i < count; i++)
        {
            for (int j = 0; j < 3 && b + j < count; j++)
                products[_alive[a + i] * Size + _alive[b + j]] += sums[3 * i + j];
        }
    }
}
