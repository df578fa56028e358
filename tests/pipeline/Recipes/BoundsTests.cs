using System.Text.Json.Nodes;
using Bilrank.Artifacts.Store;
using Bilrank.Formats.Maps;
using Bilrank.Formats.Writers;
using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Maps;
using Bilrank.Pipeline.Planning;
using Bilrank.Pipeline.Tests.Support;
using Bilrank.Stages.Codecs;
using Bilrank.Stages.Tables;

namespace Bilrank.Pipeline.Tests.Recipes;

public sealed class BoundsTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task MapsAreAnsweredInTheOrderAskedWithVerifiedFormulaeAndPassAnAudit()
    {
        BilinearMap hidden = MapFamilies.Parse("ext:10", Field.Of(2)).InRandomBases(new SplitMix(1));
        string file = _workspace.Write("hidden.tensor", TensorFormat.Write(hidden));
        var answers = await BoundsAsync("ext:8", file, "ext:8", "ext:20");
        Assert.Equal(
            ["ext:8 20 24 20", "hidden.tensor 27 33 28", "ext:8 20 24 20", "ext:20 57 81 "],
            answers.Select(it => $"{it["map"]} {it["lowerBound"]} {it["upperBound"]} {it["published"]?["lower"]}"));
        Assert.Equal(hidden, FormulaFile.Read(_workspace.BlobPath((string)answers[1]["artifact"])).ToMap());
        Assert.Contains("a formula with 33 products exists", (await _workspace.RunAsync("audit")).Succeeded().Out);
    }

    [Fact]
    public async Task ACellThatAKnownTheoremImprovesSaysSo()
    {
        string text = (await _workspace.RunAsync("bounds", "short:9", "--field", "11", "--explain")).Succeeded().Out;
        Assert.Contains("rank 18", text);
        Assert.Contains("with 18 points (Chudnovsky, Shokrollahi)", text);
        Assert.Contains("the theorem is not", text);
        Assert.Contains("18 x 1  scalars over F11", text);
    }

    [Fact]
    public async Task ABudgetPaysForTreesInBoundsButNotInExport()
    {
        string[] question = ["ext:4", "--budget", "10s", "--json"];
        (await _workspace.RunAsync(["export", .. question, "--effort", "0"])).Succeeded();
        var run = (await _workspace.RunAsync(["bounds", .. question])).Succeeded();
        Assert.Contains("ext:4/prove >=9", run.Steps("ran"));
    }

    [Fact]
    public async Task TheBytesDoNotDependOnThreadsOrOnWhereTheStageRuns()
    {
        using var other = new Workspace();
        var there = (await other.RunAsync("bounds", "ext:13", "--seed", "5", "-j", "1", "--executor", "processes", "--json")).Json;
        Assert.Equal(
            (string)there["bounds"][0]["artifact"], (string)(await BoundsAsync("ext:13", "--seed", "5", "-j", "4"))[0]["artifact"]);
    }

    /// <summary>When the bytes change, with a rule or with the stock, raise the version, or stores will serve the old ones.</summary>
    [Fact]
    public async Task TheBytesArePinnedToTheVersionOfTheStage()
    {
        var answers = await BoundsAsync("ext:13", "cyclic:12", "mat:4,5,6");
        string stock = string.Concat(StockText.Shipped.Select(known => $"{known.Formula.A}{known.Formula.B}{known.Formula.C}"));
        var hash = ContentHash.Of(string.Concat(answers.Select(answer => (string)answer["artifact"]).Append(stock)));
        Assert.Equal("2 034a11c8f5f6", $"{Stage.Construct.Version} {hash.Short}");
    }

    [Fact]
    public async Task WhatTheStoreHasFoundImprovesBothBounds()
    {
        (await _workspace.RunAsync("solve", "mat:2,2,3", "--first")).Succeeded();
        (await _workspace.RunAsync("prove", "short:4", "--at-least", "8")).Succeeded();
        var answers = await BoundsAsync("mat:2,2,3", "short:4");
        Assert.Equal(["11 the exact search", "8 a refereed proof"], answers.Select(it => $"{it["rank"]} {it["lowerBy"]}"));

        var random = new SplitMix(2);
        Matrix Factors(int side) => Matrix.Random(Field.Of(3), 6, side, random);
        string larger = _workspace.Write("larger.tensor", TensorFormat.Write(new Formula(Factors(4), Factors(4), Factors(3)).ToMap()));
        int constructed = (int)(await BoundsAsync(larger))[0]["upperBound"];
        int rank = (int)(await _workspace.RunAsync("solve", larger, "--first", "--json")).Succeeded().Json["rank"];
        Assert.InRange(rank, 4, constructed - 1);
        Assert.Equal($"{rank} the exact search", (await BoundsAsync(larger)).Select(it => $"{it["upperBound"]} {it["upperBy"]}").Single());
        (await _workspace.RunAsync("audit")).Succeeded();
    }

    [Fact]
    public async Task AFilesFormulaCountsAndOnceKeptServesItsMap()
    {
        var (field, random) = (Field.OfPrimePower(11), new SplitMix(3));
        var planted =
            new Formula(Matrix.Random(field, 6, 4, random), Matrix.Random(field, 6, 4, random), Matrix.Random(field, 6, 4, random));
        string theirs = _workspace.Write("theirs.txt", string.Join('\n', FormulaText.Lines(planted, null)));
        string map = _workspace.Write("map.tensor", TensorFormat.Write(planted.ToMap()));
        async Task<string> UpperAsync(string file) =>
            (await BoundsAsync(file, "--field", "11")).Select(it => $"{it["upperBound"]} {it["upperBy"]}").Single();
        Assert.Equal("6 the file's own formula", await UpperAsync(theirs));
        Assert.EndsWith("slice by slice", await UpperAsync(map));
        (await _workspace.RunAsync("check", theirs, "--map", map, "--field", "11", "--keep", "--origin", "a thesis")).Succeeded();
        Assert.Equal("6 a thesis", await UpperAsync(map));
        (await _workspace.RunAsync("audit")).Succeeded();
    }

    [Theory]
    [InlineData("\"lowerBound\":20", "\"lowerBound\":21", "which its steps do not show")]
    [InlineData("\"refereed\":20", "\"refereed\":21", "that no proof of its steps shows")]
    [InlineData("\"upperBound\":24", "\"upperBound\":23", "it misstates its formula")]
    [InlineData("\"map\":\"ext:8\"", "\"map\":\"short:8\"", "another map")]
    public async Task AnAuditRefutesAMisstatedAnswer(string truth, string lie, string cause)
    {
        await BoundsAsync("ext:8");
        using (var store = new ArtifactStore(_workspace.StoreFolder))
        {
            var result = store.AllResults().Single();
            store.Write(result with { Values = result.Values.Replace(truth, lie) });
        }

        var audit = await _workspace.RunAsync("audit");
        Assert.Equal(1, audit.Code);
        Assert.Contains(cause, audit.Out + audit.Error);
    }

    [Fact]
    public async Task ATargetIsBuiltOnceOverAnyField()
    {
        _workspace.WritePipeline("targets:\n  it: {bounds: 'ext:6', field: [3, 16], expect: {upperBound: [15, 11]}}");
        (await _workspace.BuildAsync()).Succeeded();
        Assert.Empty((await _workspace.BuildAsync()).Succeeded().Steps("ran"));
    }

    [Theory]
    [InlineData("a prime power up to 256", "ext:3", "--field", "6")]
    [InlineData("outside the limits", "ext:3", "ext:257")]
    [InlineData("expected a time", "ext:3", "--budget", "soon")]
    public async Task BadInputIsRefusedBeforeAnyWork(string cause, params string[] arguments)
    {
        var run = await _workspace.RunAsync(["bounds", .. arguments]);
        Assert.Equal((2, false), (run.Code, Directory.Exists(_workspace.StoreFolder)));
        Assert.Contains(cause, run.Error);
    }

    private async Task<JsonNode[]> BoundsAsync(params string[] arguments) =>
        [.. (await _workspace.RunAsync(["bounds", "--json", .. arguments])).Succeeded().Json["bounds"].AsArray()];
}
