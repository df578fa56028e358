using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Formulae;

namespace Bilrank.Stages.Tests.Formulae;

public class LinearProgramTests
{
    [Theory]
    [InlineData(2, 6)]
    [InlineData(3, 4)]
    [InlineData(4, 3)]
    [InlineData(5, 3)]
    [InlineData(7, 3)]
    public void EveryProgramAndItsTransposeComputeTheirMatrices(int order, int dimension)
    {
        var (random, field) = (new SplitMix(1), Field.Of(order));
        var ring = Coefficients.Of(field);
        var chains = new AdditionChain(VectorSpace.Of(field, dimension));
        for (int round = 0; round < 40; round++)
        {
            Matrix rows = Matrix.Random(field, random.Next(9), dimension, random);
            LinearProgram[] programs =
                [PairSharing.Program(RationalFormula.Written(rows), dimension, ring), chains.ToProgram(chains.Greedy(Targets(rows)), rows)];
            foreach (LinearProgram program in programs)
            {
                Assert.Equal(rows, Evaluate(program, field));
                Assert.Equal(rows.Transpose(), Evaluate(program.Transpose(ring), field));
                Assert.InRange(
                    program.Additions, Targets(rows).Length, LinearProgram.Plain(RationalFormula.Written(rows), dimension).Additions);
            }
        }
    }

    [Theory]
    [InlineData(2, 4, 5)]
    [InlineData(2, 5, 2)]
    [InlineData(3, 3, 3)]
    [InlineData(4, 3, 2)]
    public void ThePrunedSearchFindsChainsAsShortAsAPlainOne(int order, int dimension, int count)
    {
        var (random, space) = (new SplitMix(2), VectorSpace.Of(Field.Of(order), dimension));
        var chains = new AdditionChain(space);
        for (int round = 0; round < 25; round++)
        {
            Matrix rows = Matrix.Random(space.Field, count, dimension, random);
            int[] targets = Targets(rows);
            int[] chain = Enumerable.Range(0, 9).Select(extras => chains.Search(targets, extras, 1 << 30, out _))
                .First(found => found is not null)!;
            Assert.Equal(PlainShortest(rows), chain.Length);
            Assert.Equal(
                (rows, chain.Length), (Evaluate(chains.ToProgram(chain, rows), space.Field), chains.ToProgram(chain, rows).Additions));
        }
    }

    [Fact]
    public void ASearchThatIsCutShortSaysSo()
    {
        var chains = new AdditionChain(VectorSpace.Of(Field.Of(2), 10));
        Assert.Null(chains.Search([1023], 6, 100, out bool finished));
        Assert.False(finished);
    }

    /// <summary>The fewest additions for these rows, by trying every sequence of them.</summary>
    internal static int PlainShortest(Matrix rows)
    {
        var space = VectorSpace.Of(rows.Field, rows.Columns);
        int[] targets = Targets(rows);
        bool Reaches(int[] known, int steps) => targets.Except(known).Count() is var missing && missing <= steps && (missing == 0 || (
            from x in known
            from y in known
            from c in Enumerable.Range(1, rows.Field.Order - 1)
            select space.Monic(space.Add(x, space.Scale(y, c)))).Except([0, .. known]).Any(sum => Reaches([.. known, sum], steps - 1)));

        return Enumerable.Range(0, 30).First(steps => Reaches([.. Enumerable.Range(0, rows.Columns).Select(space.Unit)], steps));
    }

    internal static Matrix Evaluate(LinearProgram program, Field field)
    {
        List<byte[]> values = [.. Matrix.Identity(field, program.Inputs).RowVectors()];
        byte[] Value(List<Term> sum)
        {
            byte[] value = new byte[program.Inputs];
            sum.ForEach(term => field.AddMultiple(value, values[term.Index], Coefficients.Of(field).Element(term.Factor)));
            return value;
        }

        program.Steps.ToList().ForEach(step => values.Add(Value(step)));
        return Matrix.FromRows(field, program.Inputs, program.Results.Select(Value));
    }

    private static int[] Targets(Matrix rows)
    {
        var space = VectorSpace.Of(rows.Field, rows.Columns);
        return [.. rows.RowVectors().Where(row => row.Count(x => x != 0) > 1)
            .Select(row => space.Monic(space.FromEntries(row))).Distinct()];
    }
}
