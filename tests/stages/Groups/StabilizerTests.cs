using System.Numerics;
using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Stages.Tests.Groups;

public class StabilizerTests
{
    [Theory]
    [InlineData(2, 2)]
    [InlineData(5, 2)]
    [InlineData(7, 2)]
    [InlineData(4, 3)]
    [InlineData(3, 4)]
    [InlineData(3, 5)]
    [InlineData(3, 7)]
    public void ShortProductHasTheOrderOfThePapersTheorem(int length, int q) =>
        AssertStabilizer(TestMaps.Named($"short:{length}", q), BigInteger.Pow(q, (3 * length) - 4) * BigInteger.Pow(q - 1, 3));

    [Theory]
    [InlineData(2, 2, 2, 2)]
    [InlineData(3, 2, 3, 2)]
    [InlineData(2, 3, 2, 2)]
    [InlineData(2, 3, 4, 2)]
    [InlineData(3, 3, 3, 2)]
    [InlineData(1, 4, 1, 2)]
    [InlineData(4, 1, 4, 2)]
    [InlineData(2, 2, 3, 3)]
    [InlineData(2, 2, 2, 4)]
    public void MatrixProductHasTheOrderOfThePapersTheorem(int p, int q, int r, int order)
    {
        var field = Field.Of(order);
        BigInteger expected = field.GeneralLinearOrder(p) * field.GeneralLinearOrder(q) * field.GeneralLinearOrder(r) / (order - 1);
        AssertStabilizer(MapFamilies.MatrixProduct(field, p, q, r), expected);
    }

    [Theory]
    [InlineData("cyclic:5", 900)]
    [InlineData("ext:4", 900)]
    [InlineData("ext:7", 127 * 127 * 7)]
    [InlineData("poly:8,3", 6)]
    [InlineData("poly:6,6", 6)]
    public void OtherFamiliesHaveTheirKnownOrders(string name, int order) => AssertStabilizer(TestMaps.Named(name), order);

    /// <summary>PGL(2, q) and a scalar on each side. All slices have one rank, so only their pencils tell them apart.</summary>
    [Theory]
    [InlineData(8, 2)]
    [InlineData(6, 3)]
    [InlineData(5, 4)]
    [InlineData(5, 5)]
    [InlineData(4, 7)]
    public void PolynomialProductHasTheSymmetriesOfTheProjectiveLine(int terms, int q) =>
        AssertStabilizer(TestMaps.Named($"poly:{terms},{terms}", q), (q + 1) * q * (q - 1) * (q - 1) * (q - 1));

    [Theory]
    [InlineData("poly:5,5", 2)]
    [InlineData("short:5", 2)]
    [InlineData("mat:2,2,3", 2)]
    [InlineData("poly:4,4", 3)]
    [InlineData("cyclic:4", 3)]
    [InlineData("poly:3,4", 4)]
    [InlineData("ext:3", 5)]
    [InlineData("poly:3,3", 7)]
    public void ColoursChangeNoGenerator(string name, int q)
    {
        var random = new SplitMix(3);
        for (int trial = 0; trial < 3; trial++)
        {
            BilinearMap tensor = TestMaps.Named(name, q).InRandomBases(random).Rotate();
            var plain = new TensorMatcher(tensor, conditionsBeforeColouring: long.MaxValue).Symmetries();
            var coloured = new TensorMatcher(tensor, conditionsBeforeColouring: trial).Symmetries();
            Assert.Equal(plain.Order, coloured.Order);
            Assert.Equal(plain.Generators, coloured.Generators);
        }
    }

    [Theory]
    [InlineData(2, 3, 3)]
    [InlineData(2, 2, 3)]
    [InlineData(3, 2, 2)]
    [InlineData(4, 1, 2)]
    [InlineData(5, 2, 1)]
    public void AgreesWithBruteForce(int order, int left, int right)
    {
        var field = Field.Of(order);
        var random = new SplitMix(11);
        MatrixPair[] pairs = [.. Invertible(field, left).SelectMany(_ => Invertible(field, right), (x, y) => new MatrixPair(x, y))];
        for (int trial = 0; trial < 8; trial++)
        {
            BilinearMap map = TestMaps.Planted(field, left, right, 1 + (trial % 3), trial, random).ToMap();
            Matrix space = map.Flatten().RowBasis();
            BilinearMap[] images = [.. pairs.Select(pair => map.Transform(pair.X, pair.Y))];
            AssertStabilizer(map, images.Count(image => image.Flatten().RowBasis().Equals(space)));

            Stabilizer pointwise = Stabilizer.Pointwise(map);
            Assert.Equal(images.Count(map.Equals), pointwise.Order);
            Assert.Equal(pointwise.Order, pointwise.ToGroup(FormShape.Of(field, left, right)).Elements().Distinct().Count());
            Assert.All(pointwise.Generators, pair => Assert.Equal(map, map.Transform(pair.X, pair.Y)));

            BilinearMap stranger = TestMaps.Planted(field, left, right, map.Outputs, trial, random).ToMap();
            foreach (BilinearMap other in new[] { images[random.Next(images.Length)], stranger })
            {
                MatrixPair found = Stabilizer.Transporter(map, other);
                Assert.Equal(images.Contains(other), found is not null);
                Assert.True(found is null || map.Transform(found.X, found.Y).Equals(other));
            }
        }
    }

    [Fact]
    public void OrbitAndStabilizerMatchTheListedGroup()
    {
        Group group = Problem.Of(Target.Of(TestMaps.Named("short:3", 3)), optimal: true).Group;
        Automorphism[] elements = [.. group.Elements()];
        foreach (RankOne form in new RankOne[] { new(1, 1), new(3, 10), new(13, 17) })
        {
            Orbit<RankOne> orbit = group.Orbit(form, (point, element) => element.Apply(point));
            Assert.Equal(elements.Select(element => element.Apply(form)).ToHashSet(), [.. orbit.Points]);
            Assert.Equal(elements.Where(element => element.Apply(form) == form).ToHashSet(), [.. orbit.Stabilizer().Elements()]);
        }
    }

    [Fact]
    public void AWrongOrderIsRefused()
    {
        Group group = Problem.Of(Target.Of(TestMaps.Named("short:3")), optimal: true).Group;
        Assert.Throws<InputException>(() => new Group(group.Shape, group.Generators, group.Order * 2).Elements());
    }

    private static void AssertStabilizer(BilinearMap given, BigInteger order)
    {
        foreach (BilinearMap map in new[] { given, given.InRandomBases(new SplitMix(5)) })
        {
            Stabilizer stabilizer = Stabilizer.Of(map);
            Assert.Equal(order, stabilizer.Order);
            Matrix space = map.Flatten().RowBasis();
            Assert.All(stabilizer.Generators, pair => Assert.Equal(space, map.Transform(pair.X, pair.Y).Flatten().RowBasis()));

            // Building the chain fails unless the generators reach the order.
            Group group = stabilizer.ToGroup(FormShape.Of(map.Field, map.Left, map.Right));
            Assert.All(group.Generators, generator => Assert.True(group.Contains(generator.Inverse())));
        }
    }

    private static Matrix[] Invertible(Field field, int size)
    {
        var space = VectorSpace.Of(field, size * size);
        return Enumerable.Range(0, space.Size).Select(x => new Matrix(field, size, size, space.ToEntries(x)))
            .Where(x => x.Rank() == size).ToArray();
    }
}
