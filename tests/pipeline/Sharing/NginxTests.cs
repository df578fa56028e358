using System.Globalization;
using System.Text;
using Bilrank.Artifacts.Remotes;
using Bilrank.Pipeline.Tests.Support;

namespace Bilrank.Pipeline.Tests.Sharing;

public sealed class NginxTests(Nginx nginx) : IClassFixture<Nginx>
{
    [SkippableFact]
    public async Task PushedTargetsArePulledByPlanOrByNameAndSpareABuildItsWork()
    {
        nginx.SkipIfAbsent();
        string url = $"{nginx.Url}/cache";
        using Workspace author = await Stores.BuiltAsync(), planner = Stores.Unbuilt(), stranger = new();
        (await author.RunAsync("push", url)).Succeeded();
        Assert.Equal(0, (int)(await author.RunAsync("push", url, "--json")).Json["bytes"]);
        string catalogue = author.Open().Result("short").Artifact.Value.Hex;
        Assert.Equal(
            File.ReadAllBytes(author.BlobPath(catalogue)), File.ReadAllBytes(Path.Join(nginx.Folder, "data/cache/cas", catalogue)));

        (await planner.OnPipelineAsync("pull", url)).Succeeded();
        Assert.Equal(author.Hashes(), planner.Hashes());
        await planner.AssertSoundAsync();

        Assert.Equal(2, (await stranger.RunAsync("pull", url)).Code);
        (await stranger.RunAsync("pull", url, "omega", catalogue)).Succeeded();
        Assert.Equal(
            ["omega", "short"], (await stranger.AssertSoundAsync()).Json.Items("results").Select(result => (string)result["name"]));

        using var builder = Stores.Unbuilt($"remote: {url}");
        Assert.Empty((await builder.BuildAsync()).Succeeded().Steps("ran"));
        Assert.Equal(author.Hashes(), builder.Hashes());
    }

    [SkippableFact]
    public async Task TheTokenOpensTheServerAndIsNeitherPrintedNorStoredNorGivenToACommand()
    {
        nginx.SkipIfAbsent();
        string url = $"{nginx.Url}/private";
        using Workspace author = new(), reader = new();
        Task<Run> RunAsync(Workspace user, string token, params string[] args) =>
            Processes.Start(user.Folder, [Processes.Bilrank, .. args], (RemoteOptions.TokenVariable, token)).EndAsync();
        author.WritePipeline($"remote: {url}\ntargets:\n  it: {{command: env > out, outputs: out}}\n");

        Run[] runs =
        [
            (await RunAsync(author, Nginx.Token, "build")).Succeeded(),
            await RunAsync(author, Nginx.Token + "-old", "push", url),
            (await RunAsync(author, Nginx.Token, "push", url)).Succeeded(),
            (await RunAsync(reader, Nginx.Token, "pull", url, "it", "--json")).Succeeded(),
        ];
        Assert.Equal(1, runs[1].Code);
        Assert.Contains("HTTP 401 Unauthorized; check BILRANK_TOKEN", runs[1].Error);
        Assert.Equal(author.Hashes(), reader.Hashes());
        Assert.All(runs, run => Assert.DoesNotContain(Nginx.Token, run.Out + run.Error));
        Assert.All(
            author.Snapshot().Concat(reader.Snapshot()), file => Assert.DoesNotContain(Nginx.Token, Encoding.Latin1.GetString(file.Value)));
    }

    [SkippableFact]
    public async Task AServerThatTakesNoUploadsIsNamed()
    {
        nginx.SkipIfAbsent();
        using var author = await Stores.BuiltAsync();
        var push = await author.RunAsync("push", $"{nginx.Url}/closed");
        Assert.Equal(1, push.Code);
        Assert.Contains("must allow PUT", push.Error);
    }

    [SkippableTheory]
    [InlineData("http")]
    [InlineData("bundle.zip")]
    [InlineData("folder")]
    public async Task AFileLargerThanTheHeapIsStreamed(string kind)
    {
        Skip.If(kind == "http" && nginx.Url is null, "nginx is not installed");
        const int Heap = 32 << 20, Size = 3 * Heap;
        using Workspace author = new(), reader = new();
        string remote = kind == "http" ? $"{nginx.Url}/large" : author.PathOf(kind);
        author.WritePipeline($"targets:\n  it: {{command: head -c {Size} /dev/zero > out, outputs: out}}\n");
        (await author.BuildAsync()).Succeeded();
        var limit = ("DOTNET_GCHeapHardLimit", Heap.ToString("x", CultureInfo.InvariantCulture));
        (await Processes.Start(author.Folder, [Processes.Bilrank, "push", remote], limit).EndAsync()).Succeeded();
        var pull = await Processes.Start(reader.Folder, [Processes.Bilrank, "pull", remote, "it", "--json"], limit).EndAsync();
        Assert.Equal(Size, (int)pull.Succeeded().Json["bytes"]);
    }
}
