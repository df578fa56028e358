using Bilrank.Pipeline.Tests.Support;

namespace Bilrank.Pipeline.Tests.Recipes;

public sealed class OmegaRecipeTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task AShapeIsCutFromAStoredLevelOrElseGeneratedToTheSameBytes()
    {
        using var other = new Workspace();
        Run direct = await OmegaAsync(other, "4", "--shape", "2x3", "--shards", "2");
        Assert.Contains("omega 4 2x3 shard 1/2", direct.Steps("ran"));
        Assert.Equal(31, (int)(await OmegaAsync(_workspace, "4")).Json["count"]);

        Run cut = await OmegaAsync(_workspace, "4", "--shape", "2x3");
        Assert.Equal(["omega 3 2x3", "omega 4 2x3"], cut.Steps("ran"));
        Assert.Contains("omega 4", cut.Steps("cached"));
        Assert.Equal((string)direct.Json["artifact"], (string)cut.Json["artifact"]);

        // A level that was generated stays cached once the whole one arrives.
        await OmegaAsync(other, "3");
        Assert.Empty((await OmegaAsync(other, "4", "--shape", "2x3", "--shards", "2")).Steps("ran"));
    }

    [Fact]
    public async Task ATargetFansOutAndVerifiesEachLevel()
    {
        _workspace.WritePipeline("targets:\n  sets: {omega: 2..3, field: 3, verify: true, expect: {count: [3, 9]}}\n");
        string[] steps = ["omega 1 F3", "omega 1 F3/verify", "omega 2 F3", "omega 2 F3/verify", "omega 3 F3", "omega 3 F3/verify"];
        Assert.Equal(steps, (await _workspace.BuildAsync("sets", "--dry-run")).Steps("would-run"));
        Assert.Equal(steps, (await _workspace.BuildAsync("sets")).Succeeded().Steps("ran"));
    }

    [Fact]
    public async Task AnEstimateGivesNoCountAndNoArtifact()
    {
        Run run = await OmegaAsync(_workspace, "5", "--estimate");
        Assert.Equal(141, (int)run.Json["estimate"]["count"]);
        Assert.Null(run.Json["count"]);
        Assert.Null(run.Json["artifact"]);
    }

    [Theory]
    [InlineData("11", "past the limit")]
    [InlineData("0", "whole number")]
    [InlineData("7 --field 7", "from 0 to 6")]
    [InlineData("3 --shape 0x2", "MxN")]
    [InlineData("3 --estimate --verify", "does not go with")]
    public async Task BadInputIsRefusedAtOnce(string arguments, string cause)
    {
        Run run = await _workspace.RunAsync(["omega", .. arguments.Split(' ')]);
        Assert.Equal(2, run.Code);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    private static async Task<Run> OmegaAsync(Workspace workspace, params string[] arguments) =>
        (await workspace.RunAsync(["omega", .. arguments, "--json"])).Succeeded();
}
