using System.Runtime.CompilerServices;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Packed;
using Bilrank.Mathematics.Search.Walking;

namespace Bilrank.Mathematics.Search.Pruned;

/// <summary>
/// Enumerates the splits of a plan, up to the node's group, adding the terms of each to R in turn. Only a lightest split of a word
/// within a solution has to be met: lighter weights are in the plan too, or mean a dropped class. So the terms are independent
/// modulo R, and no two share a linear form, or their sum would be one term. Terms are picked in list order, an orbit at a time,
/// which excludes them from later splits of this element but not from the solutions.
/// </summary>
/// <param name="pool">The candidates.</param>
/// <param name="space">The path, to which the terms are added.</param>
/// <param name="model">Tells where a group is worth its upkeep.</param>
/// <param name="floors">Is told which split is under way.</param>
/// <param name="neighbours">Rejects splits as their terms are picked.</param>
internal sealed class Splitter<T>(
    CandidatePool<T> pool, KnownSpace<T> space, CostModel model, InheritedFloors<T>? floors, Neighbours<T>? neighbours)
    where T : unmanaged, IPacked<T>
{
    private const int FactorWork = 100;
    private const int PickWork = 25;
    private const int LookupWork = 20;

    private readonly FormShape _shape = pool.Problem.Shape;
    private readonly Factorization<T> _factors = new(pool.Problem.Shape);
    private readonly Term[]?[] _lists = new Term[T.Capacity + 2][];
    private readonly Term[] _allTerms = [.. pool.Forms.Select((form, id) => new Term(id, (ushort)form.A, (ushort)form.B))];
    private Func<int, bool> _isTerm = _ => true;
    private Action<Func<NodeGroup?>?> _visit = _ => { };
    private double _childWork;

    private static int FilterWork => T.Order == 2 ? 2 : 10;

    /// <summary>
    /// Runs the tasks with the candidates that pass <paramref name="isTerm"/>, a set that the group must keep.
    /// <paramref name="visit"/> searches below a split, under a group that fixes its terms.
    /// </summary>
    public void Run(Walker walker, SplitPlan<T> plan, NodeGroup? group, Func<int, bool> isTerm, Action<Func<NodeGroup?>?> visit)
    {
        (_isTerm, _visit) = (isTerm, visit);
        List<SplitTask<T>> tasks = plan.Tasks;
        double even = 1 + (CostModel.Doubt * plan.Work / Math.Max(1, tasks.Count));
        double total = tasks.Aggregate(0.0, (sum, task) => sum + task.Work + even);
        double before = 0;
        Fork fork = walker.Fork();
        foreach (SplitTask<T> task in tasks)
        {
            double after = before + task.Work + even;
            if (walker.Enter(fork, before / total, after / total))
            {
                _childWork = model.Subtree(space.Steps + 1 - task.Weight, space.Missing - 1);
                walker.ExpectDeadEnds(1 << Math.Clamp(task.Weight - 2, 0, 5));
                neighbours?.Start(walker, task, plan.Floors);
                floors?.Push(plan.Floors, task.Weight, task.WordOrbit);
                Func<NodeGroup?>? kept = group?.StabilizerLater(walker, task.OrbitSize, task.Element, Move);
                Split(walker, task.Element, task.Weight, _allTerms, default, kept);
                floors?.Pop();
            }

            before = after;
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

        walker.Charge(FactorWork + ((long)FilterWork * terms.Length));
        Span<Term> list = Buffer(count, terms.Length);
        int length = _factors.Filter(terms, count - rank, previous, list);
        if (terms.Length == _allTerms.Length)
        {
            walker.Charge((long)LookupWork * length);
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
        bool worthwhile = findGroup is not null && model.Splits(rank, count, terms.Length) * _childWork > CostModel.LeastSplitGroupWork;
        NodeGroup? group = worthwhile ? findGroup?.Invoke() : null;
        OrbitPartition? orbits = group is null ? null : SortByOrbits(walker, terms, group);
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
            walker.Charge(PickWork + (rank == count ? (long)FilterWork * (terms.Length - start) : 0));
            int length = rank == count ? _factors.FilterDual(terms[(start + 1)..], term, dual) : count;
            if (length < count - 1 || !space.Push(term.Id) || space.Steps < 0 || neighbours?.Admit(walker) == false)
            {
                space.Truncate(dimension);
                continue;
            }

            Func<NodeGroup?>? kept = group?.StabilizerLater(
                walker, end - start, new RankOne(term.A, term.B), static (form, element) => element.Apply(form));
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
                Split(walker, next, count, terms[1..], terms[0], group?.StabilizerLater(walker, 1, next, Move));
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

    private OrbitPartition SortByOrbits(Walker walker, Span<Term> list, NodeGroup group)
    {
        walker.Charge((long)group.ActionWork * (list.Length + 20) * group.ActionsPerPoint);
        Term[] terms = list.ToArray();
        Dictionary<int, int> positions = terms.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        OrbitPartition orbits = group.Orbits(terms.Length, pool.Action, i => terms[i].Id, id => positions[id]);
        for (int i = 0; i < terms.Length; i++)
        {
            list[i] = terms[orbits.Members[i]];
        }

        return orbits;
    }
}
