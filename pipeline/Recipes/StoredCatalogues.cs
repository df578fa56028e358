using Bilrank.Artifacts.Store;
using Bilrank.Pipeline.Planning;

namespace Bilrank.Pipeline.Recipes;

/// <summary>Finds catalogues in the store without running anything, by whatever method and under whatever name they were made.</summary>
internal static class StoredCatalogues
{
    /// <summary>Every catalogue that has passed verification and is intact, each once.</summary>
    public static IEnumerable<Artifact> All(ArtifactStore store)
    {
        var records = store.AllRecords().ToLookup(record => record.Definition.Stage);
        var verified = records[Stage.Verify.Name].SelectMany(record => record.Definition.Inputs)
            .Where(input => input.Name == "").Select(input => input.Hash).ToHashSet();
        return records[Stage.Classify.Name]
            .SelectMany(record => record.Outputs, (record, output) => new Artifact(store, output.Hash, record.Name))
            .DistinctBy(catalogue => catalogue.Hash)
            .Where(catalogue => verified.Contains(catalogue.Hash) && store.Check(catalogue.Hash) == BlobState.Intact);
    }
}
