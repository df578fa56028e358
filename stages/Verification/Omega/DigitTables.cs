using System.Collections.Concurrent;
using Bilrank.Mathematics.Algebra;

namespace Bilrank.Verification.Omega;

/// <summary>Tables over the vectors of one short space, which are numbers in base q.</summary>
internal sealed class DigitTables
{
    private static readonly ConcurrentDictionary<(Field, int), DigitTables> Known = new();

    private readonly int _lowSize;
    private readonly byte[] _dots;
    private readonly (int Low, int High)[] _halves;

    private DigitTables(Field field, int dimension)
    {
        Space = VectorSpace.Of(field, dimension);
        Points = Space.Points();
        Monic = [.. Enumerable.Range(0, Space.Size).Select(Space.Monic)];
        LowDigits = (dimension + 1) / 2;
        _lowSize = Space.Unit(LowDigits);
        _halves = [.. Enumerable.Range(0, Space.Size).Select(vector => (vector % _lowSize, vector / _lowSize))];
        _dots = [.. Enumerable.Range(0, _lowSize * _lowSize).Select(pair => (byte)Space.Dot(pair / _lowSize, pair % _lowSize))];
    }

    public VectorSpace Space { get; }

    public int[] Points { get; }

    public int[] Monic { get; }

    /// <summary>The length of the lower of a vector's two halves.</summary>
    public int LowDigits { get; }

    public static DigitTables Of(Field field, int dimension) =>
        Known.GetOrAdd((field, dimension), key => new DigitTables(key.Item1, key.Item2));

    public (int Low, int High) Halves(int vector) => _halves[vector];

    /// <summary>
    /// For each point as a functional, in turn, the set of the vectors on which it is not zero, as <paramref name="words"/> words of
    /// bits. It is zero where its two halves take opposite values.
    /// </summary>
    public ulong[] Supports(ReadOnlySpan<int> vectors, out int words)
    {
        const int Planes = 3;
        words = (vectors.Length + 63) / 64;
        ulong[] supports = new ulong[Points.Length * words];
        Span<ulong> low = stackalloc ulong[_lowSize * Planes], high = stackalloc ulong[_lowSize * Planes];
        for (int word = 0; word < words; word++)
        {
            low.Clear();
            high.Clear();
            for (int bit = 0; bit < Math.Min(64, vectors.Length - (64 * word)); bit++)
            {
                int vector = vectors[(64 * word) + bit];
                Record(low, _halves[vector].Low, bit);
                Record(high, _halves[Space.Subtract(0, vector)].High, bit);
            }

            for (int point = 0; point < Points.Length; point++)
            {
                (int x, int y) = (_halves[Points[point]].Low * Planes, _halves[Points[point]].High * Planes);
                supports[(point * words) + word] = (low[x] ^ high[y]) | (low[x + 1] ^ high[y + 1]) | (low[x + 2] ^ high[y + 2]);
            }
        }

        return supports;
    }

    /// <summary>Writes the three binary digits of each half functional's value on a half vector, at one bit of three words.</summary>
    private void Record(Span<ulong> planes, int half, int bit)
    {
        int next = 0;
        foreach (ulong value in _dots.AsSpan(half * _lowSize, _lowSize))
        {
            planes[next++] |= (value & 1) << bit;
            planes[next++] |= ((value >> 1) & 1) << bit;
            planes[next++] |= (value >> 2) << bit;
        }
    }
}
