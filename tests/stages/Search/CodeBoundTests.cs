using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Search;
using Bilrank.Mathematics.Search.Pruned;

namespace Bilrank.Stages.Tests.Search;

public class CodeBoundTests
{
    [Fact]
    public void NoRandomCodeBeatsTheBounds()
    {
        var random = new SplitMix(12);
        foreach (Field field in TestMaps.Fields)
        {
            for (int trial = 0; trial < 150; trial++)
            {
                (int dimension, int redundancy) = (1 + random.Next(field.Order == 2 ? 5 : 2), 1 + random.Next(6));
                int length = dimension + redundancy;
                Matrix code = Matrix.Random(field, dimension, length, random);
                var words = VectorSpace.Of(field, dimension);
                int[] weights = Array.ConvertAll(words.Points(), word => code.Combine(words.ToEntries(word)).Count(entry => entry != 0));

                (int weight, int spare) = AnticodeBound.Of(field.Order, length, redundancy);
                Assert.True(weights.Min() < weight || weights.Count(w => w == weight) > spare);

                byte[] ranks = [.. Enumerable.Range(0, words.Size).Select(_ => (byte)(2 + random.Next(3)))];
                var costs = new WordCosts(words, ranks, redundancy + 1, (rank, terms) => terms * terms / (double)rank);
                var flag = new FlagBound(costs, new OrbitPartition(weights.Length, []), redundancy);
                Assert.InRange(flag.Length(weights), 0, length);
                Assert.True(flag.Refute(length, 2) is not { } floors || floors.Zip(weights).Any(pair => pair.First > pair.Second));
            }
        }
    }

    [Fact]
    public void TheHammingCodeMeetsTheAnticodeBound() => Assert.Equal(new AnticodeBound(3, 6), AnticodeBound.Of(2, 7, 3));

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(7)]
    [InlineData(8)]
    public void TheVectorKernelGivesPlainRanks(int rows)
    {
        var random = new SplitMix((ulong)rows);
        Matrix Rows(ulong bytes) => new(Field.Of(2), 8, 8, [.. Enumerable.Range(0, 64).Select(bit => (byte)((bytes >> bit) & 1))]);
        ulong[] matrices = [.. Enumerable.Range(0, 8).Select(_ => (random.Next() & random.Next()) >> (64 - (8 * rows)))];
        byte[] ranks = new byte[256];
        ByteRankKernel.Fill(matrices, rows, ranks);
        for (int index = 0; index < ranks.Length; index++)
        {
            Assert.Equal(
                Rows(matrices.Where((_, i) => ((index >> i) & 1) != 0).Aggregate(0UL, (sum, matrix) => sum ^ matrix)).Rank(), ranks[index]);
        }
    }
}
