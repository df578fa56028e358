using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Omega;
using Bilrank.Stages.Tests.Omega;
using Bilrank.Verification;

namespace Bilrank.Stages.Tests.Verification;

public sealed class OmegaCheckTests : IDisposable
{
    private readonly ArtifactFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(2, 0, 0, 0)]
    [InlineData(2, 1, 1, 1)]
    [InlineData(2, 7, 7, 7)]
    [InlineData(2, 8, 3, 4)]
    [InlineData(2, 5, 2, 2)]
    [InlineData(3, 5, 5, 5)]
    [InlineData(3, 6, 3, 3)]
    [InlineData(4, 5, 4, 4)]
    [InlineData(5, 4, 4, 4)]
    [InlineData(7, 4, 4, 4)]
    [InlineData(7, 5, 2, 3)]
    public void AcceptsWhatTheGeneratorMakes(int order, int dimension, int left, int right) =>
        Assert.Null(Audit(new OmegaLevel(Field.Of(order), dimension, left, right), null).Cause);

    [Theory]
    [InlineData(2, 4)]
    [InlineData(3, 3)]
    public void CatchesAnyOneClassRemoved(int order, int dimension)
    {
        var level = OmegaLevel.Whole(Field.Of(order), dimension);
        OmegaClass[] classes = [.. OmegaGenerator.Generate(level)];
        Assert.All(classes, removed => Assert.Contains("missing", Audit(level, classes.Except([removed])).Cause, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void CatchesAClassRepeatedInAnotherBasis(int order)
    {
        var level = OmegaLevel.Whole(Field.Of(order), 4);
        OmegaClass[] classes = [.. OmegaGenerator.Generate(level)];
        OmegaClass[] copies = [.. classes.Select(item => Reversed(level, item)).Except(classes)];
        Assert.True(copies.Length > 10);
        Assert.All(copies, copy => Assert.Contains("repeats", Audit(level, [.. classes, copy]).Cause, StringComparison.Ordinal));
    }

    [Fact]
    public void CatchesAClassSwappedForASecondCopyOfItsTranspose()
    {
        var level = OmegaLevel.Whole(Field.Of(2), 5);
        var canonizer = new OmegaCanonizer(level.Field);
        OmegaClass[] classes = [.. OmegaGenerator.Generate(level)];
        int index = Array.FindIndex(classes, item =>
            item.Left == item.Right && canonizer.Canonize(level.Basis(item).V, level.Basis(item).U) != item);
        classes[index] = classes[index] with { LeftCode = classes[index].RightCode, RightCode = classes[index].LeftCode };
        Assert.Contains("repeats", Audit(level, classes).Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void CatchesAWrongOrderAndADependentBasis()
    {
        var level = OmegaLevel.Whole(Field.Of(2), 2);
        OmegaClass[] classes = [.. OmegaGenerator.Generate(level)];
        ulong twiceOneVector = 1 | (1 << EchelonCode.PivotBits);
        Assert.Contains("dependent", Audit(level, [.. classes, new(twiceOneVector, twiceOneVector, 1)]).Cause, StringComparison.Ordinal);
        Assert.Contains("order", Audit(level, [classes[0] with { StabilizerOrder = 1 }, .. classes[1..]]).Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void ALevelNeedsTheOneBelowAndAShardClaimsNoCompleteness()
    {
        var level = OmegaLevel.Whole(Field.Of(2), 4);
        var request = new VerifyRequest(_folder.Write(level), Execution.Serial);
        Assert.Throws<InputException>(() => Verifier.Verify(request));
        Assert.Throws<InputException>(() => Verifier.Verify(request with { PreviousPath = request.Path }));
        Verdict shard =
            Verifier.Verify(request with { Path = _folder.Write(level, OmegaGenerator.Generate(level).Take(5), new Shard(0, 2)) });
        Assert.True(shard.IsValid);
        Assert.DoesNotContain(shard.Checks, check => check.Contains("missing", StringComparison.Ordinal));
    }

    private static OmegaClass Reversed(OmegaLevel level, OmegaClass item)
    {
        (Matrix u, Matrix v) = level.Basis(item);
        return item with { LeftCode = CodeOfReversed(u), RightCode = CodeOfReversed(v) };
    }

    private static ulong CodeOfReversed(Matrix vectors)
    {
        Matrix echelon = Matrix.FromRows(vectors.Field, vectors.Columns, vectors.RowVectors().Reverse()).Transpose().RowBasis().Transpose();
        (ulong code, int rank, int shift) = (0, 0, EchelonCode.PivotBits);
        for (int row = 0; row < echelon.Rows; row++)
        {
            if (rank < echelon.Columns && echelon[row, rank] != 0)
            {
                (code, rank) = (code | (1UL << row), rank + 1);
                continue;
            }

            for (int column = 0; column < rank; column++, shift += vectors.Field.Order == 2 ? 1 : 2)
            {
                code |= (ulong)echelon[row, column] << shift;
            }
        }

        return code;
    }

    private Verdict Audit(OmegaLevel level, IEnumerable<OmegaClass> classes) => Verifier.Verify(
        new VerifyRequest(_folder.Write(level, classes), new Execution(2))
        {
            PreviousPath = level.Dimension > 0 ? _folder.Write(level.Below) : null,
        });
}
