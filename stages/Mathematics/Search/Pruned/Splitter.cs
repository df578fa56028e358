using System.Runtime.CompilerServices;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Packed;
using Bilrank.Mathematics.Search.Walking;

namespace Bilrank.Mathematics.Search.Pruned;

/// <summary>
/// Enumerates the splits of a plan, up to the node's group, adding the terms of each to R in turn. Only a lightest split of a word
/// within a solution has to be met, since all lighter weights are in the plan too. So the terms are independent modulo R, and no
/// two share a linear form, or their sum would be one term. Terms are picked in list order, an orbit at a time, which excludes
/// them from later splits of this element but not from the solutions.
/// </summary>
/// <param name="pool">The candidates.</param>
/// <param name="space">The path, which holds the terms during <paramref name="visit"/>.</param>
/// <param name="visit">Searches below a split, under a group that fixes its terms.</param>
internal sealed class Splitter<T>(CandidatePool<T> pool, KnownSpace<T> space, Action<Walker, Group?> visit)
    where T : unmanaged, IPacked<T>
{
    private const int FilterWork = 2;
    private const int OrbitWork = 30;

    private readonly FormShape _shape = pool.Problem.Shape;
    private readonly Factorization<T> _factors = new(pool.Problem.Shape);
    private readonly Term[]?[] _lists = new Term[T.Capacity + 2][];
    private readonly int[]?[] _multiples = new int[T.Capacity + 2][];

    /// <summary>Runs the tasks with terms from <paramref name="ids"/>, a set that the group must keep.</summary>
    public void Run(Walker walker, List<SplitTask<T>> tasks, ReadOnlySpan<int> ids, Group? group)
    {
        var terms = new Term[tasks.Count == 0 ? 0 : ids.Length];
        for (int i = 0; i < terms.Length; i++)
        {
            terms[i] = new Term((ushort)pool.Forms[ids[i]].A, (ushort)pool.Forms[ids[i]].B, ids[i]);
        }

        double total = tasks.Aggregate(0.0, (sum, task) => sum + task.Work + 1);
        double before = 0;
        Fork fork = walker.Fork();
        foreach (SplitTask<T> task in tasks)
        {
            double after = before + task.Work + 1;
            if (walker.Enter(fork, before / total, after / total))
            {
                Group? stabilizer = SearchGroup.Stabilizer(group, task.OrbitSize, pool.Problem.ScalarCount, task.Element, Move);
                Split(walker, task.Element, task.Weight, terms, default, stabilizer);
            }

            before = after;
        }
    }

    private static T Move(T form, Automorphism element) => element.Apply(form).Monic();

    /// <summary>Writes <paramref name="rest"/> as a sum of <paramref name="count"/> of the terms, under a group that keeps both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(Walker walker, T rest, int count, ReadOnlySpan<Term> terms, Term previous, Group? group)
    {
        int rank = _factors.Factor(rest, count);
        if (rank > count || (rank <= 1 && count > rank))
        {
            return;
        }

        walker.Charge(CostModel.SplitWork + ((long)FilterWork * terms.Length));
        Term[] list = _lists[count] is { } reused && reused.Length > terms.Length ? reused : _lists[count] = new Term[terms.Length + 1];
        int length = _factors.Filter(terms, count - rank, previous, list);
        if (length < count)
        {
            return;
        }

        OrbitPartition? orbits = group is null ? null : SortByOrbits(walker, list.AsSpan(0, length), group);

        // With no term to spare only one multiple of each will do, and the factorization is about to be overwritten.
        int[] multiples = _multiples[count] is { } kept && kept.Length >= length ? kept : _multiples[count] = new int[list.Length];
        for (int i = 0; T.Order > 2 && i < length; i++)
        {
            multiples[i] = rank == count ? _factors.LoweringMultiple(list[i]) : 0;
        }

        (int dimension, int firsts) = (space.Dimension, length - count + 1);
        Fork fork = walker.Fork();
        for (int orbit = 0, start = 0; start < firsts && !walker.Finished; orbit++)
        {
            int end = orbits?.Start(orbit + 1) ?? start + 1;
            if (walker.EnterPick(fork, start, Math.Min(end, firsts), firsts, count) && space.Push(list[start].Id))
            {
                if (space.Steps >= 0)
                {
                    Descend(walker, rest, count, list.AsSpan(start..length), multiples[start], group, end - start);
                }

                space.Truncate(dimension);
            }

            start = end;
        }
    }

    /// <summary>Goes on with the first of <paramref name="terms"/> taken, times one multiple or, for 0, each in turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Descend(Walker walker, T rest, int count, ReadOnlySpan<Term> terms, int multiple, Group? group, int orbitSize)
    {
        Term term = terms[0];
        group = group is null ? null : Stabilizer(walker, group, orbitSize, new RankOne(term.A, term.B));
        if (count == 1)
        {
            visit(walker, group);
            return;
        }

        T form = _shape.Pack<T>(new RankOne(term.A, term.B));
        if (T.Order == 2 || multiple != 0)
        {
            // The group keeps the term and the rest up to scalars, and so the one multiple that lowers the rank.
            Split(walker, rest - (T.Order == 2 ? form : form.Scale(multiple)), count - 1, terms[1..], term, group);
            return;
        }

        Fork fork = walker.Fork();
        for (int c = 1; c < T.Order; c++)
        {
            if (walker.EnterPick(fork, c - 1, c, T.Order - 1, 1))
            {
                T next = (rest - form.Scale(c)).Monic();
                Split(walker, next, count - 1, terms[1..], term, SearchGroup.Stabilizer(group, 1, pool.Problem.ScalarCount, next, Move));
            }
        }
    }

    private Group? Stabilizer(Walker walker, Group group, int orbitSize, RankOne term)
    {
        Group? stabilizer = SearchGroup.Stabilizer(group, orbitSize, pool.Problem.ScalarCount, term, (form, element) => element.Apply(form));
        walker.Charge(stabilizer is null || orbitSize == 1 ? 0 : SearchGroup.StabilizerWork);
        return stabilizer;
    }

    private OrbitPartition SortByOrbits(Walker walker, Span<Term> list, Group group)
    {
        walker.Charge((long)OrbitWork * (list.Length + 100) * group.Movers.Count);
        Term[] terms = list.ToArray();
        Dictionary<int, int> positions = terms.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        var orbits = new OrbitPartition(terms.Length, group.Movers.Select(generator => (Func<int, int>)(i => positions[pool.Image(terms[i].Id, generator)])));
        for (int i = 0; i < terms.Length; i++)
        {
            list[i] = terms[orbits.Members[i]];
        }

        return orbits;
    }
}
