using MathNet.Numerics.Random;

namespace PalsPS.Common;

internal static class Seeds
{
    /// <summary>
    /// One independent stream for each (seed, index), so that results do not depend on which thread draws which.
    /// The multiplier keeps the streams of neighbouring seeds apart.
    /// </summary>
    public static Random Stream(int seed, int index = 0) =>
        new Xoshiro256StarStar(unchecked(seed * -1640531535 + index), threadSafe: false);
}
