using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Packed;
using Bilrank.Mathematics.Search.Walking;

namespace Bilrank.Mathematics.Search.Pruned;

/// <summary>
/// Chooses the light codewords to branch on. Call the weight of a word of V/R the fewest rank-one forms of a solution that sum into
/// that coset. It is at least the least rank there, and once all splits of a weight have been tried, any solution not yet met has it
/// heavier. The forms that complete R to a basis of the solution have the words as their relations: a code of length steps +
/// missing, whose Hamming weights are at least those weights. So the node is finished when no such code can have the floors, which
/// <see cref="AnticodeBound"/> or <see cref="FlagBound"/> shows; the planner looks for the cheapest floors that do it.
/// </summary>
internal sealed class SplitPlanner<T>(
    CandidatePool<T> pool, KnownSpace<T> space, RankTable<T> table, TaskFinder<T> tasks, CostModel model, CodewordChoice choice)
    where T : unmanaged, IPacked<T>
{
    // A plan is looked for only where the best so far costs this many times the looking.
    private const int Worthwhile = 4;
    private const int MaxWords = 1 << 18;
    private const int MaxFlagWords = 1 << 12;
    private const int FlagPairWork = 4;

    private readonly Field _field = pool.Problem.Field;

    /// <summary>
    /// The cheapest plan, or null if it is cheaper to branch on classes, at <paramref name="heavyWork"/> for the heavy ones and
    /// <paramref name="lightWork"/> for the rest.
    /// </summary>
    public SplitPlan<T>? Choose(Walker walker, ClassList<T> classes, NodeGroup? group, double heavyWork, double lightWork)
    {
        (int steps, int missing) = (space.Steps, space.Missing);
        double wordCount = CostModel.Power(T.Order, missing);
        double overhead = CostModel.PlanWork + model.TableWork(steps) + (wordCount * steps * 20) + (group is null ? 0 : OrbitWork(group));
        double scale = group?.Size ?? 1;
        double best = choice is CodewordChoice.Cheapest or CodewordChoice.CheapestAnticode
            ? heavyWork + lightWork
            : double.PositiveInfinity;
        if (missing == 0 || wordCount > MaxWords || !(overhead * Worthwhile < best / scale))
        {
            return null;
        }

        walker.Charge((long)overhead);
        ReadOnlySpan<byte> ranks = table.Fill();
        int coset = ranks.Length / (int)wordCount;

        // A rank-one element outside R is a dropped candidate, so every solution here is found elsewhere.
        if (ranks[coset..].Contains((byte)1))
        {
            return new SplitPlan<T>(false, [], new PlanFloors(space.Dimension, [], [], []));
        }

        double alive = (double)classes.From(0).Ids.Length / pool.Forms.Length;
        double Work(int rank, int weight) =>
            model.Splits(rank, weight) * CostModel.Power(alive, weight)
            * (CostModel.SplitWork + model.Subtree(steps - weight + 1, missing - 1));
        var costs = new WordCosts(VectorSpace.Of(_field, missing), ranks, steps + 1, Work);
        T[] basis = space.Matrices();
        int[][] actions = group is null ? [] : [.. group.Generators.Select(generator => Action(basis, generator))];
        var wordOrbits = new OrbitPartition(costs.Points.Length, Array.ConvertAll(actions, action => WordAction(action, costs, coset)));

        (int Least, int[] Floors)? chosen = null;
        void Consider(int least, int[]? floors)
        {
            double work = floors is null
                ? double.PositiveInfinity
                : (least == 3 ? heavyWork : 0) + costs.Total(least, Close(floors, wordOrbits));
            (best, chosen) = work < best ? (work, (least, floors!)) : (best, chosen);
        }

        Consider(3, choice == CodewordChoice.AlwaysFlag ? null : AnticodeFloors(costs, wordOrbits));
        double flagWork = (FlagPairWork * wordCount * wordCount) + (4 * CostModel.PlanWork);
        if (choice is CodewordChoice.Cheapest or CodewordChoice.AlwaysFlag && wordCount <= MaxFlagWords
            && flagWork * Worthwhile < best / scale)
        {
            walker.Charge((long)flagWork);
            int heaviest = Math.Min(AnticodeBound.Of(T.Order, space.Needed, steps).Weight + 1, costs.MaxWeight);
            var flag = new FlagBound(costs, wordOrbits, heaviest);
            Consider(3, flag.Refute(space.Needed, 3));
            Consider(2, flag.Refute(space.Needed, 2));
        }

        if (chosen is not var (least, floors))
        {
            return null;
        }

        PlanFloors byWord = ByWord(costs, floors, wordOrbits);
        return new SplitPlan<T>(least == 3, tasks.Find(walker, ranks, actions, least, byWord, Work), byWord);
    }

    private PlanFloors ByWord(WordCosts costs, int[] floors, OrbitPartition orbits)
    {
        var result = new PlanFloors(space.Dimension, new int[space.Missing], new byte[costs.Words.Size], new int[costs.Words.Size]);
        space.WordBasis(result.Positions);
        for (int orbit = 0; orbit < orbits.Count; orbit++)
        {
            foreach (int point in orbits[orbit])
            {
                for (int c = 1; c < T.Order; c++)
                {
                    int word = costs.Words.Scale(costs.Points[point], c);
                    (result.Floors[word], result.Orbits[word]) = ((byte)floors[point], orbit);
                }
            }
        }

        return result;
    }

    /// <summary>Splitting one element of an orbit settles the whole orbit, so its words all get the highest floor.</summary>
    private static int[] Close(int[] floors, OrbitPartition orbits)
    {
        for (int orbit = 0; orbit < orbits.Count && orbits.Count < floors.Length; orbit++)
        {
            int highest = orbits[orbit].ToArray().Max(point => floors[point]);
            foreach (int point in orbits[orbit])
            {
                floors[point] = highest;
            }
        }

        return floors;
    }

    private static Func<int, int> WordAction(int[] action, WordCosts costs, int coset) =>
        point => costs.Words.PointIndex(costs.Words.Monic(action[costs.Points[point] * coset] / coset));

    private double OrbitWork(NodeGroup group) =>
        CostModel.Power(T.Order, space.Dimension + space.Missing) * (group.Generators.Count + 1) * 2 * model.CandidateWork;

    /// <summary>All words up to the weight of the bound, but for the last weight of the dearest words that it can spare.</summary>
    private int[] AnticodeFloors(WordCosts costs, OrbitPartition orbits)
    {
        (int weight, int spare) = AnticodeBound.Of(T.Order, space.Needed, space.Steps);
        int[] floors = new int[costs.Points.Length];
        Array.Fill(floors, weight + 1);
        foreach (int orbit in Enumerable.Range(0, orbits.Count).OrderByDescending(orbit => costs[orbits[orbit][0], weight]))
        {
            if (orbits[orbit].Length <= spare)
            {
                spare -= orbits[orbit].Length;
                foreach (int point in orbits[orbit])
                {
                    floors[point] = weight;
                }
            }
        }

        return floors;
    }

    /// <summary>The action of an automorphism on the elements of V, as indices of the rank table.</summary>
    private int[] Action(T[] basis, Automorphism element)
    {
        int length = pool.Problem.Shape.Length;
        Matrix Plain(IEnumerable<T> forms) => Matrix.FromRows(_field, length, forms.Select(form => form.Unpack(length)));
        return VectorOrbit.Table(Plain(basis).Coordinates(Plain(basis.Select(element.Apply)))!);
    }
}
