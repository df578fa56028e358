using Bilrank.Artifacts.Sets;
using Bilrank.Mathematics.Maps;
using Bilrank.Stages.Codecs;
using Bilrank.Verification.Plain;

namespace Bilrank.Verification;

/// <summary>Checks that what a shard found is right. That it missed nothing can be confirmed only by searching again.</summary>
internal static class SpacesCheck
{
    public static IEnumerable<string> Run(VerifyRequest request)
    {
        using SetReader set = SpacesFile.Open(request.Path);
        var header = SpacesHeader.From(set.Attributes);
        BilinearMap map = request.ReadTargetOf(set.Attributes).Map;
        Check.That(header.Part.Index < header.Part.Count && header.Shard.Index < header.Shard.Count, "its shard lies outside its range");
        Check.That(set.Summary.Flag("complete") || set.Count > 0, "it stopped early without having found a space");
        yield return "it names its target and a shard within range";

        Check.All(SpacesFile.Spaces(set, map), set.Count, "space", request.Execution, forms =>
            FormSpan.CheckContains(map, "T", forms, header.Rank, header.Symmetric));
        yield return $"each of its {set.Count} spaces has {header.Rank} independent rank-one forms and contains T";
    }
}
