using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PalsPS.Optimizers;

internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector<double>> lefts = MemoryMarshal.Cast<double, Vector<double>>(a);
        ReadOnlySpan<Vector<double>> rights = MemoryMarshal.Cast<double, Vector<double>>(b);
        Vector<double> sums = Vector<double>.Zero;
        for (int v = 0; v < lefts.Length; v++)
            sums += lefts[v] * rights[v];

        double sum = Vector.Sum(sums);
        for (int i = lefts.Length * Vector<double>.Count; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>aᵀ M b.</summary>
    public static double Form(ReadOnlySpan<double> a, double[][] matrix, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            if (a[i] != 0)
                sum += a[i] * Dot(b, matrix[i]);
        }
        return sum;
    }

    /// <summary>The standard error of a quantity with this gradient.</summary>
    public static double Error(ReadOnlySpan<double> slope, double[][] covariance) =>
        Math.Sqrt(Math.Max(0, Form(slope, covariance, slope)));

    public static double[][] Square(int size)
    {
        double[][] matrix = new double[size][];
        for (int i = 0; i < size; i++)
            matrix[i] = new double[size];
        return matrix;
    }

    /// <summary>The rows and columns of a matrix at these places, in their order.</summary>
    public static double[][] Block(double[][] matrix, int[] places) =>
        Array.ConvertAll(places, i => Array.ConvertAll(places, j => matrix[i][j]));

    public static double[] Times(double factor, double[] vector) => Array.ConvertAll(vector, part => factor * part);

    /// <summary>target += factor · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static void AddTo(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        ReadOnlySpan<Vector<double>> sources = MemoryMarshal.Cast<double, Vector<double>>(source);
        Span<Vector<double>> targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        for (int v = 0; v < sources.Length; v++)
            targets[v] += factor * sources[v];
        for (int i = sources.Length * Vector<double>.Count; i < source.Length; i++)
            target[i] += factor * source[i];
    }
}
