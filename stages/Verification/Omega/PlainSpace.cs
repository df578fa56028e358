using System.Numerics;
using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;

namespace Bilrank.Verification.Omega;

/// <summary>A member of Ω with all of its rank-one forms, found by trying every element.</summary>
internal sealed class PlainSpace
{
    private const int RefinementRounds = 3;

    private readonly DigitTables _elements;
    private readonly DigitTables _left;
    private readonly DigitTables _right;
    private readonly int[] _a;
    private readonly int[] _b;
    private readonly int[] _coordinates;

    /// <summary>The span of the forms u[t] ⊗ v[t], which must be independent.</summary>
    public PlainSpace(Matrix u, Matrix v)
    {
        Field = u.Field;
        (_elements, _left, _right) = (DigitTables.Of(Field, u.Rows), DigitTables.Of(Field, u.Columns), DigitTables.Of(Field, v.Columns));
        (_a, _b, _coordinates) = FindRankOnes(u, v);
        Colours = Refine();
    }

    public Field Field { get; }

    public int Dimension => _elements.Space.Dimension;

    /// <summary>The number of rank-one forms, up to scalars.</summary>
    public int Count => _a.Length;

    /// <summary>An invariant of each form.</summary>
    public ulong[] Colours { get; }

    /// <summary>An invariant of the space.</summary>
    public ulong Fingerprint => Colours.Aggregate(0UL, (sum, colour) => unchecked(sum + colour));

    public Matrix LeftVectors(IEnumerable<int> forms) => Vectors(_left.Space, _a, forms);

    public Matrix RightVectors(IEnumerable<int> forms) => Vectors(_right.Space, _b, forms);

    public Matrix Coordinates(IEnumerable<int> forms) => Vectors(_elements.Space, _coordinates, forms);

    /// <summary>
    /// The number of pairs of a hyperplane that rank-one forms span and a rank-one form outside it. A hyperplane is so spanned exactly
    /// when no other one holds all of its rank-one forms, that is, when the set that it leaves out is minimal.
    /// </summary>
    public long CountHyperplanePairs()
    {
        ulong[] supports = _elements.Supports(_coordinates, out int words);
        List<int>?[] byWeight = new List<int>?[Count - Dimension + 2];
        for (int start = 0; start < supports.Length; start += words)
        {
            int weight = 0;
            foreach (ulong word in supports.AsSpan(start, words))
            {
                weight += BitOperations.PopCount(word);
            }

            if (weight < byWeight.Length)
            {
                (byWeight[weight] ??= []).Add(start);
            }
        }

        List<int> minimal = [];
        long pairs = 0;
        for (int weight = 1; weight < byWeight.Length; weight++)
        {
            int lighter = minimal.Count;
            for (int i = 0; i < byWeight[weight]?.Count; i++)
            {
                int start = byWeight[weight]![i];
                if (!IncludesAny(supports, words, start, minimal, lighter))
                {
                    minimal.Add(start);
                    pairs += weight;
                }
            }
        }

        return pairs;
    }

    private static bool IncludesAny(ulong[] sets, int words, int start, List<int> others, int count)
    {
        for (int i = 0; i < count; i++)
        {
            int word = 0;
            while (word < words && (sets[others[i] + word] & ~sets[start + word]) == 0)
            {
                word++;
            }

            if (word == words)
            {
                return true;
            }
        }

        return false;
    }

    private static Matrix Vectors(VectorSpace space, int[] vectors, IEnumerable<int> forms) =>
        Matrix.FromRows(space.Field, space.Dimension, forms.Select(form => space.ToEntries(vectors[form])));

    /// <summary>Gives each form the sum of a hash of every linear functional that is not zero on it, a hash of the colours there.</summary>
    private static ulong[] Spread(ulong[] supports, int words, ulong[] colours)
    {
        ulong[] sums = new ulong[colours.Length];
        for (int start = 0; start < supports.Length; start += words)
        {
            ulong total = 0;
            for (int word = 0; word < words; word++)
            {
                for (ulong bits = supports[start + word]; bits != 0; bits &= bits - 1)
                {
                    total = unchecked(total + colours[(64 * word) + BitOperations.TrailingZeroCount(bits)]);
                }
            }

            total = SplitMix.Mix(total);
            for (int word = 0; word < words; word++)
            {
                for (ulong bits = supports[start + word]; bits != 0; bits &= bits - 1)
                {
                    ref ulong sum = ref sums[(64 * word) + BitOperations.TrailingZeroCount(bits)];
                    sum = unchecked(sum + total);
                }
            }
        }

        return sums;
    }

    private ulong[] Refine()
    {
        ulong[] left = _left.Supports(_a, out int words), right = _right.Supports(_b, out _);
        ulong[] colours = [.. Enumerable.Repeat(1UL, Count)];
        for (int round = 0; round < RefinementRounds; round++)
        {
            ulong[] fromLeft = Spread(left, words, colours), fromRight = Spread(right, words, colours);
            for (int form = 0; form < Count; form++)
            {
                colours[form] = SplitMix.Mix(SplitMix.Mix(colours[form] ^ fromLeft[form]) ^ fromRight[form]);
            }
        }

        return colours;
    }

    private (int[] A, int[] B, int[] Coordinates) FindRankOnes(Matrix u, Matrix v)
    {
        // Row i of an element is linear in its coordinates: the sum of one table entry for each half of them.
        VectorSpace rows = _right.Space;
        var tables = new (int[] Low, int[] High)[u.Columns];
        Span<int> basisRows = stackalloc int[Dimension];
        for (int i = 0; i < u.Columns; i++)
        {
            for (int t = 0; t < Dimension; t++)
            {
                basisRows[t] = u[t, i] == 0 ? 0 : rows.Scale(rows.FromEntries(v.Row(t)), u[t, i]);
            }

            tables[i] = (rows.Combinations(basisRows[.._elements.LowDigits]), rows.Combinations(basisRows[_elements.LowDigits..]));
        }

        List<int> a = [], b = [], coordinates = [];
        foreach (int point in _elements.Points)
        {
            (int low, int high) = _elements.Halves(point);
            if (CommonDirection(tables, low, high) is > 0 and int direction)
            {
                int last = rows.Leading(direction);
                a.Add(_left.Space.FromEntries(
                    Array.ConvertAll(tables, row => (byte)rows.Digit(rows.Add(row.Low[low], row.High[high]), last))));
                b.Add(direction);
                coordinates.Add(point);
            }
        }

        return ([.. a], [.. b], [.. coordinates]);
    }

    /// <summary>The point of which all rows of an element are multiples, or 0 if there is none.</summary>
    private int CommonDirection((int[] Low, int[] High)[] rows, int low, int high)
    {
        int direction = 0;
        foreach ((int[] lows, int[] highs) in rows)
        {
            int row = _right.Monic[_right.Space.Add(lows[low], highs[high])];
            if (row != 0 && direction != 0 && row != direction)
            {
                return 0;
            }

            direction |= row;
        }

        Check.That(direction != 0, "its basis is dependent");
        return direction;
    }
}
