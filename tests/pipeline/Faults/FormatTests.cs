using System.Buffers.Binary;
using System.Text;
using System.Text.Json.Nodes;
using Bilrank.Artifacts;
using Bilrank.Artifacts.Catalogues;
using Bilrank.Artifacts.Sets;
using Bilrank.Artifacts.Store;
using Bilrank.Pipeline.Tests.Support;
using Bilrank.Verification;

namespace Bilrank.Pipeline.Tests.Faults;

/// <summary>
/// The fixtures are bundles that releases pushed, each with every kind of artifact and record. They are never changed or removed:
/// a release with a new format version adds one, with <c>Fixtures/make.sh</c>.
/// </summary>
public sealed class FormatTests : IAsyncLifetime, IDisposable
{
    private const int Flips = 500;

    /// <summary>Far more than a fixture needs, and far less than a damaged length could claim.</summary>
    private const long MostAllocation = 4 << 20;

    private static readonly string[] AllKinds =
        ["catalogue", "estimate", "intermediate", "omega", "omega-estimate", "spaces", "stem", "target", "verdict"];

    private readonly Workspace _workspace = new();
    private ArtifactStore _store;

    public static TheoryData<string> Kinds => [.. AllKinds];

    public static TheoryData<string> Bundles => [.. Directory.GetFiles(Fixtures, "*.zip").Select(Path.GetFileName).Order()];

    private static string Fixtures => Path.Join(Workspace.RepositoryRoot, "tests/pipeline/Faults/Fixtures");

    public async Task InitializeAsync()
    {
        (await _workspace.RunAsync("pull", Directory.GetFiles(Fixtures, "*.zip").Max())).Succeeded();
        _store = _workspace.Open();
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        _store?.Dispose();
        _workspace.Dispose();
    }

    [Theory]
    [MemberData(nameof(Bundles))]
    public async Task WhatAnyReleaseWroteIsStillReadAndVerified(string bundle)
    {
        using var reader = new Workspace();
        (await reader.RunAsync("pull", Path.Join(Fixtures, bundle))).Succeeded();
        var audit = (await reader.AssertSoundAsync()).Json;
        Assert.All(audit.Items("steps").Where(step => (string)step["stage"] != "command"), step => Assert.NotEmpty(step.Items("checks")));
        Assert.Contains(
            "rank >= 5", audit.Items("results").SelectMany(result => result.Items("claims")).Select(claim => (string)claim["claim"]));
        Assert.Contains("c2 =", (await reader.RunAsync("show", "short")).Succeeded().Out);
    }

    [Theory]
    [InlineData("short:3 --shards 2")]
    [InlineData("poly:2,2 --field 4 --first")]
    public async Task ASearchThatAnEarlierVersionFinishedIsNotMadeAgain(string question)
    {
        Assert.Contains(_store.AllRecords(), record => record.Definition is { Stage: "search", Version: 1 });
        var solve = (await _workspace.RunAsync(["solve", .. question.Split(' '), "--json"])).Succeeded();
        Assert.All(solve.Json.Items("steps"), step => Assert.Equal("cached", (string)step["state"]));
        await _workspace.AssertSoundAsync();
    }

    [Fact]
    public async Task ASearchThatAnEarlierVersionLeftUnfinishedIsMadeAgainWhole()
    {
        string catalogue = (string)(await _workspace.RunAsync("solve", "short:3", "--shards", "2", "--json")).Json["artifact"];
        var shard = _store.AllRecords().Single(record => record.Name == "short:3/search r=5 shard 1/2");
        File.Delete(_store.Records.PathOf(shard.Key));
        var solve = (await _workspace.RunAsync("solve", "short:3", "--shards", "2", "--json")).Succeeded();
        Assert.Equal(catalogue, (string)solve.Json["artifact"]);
        Assert.Equal(["ran", "ran"], solve.Json.Items("steps")
            .Where(step => ((string)step["name"]).StartsWith("short:3/search r=5", StringComparison.Ordinal))
            .Select(step => (string)step["state"]));
    }

    [Fact]
    public async Task TheNewestFixtureHasEveryFormatThatIsWrittenToday()
    {
        using var today = await Stores.BuiltAsync();
        static HashSet<string> Formats(ArtifactStore store) =>
        [
            .. Outputs(store).Select(output => ArtifactInfo.Read(output.Path)).Select(info => $"{info.Kind} {info.Version}"),
            .. store.Records.List().Select(store.Records.ReadRecord).Concat(store.Results.List().Select(store.Results.ReadRecord))
                .Select(bytes => JsonNode.Parse(bytes)).Select(record => $"{record["kind"]} {record["format"]}"),
        ];

        Assert.Subset(Formats(_store), Formats(today.Open()));
        Assert.Equal(AllKinds, Outputs(_store).Select(output => ArtifactInfo.Read(output.Path).Kind).Distinct().Order());
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AnArtifactCutAtAnyByteOrWithABitFlippedGivesAClearErrorInBoundedMemory(string kind)
    {
        var (request, whole) = Sample(kind);
        using var file = File.OpenHandle(request.Path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        var random = new Random(1);
        for (int flip = 0; flip < Flips; flip++)
        {
            int at = random.Next(whole.Length);
            RandomAccess.Write(file, [(byte)(whole[at] ^ (1 << random.Next(8)))], at);
            AssertRefused(request);
            RandomAccess.Write(file, [whole[at]], at);
        }

        Assert.True(Verifier.Verify(request).IsValid);
        for (int length = whole.Length - 1; length >= 0; length--)
        {
            RandomAccess.SetLength(file, length);
            AssertRefused(request);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AnArtifactOfANewerVersionIsRefusedByName(string kind)
    {
        var (request, whole) = Sample(kind);
        var info = ArtifactInfo.Read(request.Path);
        if (kind == CatalogueFormat.Kind)
        {
            BinaryPrimitives.WriteInt32BigEndian(whole.AsSpan(60), info.Version + 1);
            File.WriteAllBytes(request.Path, whole);
        }
        else
        {
            using var file = File.Create(request.Path);
            new SetWriter(file, kind, info.Version + 1, info.Facts).Complete([]);
        }

        var error = AssertRefused(request);
        Assert.Contains($"'{kind}' format version {info.Version + 1} is newer", error.Message);
        Assert.True(error.IsTooNew);
    }

    /// <summary>
    /// A record has no checksum. A flip that still parses leaves the step's key as it was, and the audit judges the rest.
    /// </summary>
    [Fact]
    public void ARecordCutAtAnyByteIsRefusedAndAFlipNeverMakesItAnotherSteps()
    {
        var (step, result) = (_store.AllRecords().MaxBy(record => record.ToBytes().Length), _store.Result("short"));
        Action<byte[]>[] readers =
            [bytes => Assert.Equal(step.Key, StepRecord.Parse(bytes, "it").Key), bytes => ResultRecord.Parse(bytes, "it")];
        var random = new Random(2);
        foreach (var (whole, read) in new[] { step.ToBytes(), result.ToBytes() }.Zip(readers))
        {
            for (int at = 0; at < whole.Length; at++)
            {
                Assert.StartsWith("it: damaged", Assert.Throws<ArtifactException>(() => read(whole[..at])).Message);
                byte[] flipped = [.. whole];
                flipped[at] ^= (byte)(1 << random.Next(8));
                Assert.True(Record.Exception(() => read(flipped)) is null or ArtifactException, Encoding.Latin1.GetString(flipped));
            }
        }
    }

    [Theory]
    [InlineData("ac", "step")]
    [InlineData("results", "result")]
    public async Task ARecordOfANewerFormatIsRefusedByNameAndNeverRemoved(string folder, string kind)
    {
        string path = Directory.GetFiles(Path.Join(_store.Root, folder), "*", SearchOption.AllDirectories).Min();
        File.WriteAllText(path, File.ReadAllText(path).Replace("\"format\":", "\"format\":9"));
        foreach (string[] command in (string[][])[["gc", "--solves"], ["audit", "--repair"]])
        {
            var run = await _workspace.RunAsync(command);
            Assert.Equal(1, run.Code);
            Assert.Contains($"{path}: {kind} record of format 9", run.Out + run.Error);
        }

        Assert.Contains("\"format\":9", File.ReadAllText(path));
    }

    private static IEnumerable<(StepRecord Step, string Path)> Outputs(ArtifactStore store) => store.AllRecords()
        .Where(record => record.Definition.Stage != "command").Select(record => (record, store.Blobs.PathOf(record.Outputs[0].Hash)));

    private static ArtifactException AssertRefused(VerifyRequest request)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        var error = Assert.Throws<ArtifactException>(() => Verifier.Verify(request));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostAllocation);
        Assert.StartsWith(request.Path, error.Message);
        return error;
    }

    /// <summary>A copy of the largest artifact of a kind, with all that it takes to verify it.</summary>
    private (VerifyRequest Request, byte[] Bytes) Sample(string kind)
    {
        var (step, path) = Outputs(_store).Where(output => ArtifactInfo.Read(output.Path).Kind == kind)
            .OrderBy(output => output.Step.Definition.Inputs.Any(input => input.Name == "from"))
            .ThenByDescending(output => output.Step.Outputs[0].Size).First();
        string Input(string name) => step.Definition.Inputs
            .Where(input => input.Name == name).Select(input => _store.Blobs.PathOf(input.Hash))
            .FirstOrDefault();
        byte[] bytes = File.ReadAllBytes(path);
        File.WriteAllBytes(_workspace.PathOf("sample"), bytes);
        var request = new VerifyRequest(_workspace.PathOf("sample"), Mathematics.Execution.Serial)
        {
            TargetPath = Input("target"),
            PreviousPath = Input("previous"),
        };
        return (request, bytes);
    }
}
