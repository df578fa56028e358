using System.Text.Json.Nodes;
using Bilrank.Artifacts.Store;
using Bilrank.Pipeline.Report;
using Bilrank.Pipeline.Tests.Support;

namespace Bilrank.Pipeline.Tests.Report;

[Collection(SolvedStore.Collection)]
public sealed class ReportTests(SolvedStore solved)
{
    [SkippableFact]
    public async Task ThePageDrawsResultsStagesAndClassesAndKeepsNamesAsText()
    {
        const string Name = "</script><img src=x onerror=alert(1)><!--{{script}}";
        var workspace = solved.Workspace;
        workspace.WritePipeline($"targets: {{'{Name}': {{solve: 'short:4'}}}}");
        (await workspace.BuildAsync()).Succeeded();
        (await workspace.RunAsync("report", Name, "-o", workspace.PathOf("report.html"))).Succeeded();

        string page = await Browser.RenderAsync(workspace.PathOf("report.html"), "order=largest");
        Assert.Contains("<h2>&lt;/script&gt;&lt;img src=x onerror=alert(1)&gt;&lt;!--{{script}}</h2>", page);
        Assert.DoesNotContain("<img", page);
        Assert.Contains(">1,440</td>", page);
        Assert.Contains("16 (2 classes), 32 (6 classes), 64 (1 class), 128 (5 classes), 256 (2 classes)", page);
        Assert.Contains("256 spaces", page.Split("class=\"card\"")[1]);
        Assert.Equal(16, Count(page, "aria-label=\"a formula with 8 products\""));
        Assert.Equal(solved.Solved.Steps("ran").Length, Count(page, "class=\"step "));
        Assert.Equal(1, Count(page, "class=\"step verified\""));
        Assert.Equal(1 + 3 + 9, Count(page, "class=\"space\""));
    }

    [SkippableFact]
    public async Task OfThousandsOfClassesOnlyOnePageIsDrawn()
    {
        using var store = new ArtifactStore(solved.Workspace.StoreFolder);
        var data = new ReportData(store, 1).Of(store.AllResults().Where(result => result.Name == "short:4"));
        var catalogue = data["catalogues"].AsObject().Single().Value;
        string first = catalogue["classes"][0].ToJsonString();
        catalogue["classes"] = JsonNode.Parse($"[{string.Join(',', Enumerable.Range(1, 10_000).Select(id => $"[{id}{first[2..]}"))}]");
        catalogue["total"] = 12_000;

        string page = await Browser.RenderAsync(solved.Workspace.Write("large.html", ReportPage.Render(data)), "page=400");
        Assert.Equal(24, Count(page, "class=\"card\""));
        Assert.Contains("Class 9600<", page);
        Assert.Contains("The first 10,000 of 12,000 classes", page);
    }

    [Fact]
    public async Task TheAuditStateOfAResultIsTheWorstBehindIt()
    {
        using var workspace = new Workspace();
        workspace.WritePipeline("targets: {a: {command: echo a > o, outputs: o}, b: {command: echo b > o, outputs: o, inputs: {i: a}}}");
        string hash = (string)(await workspace.BuildAsync()).Target("a")["artifact"];
        using var store = new ArtifactStore(workspace.StoreFolder);
        AuditState State() => new Provenance(store).Trace(store.FindResult(ResultRecord.IdOfTarget("b"))).State;

        Assert.Equal(AuditState.Computed, State());
        store.Write(store.AllRecords().Single(record => record.Name == "a") with { Origin = "a remote" });
        Assert.Equal(AuditState.Trusted, State());
        workspace.Damage(hash);
        Assert.Equal(AuditState.Damaged, State());
        File.Delete(workspace.BlobPath(hash));
        Assert.Equal(AuditState.Missing, State());
    }

    [Fact]
    public void TheClassesOfOmegaNestAsInThePapersFigure()
    {
        var levels = OmegaNesting.ToJson().Select(level => level.AsArray().Select(item => item["below"].AsArray().Count).Order());
        Assert.Equal(["0", "111", "111111223"], levels.Select(subspaces => string.Concat(subspaces)));
    }

    private static int Count(string page, string text) => page.AsSpan().Count(text);
}
