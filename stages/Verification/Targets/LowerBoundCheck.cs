using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Maps;
using Bilrank.Verification.Plain;

namespace Bilrank.Verification.Targets;

/// <summary>
/// The search for the rank starts at the target's lower bound, which is therefore part of the proof. On each side of the tensor, a
/// formula with r products gives a linear code of length r and dimension k whose words weigh at least the ranks of their slices.
/// So r is at least Griesmer's bound for the least rank, and the slices of rank at most r - k + 1 span that side.
/// </summary>
internal static class LowerBoundCheck
{
    private const int MostSlices = 1 << 14;

    /// <summary>True if the bound is derived here, false if a side is too large to list. Fails if it does not follow.</summary>
    public static bool Confirms(BilinearMap map, int bound, int effort)
    {
        BilinearMap[] sides = [map, map.Rotate(), map.Rotate().Rotate()];
        sides = Array.ConvertAll(sides, side => BilinearMap.FromFlattening(side.Flatten().RowBasis(), side.Left, side.Right));
        if (sides.Any(side => side.Outputs >= bound))
        {
            return true;
        }

        BilinearMap[] listable = [.. sides.Where(side => Math.Pow(map.Field.Order, side.Outputs) <= (double)MostSlices * effort)];
        if (listable.OrderBy(side => side.Outputs).Any(side => Bound(side) >= bound))
        {
            return true;
        }

        Check.That(listable.Length < sides.Length, $"the lower bound {bound} does not follow from the ranks of the slices");
        return false;
    }

    private static int Bound(BilinearMap side)
    {
        Field field = side.Field;
        Matrix basis = side.Flatten();
        ILookup<int, byte[]> byRank = FormSpan.Points(field, side.Outputs)
            .ToLookup(point => new Matrix(field, side.Left, side.Right, basis.Combine(point)).Rank(), point => point.ToArray());
        if (byRank.Count == 0)
        {
            return 0;
        }

        double least = byRank.Min(group => group.Key);
        int griesmer = Enumerable.Range(0, side.Outputs).Sum(i => (int)Math.Ceiling(least / Math.Pow(field.Order, i)));
        var spanned = new RowSpace(field, side.Outputs);
        int spanningRank = 0;
        while (spanned.Dimension < side.Outputs)
        {
            foreach (byte[] point in byRank[++spanningRank])
            {
                spanned.Add(point);
            }
        }

        return Math.Max(griesmer, side.Outputs - 1 + spanningRank);
    }
}
