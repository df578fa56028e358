using System.Runtime.CompilerServices;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Packed;
using Bilrank.Mathematics.Search.Nodes;
using Bilrank.Mathematics.Search.Pruned.Kernels;
using Bilrank.Mathematics.Search.Walking;

namespace Bilrank.Mathematics.Search.Pruned.Rules;

/// <summary>
/// Enumerates the splits of a plan, up to the node's group, adding the terms of each to R in turn. Only a lightest split of a word
/// within a solution has to be met: lighter weights are in the plan too, or mean a dropped class. So the terms are independent
/// modulo R, and no two share a linear form, or their sum would be one term. Terms are picked in list order, an orbit at a time,
/// which excludes them from later splits of this element but not from the solutions.
/// </summary>
/// <param name="pool">The candidates.</param>
/// <param name="space">The path, to which the terms are added.</param>
/// <param name="meter">Is told what is done.</param>
/// <param name="floors">Is told which split is under way.</param>
/// <param name="neighbours">Rejects splits as their terms are picked.</param>
/// <param name="partial">Does so too, by the ranks of V with the terms so far.</param>
internal sealed class Splitter<T>(
    CandidatePool<T> pool, KnownSpace<T> space, IMeter meter, InheritedFloors<T>? floors, Neighbours<T>? neighbours,
    PartialSplits<T>? partial)
    where T : unmanaged, IPacked<T>
{
    private readonly FormShape _shape = pool.Problem.Shape;
    private readonly Factorization<T> _factors = new(pool.Problem.Shape);
    private readonly Term[]?[] _lists = new Term[T.Capacity + 2][];

    // A range knows its length. A Select with an index does not, and some forty methods would be compiled to collect it.
    private readonly Term[] _allTerms =
        [.. Enumerable.Range(0, pool.Forms.Length).Select(id => new Term(id, (ushort)pool.Forms[id].A, (ushort)pool.Forms[id].B))];
    private Func<int, bool> _isTerm = _ => true;
    private Action<Func<NodeGroup?>?> _visit = _ => { };
    private IBranchGuide<T> _guide = null!;
    private int[]? _positions;
    private int _weight;

    /// <summary>
    /// Runs the tasks with the candidates that pass <paramref name="isTerm"/>, a set that the group must keep.
    /// <paramref name="visit"/> searches below a split, under a group that fixes its terms.
    /// </summary>
    public void Run(
        Walker walker, IBranchGuide<T> guide, SplitPlan<T> plan, NodeGroup? group, Func<int, bool> isTerm, Action<Func<NodeGroup?>?> visit)
    {
        (_guide, _isTerm, _visit) = (guide, isTerm, visit);
        double[] ends = guide.TaskEnds(plan);
        Fork fork = walker.Fork();
        for (int index = 0; index < plan.Tasks.Count; index++)
        {
            if (walker.Enter(fork, index == 0 ? 0 : ends[index - 1], ends[index]))
            {
                SplitTask<T> task = plan.Tasks[index];
                _weight = task.Weight;
                guide.StartTask(task.Weight);
                neighbours?.Start(task, plan.Floors);
                floors?.Push(plan.Floors, task.Weight, task.WordOrbit);
                Func<NodeGroup?>? kept = group?.StabilizerLater(meter, task.OrbitSize, task.Element, Move);
                Split(walker, task.Element, task.Weight, _allTerms, default, kept);
                floors?.Pop();
            }
        }
    }

    private static T Move(T form, Automorphism element) => element.Apply(form).Monic();

    /// <summary>Writes <paramref name="rest"/> as a sum of <paramref name="count"/> of the terms, under a group that keeps both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(Walker walker, T rest, int count, ReadOnlySpan<Term> terms, Term previous, Func<NodeGroup?>? group)
    {
        int rank = _factors.Factor(rest, count);
        if (rank > count || (rank <= 1 && count > rank))
        {
            return;
        }

        meter.Factored(terms.Length);
        Span<Term> list = Buffer(count, terms.Length);
        int length = _factors.Filter(terms, count - rank, previous, list);
        if (terms.Length == _allTerms.Length)
        {
            meter.LookedUpTerms(length);
            length = KeepTerms(list[..length]);
        }

        if (length >= count)
        {
            Pick(walker, rest, rank, count, list[..length], group);
        }
    }

    /// <summary>Tries each term, or one of each orbit, as the first of <paramref name="count"/> that sum to a matrix of a rank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pick(Walker walker, T rest, int rank, int count, Span<Term> terms, Func<NodeGroup?>? findGroup)
    {
        TermSieve<T>? sieve = null;
        if (partial is not null && count > 1 && !partial.Admit(_guide, rank, count, terms.Length, count < _weight, out sieve))
        {
            return;
        }

        NodeGroup? group = findGroup is not null && _guide.WantsGroupInSplit(rank, count, terms.Length) ? findGroup() : null;
        OrbitPartition? orbits = group is null ? null : SortByOrbits(terms, group);
        Span<Term> dual = rank == count ? Buffer(count - 1, terms.Length) : default;
        (int dimension, int firsts) = (space.Dimension, terms.Length - count + 1);
        Fork fork = walker.Fork();
        for (int orbit = 0, start = 0, end; start < firsts; orbit++, start = end)
        {
            end = orbits?.Start(orbit + 1) ?? start + 1;
            if (!walker.EnterPick(fork, start, Math.Min(end, firsts), firsts, count)
                || !walker.Follows(new(terms[start].A, terms[start].B)))
            {
                continue;
            }

            Term term = terms[start];
            bool admitted = sieve is null || sieve.Admits(term);
            meter.Picked(admitted && rank == count ? terms.Length - start : 0);
            if (!admitted)
            {
                continue;
            }

            int length = rank == count ? _factors.FilterDual(terms[(start + 1)..], term, dual) : count;
            if (length < count - 1 || !space.Push(term.Id) || space.Steps < 0 || neighbours?.Admit() == false)
            {
                space.Truncate(dimension);
                continue;
            }

            Func<NodeGroup?>? kept = group?.StabilizerLater(
                meter, end - start, new RankOne(term.A, term.B), static (form, element) => element.Apply(form));
            if (count == 1)
            {
                _visit(kept);
            }
            else if (rank == count)
            {
                Pick(walker, default, rank - 1, count - 1, dual[..length], kept);
            }
            else
            {
                SubtractEachMultiple(walker, rest, count - 1, terms[start..], kept);
            }

            space.Truncate(dimension);
        }
    }

    /// <summary>Goes on with the first of <paramref name="terms"/> taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractEachMultiple(Walker walker, T rest, int count, ReadOnlySpan<Term> terms, Func<NodeGroup?>? findGroup)
    {
        T form = _shape.Pack<T>(new RankOne(terms[0].A, terms[0].B));
        if (T.Order == 2)
        {
            Split(walker, rest - form, count, terms[1..], terms[0], findGroup);
            return;
        }

        NodeGroup? group = findGroup?.Invoke();
        Fork fork = walker.Fork();
        for (int c = 1; c < T.Order; c++)
        {
            if (walker.EnterPick(fork, c - 1, c, T.Order - 1, 1))
            {
                T next = (rest - form.Scale(c)).Monic();
                Split(walker, next, count, terms[1..], terms[0], group?.StabilizerLater(meter, 1, next, Move));
            }
        }
    }

    private int KeepTerms(Span<Term> list)
    {
        int count = 0;
        foreach (Term term in list)
        {
            list[count] = term;
            count += _isTerm(term.Id) ? 1 : 0;
        }

        return count;
    }

    /// <summary>The list for splits into <paramref name="count"/> terms, with room for one more than <paramref name="length"/>.</summary>
    private Span<Term> Buffer(int count, int length) =>
        _lists[count] is { } list && list.Length > length ? list : _lists[count] = new Term[length + 1];

    private OrbitPartition SortByOrbits(Span<Term> list, NodeGroup group)
    {
        meter.SortedTerms(group, list.Length);
        Term[] terms = list.ToArray();
        int[] positions = _positions ??= new int[_allTerms.Length];
        for (int i = 0; i < terms.Length; i++)
        {
            positions[terms[i].Id] = i;
        }

        int PositionOf(int id) =>
            terms[positions[id]].Id == id ? positions[id] : throw new InvalidOperationException("A group does not keep its terms.");
        OrbitPartition orbits = group.Orbits(terms.Length, pool.Action, i => terms[i].Id, PositionOf);
        for (int i = 0; i < terms.Length; i++)
        {
            list[i] = terms[orbits.Members[i]];
        }

        return orbits;
    }
}
