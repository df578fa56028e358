using System.Numerics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Packed;

namespace Bilrank.Mathematics.Classes;

/// <summary>
/// Counts the bases among a set of vectors without listing them, by deletion and contraction: parallel vectors merge into one with
/// a weight, and the count of a direct sum is the product of the counts of its parts. Gives up after a budget of steps.
/// </summary>
internal sealed class BasisCounter<T>(long budget)
    where T : unmanaged, IPacked<T>
{
    private long _budget = budget;

    public BigInteger? Count(T[] vectors)
    {
        BigInteger count = CountSum(Merge(Array.ConvertAll(vectors, vector => new Point(vector, 1))));
        return _budget >= 0 ? count : null;
    }

    /// <summary>Drops zero vectors and merges parallel ones.</summary>
    private static Point[] Merge(Point[] points)
    {
        var positions = new Dictionary<T, int>(points.Length);
        int count = 0;
        foreach (Point point in points)
        {
            T monic = point.Vector.Monic();
            if (monic.IsZero)
            {
                continue;
            }

            if (positions.TryAdd(monic, count))
            {
                points[count++] = point with { Vector = monic };
            }
            else
            {
                points[positions[monic]].Weight += point.Weight;
            }
        }

        return points[..count];
    }

    private static UInt128 Support(T vector)
    {
        UInt128 support = 0;
        for (; !vector.IsZero; vector = vector.Low(vector.Leading))
        {
            support |= UInt128.One << vector.Leading;
        }

        return support;
    }

    /// <summary>Changes coordinates so that some basis among the points consists of unit vectors.</summary>
    private static void Standardize(Point[] points)
    {
        UInt128 used = 0;
        foreach (ref Point candidate in points.AsSpan())
        {
            UInt128 free = Support(candidate.Vector) & ~used;
            if (free == 0)
            {
                continue;
            }

            int place = (int)UInt128.TrailingZeroCount(free);
            used |= UInt128.One << place;
            T rest = candidate.Vector.Scale(PackedVector.Inverse<T>(candidate.Vector[place])) - T.Unit(place, 1);
            for (int i = 0; !rest.IsZero && i < points.Length; i++)
            {
                points[i].Vector = points[i].Vector.Cancel(rest, place);
            }
        }
    }

    /// <summary>In standard coordinates, the parts of the direct sum are the classes of overlapping supports.</summary>
    private BigInteger CountSum(Point[] points)
    {
        Standardize(points);
        List<UInt128> parts = [];
        foreach (Point point in points)
        {
            UInt128 support = Support(point.Vector);
            UInt128 joined = support;
            for (int i = parts.Count - 1; i >= 0; i--)
            {
                if ((parts[i] & support) != 0)
                {
                    joined |= parts[i];
                    parts.RemoveAt(i);
                }
            }

            parts.Add(joined);
        }

        BigInteger count = 1;
        foreach (UInt128 part in parts)
        {
            Point[] inside = Array.FindAll(points, point => ((part >> point.Vector.Leading) & 1) != 0);
            count *= CountConnected(inside, (int)UInt128.PopCount(part));
        }

        return count;
    }

    private BigInteger CountConnected(Point[] points, int rank)
    {
        if (rank <= 2 || points.Length == rank + 1)
        {
            return CountUniform(points, rank);
        }

        if (points.Length == (BigInteger.Pow(T.Order, rank) - 1) / (T.Order - 1) && points.All(point => point.Weight == points[0].Weight))
        {
            // A whole projective space: ordered bases, up to scalars and order.
            BigInteger ordered = Field.Of(T.Order).GeneralLinearOrder(rank) * BigInteger.Pow(points[0].Weight, rank);
            return Enumerable.Range(1, rank).Aggregate(ordered, (count, i) => count / (i * (T.Order - 1)));
        }

        // Sum over the first point of the basis. The points after it keep the full rank until a contraction shows otherwise.
        BigInteger total = 0;
        for (int first = 0; (_budget -= points.Length - first) >= 0; first++)
        {
            T pivot = points[first].Vector.Monic();
            Point[] contracted = Merge(
                Array.ConvertAll(points[(first + 1)..], point => point with { Vector = point.Vector.Cancel(pivot, pivot.Leading) }));
            if (new PackedBasis<T>(contracted.Select(point => point.Vector)).Dimension < rank - 1)
            {
                break;
            }

            total += points[first].Weight * CountSum(contracted);
        }

        return total;
    }

    /// <summary>
    /// When any <paramref name="rank"/> points are a basis, the count is an elementary symmetric function of the weights.
    /// </summary>
    private static BigInteger CountUniform(Point[] points, int rank)
    {
        var sums = new BigInteger[rank + 1];
        sums[0] = 1;
        foreach (Point point in points)
        {
            for (int size = rank; size > 0; size--)
            {
                sums[size] += sums[size - 1] * point.Weight;
            }
        }

        return sums[rank];
    }

    private record struct Point(T Vector, long Weight);
}
