using Bilrank.Artifacts.Store;
using Bilrank.Mathematics;
using Bilrank.Pipeline.Planning;
using Bilrank.Stages.Codecs;
using Bilrank.Stages.Omega;

namespace Bilrank.Pipeline.Audit;

/// <summary>An artifact of kind <c>spaces</c>.</summary>
internal sealed record Piece(ContentHash Hash, SpacesHeader Header, bool IsEmpty, bool IsComplete);

/// <summary>The pieces of one search in one split, and why they do not cover it exactly once, if they do not.</summary>
internal sealed record Cover(IReadOnlyList<Piece> Pieces)
{
    public SpacesHeader Header => Pieces[0].Header;

    public string? Fault { get; } = SpacesFile.CoverageFault([.. Pieces.Select(piece => piece.Header)]);

    public bool IsWhole => Fault is null && Pieces.All(piece => piece.IsComplete);

    public bool IsEmpty => Pieces.All(piece => piece.IsEmpty);
}

/// <summary>Sorts the shards behind a result into searches, by what the artifacts say of themselves.</summary>
internal static class Coverage
{
    /// <summary>A result may hold one search in several splits, from targets that ask for different numbers of shards.</summary>
    public static List<Cover> Searches(Evidence evidence, Chain chain)
    {
        var searches = chain.Steps.Where(step => step.Is(Stage.Search) || step.Is(Stage.Transversal))
            .SelectMany(step => step.Outputs.Where(hash => evidence.Infos[hash].Kind == SpacesFile.Kind), (step, hash) => (step, hash))
            .GroupBy(made => made.step.Parameter("first") is null, made => PieceOf(evidence, made.hash))
            .SelectMany(pieces => pieces.DistinctBy(piece => piece.Hash)
                .GroupBy(piece => piece.Header with { Part = default, Shard = default }));
        return [.. searches.SelectMany(Splits)];
    }

    /// <summary>The pieces that a catalogue was made from.</summary>
    public static Cover OfCatalogue(Evidence evidence, AuditedStep classify) =>
        new([.. classify.Inputs.Where(input => input.Name == "spaces").Select(input => PieceOf(evidence, input.Hash))]);

    /// <summary>Why the shards that a step joins into a level of Ω are not each there once, or null.</summary>
    public static string? OmegaFault(Evidence evidence, AuditedStep step)
    {
        var parts = step.Inputs.Where(input => input.Name == "from").Select(input => evidence.Infos[input.Hash].Facts).ToList();
        var shards = parts.Select(facts => new Shard(facts.Size("shard"), facts.Size("shards"))).OrderBy(shard => shard.Index);
        return parts.DistinctBy(OmegaFile.ReadLevel).Count() <= 1
            && shards.SequenceEqual(parts.Select((_, index) => new Shard(index, parts.Count)))
            ? null
            : $"the shards of {step.Name} do not cover their range exactly once";
    }

    private static Piece PieceOf(Evidence evidence, ContentHash hash)
    {
        var facts = evidence.Infos[hash].Facts;
        return new Piece(hash, SpacesHeader.From(facts), facts.Number("items").IsZero, facts.Flag("complete"));
    }

    private static IEnumerable<Cover> Splits(IEnumerable<Piece> search)
    {
        var parts = search.GroupBy(piece => piece.Header.Part)
            .Select(part => part.GroupBy(piece => piece.Header.Shard.Count).ToList()).ToList();
        return Enumerable.Range(0, parts.Max(splits => splits.Count))
            .Select(index => new Cover([.. parts.SelectMany(splits => splits[Math.Min(index, splits.Count - 1)])]));
    }
}
