using System.Numerics;
using Bilrank.Mathematics.Algebra;

namespace Bilrank.Mathematics.Formulae;

/// <summary>
/// Arithmetic on coefficients as people write them: fractions, or the elements of a finite field. An element of a prime field is
/// written as its residue of least size (-1 rather than 2 in F3), and an element of F4 as 0 to 3.
/// </summary>
internal sealed class Coefficients
{
    private Coefficients(Field? field) => Field = field;

    public static Coefficients Rationals { get; } = new(null);

    /// <summary>The finite field, or null for the rationals.</summary>
    public Field? Field { get; }

    public static Coefficients Of(Field field) => new(field);

    /// <summary>How an element of <paramref name="field"/> is written.</summary>
    public static Rational Write(Field field, byte element) =>
        field.Order == field.Characteristic && 2 * element > field.Order ? element - field.Order : element;

    /// <summary>The element that a fraction reduces to. Its denominator must not vanish in the field.</summary>
    public static byte Reduce(Field field, Rational value) => value.IsInteger
        ? field.FromInteger(value.Numerator)
        : field.Multiply(field.FromInteger(value.Numerator), field.Inverse(field.FromInteger(value.Denominator)));

    /// <summary>The element of the finite field that <paramref name="value"/> stands for.</summary>
    public byte Element(Rational value) =>
        Field!.Order == Field.Characteristic ? Reduce(Field, value) : (byte)BigInteger.Abs(value.Numerator);

    public Rational Add(Rational x, Rational y) => Field is null ? x + y : Write(Field, Field.Add(Element(x), Element(y)));

    public Rational Multiply(Rational x, Rational y) => Field is null ? x * y : Write(Field, Field.Multiply(Element(x), Element(y)));

    public Rational Negate(Rational x) => Field is null ? -x : Write(Field, Field.Negate(Element(x)));

    public Rational Divide(Rational x, Rational y) => Field is null ? x / y : Multiply(x, Write(Field, Field.Inverse(Element(y))));
}
