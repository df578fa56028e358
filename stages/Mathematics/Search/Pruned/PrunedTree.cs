using System.Runtime.CompilerServices;
using Bilrank.Mathematics.Packed;
using Bilrank.Mathematics.Search.Walking;

namespace Bilrank.Mathematics.Search.Pruned;

/// <summary>
/// The pruned search. A node is V, the span R of rank-one forms in it, the classes not yet dropped, and a group that keeps all
/// three. It must find, up to the group, each solution that contains V, meets no dropped class and is not left to another split of
/// an ancestor (<see cref="InheritedFloors{T}"/>). A class is dropped, with its orbit, only after the child that takes it, or when
/// every solution that meets it is left to another split: so those solutions are found elsewhere.
/// </summary>
internal sealed partial class PrunedTree<T> : ISearchTree
    where T : unmanaged, IPacked<T>
{
    // A node that needs collisions mostly ends once they are counted, so refuting it saves only about so many hashings.
    private const int HashingsSaved = 4;

    private readonly CandidatePool<T> _pool;
    private readonly SearchRequest _request;
    private readonly KnownSpace<T> _space;
    private readonly CollisionFinder<T> _collisions;
    private readonly ByteMatrices<T>? _bytes;
    private readonly RankTable<T> _ranks;
    private readonly InheritedFloors<T> _floors;
    private readonly CostModel _model;
    private readonly ResidualSearch? _residuals;
    private readonly SplitPlanner<T>? _planner;
    private readonly ClassList<T>?[] _classesByDepth = new ClassList<T>[T.Capacity];
    private readonly Splitter<T>?[] _splittersByDepth = new Splitter<T>[T.Capacity];

    public PrunedTree(CandidatePool<T> pool, SearchRequest request)
    {
        (_pool, _request) = (pool, request);
        _space = new KnownSpace<T>(pool, request.Rank);
        _collisions = new CollisionFinder<T>(pool, _space);
        _bytes = ByteMatrices<T>.For(pool, _space);
        _ranks = new RankTable<T>(pool.Problem.Shape, _space, _bytes);
        _floors = new InheritedFloors<T>(pool, _space);
        _model = new CostModel(pool.Problem, request.Rank, pool.Forms.Length, request.UsesCodewords);
        _residuals = request.Uses(SearchRules.Residuals) && _bytes is not null ? new ResidualSearch() : null;
        bool neighbours = request.Uses(SearchRules.Neighbours) && _bytes is not null;
        var tasks = new TaskFinder<T>(pool.Problem.Field, _space, _floors, _residuals, neighbours);
        _planner = request.UsesCodewords ? new SplitPlanner<T>(pool, _space, _ranks, tasks, _model, request.Codewords ?? default) : null;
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
            if (!RanksAdmit(walker, candidates.Ids.Length))
            {
                return;
            }

            walker.Charge(_model.HashingWork(candidates.Ids.Length, _space.Dimension - candidates.Reduced));
            _collisions.Find(candidates);
            walker.Charge((long)CostModel.HeavyClassWork * _collisions.HeavyCount);
        }

        if (!_floors.IsEmpty && _floors.SettlesNode())
        {
            return;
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
    /// The tests on the ranks of V. The sieve is the same bound, seen from V: each needed form beyond the number of points lies in V or
    /// shares its residue with another, which gives an element of V of rank at most 2 (or 1, if there are no points), and these are
    /// independent modulo R.
    /// </summary>
    private bool RanksAdmit(Walker walker, int candidates)
    {
        (int steps, int missing) = (_space.Steps, _space.Missing);
        int excess = _space.Needed - _model.Room(steps);
        bool sieves = excess > 0 && _request.Uses(SearchRules.Sieve);
        ResidualSearch? residuals = _model.ResidualsPay(steps, missing) ? _residuals : null;
        if (residuals is null && !(sieves && _model.SieveIsCheaper(steps, candidates) && !(_floors.IsEmpty && _model.IsCrowded(steps))))
        {
            return true;
        }

        walker.Charge((long)_model.TableWork(steps));
        ReadOnlySpan<byte> ranks = _ranks.Fill();
        double saving = excess > 0 ? HashingsSaved * _model.HashingWork(candidates, 0) : _model.Subtree(steps, missing);
        return (!sieves || _ranks.LowRankWordsSpan(ranks, steps == 0 ? 1 : 2, excess, _floors))
            && (residuals is null || residuals.Admits(walker, ranks, missing, _space.Needed, saving));
    }
}
