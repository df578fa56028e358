using System.Numerics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Omega;

namespace Bilrank.Verification.Omega;

/// <summary>
/// Counts, for each shape m × n, the pairs of a space H of the level below and a rank-one form outside it that together need the
/// whole shape: once by H, and once by the space W that they span. A class that needs m × n holds |GL(m)| |GL(n)| / |Stab| spaces
/// there. Every W has such a pair, so a missing class makes the second count too small.
/// </summary>
internal sealed class DoubleCount(OmegaLevel level)
{
    // Sums are kept apart for each order of stabiliser, of which there are few, and so need no big number for each class.
    private readonly Dictionary<(int Left, int Right, UInt128 Order), (long Classes, long Total)> _below = [];
    private readonly Dictionary<(int Left, int Right, UInt128 Order), (long Classes, long Total)> _above = [];

    public void AddBelow(OmegaClass item, int rankOnes) => Add(_below, item, rankOnes);

    public void AddAbove(OmegaClass item, long hyperplanePairs) => Add(_above, item, hyperplanePairs);

    public void Compare()
    {
        var fromBelow = new BigInteger[level.Left + 2, level.Right + 2];
        var fromAbove = new BigInteger[level.Left + 1, level.Right + 1];
        foreach (((int m, int n, UInt128 order), (long classes, long rankOnes)) in _below)
        {
            // One more row: the old rows are any hyperplane of the new side, and the form's linear form is any point outside it.
            BigInteger newRow = Points(m + 1) * (Points(m + 1) - Points(m)), newColumn = Points(n + 1) * (Points(n + 1) - Points(n));
            BigInteger spaces = OrbitSize(m, n, order);
            fromBelow[m, n] += spaces * ((classes * Points(m) * Points(n)) - rankOnes);
            fromBelow[m + 1, n] += spaces * classes * newRow * Points(n);
            fromBelow[m, n + 1] += spaces * classes * Points(m) * newColumn;
            fromBelow[m + 1, n + 1] += spaces * classes * newRow * newColumn;
        }

        foreach (((int m, int n, UInt128 order), (_, long pairs)) in _above)
        {
            fromAbove[m, n] += OrbitSize(m, n, order) * pairs;
        }

        for (int m = 0; m <= level.Left; m++)
        {
            for (int n = 0; n <= level.Right; n++)
            {
                string cause = fromAbove[m, n] < fromBelow[m, n] ? "missing" : "repeated";
                Check.That(
                    fromAbove[m, n] == fromBelow[m, n],
                    $"the double count fails in shape {m}x{n}: {fromBelow[m, n]} pairs from the level below and {fromAbove[m, n]} "
                    + $"from this one, so a class is {cause} or an order is wrong");
            }
        }
    }

    private static void Add(Dictionary<(int, int, UInt128), (long Classes, long Total)> sums, OmegaClass item, long amount)
    {
        (int, int, UInt128) key = (item.Left, item.Right, item.StabilizerOrder);
        (long classes, long total) = sums.GetValueOrDefault(key);
        sums[key] = (classes + 1, total + amount);
    }

    private BigInteger Points(int dimension) => (BigInteger.Pow(level.Field.Order, dimension) - 1) / (level.Field.Order - 1);

    private BigInteger OrbitSize(int m, int n, UInt128 order)
    {
        Field field = level.Field;
        (BigInteger size, BigInteger remainder) = BigInteger.DivRem(field.GeneralLinearOrder(m) * field.GeneralLinearOrder(n), order);
        Check.That(remainder.IsZero, $"the stabiliser order {order} does not divide that of GL({m}) x GL({n})");
        return size;
    }
}
