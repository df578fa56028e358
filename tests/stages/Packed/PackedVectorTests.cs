using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Packed;

namespace Bilrank.Stages.Tests.Packed;

public class PackedVectorTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(63)]
    [InlineData(64)]
    [InlineData(65)]
    [InlineData(128)]
    public void PackedArithmeticIsPlainArithmetic(int length) =>
        Assert.All(TestMaps.Fields, field => Assert.Equal(field.Order, PackedVector.Dispatch(field, length, new Laws(field, length))));

    [Fact]
    public void LongerVectorsAreRefused() =>
        Assert.Throws<InputException>(() => PackedVector.Dispatch(Field.Of(2), 129, new Laws(Field.Of(2), 129)));

    private sealed class Laws(Field field, int length) : IPackedComputation<int>
    {
        public int Run<T>()
            where T : unmanaged, IPacked<T>
        {
            var random = new SplitMix(3);
            for (int trial = 0; trial < 40; trial++)
            {
                Matrix rows = Matrix.Random(field, 2, length, random);
                (byte[] x, byte[] y) = (rows.Row(0).ToArray(), rows.Row(1).ToArray());
                (T px, T py) = (PackedVector.Pack<T>(x), PackedVector.Pack<T>(y));
                (byte c, int cut) = ((byte)random.Next(field.Order), random.Next(length));
                Assert.Equal(rows.Combine([1, c]), (px + py.Scale(c)).Unpack(length));
                Assert.Equal(rows.Combine([1, field.Negate(1)]), (px - py).Unpack(length));
                Assert.Equal(field.Monic(x), px.Monic().Unpack(length));
                Assert.Equal(x.AsSpan().LastIndexOfAnyExcept((byte)0), px.Leading);
                Assert.Equal(x[cut..], (px >> cut).Unpack(length - cut));
                Assert.Equal(px, px.Low(cut) + (px >> cut << cut));
            }

            Matrix deficient = Matrix.Random(field, 9, 5, random) * Matrix.Random(field, 5, length, random);
            T[] packed = [.. deficient.RowVectors().Select(row => PackedVector.Pack<T>(row))];
            T pivot = packed[0].IsZero ? T.Unit(0, 1) : packed[0].Monic();
            T[] cancelled = [.. packed];
            PackedSpan.Cancel<T>(cancelled, pivot, pivot.Leading);
            Assert.Equal(packed.Select(vector => vector.Cancel(pivot, pivot.Leading)), cancelled);
            Assert.Equal(deficient.Rank(), new PackedBasis<T>(packed).Dimension);
            Assert.Equal(new PackedBasis<T>(packed).Canonical(), new PackedBasis<T>(packed.Reverse()).Canonical());
            return T.Order;
        }
    }
}
