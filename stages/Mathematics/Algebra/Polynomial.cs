namespace Bilrank.Mathematics.Algebra;

/// <summary>Polynomials over a small field, as coefficients from the constant term up.</summary>
internal static class Polynomial
{
    /// <summary>The remainder modulo a monic polynomial of degree n, as n coefficients.</summary>
    public static byte[] Remainder(Field field, ReadOnlySpan<byte> dividend, ReadOnlySpan<byte> modulus)
    {
        int degree = modulus.Length - 1;
        byte[] rest = new byte[Math.Max(dividend.Length, degree)];
        dividend.CopyTo(rest);
        for (int top = rest.Length - 1; top >= degree; top--)
        {
            field.AddMultiple(rest.AsSpan(top - degree), modulus, field.Negate(rest[top]));
        }

        return rest[..degree];
    }

    /// <summary>The monic irreducible polynomial of a degree that is least when read as a number in base q.</summary>
    public static byte[] LeastIrreducible(Field field, int degree)
    {
        byte[] candidate = new byte[degree + 1];
        candidate[degree] = 1;
        while (!IsIrreducible(field, candidate))
        {
            for (int i = 0; ++candidate[i] == field.Order; i++)
            {
                candidate[i] = 0;
            }
        }

        return candidate;
    }

    /// <summary>Ben-Or's test: f has no factor of degree d exactly when it is prime to X^(q^d) - X, for d up to half its degree.</summary>
    public static bool IsIrreducible(Field field, byte[] monic)
    {
        byte[] power = [0, 1];
        for (int d = 1; 2 * d < monic.Length; d++)
        {
            byte[] spread = new byte[power.Length * field.Order];
            for (int i = 0; i < power.Length; i++)
            {
                spread[i * field.Order] = power[i];
            }

            power = Remainder(field, spread, monic);
            byte[] difference = [.. power];
            difference[1] = field.Subtract(difference[1], 1);
            if (!AreCoprime(field, monic, difference))
            {
                return false;
            }
        }

        return true;
    }

    private static bool AreCoprime(Field field, byte[] first, byte[] second)
    {
        while (second.AsSpan().ContainsAnyExcept((byte)0))
        {
            byte[] divisor = field.Monic(second.AsSpan().TrimEnd((byte)0));
            (first, second) = (divisor, Remainder(field, first, divisor));
        }

        return first.Length == 1;
    }
}
