using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Omega;

namespace Bilrank.Stages.Tests.Omega;

public class LanesTests
{
    [Fact]
    public void ArithmeticAgreesWithThePlainField()
    {
        Compare<Lanes2>();
        Compare<Lanes3>();
        Compare<Lanes4>();
        Compare<Lanes5>();
        Compare<Lanes7>();
    }

    [Fact]
    public void IndicesAndPointsAgreeWithThePlainSpace()
    {
        CompareNumbering<Lanes2>();
        CompareNumbering<Lanes3>();
        CompareNumbering<Lanes4>();
        CompareNumbering<Lanes5>();
        CompareNumbering<Lanes7>();
    }

    private static void Compare<TField>()
        where TField : struct, ILaneField
    {
        var field = Field.Of(TField.Order);
        var random = new SplitMix(1);
        Assert.Equal((field.Primitive, field.Negate(1)), ((byte)TField.Primitive, (byte)TField.MinusOne));
        for (int trial = 0; trial < 300; trial++)
        {
            byte[][] rows = [.. Matrix.Random(field, 2, 64 / TField.Bits, random).RowVectors()];
            (ulong x, ulong y) = (Pack<TField>(rows[0]), Pack<TField>(rows[1]));
            int scalar = random.Next(field.Order);
            Assert.Equal(rows[0].Zip(rows[1], (a, b) => field.Multiply(a, b)).Aggregate((a, b) => field.Add(a, b)), TField.Dot(x, y));
            Assert.Equal(Pack<TField>(field.Monic(rows[0])), Lanes<TField>.Normalize(x));
            Assert.Equal(Pack<TField>([.. rows[0].Select(digit => Math.Min(digit, (byte)1))]), TField.Support(x));
            field.AddMultiple(rows[0], rows[1], scalar);
            Assert.Equal(Pack<TField>(rows[0]), Lanes<TField>.AddMultiple(x, y, scalar));
        }
    }

    private static void CompareNumbering<TField>()
        where TField : struct, ILaneField
    {
        var space = VectorSpace.Of(Field.Of(TField.Order), OmegaLimits.MaxDimension(TField.Order));
        foreach ((int number, int point) in space.Points().Index())
        {
            int multiple = space.Scale(point, TField.Order - 1);
            ulong packed = Pack<TField>(space.ToEntries(multiple));
            Assert.Equal((multiple, number), (Lanes<TField>.Index(packed), Lanes<TField>.PointNumber(packed)));
            Assert.Equal(Pack<TField>(space.ToEntries(point)), Lanes<TField>.Point(number));
        }
    }

    private static ulong Pack<TField>(byte[] digits)
        where TField : struct, ILaneField =>
            digits.Index().Aggregate(0UL, (word, digit) => word | (digit.Item * Lanes<TField>.Unit(digit.Index)));
}
