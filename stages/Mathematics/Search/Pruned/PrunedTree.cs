using System.Runtime.CompilerServices;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Packed;
using Bilrank.Mathematics.Search.Walking;

namespace Bilrank.Mathematics.Search.Pruned;

/// <summary>
/// The pruned search. A node is V, the span R of rank-one forms in it, the classes not yet dropped, and a group that keeps all
/// three. It must find, up to the group, each solution that contains V, meets no dropped class and is not left to another split of
/// an ancestor (<see cref="InheritedFloors{T}"/>). A class is dropped, with its orbit, only after the child that takes it, or when
/// every solution that meets it is left to another split: so those solutions are found elsewhere.
/// </summary>
internal sealed class PrunedTree<T> : ISearchTree
    where T : unmanaged, IPacked<T>
{
    private readonly CandidatePool<T> _pool;
    private readonly SearchRequest _request;
    private readonly KnownSpace<T> _space;
    private readonly CollisionFinder<T> _collisions;
    private readonly RankTable<T> _ranks;
    private readonly InheritedFloors<T> _floors;
    private readonly CostModel _model;
    private readonly SplitPlanner<T>? _planner;
    private readonly ClassList<T>?[] _classesByDepth = new ClassList<T>[T.Capacity];
    private readonly Splitter<T>?[] _splittersByDepth = new Splitter<T>[T.Capacity];

    public PrunedTree(CandidatePool<T> pool, SearchRequest request)
    {
        (_pool, _request) = (pool, request);
        _space = new KnownSpace<T>(pool, request.Rank);
        _collisions = new CollisionFinder<T>(pool, _space);
        _ranks = new RankTable<T>(pool, _space);
        _floors = new InheritedFloors<T>(pool, _space);
        _model = new CostModel(pool.Problem, request.Rank, pool.Forms.Length, request.UsesCodewords);
        _planner = request.UsesCodewords ? new SplitPlanner<T>(pool, _space, _ranks, _floors, _model, request.Codewords ?? default) : null;
    }

    public string Strategy { get; private set; } = "";

    public void Walk(Walker walker)
    {
        Strategy = "heaviest class first";
        _space.Truncate(0);
        Func<NodeGroup?>? group = _request.Uses(SearchRules.Symmetry) ? () => NodeGroup.Of(_pool.Problem) : null;
        Expand(walker, new CandidateRange<T>(_pool.Coordinates, Enumerable.Range(0, _pool.Forms.Length).ToArray(), 0), group, 0);
    }

    /// <summary>Most nodes are rejected at once, so <paramref name="group"/> is computed only when it is needed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(Walker walker, CandidateRange<T> candidates, Func<NodeGroup?>? group, int depth)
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
            walker.Charge((long)CostModel.HeavyClassWork * _collisions.HeavyCount);
        }

        if (_space.Needed == 0)
        {
            walker.Report(_space.Forms());
        }
        else if (_space.Steps > 0 && HeavyClassesCanSupply(walker, candidates.Ids, hasGroup: group is not null))
        {
            ClassList<T> classes = _classesByDepth[depth] ??= new ClassList<T>(_pool.Problem.Dimension);
            walker.Charge((long)CostModel.HeavyClassWork * _collisions.HeavyCount);
            _collisions.ListHeavy(candidates.Ids, classes);
            if (SomeChildLooksPossible(walker, classes))
            {
                walker.Charge(2L * candidates.Ids.Length);
                _collisions.ListLight(candidates.Ids, classes);
                Branch(new Node(walker, classes, depth), group);
            }
        }
    }

    /// <summary>Looks ahead from the heavy classes alone, if a solution must take one: its heaviest weighs at least the mean.</summary>
    private bool SomeChildLooksPossible(Walker walker, ClassList<T> classes)
    {
        long room = _model.Room(_space.Steps);
        bool possible = CanSupply(room);
        for (int index = 0; !possible && index < classes.HeavyCount && CanSupply(room * classes.Weight(index)); index++)
        {
            possible = LooksPossible(walker, classes, index);
        }

        return possible;
    }

    /// <summary>
    /// A solution meets at most one class for each point of its quotient by V, and a class adds at most its weight to R. So the
    /// heaviest classes left, as many as there are points, must weigh what is needed.
    /// </summary>
    private bool CanSupply(long weight) => weight >= _space.Needed || !_request.Uses(SearchRules.Heaviest);

    private bool HeavyClassesCanSupply(Walker walker, ReadOnlySpan<int> ids, bool hasGroup)
    {
        int room = _model.Room(_space.Steps);
        if (!hasGroup && !_floors.IsEmpty && CanSupply(_collisions.MostWeight(room)))
        {
            walker.Charge(CostModel.FloorWork * _collisions.HeavyCount);
            _collisions.DropSettled(ids, _floors);
        }

        return CanSupply(_collisions.MostWeight(room));
    }

    /// <summary>
    /// The same bound, seen from V. Each needed form beyond the number of points lies in V or shares its residue with another, which
    /// gives an element of V of rank at most 2 (or 1, if there are no points), and these are independent modulo R.
    /// </summary>
    private bool PassesSieve(Walker walker, int candidates)
    {
        int steps = _space.Steps;
        int excess = _space.Needed - _model.Room(steps);
        if (excess <= 0 || !_request.Uses(SearchRules.Sieve) || !_model.SieveIsCheaper(steps, candidates) || (_floors.IsEmpty && _model.IsCrowded(steps)))
        {
            return true;
        }

        walker.Charge((long)_model.TableWork(steps));
        return _ranks.LowRankWordsSpan(steps == 0 ? 1 : 2, excess, _floors);
    }

    /// <summary>Branches on the heavy classes and then on the light ones or on light codewords, or on the codewords alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Branch(Node node, Func<NodeGroup?>? findGroup)
    {
        (Walker walker, ClassList<T> classes, _) = node;
        int room = _model.Room(_space.Steps);
        (int heavy, double heavyWork) = (0, 0);
        for (; heavy < classes.HeavyCount && CanSupply(classes.TotalWeight(heavy, room)); heavy++)
        {
            heavyWork += HeavyWork(classes, heavy);
        }

        int lightCount = classes.Count - classes.HeavyCount;
        bool light = lightCount > 0 && CanSupply(Math.Min(room, lightCount));
        double lightWork = light ? _model.Plain(_space.Steps, _space.Missing, lightCount) : 0;
        (NodeGroup? group, SplitPlan<T>? plan) = light ? Plan(node, findGroup, heavyWork, lightWork)
            : (heavyWork > CostModel.LeastGroupWork ? findGroup?.Invoke() : null, null);
        if (plan is not null)
        {
            (heavy, heavyWork, lightWork) = plan.HeavyFirst ? (heavy, heavyWork, plan.Work) : (0, 0, plan.Work);
            Strategy = node.Depth == 0 ? plan.ToString() : Strategy;
        }

        int sorted = light && plan is null ? classes.Count : classes.HeavyCount;
        ClassOrbits<T>? orbits = group is null ? null : new ClassOrbits<T>(walker, _pool, _space, classes, sorted, group);
        double boundary = heavyWork / (heavyWork + lightWork + 1);
        Fork fork = walker.Fork();
        if (heavy > 0 && walker.Enter(fork, 0, boundary))
        {
            BranchOnHeavy(node, orbits, heavy, heavyWork);
        }

        if (light && walker.Enter(fork, boundary, 1))
        {
            if (plan is null)
            {
                BranchOnLight(node, orbits);
            }
            else
            {
                BranchOnSplits(node, plan, group);
            }
        }
    }

    /// <summary>The group to use and the codewords to split, if any. Inherited floors often leave too little for a group to save.</summary>
    private (NodeGroup? Group, SplitPlan<T>? Plan) Plan(Node node, Func<NodeGroup?>? findGroup, double heavyWork, double lightWork)
    {
        SplitPlan<T>? Under(NodeGroup? group) => _planner?.Choose(node.Walker, node.Classes, group, heavyWork, lightWork);
        if (findGroup is not null && !_floors.IsEmpty && Under(null) is { } plain && plain.Work < _model.OrbitsWork)
        {
            return (null, plain);
        }

        NodeGroup? found = heavyWork + lightWork > _model.OrbitsWork ? findGroup?.Invoke() : null;
        return (found, Under(found));
    }

    // Later heavy classes have fewer others left to combine with.
    private double HeavyWork(ClassList<T> classes, int index) =>
        _model.Subtree(_space.Steps - 1, _space.Missing + 1 - classes.Weight(index)) * (classes.HeavyCount - (index / 2.0)) / classes.HeavyCount;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BranchOnHeavy(Node node, ClassOrbits<T>? orbits, int count, double total)
    {
        (Walker walker, ClassList<T> classes, _) = node;
        Fork fork = walker.Fork();
        double before = 0;
        for (int start = 0; start < count;)
        {
            int end = orbits?.End(start) ?? start + 1;
            double after = before;
            for (int index = start; fork.Weighs && index < Math.Min(end, count); index++)
            {
                after += HeavyWork(classes, index);
            }

            if (walker.Enter(fork, before / total, after / total) && LooksPossible(walker, classes, start))
            {
                Take(node, start, orbits);
            }

            (start, before) = (end, after);
        }
    }

    private bool LooksPossible(Walker walker, ClassList<T> classes, int index)
    {
        int needed = _space.Needed - classes.Weight(index);
        return !_request.Uses(SearchRules.Lookahead) || !_model.CanLookAhead(_space.Steps, needed)
            || Lookahead.ChildCanSupply(walker, classes, index, _model.Room(_space.Steps - 1), needed);
    }

    private void BranchOnLight(Node node, ClassOrbits<T>? orbits)
    {
        (Walker walker, ClassList<T> classes, _) = node;
        (int first, int picks) = (classes.HeavyCount, _model.LightPicks(_space.Steps, _space.Missing));
        Fork fork = walker.Fork();
        for (int start = first; start < classes.Count && CanSupply(classes.Count - start) && !walker.Finished;)
        {
            int end = orbits?.End(start) ?? start + 1;
            if (walker.EnterPick(fork, start - first, end - first, classes.Count - first, picks))
            {
                Take(node, start, orbits);
            }

            start = end;
        }
    }

    /// <summary>The child that takes a class, with the classes before it dropped.</summary>
    private void Take(Node node, int index, ClassOrbits<T>? orbits)
    {
        if (!node.Walker.Follows(_pool.Forms[node.Classes.Members(index)[0]]))
        {
            return;
        }

        int dimension = _space.Dimension;
        foreach (int id in node.Classes.Members(index))
        {
            _space.Push(id);
        }

        Expand(node.Walker, node.Classes.From(index + 1), orbits?.Stabilizer(node.Walker, index), node.Depth + 1);
        _space.Truncate(dimension);
    }

    private void BranchOnSplits(Node node, SplitPlan<T> plan, NodeGroup? group)
    {
        (Walker walker, ClassList<T> classes, int depth) = node;
        int first = plan.HeavyFirst ? classes.HeavyCount : 0;

        // The forms of a light class are equal modulo R, so one serves for all, unless a group needs a set that it keeps.
        bool oneForEach = group is null && first == classes.HeavyCount;
        bool IsTerm(int id) =>
            classes.Find(_space.Residue(id, classes.Reduced)) is var index && index >= first && (!oneForEach || classes.Members(index)[0] == id);
        void Visit(NodeGroup? kept) => Expand(walker, classes.From(first), kept is null ? null : Known(kept), depth + 1);
        (_splittersByDepth[depth] ??= new(_pool, _space, _model, _request.Uses(SearchRules.Floors) ? _floors : null)).Run(walker, plan, group, IsTerm, Visit);
    }

    private static Func<NodeGroup?> Known(NodeGroup group) => () => group;

    private readonly record struct Node(Walker Walker, ClassList<T> Classes, int Depth);
}
