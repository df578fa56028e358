using System.Runtime.CompilerServices;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Packed;
using Bilrank.Mathematics.Search.Walking;

namespace Bilrank.Mathematics.Search.Pruned;

/// <summary>
/// The pruned search. A node is V, the span R of rank-one forms in it, the candidates not yet dropped, and a group that keeps all
/// three. It must find, up to the group, each solution that contains V and no dropped candidate. A class is dropped, with its
/// orbit, only after the child that takes it, so a solution with a dropped candidate has been met in an earlier branch.
/// </summary>
internal sealed class PrunedTree<T> : ISearchTree
    where T : unmanaged, IPacked<T>
{
    private readonly CandidatePool<T> _pool;
    private readonly SearchRequest _request;
    private readonly KnownSpace<T> _space;
    private readonly CollisionFinder<T> _collisions;
    private readonly RankTable<T> _ranks;
    private readonly CostModel _model;
    private readonly SplitPlanner<T>? _planner;
    private readonly List<ClassList<T>> _classesByDepth = [];

    public PrunedTree(CandidatePool<T> pool, SearchRequest request)
    {
        (_pool, _request) = (pool, request);
        _space = new KnownSpace<T>(pool, request.Rank);
        _collisions = new CollisionFinder<T>(pool, _space);
        _ranks = new RankTable<T>(pool, _space);

        // The counts of splits are those of general rank-one forms, and say nothing about symmetric ones.
        bool codewords = request.Uses(SearchRules.Codewords) && !request.Symmetric;
        _model = new CostModel(pool.Problem, request.Rank, pool.Forms.Length, codewords);
        _planner = codewords ? new SplitPlanner<T>(pool, _space, _ranks, _model, request.Codewords) : null;
    }

    public string Strategy { get; private set; } = "";

    public void Walk(Walker walker)
    {
        Strategy = "heaviest class first";
        _space.Truncate(0);
        Group? group = _request.Uses(SearchRules.Symmetry) ? SearchGroup.OrNull(_pool.Problem.Group) : null;
        Expand(walker, new CandidateRange<T>(_pool.Coordinates, Enumerable.Range(0, _pool.Forms.Length).ToArray(), 0), group, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(Walker walker, CandidateRange<T> candidates, Group? group, int depth)
    {
        walker.CountNode();
        walker.Charge(CostModel.NodeWork);
        if (_space.Needed > 0)
        {
            if (!PassesSieve(walker, candidates.Ids.Length))
            {
                return;
            }

            walker.Charge((long)_model.CandidateWork * candidates.Ids.Length);
            _collisions.Find(candidates);
        }

        if (_space.Needed == 0)
        {
            walker.Report(_space.Forms());
        }
        else if (_space.Steps > 0 && CanSupply(_collisions.MostWeight(_model.Room(_space.Steps))))
        {
            if (depth == _classesByDepth.Count)
            {
                _classesByDepth.Add(new ClassList<T>());
            }

            walker.Charge(2L * candidates.Ids.Length);
            _collisions.List(candidates.Ids, _classesByDepth[depth]);
            Branch(walker, _classesByDepth[depth], group, depth);
        }
    }

    /// <summary>
    /// A solution meets at most one class for each point of its quotient by V, and a class adds at most its weight to R. So the
    /// heaviest classes left, as many as there are points, must weigh what is needed.
    /// </summary>
    private bool CanSupply(long weight) => weight >= _space.Needed || !_request.Uses(SearchRules.Heaviest);

    /// <summary>
    /// The same bound, seen from V. Each needed form beyond the number of points lies in V or shares its residue with another, which
    /// gives an element of V of rank at most 2 (or 1, if there are no points), and these are independent modulo R.
    /// </summary>
    private bool PassesSieve(Walker walker, int candidates)
    {
        int steps = _space.Steps;
        int excess = _space.Needed - _model.Room(steps);
        if (excess <= 0 || !_request.Uses(SearchRules.Sieve) || !_model.SieveIsCheaper(steps, candidates))
        {
            return true;
        }

        walker.Charge((long)_model.TableWork(steps));
        return _ranks.LowRankWordsSpan(steps == 0 ? 1 : 2, excess);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Branch(Walker walker, ClassList<T> classes, Group? group, int depth)
    {
        (int steps, int missing, int room) = (_space.Steps, _space.Missing, _model.Room(_space.Steps));
        int heavy = 0;
        double heavyWork = 0;
        for (; heavy < classes.HeavyCount && CanSupply(classes.TotalWeight(heavy, room)); heavy++)
        {
            heavyWork += HeavyWork(classes, heavy, steps, missing);
        }

        int lightCount = classes.Count - classes.HeavyCount;
        bool light = lightCount > 0 && CanSupply(Math.Min(room, lightCount));
        double lightWork = light ? _model.Plain(steps, missing, lightCount) : 0;

        // A subgroup is always sound; the trivial one is best where orbits cost more than they save.
        group = group is not null && ClassOrbits<T>.Work(_pool, _model.CandidateWork, group) < heavyWork + lightWork ? group : null;
        SplitPlan<T>? plan = light ? _planner?.Choose(walker, group, heavyWork, lightWork, (double)classes.Count / _pool.Forms.Length) : null;
        if (plan is not null)
        {
            (heavy, heavyWork) = plan.HeavyFirst ? (heavy, heavyWork) : (0, 0);
            lightWork = plan.Tasks.Sum(task => task.Work);
            Strategy = depth == 0 ? Describe(plan) : Strategy;
        }

        walker.Charge(group is null ? 0 : ClassOrbits<T>.Work(_pool, _model.CandidateWork, group));
        ClassOrbits<T>? orbits = group is null ? null : new ClassOrbits<T>(_pool, _space, classes, group);
        double boundary = heavyWork / (heavyWork + lightWork + 1);
        Fork fork = walker.Fork();
        int orbit = 0;
        if (heavy > 0 && walker.Enter(fork, 0, boundary))
        {
            BranchOnHeavy(walker, classes, orbits, heavy, heavyWork, depth);
        }

        if (!light || !walker.Enter(fork, boundary, 1))
        {
            return;
        }

        if (plan is not null)
        {
            BranchOnSplits(walker, classes, orbits, plan, group, depth);
            return;
        }

        while ((orbits?.Start(orbit) ?? orbit) < classes.HeavyCount)
        {
            orbit++;
        }

        BranchOnLight(walker, classes, orbits, orbit, depth);
    }

    // Later heavy classes have fewer others left to combine with.
    private double HeavyWork(ClassList<T> classes, int index, int steps, int missing) =>
        _model.Subtree(steps - 1, missing + 1 - classes.Weight(index)) * (classes.HeavyCount - (index / 2.0)) / classes.HeavyCount;

    private static string Describe(SplitPlan<T> plan) =>
        (plan.HeavyFirst ? "heaviest class first, then " : "")
        + (plan.Tasks.Count == 0 ? "no codeword can be light enough" : $"light codewords up to weight {plan.Tasks.Max(task => task.Weight)}");

    private void BranchOnHeavy(Walker walker, ClassList<T> classes, ClassOrbits<T>? orbits, int count, double total, int depth)
    {
        (int steps, int missing) = (_space.Steps, _space.Missing);
        Fork fork = walker.Fork();
        double before = 0;
        for (int orbit = 0, start = 0; start < count; orbit++)
        {
            int end = orbits?.Start(orbit + 1) ?? start + 1;
            double after = before;
            for (int index = start; fork.Weighs && index < Math.Min(end, count); index++)
            {
                after += HeavyWork(classes, index, steps, missing);
            }

            if (walker.Enter(fork, before / total, after / total))
            {
                Take(walker, classes, start, orbits, orbit, depth);
            }

            (start, before) = (end, after);
        }
    }

    private void BranchOnLight(Walker walker, ClassList<T> classes, ClassOrbits<T>? orbits, int orbit, int depth)
    {
        (int first, int picks) = (classes.HeavyCount, _model.LightPicks(_space.Steps, _space.Missing));
        Fork fork = walker.Fork();
        for (int start = first; start < classes.Count && CanSupply(classes.Count - start) && !walker.Finished; orbit++)
        {
            int end = orbits?.Start(orbit + 1) ?? start + 1;
            if (walker.EnterPick(fork, start - first, end - first, classes.Count - first, picks))
            {
                Take(walker, classes, start, orbits, orbit, depth);
            }

            start = end;
        }
    }

    /// <summary>The child that takes a class, with the classes before it dropped.</summary>
    private void Take(Walker walker, ClassList<T> classes, int index, ClassOrbits<T>? orbits, int orbit, int depth)
    {
        Group? stabilizer = _space.Steps > 2 ? orbits?.Stabilizer(orbit) : null;
        walker.Charge(stabilizer is null ? 0 : SearchGroup.StabilizerWork);
        int dimension = _space.Dimension;
        foreach (int id in classes.Members(index))
        {
            _space.Push(id);
        }

        Expand(walker, classes.From(index + 1), stabilizer, depth + 1);
        _space.Truncate(dimension);
    }

    private void BranchOnSplits(Walker walker, ClassList<T> classes, ClassOrbits<T>? orbits, SplitPlan<T> plan, Group? group, int depth)
    {
        int first = plan.HeavyFirst ? classes.HeavyCount : 0;

        // The forms of a light class are equal modulo R, so one serves for all, unless a group needs a set that it keeps.
        ReadOnlySpan<int> terms = classes.From(first).Ids;
        if (orbits is not null || first < classes.HeavyCount)
        {
            int[] classOf = orbits?.ClassOf ?? ClassOrbits<T>.ClassOfEachCandidate(_pool, _space, classes);
            terms = Enumerable.Range(0, classOf.Length).Where(id => classOf[id] >= first).ToArray();
        }

        new Splitter<T>(_pool, _space, (visitor, stabilizer) => Expand(visitor, classes.From(first), stabilizer, depth + 1))
            .Run(walker, plan.Tasks, terms, group);
    }
}
