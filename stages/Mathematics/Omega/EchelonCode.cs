using System.Numerics;
using Bilrank.Mathematics.Algebra;

namespace Bilrank.Mathematics.Omega;

/// <summary>
/// A matrix in reduced column echelon form, in one word. Bit t of the lowest <see cref="PivotBits"/> says that row t is the next unit
/// vector. The other rows follow in order, from the low end, each with one digit for every unit row above it. A digit takes 1 bit
/// over F2, 2 bits over F3 and F4, and 4 bits over F5 and F7.
/// </summary>
internal static class EchelonCode
{
    public const int PivotBits = 10;

    private const ulong PivotMask = (1 << PivotBits) - 1;

    public static int Rank(ulong code) => BitOperations.PopCount(code & PivotMask);

    public static bool IsPivot(ulong code, int row) => ((code >> row) & 1) != 0;

    /// <summary>Whether a word is the code of a matrix with so many rows, none of them zero.</summary>
    public static bool IsWellFormed(Field field, ulong code, int rows)
    {
        int bits = DigitBits(field);
        Span<ulong> vectors = stackalloc ulong[rows];
        if (Decode(code, bits, vectors) != 0 || (code & PivotMask) >> rows != 0 || vectors.Contains(0UL))
        {
            return false;
        }

        for (ulong digits = code >> PivotBits; field.Characteristic != 2 && digits != 0; digits >>= bits)
        {
            if ((int)(digits & ((1UL << bits) - 1)) >= field.Order)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Writes the rows as lane-packed vectors, and returns the digits left over.</summary>
    public static ulong Decode(ulong code, int digitBits, Span<ulong> rows)
    {
        ulong digits = code >> PivotBits;
        int width = 0;
        for (int row = 0; row < rows.Length; row++)
        {
            if (IsPivot(code, row))
            {
                rows[row] = 1UL << width;
                width += digitBits;
            }
            else
            {
                rows[row] = digits & ((1UL << width) - 1);
                digits >>= width;
            }
        }

        return digits;
    }

    public static Matrix ToMatrix(Field field, ulong code, int rows)
    {
        Span<ulong> vectors = stackalloc ulong[rows];
        Decode(code, DigitBits(field), vectors);
        return ToMatrix(field, vectors, Rank(code));
    }

    /// <summary>The matrix whose rows are lane-packed vectors.</summary>
    public static Matrix ToMatrix(Field field, ReadOnlySpan<ulong> rows, int columns)
    {
        int bits = DigitBits(field);
        var matrix = new Matrix(field, rows.Length, columns);
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                matrix[row, column] = (byte)((rows[row] >> (column * bits)) & ((1UL << bits) - 1));
            }
        }

        return matrix;
    }

    private static int DigitBits(Field field) => field.Order switch { 2 => 1, <= 4 => 2, _ => 4 };
}
