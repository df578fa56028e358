using System.Collections.Concurrent;
using Bilrank.Mathematics.Classes;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Maps;
using Bilrank.Mathematics.Packed;
using Bilrank.Mathematics.Search.Pruned;
using Bilrank.Mathematics.Search.Walking;

namespace Bilrank.Mathematics.Search;

/// <summary>What one shard of a search found.</summary>
/// <param name="Spaces">A rank-one basis of one space from each class met, in the user's coordinates and in a fixed order.</param>
/// <param name="Complete">False when the search stopped at its first solution.</param>
/// <param name="Size">The part of the tree that was walked; zero when it stopped early, since that depends on timing.</param>
/// <param name="Description">What the search picked.</param>
internal sealed record SearchResult(IEnumerable<RankOneForm[]> Spaces, bool Complete, SearchSize Size, string Description);

/// <summary>The size of a search tree, measured or estimated. <paramref name="Work"/> is about nanoseconds of one core.</summary>
internal readonly record struct SearchSize(double Nodes, double Tests, double Work)
{
    public static SearchSize Of(IReadOnlyCollection<Walker> walkers, int divisor = 1) =>
        new(walkers.Sum(walker => walker.Nodes) / divisor, walkers.Sum(walker => walker.Tests) / divisor, walkers.Sum(walker => walker.Work) / divisor);
}

/// <summary>The search for all spaces of one dimension that contain T and are spanned by rank-one forms.</summary>
internal sealed class DirectSearch
{
    private const int SampleRuns = 2;
    private const int QuickProbes = 64;

    private readonly SearchRequest _request;
    private readonly Slicing _slicing;
    private readonly Func<ISearchTree>? _createTree;
    private string? _strategy;

    public DirectSearch(Target target, SearchRequest request)
    {
        _request = request;
        var problem = Problem.Of(target, request.Optimal, request.Symmetric);
        bool possible = request.Rank >= target.Bounds.Lower && request.Rank <= problem.Shape.Length;
        _slicing = possible && request.Method == SearchMethod.Pruned && request.Uses(SearchRules.Slicing)
            ? Slicing.Cheapest(problem)
            : Slicing.AsGiven(problem);

        // The coordinates modulo T are found by a shift, which must be shorter than the vector even when T is everything.
        Problem searched = _slicing.Searched;
        int length = Math.Max(searched.Shape.Length, searched.Dimension + 1);
        _createTree = possible ? PackedVector.Dispatch(problem.Field, length, new TreeFactory(searched, request)) : null;
    }

    /// <summary>What was picked, for people, once the search has run or been estimated.</summary>
    public string Description => _createTree is null ? "the bounds on the rank" : $"side {_slicing.Side} as T; {_strategy}";

    public SearchResult Run(Shard shard, Execution execution)
    {
        var queue = new CellQueue(shard, execution);
        var found = new ConcurrentDictionary<SpaceClass, long>();
        var walkers = new ConcurrentBag<Walker>();
        (execution with { Progress = null }).For(_createTree is null ? 0 : execution.Threads, _ =>
        {
            Classifier classifier = Classifier.For(_slicing.Searched);
            var walker = new ShardWalker(queue, (cell, basis) =>
            {
                if (found.AddOrUpdate(classifier.Classify(basis)!, cell, (_, seen) => Math.Min(seen, cell)) == cell && cell % 64 == 0)
                {
                    Classification.CheckCount(found.Count);
                }

                return !_request.First;
            });
            ISearchTree tree = _createTree!();
            walker.Walk(tree);
            walkers.Add(walker);
            Describe(tree);
        });

        return _request.First && !found.IsEmpty
            ? new SearchResult(CarryBack([found.MinBy(entry => entry.Value).Key], execution), false, default, Description)
            : new SearchResult(CarryBack([.. found.Keys.Order()], execution), true, SearchSize.Of(walkers), Description);
    }

    /// <summary>Whether a quick sample says that the whole search takes at most <paramref name="work"/>.</summary>
    public bool Fits(double work, Execution execution) => Estimate(QuickProbes, execution).Work <= work;

    /// <summary>Estimates the whole tree from about <paramref name="probes"/> seeded paths through it.</summary>
    public SearchSize Estimate(int probes, Execution execution)
    {
        if (_createTree is null)
        {
            return default;
        }

        var walkers = new Walker[SampleRuns];
        (execution with { Progress = null }).For(SampleRuns, _createTree, (tree, run) =>
        {
            tree.Walk(walkers[run] = new SamplingWalker((double)probes / SampleRuns, (ulong)run));
            Describe(tree);
        });
        return SearchSize.Of(walkers, SampleRuns);
    }

    private void Describe(ISearchTree tree) => Interlocked.CompareExchange(ref _strategy, tree.Strategy.Length > 0 ? tree.Strategy : null, null);

    private IEnumerable<RankOneForm[]> CarryBack(SpaceClass[] found, Execution execution)
    {
        Problem problem = _slicing.Original;
        if (_slicing.Searched != problem)
        {
            var carried = new ConcurrentDictionary<SpaceClass, bool>();
            (execution with { Progress = null }).For(found.Length, () => (Classifier.For(_slicing.Searched), Classifier.For(problem)), (classifiers, i) =>
            {
                foreach (RankOne[] basis in _slicing.CarryBack(found[i], classifiers.Item1).Take(_request.First ? 1 : int.MaxValue))
                {
                    carried.TryAdd(classifiers.Item2.Classify(basis) ?? throw new InputException("a shorter formula exists, so this rank is not optimal"), true);
                }

                Classification.CheckCount(carried.Count);
            });
            found = [.. carried.Keys.Order()];
        }

        Classifier classifier = Classifier.For(problem);
        return found.Select(item => Array.ConvertAll(classifier.Formulae(item.Forms).First(), i => problem.Lift(item.Forms[i])));
    }

    private sealed class TreeFactory(Problem problem, SearchRequest request) : IPackedComputation<Func<ISearchTree>>
    {
        public Func<ISearchTree> Run<T>()
            where T : unmanaged, IPacked<T>
        {
            var pool = new CandidatePool<T>(problem);
            return request.Method == SearchMethod.Pruned
                ? () => new PrunedTree<T>(pool, request)
                : () => new BdezTree<T>(pool, request.Rank, request.Method == SearchMethod.BdezStab);
        }
    }
}
