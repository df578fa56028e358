using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Formulae;
using Bilrank.Mathematics.Maps;
using Bilrank.Stages.Tests.Formats;

namespace Bilrank.Stages.Tests.Formulae;

public class AdditionRankingTests
{
    private const long Plenty = 100_000_000_000;

    [Theory]
    [InlineData("mat:2,2,2", 2, 15, 36)]
    [InlineData("poly:2,2", 2, 4, 1)]
    [InlineData("poly:2,2", 3, 4, 4)]
    public void KnownMinimaAreProven(string name, int field, int additions, int formulae)
    {
        Ranking ranking = Rank(Fixtures.Family(name, field), 1, Plenty);
        Assert.Equal((additions, true, formulae), (ranking.Best[0].Program.Additions, ranking.IsProven, ranking.Examined));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void TheRankingAgreesWithCountingEveryFormulaPlainly(int order)
    {
        var (random, field) = (new SplitMix(7), Field.Of(order));
        for (int round = 0; round < 8; round++)
        {
            // Small sizes make unused inputs and zero or dependent outputs common.
            var map = BilinearMap.FromEntries(
                field, 2 + random.Next(order == 2 ? 2 : 1), 2, 1 + random.Next(3),
                (_, _, _) => random.Next(order) * Math.Sign(random.Next(4)));
            BilinearSolution solution = Solve(map);
            int Plain(Formula formula) => ((Matrix[])[formula.A, formula.B, formula.C]).Sum(LinearProgramTests.PlainShortest)
                + formula.Products - map.Slices.Count(slice => !slice.IsZero);

            Formula[] all = [.. solution.Classes.SelectMany(solution.Walk().Formulae)];
            Ranking ranking = Rank(map, 3, Plenty);
            Assert.Equal(all.Select(Plain).Order().Take(3), ranking.Best.Select(ranked => ranked.Program.Additions));
            Assert.Equal((true, solution.FormulaCount), (ranking.IsProven, ranking.Examined));
            Assert.All(ranking.Best, ranked => AssertComputes(map, ranked));
        }
    }

    [Fact]
    public void SidesTooLongForTablesAreStillRanked()
    {
        BilinearMap product = Fixtures.Family("mat:2,2,2");
        var padded = BilinearMap.FromEntries(
            product.Field, 40, 4, 40, (i, j, k) => i % 10 == 3 && k < 35 ? product.Slices[k % 4][i / 10, j] : 0);
        Ranking ranking = Rank(padded, 1, Plenty);
        Assert.Equal(36, ranking.Examined);
        AssertComputes(padded, ranking.Best[0]);
    }

    [Fact]
    public void WithTooLittleWorkNothingIsClaimed()
    {
        BilinearMap map = Fixtures.Family("short:3", 3);
        Ranking ranking = Rank(map, 2, 0);
        Assert.Equal((2, false, null), (ranking.Examined, ranking.IsProven, ranking.LowerBound));
        Assert.All(ranking.Best, ranked => AssertComputes(map, ranked));
    }

    private static BilinearSolution Solve(BilinearMap map) =>
        BilinearProblem.FromCoefficients(map.Field.Order, map.Left, map.Right, map.Outputs, (i, j, k) => map.Slices[k][i, j]).Solve(1);

    private static Ranking Rank(BilinearMap map, int wanted, long work)
    {
        BilinearSolution solution = Solve(map);
        return new AdditionRanking(solution.Walk()).Rank(solution.Classes, wanted, work);
    }

    private static void AssertComputes(BilinearMap map, RankedFormula ranked)
    {
        Matrix Run(LinearProgram program) => LinearProgramTests.Evaluate(program, map.Field);
        Assert.Equal(
            ranked.Formula, new Formula(Run(ranked.Program.Left), Run(ranked.Program.Right), Run(ranked.Program.Outputs).Transpose()));
        Assert.Equal(map, ranked.Formula.ToMap());
    }
}
