using System.Numerics;
using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Omega;

namespace Bilrank.Stages.Tests.Omega;

public class OmegaGeneratorTests
{
    [Fact]
    public void CountsOverF2AreThePapers()
    {
        List<OmegaClass> classes = [OmegaClass.Zero];
        List<(int Whole, int Within5x5)> counts = [];
        for (int dimension = 1; dimension <= 8; dimension++)
        {
            classes =
                [.. OmegaGenerator.Extend(OmegaLevel.Whole(Field.Of(2), dimension), classes, classes.Count, Shard.Whole, new Execution(2))];
            counts.Add((classes.Count, classes.Count(item => item.Left <= 5 && item.Right <= 5)));
        }

        Assert.Equal([(1, 1), (3, 3), (9, 9), (31, 31), (141, 141), (969, 898), (11_289, 9_370), (265_577, 178_731)], counts);
    }

    [Fact]
    public void OrbitsOfPlanesIn3x3AddUpToThePapersCount() => Assert.Equal(980, CountSpaces(new OmegaLevel(Field.Of(2), 2, 3, 3)));

    [Theory]
    [InlineData(2, 3, 3, 3)]
    [InlineData(2, 5, 2, 3)]
    [InlineData(3, 3, 2, 3)]
    [InlineData(4, 3, 2, 2)]
    [InlineData(5, 3, 2, 2)]
    [InlineData(7, 2, 2, 2)]
    public void AgreesWithListingEverySpace(int order, int dimension, int left, int right)
    {
        var field = Field.Of(order);
        var level = new OmegaLevel(field, dimension, left, right);
        (VectorSpace rows, VectorSpace columns) = (VectorSpace.Of(field, level.Left), VectorSpace.Of(field, level.Right));
        (byte[] A, byte[] B)[] forms =
            [.. rows.Points().SelectMany(a => columns.Points().Select(b => (rows.ToEntries(a), columns.ToEntries(b))))];
        Matrix Span((byte[] A, byte[] B)[] basis) =>
            Matrix.FromRows(
                field, rows.Dimension * columns.Dimension, basis.Select(form => Matrix.Outer(field, form.A, form.B).Entries.ToArray()));

        (byte[] A, byte[] B)[][] bases = [[]];
        for (int size = 1; size <= dimension; size++)
        {
            bases = [.. bases.SelectMany(basis => forms.Select(form => basis.Append(form).ToArray()))
                .Where(basis => Span(basis).Rank() == size).DistinctBy(basis => Span(basis).RowBasis())];
        }

        var canonizer = new OmegaCanonizer(field);
        var orbitSizes = bases.CountBy(basis => canonizer.Canonize(
            Matrix.FromRows(field, level.Left, basis.Select(form => form.A)),
            Matrix.FromRows(field, level.Right, basis.Select(form => form.B))));
        Assert.Equal(
            orbitSizes.Select(orbit => (orbit.Key, (BigInteger)orbit.Value)).Order(),
            OmegaGenerator.Generate(level).Select(item => (item, OrbitSize(item, field, level.Left, level.Right))).Order());
    }

    [Fact]
    public void AShapeTooSmallHasNoClasses() => Assert.Empty(OmegaGenerator.Generate(new OmegaLevel(Field.Of(3), 5, 2, 2)));

    [Theory]
    [InlineData(2, 10)]
    [InlineData(3, 8)]
    public void TheLargestGroupsHaveTheirOrders(int order, int dimension)
    {
        var field = Field.Of(order);
        OmegaClass row = Assert.Single(OmegaGenerator.Generate(new OmegaLevel(field, dimension, 1, dimension)));
        Assert.Equal((order - 1) * field.GeneralLinearOrder(dimension), row.StabilizerOrder);
    }

    [Fact]
    public void RefusesADimensionPastTheLimit() =>
        Assert.Contains("limit", Assert.Throws<InputException>(() => OmegaLevel.Whole(Field.Of(4), 8)).Message, StringComparison.Ordinal);

    [Fact]
    public void RefusesAParentThatIsNotCanonical()
    {
        OmegaClass wrong = OmegaGenerator.Generate(OmegaLevel.Whole(Field.Of(2), 3)).First() with { StabilizerOrder = 5 };
        Assert.Throws<InputException>(() =>
            OmegaGenerator.Extend(OmegaLevel.Whole(Field.Of(2), 4), [wrong], 1, Shard.Whole, Execution.Serial).ToList());
        const ulong TwiceOneVector = 1 | (1 << EchelonCode.PivotBits);
        OmegaClass dependent = new(TwiceOneVector, TwiceOneVector, 1);
        Assert.Throws<InputException>(() =>
            OmegaGenerator.Extend(OmegaLevel.Whole(Field.Of(3), 3), [dependent], 1, Shard.Whole, Execution.Serial).ToList());
    }

    [Fact]
    public void AnEstimateIsExactWhileTheSampleHoldsEveryParentAndCloseAfterwards()
    {
        var exact = OmegaEstimate.Measure(OmegaLevel.Whole(Field.Of(2), 5), Execution.Serial);
        Assert.Equal((141, 0), (exact.Classes, exact.StandardError));
        var sampled = OmegaEstimate.Measure(OmegaLevel.Whole(Field.Of(2), 7), new Execution(2));
        Assert.InRange(sampled.StandardError, 1, 11_289 / 10);
        Assert.InRange(11_289, sampled.Classes - (4 * sampled.StandardError), sampled.Classes + (4 * sampled.StandardError));
    }

    private static BigInteger CountSpaces(OmegaLevel level) =>
        OmegaGenerator.Generate(level).Aggregate(BigInteger.Zero, (sum, item) => sum + OrbitSize(item, level.Field, 3, 3));

    private static BigInteger OrbitSize(OmegaClass item, Field field, int left, int right)
    {
        BigInteger Frames(int size, int count) => Enumerable.Range(0, count)
            .Aggregate(BigInteger.One, (product, i) => product * (BigInteger.Pow(field.Order, size) - BigInteger.Pow(field.Order, i)));
        return Frames(left, item.Left) * Frames(right, item.Right) / item.StabilizerOrder;
    }
}
