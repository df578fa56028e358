using System.Text.Json.Nodes;
using Bilrank.Artifacts.Store;

namespace Bilrank.Pipeline.Tests.Support;

/// <summary>A small store with every kind of artifact, built once and copied for each test, and ways to look into a store.</summary>
internal static class Stores
{
    public const string Pipeline = """
        targets:
          short: {solve: "short:4", shards: 3}
          covered: {solve: "poly:2,2", method: covering}
          omega: {omega: 3, shards: 2}
          note: {command: cat in extra.txt | cksum > out, inputs: {in: short}, files: extra.txt, outputs: out}
          both: [short, omega]

        """;

    private static readonly Lazy<Task<Dictionary<string, byte[]>>> Files = new(BuildAsync);

    /// <summary>A workspace in which <see cref="Pipeline"/> has been built.</summary>
    public static async Task<Workspace> BuiltAsync() => Restore(await Files.Value);

    /// <summary>A workspace with the pipeline file, and more lines for it, but no store.</summary>
    public static Workspace Unbuilt(string settings = "")
    {
        var workspace = new Workspace();
        workspace.WritePipeline(Pipeline + settings);
        workspace.Write("extra.txt", "a user's file\n");
        return workspace;
    }

    public static Dictionary<string, byte[]> Snapshot(this Workspace workspace) =>
        Directory.GetFiles(workspace.Folder, "*", SearchOption.AllDirectories)
            .ToDictionary(path => Path.GetRelativePath(workspace.Folder, path), File.ReadAllBytes);

    public static Workspace Restore(Dictionary<string, byte[]> files)
    {
        var workspace = new Workspace();
        foreach (var (name, bytes) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(workspace.PathOf(name)));
            File.WriteAllBytes(workspace.PathOf(name), bytes);
        }

        return workspace;
    }

    public static ArtifactStore Open(this Workspace workspace) => new(workspace.StoreFolder);

    public static ResultRecord Result(this ArtifactStore store, string target) => store.FindResult(ResultRecord.IdOfTarget(target));

    public static IEnumerable<StepRecord> RecordsOf(this ArtifactStore store, string target) =>
        store.Result(target).Steps.Select(step => store.FindRecord(step.Key));

    /// <summary>What each step gave, which must be the same however and wherever it was built.</summary>
    public static string[] Hashes(this Workspace workspace) =>
        [.. workspace.Open().AllRecords()
            .Select(record => $"{record.Key} {string.Join(' ', record.Outputs.Select(output => output.Hash))}")];

    public static IEnumerable<JsonNode> Items(this JsonNode json, string key) => json[key].AsArray();

    /// <summary>Audits the whole store, which must pass and hold no record without its outputs.</summary>
    public static async Task<Run> AssertSoundAsync(this Workspace workspace)
    {
        var audit = await workspace.RunAsync("audit", "--json");
        Assert.True(audit.Code == 0, audit.Error + audit.Json["faults"]);
        return audit;
    }

    private static async Task<Dictionary<string, byte[]>> BuildAsync()
    {
        using var workspace = Unbuilt();
        (await workspace.BuildAsync()).Succeeded();
        return workspace.Snapshot();
    }
}
