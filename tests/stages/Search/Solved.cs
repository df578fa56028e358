using System.Numerics;
using Bilrank.Mathematics;
using Bilrank.Mathematics.Classes;
using Bilrank.Mathematics.Maps;
using Bilrank.Mathematics.Search;

namespace Bilrank.Stages.Tests.Search;

/// <summary>A search and its classification, in process.</summary>
internal sealed record Solved(int Rank, Classification Result)
{
    public (int Rank, BigInteger Spaces, int Classes, BigInteger? Formulae) Counts =>
        (Rank, Result.Spaces, Result.Classes.Count, Result.Formulae);

    public static Solved At(Target target, SearchRequest request, int shards = 1, int threads = 1)
    {
        var execution = new Execution(threads);
        var search = new DirectSearch(target, request, execution);
        IEnumerable<RankOneForm[]> spaces = Enumerable.Range(0, shards).SelectMany(index => search.Run(new Shard(index, shards)).Spaces);
        return new Solved(request.Rank, Classification.Of(Problem.Of(target, request.Optimal, request.Symmetric), spaces, execution));
    }

    public static Solved Optimally(BilinearMap map) => Optimally(Target.Of(map));

    /// <summary>Raises the rank until there is a solution; with <paramref name="ignoreBounds"/> from the dimension of T.</summary>
    public static Solved Optimally(Target target, SearchRequest settings = null, bool ignoreBounds = false)
    {
        target = ignoreBounds ? target with { Bounds = target.Bounds with { Lower = target.Core.Independent().Outputs } } : target;
        settings ??= new SearchRequest(0, Optimal: true);
        return Enumerable.Range(target.Bounds.Lower, 100)
            .Select(rank => At(target, settings with { Rank = rank }, threads: 2))
            .First(solved => solved.Result.Classes.Count > 0);
    }

    public void AssertSame(Solved other)
    {
        Assert.Equal(Counts, other.Counts);
        Assert.Equal(Result.Classes, other.Result.Classes);
    }
}
