using Bilrank.Artifacts.Store;
using Bilrank.Pipeline.Tests.Support;

namespace Bilrank.Pipeline.Tests.Housekeeping;

public sealed class GcTests : IAsyncLifetime
{
    private const string OnlyOmega = "targets:\n  omega: {omega: 3, shards: 2}\n";

    private Workspace _workspace;

    public async Task InitializeAsync() => _workspace = await Stores.BuiltAsync();

    public Task DisposeAsync()
    {
        _workspace.Dispose();
        return Task.CompletedTask;
    }

    [Fact]
    public async Task WhatLeftThePipelineGoesAsTheDryRunSaid()
    {
        var needed = _workspace.Open().RecordsOf("omega").SelectMany(record => record.Blobs).ToHashSet();
        Assert.Contains("Nothing to remove", (await _workspace.OnPipelineAsync("gc")).Succeeded().Out);
        _workspace.WritePipeline(OnlyOmega);
        Assert.Contains("Nothing to remove", (await _workspace.RunAsync("gc")).Succeeded().Out);

        var before = _workspace.Snapshot();
        var dry = (await _workspace.OnPipelineAsync("gc", "--dry-run", "--json")).Succeeded().Json;
        Assert.Equal(before, _workspace.Snapshot());
        var kept = Assert.Single(dry.Items("targets"), target => (bool)target["kept"]);
        Assert.Equal(
            ("omega", needed.Sum(hash => new FileInfo(_workspace.BlobPath(hash.Hex)).Length)), ((string)kept["name"], (long)kept["bytes"]));

        Assert.Equal(dry["removed"].ToString(), (await _workspace.OnPipelineAsync("gc", "--json")).Json["removed"].ToString());
        Assert.Equal(needed, _workspace.Open().Blobs.List().ToHashSet());
        Assert.Empty((await _workspace.BuildAsync()).Steps("ran"));
        await _workspace.AssertSoundAsync();
    }

    [Theory]
    [InlineData("--solves")]
    [InlineData("--forget", "poly:2,2 --method covering")]
    public async Task TheResultOfASolveGoesOnlyWhenAsked(params string[] asking)
    {
        string[] solve = ["solve", "poly:2,2", "--method", "covering", "--json"];
        string catalogue = (string)(await _workspace.RunAsync(solve)).Json["artifact"];
        _workspace.WritePipeline(OnlyOmega);
        (await _workspace.OnPipelineAsync("gc")).Succeeded();
        Assert.Empty((await _workspace.RunAsync(solve)).Steps("ran"));
        (await _workspace.OnPipelineAsync(["gc", .. asking])).Succeeded();
        Assert.False(File.Exists(_workspace.BlobPath(catalogue)));
        await _workspace.AssertSoundAsync();
    }

    [Fact]
    public async Task ALostEarlyOutputCostsItsRecordButNotTheWorkBehindIt()
    {
        var store = _workspace.Open();
        var target = store.RecordsOf("short").Single(record => record.Definition.Stage == "target");
        store.Blobs.Delete(target.Outputs[0].Hash);
        (await _workspace.OnPipelineAsync("gc")).Succeeded();
        Assert.False(store.Records.Contains(target.Key));
        Assert.Equal([target.Name], (await _workspace.BuildAsync()).Steps("ran"));
    }

    [Fact]
    public async Task NothingGoesWhileAResultCannotBeRead()
    {
        var store = _workspace.Open();
        File.WriteAllText(store.Results.PathOf(store.Result("short").Id), "{");
        int blobs = store.Blobs.List().Count();
        Assert.Contains("Nothing was removed", (await _workspace.RunAsync("gc")).Error);
        Assert.Equal(blobs, store.Blobs.List().Count());
        (await _workspace.RunAsync("audit", "--repair")).Succeeded();
        (await _workspace.OnPipelineAsync("gc")).Succeeded();
        Assert.NotNull(store.Result("short"));
    }

    [Fact]
    public async Task AFolderThatIsNoStoreIsLeftAlone()
    {
        using var user = new Workspace();
        string file = Path.Join(Directory.CreateDirectory(user.PathOf(".bilrank/tmp")).FullName, "thesis.tex");
        File.WriteAllText(file, "years of work");
        Assert.Equal(2, (await user.RunAsync("gc")).Code);
        Assert.True(File.Exists(file));
    }

    [Fact]
    public async Task ABuildOfAnotherPipelineKeepsAllThatItHasUsed()
    {
        string other = _workspace.Write("other.yaml", OnlyOmega);
        _workspace.WritePipeline(Stores.Pipeline + """
              gate: {command: touch HERE/open; until test -e HERE/go; do sleep 0.02; done; touch out, needs: short, outputs: out}
              last: {command: cp in out, inputs: {in: short}, needs: gate, outputs: out}
            """);
        var build = _workspace.Start("build", "last", "--json").EndAsync();
        await Processes.UntilAsync(() => File.Exists(_workspace.PathOf("open")) || build.IsCompleted, "the gate");
        var gc = await _workspace.RunAsync("gc", "-f", other, "--json");
        _workspace.Write("go", "");
        Assert.NotEmpty(gc.Succeeded().Json.Items("removed"));
        Assert.Equal(["gate", "last"], (await build).Succeeded().Steps("ran"));
        await _workspace.AssertSoundAsync();
    }

    [Fact]
    public async Task BuildsNeverNoticeSweepsThatWantEverythingGone()
    {
        string other = _workspace.Write("other.yaml", "targets: {}");
        _workspace.WritePipeline("""
            targets:
              a: {for: {n: 1..3}, command: echo $(n) > out, outputs: out}
              b: {for: {n: 1..3}, command: cat in in > out, inputs: {in: a-$(n)}, outputs: out}
            """);
        var builds = Task.Run(async () =>
        {
            for (int round = 0; round < 25; round++)
            {
                Assert.DoesNotContain("warning", (await _workspace.BuildAsync()).Succeeded().Error);
            }
        });
        while (!builds.IsCompleted)
        {
            (await _workspace.RunAsync("gc", "-f", other)).Succeeded();
            await Task.Delay(5);
        }

        await builds;
        var store = _workspace.Open();
        Assert.All(
            store.AllRecords().SelectMany(record => record.Outputs), output => Assert.Equal(BlobState.Intact, store.Check(output.Hash)));
        await _workspace.AssertSoundAsync();
    }
}
