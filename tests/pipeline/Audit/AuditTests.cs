using Bilrank.Artifacts;
using Bilrank.Pipeline.Tests.Support;

namespace Bilrank.Pipeline.Tests.Audit;

public sealed class AuditTests : IAsyncLifetime
{
    private Workspace _workspace;

    public async Task InitializeAsync() => _workspace = await Stores.BuiltAsync();

    public Task DisposeAsync()
    {
        _workspace.Dispose();
        return Task.CompletedTask;
    }

    [Fact]
    public async Task EveryKindIsVerifiedAndNothingIsChanged()
    {
        var before = _workspace.Snapshot();
        var steps = (await _workspace.AssertSoundAsync()).Json.Items("steps").ToLookup(step => step.Items("checks").Any());
        Assert.Equal(["note"], steps[false].Select(step => (string)step["name"]));
        Assert.Equal(
            ["catalogue", "estimate", "intermediate", "omega", "spaces", "stem", "target", "verdict"],
            steps[true].Select(step => ArtifactInfo.Read(_workspace.BlobPath((string)step["outputs"][0])).Kind).Distinct().Order());
        Assert.Equal(before, _workspace.Snapshot());
    }

    [Fact]
    public async Task EachClaimSaysHowItIsKnown()
    {
        using var reader = new Workspace();
        (await reader.RunAsync("pull", _workspace.StoreFolder, "both")).Succeeded();
        async Task<string[]> ClaimsAsync(Workspace user, params string[] args) =>
        [
            .. (await user.RunAsync(["audit", "both", "--json", .. args])).Succeeded().Json.Items("results")
                .SelectMany(result => result.Items("claims")).Select(claim => $"{claim["claim"]}: {claim["known"]}"),
        ];

        Assert.Contains("rank >= 8: computed", await ClaimsAsync(_workspace));
        string[] pulled = await ClaimsAsync(reader);
        Assert.Contains("rank >= 8: trusted", pulled);
        Assert.Contains("a formula with 8 products exists: checked", pulled);
        Assert.Contains("the 3 shards at r = 8 cover the search exactly once: checked", pulled);
        Assert.Contains(pulled, claim => claim.EndsWith("has 9 classes: checked", StringComparison.Ordinal));
        Assert.Contains($"taken on trust from {_workspace.StoreFolder}", (await reader.RunAsync("audit", "short")).Out);
        Assert.Contains("rank >= 8: recomputed", await ClaimsAsync(reader, "--recompute"));
        Assert.Contains("rank >= 8: computed", await ClaimsAsync(reader));
    }

    [Theory]
    [InlineData("poly:2,2 --rank 9", "a formula with 3 products exists")]
    [InlineData("poly:2,2 --rank 2", "the list at r = 2 is complete: 0 spaces")]
    [InlineData("poly:2,2 --estimate", "rank >= 3")]
    [InlineData("poly:2,2 --symmetric --first --shards 2", "symmetric rank >= 3")]
    public async Task AnswersToOtherQuestionsPass(string question, string claim)
    {
        (await _workspace.RunAsync(["solve", .. question.Split(' ')])).Succeeded();
        Assert.Contains(claim, (await _workspace.RunAsync("audit", question.Replace(" --shards 2", ""))).Succeeded().Out);
    }

    [Fact]
    public async Task ASampleDependsOnItsSeedAlone()
    {
        async Task<string[]> SampleAsync(string seed) =>
        [
            .. (await _workspace.RunAsync("audit", "--sample", "2", "--seed", seed, "--json")).Succeeded().Json.Items("steps")
                .Where(step => (string)step["known"] == "recomputed").Select(step => (string)step["key"]),
        ];

        string[] first = await SampleAsync("1");
        Assert.Equal(2, first.Length);
        Assert.Equal(first, await SampleAsync("1"));
        Assert.NotEqual(first, await SampleAsync("2"));
    }

    [Fact]
    public async Task DamageIsNamedByHashAndTargetAndIsRebuiltFromRecordsAlone()
    {
        string[] hashes = _workspace.Hashes();
        var records = _workspace.Open().RecordsOf("short").ToList();
        string target = records.Find(record => record.Definition.Stage == "target").Outputs[0].Hash.Hex;
        string catalogue = _workspace.Open().Result("short").Artifact.Value.Hex;
        _workspace.Damage(target);
        File.Delete(_workspace.BlobPath(catalogue));

        var audit = await _workspace.RunAsync("audit", "--json");
        Assert.Equal(1, audit.Code);
        Assert.Equal(
            [$"missing {catalogue} both,note,short", $"damaged {target} both,note,short"],
            audit.Json.Items("faults").Select(fault => $"{fault["kind"]} {fault["hash"]} {string.Join(',', fault.Items("targets"))}"));
        (await _workspace.RunAsync("audit", "omega")).Succeeded();

        Assert.Equal(2, (await _workspace.RunAsync("audit", "--repair", "--json")).Succeeded().Json.Items("repairs").Count());
        Assert.Equal(hashes, _workspace.Hashes());
        await _workspace.AssertSoundAsync();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task LostRecordsAndInputsComeFromARemoteOrFromThePipeline(bool fromRemote)
    {
        var (store, hashes, bundle) = (_workspace.Open(), _workspace.Hashes(), _workspace.PathOf("copy.zip"));
        (await _workspace.RunAsync("push", bundle)).Succeeded();
        var note = store.RecordsOf("note").Single(record => record.Name == "note");
        _workspace.Damage(note.Definition.Inputs.Single(input => input.Name == "extra.txt").Hash.Hex);
        var level = store.RecordsOf("omega").Single(record => record.Name == "omega 3");
        File.WriteAllText(store.Records.PathOf(level.Key), "{\"kind\":");
        store.Blobs.Delete(level.Outputs[0].Hash);
        Assert.Equal(3, (await _workspace.RunAsync("audit", "--json")).Json.Items("faults").Count());

        var repair = fromRemote
            ? await _workspace.RunAsync("audit", "--repair", "--from", bundle)
            : await _workspace.OnPipelineAsync("audit", "--repair");
        Assert.Equal(fromRemote, !repair.Succeeded().Out.Contains("repair: rebuilt"));
        Assert.Equal(hashes, _workspace.Hashes());
        await _workspace.AssertSoundAsync();
    }

    [Fact]
    public async Task WhatCannotBeRepairedStaysAFault()
    {
        var store = _workspace.Open();
        store.Records.Delete(store.Result("covered").Steps[^1].Key);
        var repair = await _workspace.RunAsync("audit", "--repair");
        Assert.Equal(1, repair.Code);
        Assert.Contains("is missing\n  behind covered", repair.Out);
    }

    [Fact]
    public async Task ALargeDamagedArtifactIsNeitherReadNorCopiedByABuild()
    {
        const string Big = "targets:\n  big: {command: head -c 17000000 /dev/zero > out, outputs: out, copy-to: copies}\n";
        _workspace.WritePipeline(Big);
        string hash = (string)(await _workspace.BuildAsync()).Target("big")["artifact"];
        _workspace.Damage(hash);
        Assert.Contains("damaged", (await _workspace.BuildAsync()).Succeeded().Error);
        Assert.DoesNotContain((byte)1, File.ReadAllBytes(_workspace.PathOf("copies/out")));

        _workspace.Damage(hash);
        _workspace.WritePipeline(Big.Replace(", copy-to: copies", "") + "  copy: {command: cp in out, inputs: {in: big}, outputs: out}\n");
        var build = (await _workspace.BuildAsync()).Succeeded();
        Assert.Contains("damaged", build.Error);
        Assert.Equal(hash, (string)build.Target("copy")["artifact"]);
    }
}
