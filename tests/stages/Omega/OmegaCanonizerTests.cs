using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Omega;
using Bilrank.Verification.Omega;
using Bilrank.Verification.Plain;

namespace Bilrank.Stages.Tests.Omega;

public class OmegaCanonizerTests
{
    [Theory]
    [InlineData(2, 6)]
    [InlineData(3, 5)]
    [InlineData(4, 5)]
    [InlineData(5, 4)]
    [InlineData(7, 4)]
    public void AnyBasisInAnyCoordinatesGivesTheSameClass(int order, int dimension)
    {
        var level = OmegaLevel.Whole(Field.Of(order), dimension);
        var canonizer = new OmegaCanonizer(level.Field);
        var random = new SplitMix(7);
        foreach (OmegaClass item in OmegaGenerator.Generate(level))
        {
            (Matrix u, Matrix v) = RandomBasis(canonizer.Structure(level, item).RankOnes, dimension, random);
            Assert.Equal(item, canonizer.Canonize(Embed(u, random), Embed(v, random)));
        }
    }

    [Theory]
    [InlineData(2, 5)]
    [InlineData(3, 4)]
    [InlineData(4, 3)]
    [InlineData(5, 2)]
    public void GeneratorsKeepTheSpaceAndGiveItsWholeStabiliser(int order, int dimension)
    {
        var level = OmegaLevel.Whole(Field.Of(order), dimension);
        var canonizer = new OmegaCanonizer(level.Field);
        foreach (OmegaClass item in OmegaGenerator.Generate(level))
        {
            (Matrix u, Matrix v) = level.Basis(item);
            var plain = new PlainSpace(u, v);
            (var rankOnes, var generators) = canonizer.Structure(level, item);
            Assert.Equal(plain.Count, rankOnes.U.Rows);
            Assert.Equal(Span(u, v), Span(rankOnes.U, rankOnes.V));
            Assert.Equal(new PlainEquivalence(plain).StabilizerOrder(), item.StabilizerOrder);
            Assert.All(generators, pair => Assert.Equal(Span(u, v), Span(u * pair.X, v * pair.Y)));
            if (item.StabilizerOrder <= 2000)
            {
                var identity = (X: Matrix.Identity(level.Field, item.Left), Y: Matrix.Identity(level.Field, item.Right));
                var group = Closure.Of(identity, generators.Count, (pair, i) => (pair.X * generators[i].X, pair.Y * generators[i].Y), 2000);
                Assert.Equal((int)item.StabilizerOrder, group.Count);
            }
        }
    }

    private static Matrix Span(Matrix u, Matrix v) =>
        Matrix.FromRows(
            u.Field, u.Columns * v.Columns, u.RowVectors().Zip(v.RowVectors(), (a, b) => FormSpan.Flatten(u.Field, a, b))).RowBasis();

    private static (Matrix U, Matrix V) RandomBasis((Matrix U, Matrix V) forms, int dimension, SplitMix random)
    {
        Field field = forms.U.Field;
        var span = new RowSpace(field, forms.U.Columns * forms.V.Columns);
        var basis = forms.U.RowVectors().Zip(forms.V.RowVectors()).OrderBy(_ => random.Next())
            .Where(form => span.Add(FormSpan.Flatten(field, form.First, form.Second))).Take(dimension).ToList();
        basis.ForEach(form => field.Scale(form.First, 1 + random.Next(field.Order - 1)));
        return (
            Matrix.FromRows(field, forms.U.Columns, basis.Select(form => form.First)),
            Matrix.FromRows(field, forms.V.Columns, basis.Select(form => form.Second)));
    }

    /// <summary>The vectors under a random injection into a longer space.</summary>
    private static Matrix Embed(Matrix vectors, SplitMix random)
    {
        Matrix change = Matrix.RandomInvertible(vectors.Field, vectors.Columns + 1, random);
        return vectors * Matrix.FromRows(vectors.Field, change.Columns, change.RowVectors().Skip(1));
    }
}
