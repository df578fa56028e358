using Bilrank.Pipeline.Tests.Support;

namespace Bilrank.Pipeline.Tests.Planning;

public sealed class CachingTests : IDisposable
{
    private const string Pipeline = """
        targets:
          first-line: {command: head -n 1 in.txt > out, files: in.txt, outputs: out}
          upper: {command: tr a-z A-Z < in > out, inputs: {in: first-line}, outputs: out, copy-to: results}
          other: {command: echo other > out, outputs: out}
        """;

    private readonly Workspace _workspace = new();

    public CachingTests()
    {
        _workspace.Write("in.txt", "one\ntwo\n");
        _workspace.WritePipeline(Pipeline);
    }

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task ASecondBuildRunsNothingAndWritesNothing()
    {
        Assert.Equal(["first-line", "other", "upper"], (await _workspace.BuildAsync()).Succeeded().Steps("ran"));
        Assert.Equal("ONE\n", File.ReadAllText(_workspace.PathOf("results/out")));
        var before = Snapshot();
        Assert.Equal(["first-line", "other", "upper"], (await _workspace.BuildAsync()).Succeeded().Steps("cached"));
        Assert.Equal(before, Snapshot());
    }

    [Fact]
    public async Task ADryRunGivesEveryReasonAndTouchesNothing()
    {
        var dry = (await _workspace.BuildAsync("--dry-run")).Succeeded();
        Assert.Equal("not built yet", (string)dry.Step("first-line")["reason"]);
        Assert.Equal("waits for first-line", (string)dry.Step("upper")["reason"]);
        Assert.False(Directory.Exists(_workspace.StoreFolder));
    }

    [Fact]
    public async Task EditingOneTargetRerunsOnlyWhatDependsOnIt()
    {
        await _workspace.BuildAsync();
        _workspace.WritePipeline(Pipeline.Replace("-n 1", "-n 2"));
        var status = await _workspace.OnPipelineAsync("status", "--json");
        Assert.Equal(["first-line", "upper"], status.Steps("would-run"));
        Assert.Equal("command changed", (string)status.Step("first-line")["reason"]);
        var build = await _workspace.BuildAsync();
        Assert.Equal(["first-line", "upper"], build.Steps("ran"));
        Assert.Equal("input in changed", (string)build.Step("upper")["reason"]);
    }

    [Fact]
    public async Task AnInputRebuiltToTheSameBytesStopsTheRebuild()
    {
        await _workspace.BuildAsync();
        _workspace.Write("in.txt", "one\nthree\n");
        Assert.Equal(["first-line"], (await _workspace.BuildAsync()).Steps("ran"));
    }

    [Theory]
    [InlineData("missing")]
    [InlineData("damaged")]
    public async Task AHitNeedsItsOutputsIntact(string fault)
    {
        string hash = (string)(await _workspace.BuildAsync()).Target("first-line")["artifact"];
        _workspace.Damage(hash);
        if (fault == "missing")
        {
            File.Delete(_workspace.BlobPath(hash));
        }

        var build = (await _workspace.BuildAsync()).Succeeded();
        Assert.Equal(["first-line"], build.Steps("ran"));
        Assert.Equal($"output {hash[..12]} is {fault}", (string)build.Step("first-line")["reason"]);
        Assert.Equal("one\n", File.ReadAllText(_workspace.BlobPath(hash)));
    }

    [Fact]
    public async Task ALargeInputIsHashedAndMadeAgainBeforeAStageReadsIt()
    {
        _workspace.WritePipeline("""
            targets:
              large: {command: head -c 17000000 /dev/zero > out, outputs: out}
              ones: {command: tr -d '\000' < in | wc -c | tr -d ' ' > out, inputs: {in: large}, outputs: out}
            """);
        _workspace.Damage((string)(await _workspace.BuildAsync("large")).Target("large")["artifact"]);
        var build = (await _workspace.BuildAsync()).Succeeded();
        Assert.Equal(["large", "ones"], build.Steps("ran"));
        Assert.Equal("0\n", File.ReadAllText(_workspace.BlobPath((string)build.Target("ones")["artifact"])));
    }

    [Fact]
    public async Task ACommandCannotChangeTheStoreThroughItsInputs()
    {
        _workspace.WritePipeline(Pipeline.Replace("tr a-z A-Z < in > out", "echo more >> in; cp in out"));
        var build = (await _workspace.BuildAsync()).Succeeded();
        Assert.Equal("one\n", File.ReadAllText(_workspace.BlobPath((string)build.Target("first-line")["artifact"])));
    }

    [Fact]
    public async Task AnUnmetExpectationFailsEveryBuildAndStopsOnlyItsDependants()
    {
        _workspace.WritePipeline(Pipeline.Replace("files: in.txt,", $"files: in.txt, expect: {{artifact: {new string('a', 64)}}},"));
        for (int time = 0; time < 2; time++)
        {
            var build = await _workspace.BuildAsync();
            Assert.Equal(1, build.Code);
            Assert.Contains("pipeline.yaml:2: first-line: expected artifact aaaa", build.Error);
            Assert.Equal("skipped", (string)build.Target("upper")["state"]);
            Assert.NotNull(build.Target("other")["artifact"]);
        }
    }

    /// <summary>A build's lease comes and goes under tmp, which changes that folder's time.</summary>
    private string[] Snapshot() =>
    [
        .. Directory.GetFileSystemEntries(_workspace.Folder, "*", SearchOption.AllDirectories).Except([_workspace.PathOf(".bilrank/tmp")])
            .Select(path => $"{path} {File.GetLastWriteTimeUtc(path).Ticks}").Order(),
    ];
}
