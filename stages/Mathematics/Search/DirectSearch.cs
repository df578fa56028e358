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
    private const int QuickProbes = 48;
    private const int MaxChoiceProbes = 512;

    // Other choices are sampled only for a search of over a second, and with a probe for every 100 ms of it.
    private const double ChoiceWork = 2e9;
    private const double WorkPerProbe = 1e8;

    private readonly SearchRequest _request;
    private readonly Execution _execution;
    private readonly Slicing _slicing;
    private readonly Func<SearchRequest, ISearchTree>? _createTree;
    private SearchSize? _quickEstimate;
    private string? _strategy;

    public DirectSearch(Target target, SearchRequest request, Execution execution)
    {
        (_request, _execution) = (request, execution);
        var problem = Problem.Of(target, request.Optimal, request.Symmetric);
        bool possible = request.Rank >= target.Bounds.Lower && request.Rank <= problem.Shape.Length;
        _slicing = possible && request.Method == SearchMethod.Pruned && request.Uses(SearchRules.Slicing)
            ? Slicing.Cheapest(problem)
            : Slicing.AsGiven(problem);

        // The coordinates modulo T are found by a shift, which must be shorter than the vector even when T is everything.
        Problem searched = _slicing.Searched;
        int length = Math.Max(searched.Shape.Length, searched.Dimension + 1);
        _createTree = possible ? PackedVector.Dispatch(problem.Field, length, new TreeFactory(searched)) : null;
        if (request.UsesCodewords && request.Codewords is null)
        {
            _request = ChooseCodewords();
        }
    }

    private Execution Quiet => _execution with { Progress = null };

    /// <summary>What was picked, for people, once the search has run or been estimated.</summary>
    public string Description => _createTree is null ? "the bounds on the rank" : $"side {_slicing.Side} as T; {_strategy}";

    public SearchResult Run(Shard shard)
    {
        var queue = new CellQueue(shard, _execution);
        var found = new ConcurrentDictionary<SpaceClass, long>();
        var walkers = new ConcurrentBag<Walker>();
        Quiet.For(_createTree is null ? 0 : _execution.Threads, _ =>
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
            ISearchTree tree = _createTree!(_request);
            walker.Walk(tree);
            walkers.Add(walker);
            Describe(tree);
        });

        return _request.First && !found.IsEmpty
            ? new SearchResult(CarryBack([found.MinBy(entry => entry.Value).Key]), false, default, Description)
            : new SearchResult(CarryBack([.. found.Keys.Order()]), true, SearchSize.Of(walkers), Description);
    }

    /// <summary>Whether a quick sample says that the whole search takes at most <paramref name="work"/>.</summary>
    public bool Fits(double work) => (_quickEstimate ??= Estimate(QuickProbes)).Work <= work;

    /// <summary>Estimates the whole tree from about <paramref name="probes"/> seeded paths through it.</summary>
    public SearchSize Estimate(int probes) => Estimate(_request, probes, Describe);

    private SearchSize Estimate(SearchRequest request, int probes, Action<ISearchTree>? walked = null)
    {
        var walkers = new Walker[_createTree is null ? 0 : SampleRuns];
        Quiet.For(walkers.Length, () => _createTree!(request), (tree, run) =>
        {
            tree.Walk(walkers[run] = new SamplingWalker((double)probes / SampleRuns, (ulong)run));
            walked?.Invoke(tree);
        });
        return SearchSize.Of(walkers, SampleRuns);
    }

    /// <summary>
    /// The cost model takes V for random, and can be far off for a tensor with many elements of low rank. So a long search samples
    /// its alternatives. The samples are seeded, so every shard makes the same choice.
    /// </summary>
    private SearchRequest ChooseCodewords()
    {
        SearchRequest best = _request with { Codewords = CodewordChoice.Cheapest };
        _quickEstimate = Estimate(best, QuickProbes);
        foreach (CodewordChoice choice in (CodewordChoice[])[CodewordChoice.Never, CodewordChoice.CheapestAnticode])
        {
            double work = _quickEstimate.Value.Work;
            SearchRequest other = _request with { Codewords = choice };
            if (work > ChoiceWork && Estimate(other, (int)Math.Clamp(work / WorkPerProbe, QuickProbes, MaxChoiceProbes)) is var size && size.Work < 0.7 * work)
            {
                (best, _quickEstimate) = (other, size);
            }
        }

        return best;
    }

    private void Describe(ISearchTree tree) => Interlocked.CompareExchange(ref _strategy, tree.Strategy.Length > 0 ? tree.Strategy : null, null);

    private IEnumerable<RankOneForm[]> CarryBack(SpaceClass[] found)
    {
        Problem problem = _slicing.Original;
        if (_slicing.Searched != problem)
        {
            var carried = new ConcurrentDictionary<SpaceClass, bool>();
            Quiet.For(found.Length, () => (Classifier.For(_slicing.Searched), Classifier.For(problem)), (classifiers, i) =>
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

    private sealed class TreeFactory(Problem problem) : IPackedComputation<Func<SearchRequest, ISearchTree>>
    {
        public Func<SearchRequest, ISearchTree> Run<T>()
            where T : unmanaged, IPacked<T>
        {
            var pool = new CandidatePool<T>(problem);
            return request => request.Method == SearchMethod.Pruned
                ? new PrunedTree<T>(pool, request)
                : new BdezTree<T>(pool, request.Rank, request.Method == SearchMethod.BdezStab);
        }
    }
}
