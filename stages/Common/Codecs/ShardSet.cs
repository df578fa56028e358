using Bilrank.Artifacts.Sets;
using Bilrank.Mathematics;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Stages.Codecs;

/// <summary>The sets of spaces that together answer one question.</summary>
internal sealed class ShardSet
{
    private readonly IReadOnlyList<string> _paths;

    /// <summary>
    /// Checks that the files answer the question and, unless one stopped at its first solution, that they are one whole search.
    /// </summary>
    public ShardSet(IReadOnlyList<string> paths, string targetHash, int rank, bool optimal, bool symmetric)
    {
        _paths = paths;
        List<SpacesHeader> headers = [];
        Complete = true;
        foreach (string path in paths)
        {
            using SetReader set = SpacesFile.Open(path);
            var header = SpacesHeader.From(set.Attributes);
            string? fault = header.Target != targetHash ? "belongs to another target"
                : header.Rank != rank ? $"was searched at rank {header.Rank}, not {rank}"
                : header.Optimal && !optimal ? "was searched with --optimal, which is not given here"
                : header.Symmetric != symmetric ? "differs from this command in --symmetric"
                : null;
            headers.Add(fault is null ? header : throw new InputException($"{path} {fault}"));
            Complete &= set.Summary.Flag("complete");
        }

        if (Complete && SpacesFile.CoverageFault(headers) is { } gap)
        {
            throw new InputException($"the shards do not cover the search exactly once: {gap}");
        }
    }

    public bool Complete { get; }

    public IEnumerable<RankOneForm[]> Spaces(BilinearMap map)
    {
        foreach (string path in _paths)
        {
            using SetReader set = SpacesFile.Open(path);
            foreach (RankOneForm[] space in SpacesFile.Spaces(set, map))
            {
                yield return space;
            }
        }
    }
}
