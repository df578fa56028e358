using Bilrank.Mathematics.Algebra;

namespace Bilrank.Mathematics.Maps;

/// <summary>Bounds on the rank of a map that need no search.</summary>
internal readonly record struct RankBounds(int Lower, int Upper)
{
    /// <summary>The best bounds from the three sides of a map that is concise on all of them.</summary>
    public static RankBounds Of(BilinearMap concise)
    {
        RankBounds[] sides = [OfSide(concise), OfSide(concise.Rotate()), OfSide(concise.Rotate().Rotate())];
        return new RankBounds(sides.Max(side => side.Lower), sides.Min(side => side.Upper));
    }

    /// <summary>
    /// The output coefficients of a formula with r products form a linear code of length r and dimension k = dim T, in which the
    /// word of an element has at least its matrix rank as weight. So Griesmer's bound holds with the least rank; and a systematic
    /// generator matrix gives a basis of T of ranks at most r - k + 1. Splitting each element of a basis gives a formula.
    /// </summary>
    private static RankBounds OfSide(BilinearMap map)
    {
        if (map.Outputs == 0 || !SliceRanks.CanList(map))
        {
            return new RankBounds(map.Outputs, map.Slices.Sum(slice => slice.Rank()));
        }

        byte[] ranks = SliceRanks.Of(map);
        int[] basisRanks = [.. SliceRanks.CheapestBasis(VectorSpace.Of(map.Field, map.Outputs), x => ranks[x]).Select(x => (int)ranks[x])];
        int griesmer = 0;
        for (int i = 0, term = basisRanks[0]; i < map.Outputs; i++, term = (term + map.Field.Order - 1) / map.Field.Order)
        {
            griesmer += term;
        }

        return new RankBounds(Math.Max(griesmer, map.Outputs - 1 + basisRanks[^1]), basisRanks.Sum());
    }
}
