using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bilrank.Mathematics.Omega;

/// <summary>
/// Operations on lane-packed vectors. A vector's index is its digits read as a number in base q. A point is a vector whose
/// highest nonzero digit is 1; points are numbered by rising index, so that those of a shorter space come first.
/// </summary>
internal static class Lanes<TField>
    where TField : struct, ILaneField
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Unit(int lane) => 1UL << unchecked(lane * TField.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Digit(ulong vector, int lane) => unchecked((int)(vector >> (lane * TField.Bits))) & ((1 << TField.Bits) - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int TopLane(ulong vector) => BitOperations.Log2(vector) >> (TField.Bits >> 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int TopDigit(ulong vector) => TField.Order == 2 ? 1 : Digit(vector, TopLane(vector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Normalize(ulong vector) => TField.Order == 2 ? vector : TField.Scale(vector, TField.Inverse(TopDigit(vector)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Negate(ulong vector) => TField.Scale(vector, TField.MinusOne);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong AddMultiple(ulong vector, ulong other, int scalar) => TField.Add(vector, TField.Scale(other, scalar));

    public static int Multiply(int x, int y) => (int)TField.Scale((ulong)x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int VectorCount(int length) => TField.FillsLane ? 1 << (length * TField.Bits) : Tables.Powers[length];

    public static int PointCount(int length) => (VectorCount(length) - 1) / (TField.Order - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Index(ulong vector) => TField.FillsLane ? unchecked((int)vector) : Tables.Index(vector);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Vector(int index) => TField.FillsLane ? unchecked((uint)index) : Tables.Vectors[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Point(int number) => TField.Order == 2 ? unchecked((uint)number + 1) : Tables.Points[number];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int PointNumber(ulong vector) => TField.Order == 2 ? unchecked((int)vector - 1) : Tables.PointNumbers[Index(vector)];

    /// <summary>Writes, at each index, the combination of the basis whose coefficients have that index.</summary>
    public static void Span(ReadOnlySpan<ulong> basis, Span<ulong> span)
    {
        span[0] = 0;
        int filled = 1;
        foreach (ulong vector in basis)
        {
            Span<ulong> known = span[..filled];
            for (int scalar = 1; scalar < TField.Order; scalar++, filled += known.Length)
            {
                ulong multiple = TField.Scale(vector, scalar);
                Span<ulong> next = span.Slice(filled, known.Length);
                for (int i = 0; i < known.Length; i++)
                {
                    next[i] = TField.Add(known[i], multiple);
                }
            }
        }
    }

    private static class Tables
    {
        private const int ChunkBits = 12;
        private const ulong ChunkMask = (1 << ChunkBits) - 1;

        private static readonly int Length = OmegaLimits.MaxDimension(TField.Order);

        public static readonly int[] Powers = [.. Enumerable.Range(0, Length + 1).Select(Power)];
        public static readonly int ChunkWeight = Power(ChunkBits / TField.Bits);
        public static readonly int[] ChunkIndices = new int[1 << ChunkBits];
        public static readonly ulong[] Vectors = new ulong[Power(Length)];
        public static readonly ulong[] Points = new ulong[(Vectors.Length - 1) / (TField.Order - 1)];
        public static readonly int[] PointNumbers = Fill();

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static int Index(ulong vector) =>
            unchecked(ChunkIndices[(int)(vector & ChunkMask)] + (ChunkIndices[(int)(vector >> ChunkBits)] * ChunkWeight));

        private static int Power(int exponent) => (int)BigInteger.Pow(TField.Order, exponent);

        private static int[] Fill()
        {
            for (int index = 1; index < Vectors.Length; index++)
            {
                Vectors[index] = (Vectors[index / TField.Order] << TField.Bits) | (uint)(index % TField.Order);
            }

            for (int index = 0; index < ChunkWeight; index++)
            {
                ChunkIndices[Vectors[index]] = index;
            }

            int[] numbers = new int[Vectors.Length];
            int count = 0;
            foreach (ulong point in Vectors.Where(vector => vector != 0 && TopDigit(vector) == 1))
            {
                for (int scalar = 1; scalar < TField.Order; scalar++)
                {
                    numbers[Index(TField.Scale(point, scalar))] = count;
                }

                Points[count++] = point;
            }

            return numbers;
        }
    }
}
