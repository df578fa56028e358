using Bilrank.Artifacts;
using Bilrank.Artifacts.Sets;
using Bilrank.Mathematics;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Stages.Codecs;

/// <summary>Which piece of which search a set of spaces is.</summary>
/// <param name="Target">The hash of the target artifact.</param>
/// <param name="Rank">The dimension of the spaces.</param>
/// <param name="Method">The method, with any setting that changes how it divides its work.</param>
/// <param name="Optimal">Whether the search relied on there being no shorter formula.</param>
/// <param name="Symmetric">Whether only symmetric products were allowed.</param>
/// <param name="Part">The stem member of a covering; the whole for a direct search.</param>
/// <param name="Shard">The shard of that part.</param>
internal sealed record SpacesHeader(string Target, int Rank, string Method, bool Optimal, bool Symmetric, Shard Part, Shard Shard)
{
    /// <summary>A fingerprint of the tree that the shards divide, for a method whose division may differ between releases.</summary>
    public string? Tree { get; init; }

    public static SpacesHeader From(Facts facts) => new(
        facts.Text("target"),
        facts.Size("rank"),
        facts.Text("method"),
        facts.Flag("optimal"),
        facts.Flag("symmetric"),
        new Shard(facts.Size("part"), facts.Size("parts")),
        new Shard(facts.Size("shard"), facts.Size("shards")))
    {
        Tree = facts.Find("tree"),
    };

    public Facts ToFacts() => new()
    {
        { "target", Target },
        { "rank", Rank },
        { "method", Method },
        { "optimal", Optimal },
        { "symmetric", Symmetric },
        { "part", Part.Index },
        { "parts", Part.Count },
        { "shard", Shard.Index },
        { "shards", Shard.Count },
        { "tree", Tree },
    };
}

/// <summary>
/// The set of kind <c>spaces</c>, with a <see cref="SpacesHeader"/> as attributes. An item is a rank-one basis of one space, in the
/// user's coordinates: for each form the coefficients of A and then of B, a byte each. A class may occur more than once. The
/// summary's <c>complete</c> is false when the search stopped early.
/// </summary>
internal static class SpacesFile
{
    public const string Kind = "spaces";
    public const int Version = 1;

    /// <summary>Writes the spaces; <paramref name="summary"/> is asked for after the last one, and must state <c>complete</c>.</summary>
    public static void Write(Stream stream, SpacesHeader header, IEnumerable<IEnumerable<RankOneForm>> spaces, Func<Facts> summary)
    {
        var writer = new SetWriter(stream, Kind, Version, header.ToFacts());
        foreach (IEnumerable<RankOneForm> space in spaces)
        {
            writer.Add([.. space.SelectMany(form => form.A.Concat(form.B))]);
        }

        writer.Complete(summary());
    }

    public static SetReader Open(string path) => SetReader.Open(path, Kind, Version);

    public static IEnumerable<RankOneForm[]> Spaces(SetReader set, BilinearMap map)
    {
        int width = map.Left + map.Right;
        int rank = set.Attributes.Size("rank");
        return set.Items().Select(item => rank <= item.Length && TargetFile.Fits(item, rank * width, map.Field)
            ? item.Chunk(Math.Max(width, 1)).Select(form => new RankOneForm(form[..map.Left], form[map.Left..])).ToArray()
            : throw set.Damaged("a space does not fit the map's shape and field"));
    }

    /// <summary>Why the pieces are not one whole search, each exactly once, or null if they are.</summary>
    public static string? CoverageFault(IReadOnlyList<SpacesHeader> pieces)
    {
        if (pieces.Count == 0)
        {
            return "there is no shard";
        }

        if (pieces.DistinctBy(
            piece => (piece.Target, piece.Rank, piece.Method, piece.Tree, piece.Optimal, piece.Symmetric, piece.Part.Count)).Count() > 1)
        {
            return "the shards come from different searches";
        }

        ILookup<int, Shard> parts = pieces.ToLookup(piece => piece.Part.Index, piece => piece.Shard);
        int count = pieces[0].Part.Count;
        return parts.Any(part => part.Key >= count) ? "a part lies outside its range"
            : Enumerable.Range(0, count)
                .Select(part => ShardFault([.. parts[part]]) is { } fault ? (count > 1 ? $"part {part}: " : "") + fault : null)
                .FirstOrDefault(fault => fault is not null);
    }

    private static string? ShardFault(Shard[] shards)
    {
        if (shards.Length == 0)
        {
            return "it is missing";
        }

        int count = shards[0].Count;
        ILookup<int, Shard> byIndex = shards.ToLookup(shard => shard.Index);
        return shards.Any(shard => shard.Count != count || shard.Index >= count) ? "the shards come from different splits"
            : Enumerable.Range(0, count).Where(index => byIndex[index].Count() != 1)
                .Select(index => $"shard {index}/{count} is {(byIndex.Contains(index) ? "repeated" : "missing")}").FirstOrDefault();
    }
}
