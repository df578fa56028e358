using Bilrank.Artifacts.Store;
using Bilrank.Pipeline.Planning;
using Bilrank.Pipeline.Recipes.Declared;
using Bilrank.Pipeline.Recipes.Tables;
using Bilrank.Pipeline.Tests.Support;
using Bilrank.Stages.Tables;

namespace Bilrank.Pipeline.Tests.Recipes;

public sealed class ProjectPipelineTests
{
    /// <summary>
    /// Each stage's version, and a hash of all that it writes for a small map. When a hash changes, raise its version in
    /// <see cref="Stage"/>, or stores will serve the old bytes under the same key. A stage whose inputs alone changed keeps its version.
    /// </summary>
    private const string Pinned = """
        target 1 a63b57abe337
        omega 1 20e740c01834
        stem 1 6882b9cf13d5
        transversal 1 5dd008a911be
        search 4 43125d74860e
        classify 1 b7b221e0ece2
        verify 1 70e911365da5
        prove 1 358b97ef44f8
        referee 1 412b547b75a4
        """;

    private static readonly string ProjectFile = Path.Join(Workspace.RepositoryRoot, PipelineFile.DefaultName);

    [Fact]
    public async Task BothMethodsMeetTheExpectationsWithThePinnedBytesAndASecondBuildDoesNothing()
    {
        using var workspace = new Workspace();
        Task<Run> BuildAsync() => workspace.RunAsync("build", "checked-short-3", "proof-short-5", "-f", ProjectFile, "--json");
        var build = (await BuildAsync()).Succeeded();
        Assert.Equal(["covering", "pruned"], build.Target("checked-short-3")["agreeing"].AsArray().Select(method => (string)method));
        Assert.Equal(build.Steps("ran"), (await BuildAsync()).Steps("cached"));

        var outputs = build.Json["steps"].AsArray().ToLookup(step => (string)step["stage"], step => (string)step["outputs"][0]);
        string actual = string.Join('\n', Stage.BuiltIn.Where(stage => outputs.Contains(stage.Name)).Select(stage =>
            $"{stage.Name} {stage.Version} {ContentHash.Of(string.Concat(outputs[stage.Name].Distinct().Order())).Short}"));
        Assert.True(Pinned == actual, $"The stages' outputs are now:\n{actual}");
    }

    [Theory]
    [InlineData("tables")]
    [InlineData("long-tables")]
    public void TheTablesHaveExactlyThePublishedCells(string name) => Assert.Equal(
        PublishedRange.All.Select(range => (range.Field, range.Map)).Order(),
        Assert.IsType<TableRecipe>(PipelineFile.Load(ProjectFile).Select([name])[0].Recipe).Cells()
            .Select(cell => (cell.Map.Map.Field.Order, cell.Map.Label)).Order());

    [Fact]
    public void TheReadmeHasTheCountsOfTheGeneratedTable()
    {
        string counts = File.ReadLines(Path.Join(Workspace.RepositoryRoot, "docs", "table.md")).ElementAt(2);
        Assert.StartsWith($"{PublishedRange.All.Count} cells: ", counts);
        Assert.Contains(counts, File.ReadAllText(Path.Join(Workspace.RepositoryRoot, "README.md")));
    }

    [Fact]
    public void EveryTargetOfTheDefaultBuildAndOfThePaperStatesItsCounts()
    {
        var file = PipelineFile.Load(ProjectFile);
        static IEnumerable<Target> Leaves(Target target) => target.Recipe is null ? target.Needs.SelectMany(Leaves) : [target];
        Assert.Equal(8 + 7, file.Defaults.SelectMany(Leaves).Count());
        Assert.Equal(8 + 9, file.Select(["paper"]).SelectMany(Leaves).Count());
        Assert.All(
            file.Defaults.Concat(file.Select(["paper"])).SelectMany(Leaves),
            target => Assert.Contains(target.Expectations, expectation => expectation.Key is "count" or "formulae"));
    }
}
