using System.Diagnostics;
using System.Text.Json.Nodes;
using Bilrank.Pipeline.Tests.Support;

namespace Bilrank.Pipeline.Tests.Formulae;

/// <summary>The tests share one store, so that each map is solved once.</summary>
public sealed class CheckAndExportTests(CheckAndExportTests.SharedStore shared) : IClassFixture<CheckAndExportTests.SharedStore>
{
    private readonly Workspace _work = shared.Workspace;

    [Theory]
    [InlineData(ClassicalFormulae.Strassen, "mat:2,2,2", 7)]
    [InlineData(ClassicalFormulae.Winograd, "mat:2,2,2", 7)]
    [InlineData(ClassicalFormulae.Montgomery, "poly:5,5", 13)]
    [InlineData(ClassicalFormulae.HopcroftKerr, "mat:3,2,3", 15)]
    public async Task PublishedFormulaeAreFoundInTheCatalogue(string text, string map, int products)
    {
        JsonObject solved = (await _work.RunAsync("solve", map, "--json")).Succeeded().Json;
        JsonObject found = (await _work.RunAsync("check", _work.Write("theirs.txt", text), "--json")).Succeeded().Json;
        Assert.Equal(
            (true, products, true, map), ((bool)found["valid"], (int)found["products"], (bool)found["optimal"], (string)found["map"]));
        Assert.InRange((int)found["class"], 1, (int)solved["classes"]);
        Assert.Equal((string)solved["artifact"], (string)found["artifact"]);
    }

    [Fact]
    public async Task WithoutACatalogueNothingIsClaimedAndNothingIsRun()
    {
        using var empty = new Workspace();
        string file = empty.Write("333.exp", Schoolbook(3));
        JsonObject found = (await empty.RunAsync("check", file, "--json")).Succeeded().Json;
        Assert.Equal((true, 27, null, null), ((bool)found["valid"], (int)found["products"], found["optimal"], found["class"]));
        Assert.Contains("bilrank solve mat:3,3,3", (await empty.RunAsync("check", file)).Out);
        Assert.Equal([file], Directory.GetFiles(empty.Folder, "*", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task ALongerFormulaCanBeBeaten()
    {
        string file = _work.Write("222.exp", Schoolbook(2));
        Assert.Contains("can be beaten", (await _work.RunAsync("solve", file)).Succeeded().Out);
        JsonObject found = (await _work.RunAsync("check", file, "--json")).Succeeded().Json;
        Assert.Equal((false, 7, null), ((bool)found["optimal"], (int)found["rank"], found["class"]));
    }

    [Fact]
    public async Task AWrongOutputIsNamed()
    {
        string file = _work.Write("wrong.exp", Schoolbook(2).Replace("a12*b22*c21", "a12*b21*c21"));
        Run text = await _work.RunAsync("check", file);
        Assert.Equal(1, text.Code);
        Assert.Matches(@"c12 +is wrong: it comes to a11\*b12 \+ a12\*b21\s+and should be a11\*b12 \+ a12\*b22", text.Out);
        Assert.Equal("c12", (string)(await _work.RunAsync("check", file, "--json")).Json["wrongOutputs"].AsArray().Single());
        Assert.Contains("the map has 2 by 2 inputs", (await _work.RunAsync("check", file, "--map", "poly:2,2")).Out);
    }

    [Fact]
    public async Task AFormulaForAnUnknownMapNeedsTheMap()
    {
        string file = _work.Write("own.txt", "x = p*(q + r + s)\ny = (p + t)*q");
        Run alone = await _work.RunAsync("check", file);
        Assert.Equal((2, true), (alone.Code, alone.Error.Contains("--map")));
        (await _work.RunAsync("check", file, "--map", _work.Write("map.txt", "x = p*q + p*r + p*s; y = p*q + t*q"))).Succeeded();
    }

    [Fact]
    public async Task TheBestMatrixProductHasWinogradsFifteenAdditionsEvenOverTheIntegers()
    {
        static int Count(string text, params char[] signs) =>
            text.Split('\n').Where(line => !line.StartsWith('#')).Sum(line => signs.Sum(sign => line.Split($" {sign} ").Length - 1));

        string best = (await _work.RunAsync("export", "mat:2,2,2")).Succeeded().Out;
        Assert.Contains("15 additions: a proven minimum over all 36 formulae", best);
        Assert.Equal((15, 7), (Count(best, '+', '-'), Count(best, '*')));

        string lifted = (await _work.RunAsync("export", "mat:2,2,2", "--lift")).Succeeded().Out;
        Assert.Equal((15, 7), (Count(lifted, '+', '-'), Count(lifted, '*')));
        (await _work.RunAsync("check", _work.Write("lifted.txt", lifted), "--field", "7")).Succeeded();
    }

    [Fact]
    public async Task EachClassIsExportedAndCheckedBackIntoItself()
    {
        string folder = _work.PathOf("classes") + Path.DirectorySeparatorChar;
        JsonArray exported = (await _work.RunAsync(
            "export", "short:3", "--field", "3", "--classes", "--format", "sms", "--out", folder, "--json"))
            .Succeeded().Json["exported"].AsArray();
        Assert.Equal(Enumerable.Range(1, exported.Count), exported.Select(item => (int)item["class"]).Order());
        Assert.Equal(exported.Select(item => (int)item["additions"]).Order(), exported.Select(item => (int)item["additions"]));
        foreach (var (index, item) in exported.Index())
        {
            Run check = await _work.RunAsync("check", $"{folder}short_3_{index + 1}_P.sms", "--json");
            Assert.Equal((int)item["class"], (int)check.Succeeded().Json["class"]);
        }
    }

    [Fact]
    public async Task AllFormulaeComeAsJsonLines()
    {
        string[] lines = (await _work.RunAsync("export", "mat:2,2,2", "--all", "--format", "json")).Succeeded().Out.TrimEnd().Split('\n');
        string Key(JsonNode scheme) => string.Concat(scheme["u"].AsArray().Zip(scheme["v"].AsArray(), (u, v) => $"{u}{v}").Order());
        Assert.Equal((36, 36), (lines.Length, lines.DistinctBy(line => Key(JsonNode.Parse(line))).Count()));
        (await _work.RunAsync("check", _work.Write("last.json", lines[^1]))).Succeeded();
    }

    [SkippableFact]
    public async Task AStreamEndsWhenItsReaderLeaves()
    {
        Skip.If(OperatingSystem.IsWindows(), "a broken pipe is noticed on Unix only");

        // A number times a vector can be taken in any basis: 28 million formulae, which would take many minutes.
        using Process export = _work.Start("export", "poly:1,6", "--all", "--format", "c");
        try
        {
            Assert.StartsWith("//", await export.StandardOutput.ReadLineAsync());
            export.StandardOutput.Close();
            await export.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(2));
            Assert.Equal(0, export.ExitCode);
        }
        finally
        {
            export.Kill();
        }
    }

    [Fact]
    public async Task NoLiftIsAFailureThatWritesNothing()
    {
        string file = _work.Write("kept.txt", "precious");
        Run run = await _work.RunAsync("export", "negacyclic:2", "--field", "5", "--lift", "--out", file);
        Assert.Equal((1, "precious"), (run.Code, File.ReadAllText(file)));
        Assert.Contains("no lift was found", run.Error);
    }

    [Theory]
    [InlineData("expected one of text", "--format", "fortran")]
    [InlineData("choose one of", "--all", "--classes")]
    [InlineData("prime field", "--lift", "--field", "4")]
    [InlineData("numbered 1 to 1", "--class", "2")]
    public async Task BadRequestsAreRefused(string message, params string[] options)
    {
        Run run = await _work.RunAsync(["export", "mat:2,2,2", .. options]);
        Assert.Equal(2, run.Code);
        Assert.Contains(message, run.Error);
    }

    private static string Schoolbook(int size) => string.Join(
        '\n',
        from i in Enumerable.Range(1, size)
        from j in Enumerable.Range(1, size)
        from k in Enumerable.Range(1, size)
        select $"a{i}{j}*b{j}{k}*c{k}{i}");

    public sealed class SharedStore : IDisposable
    {
        internal Workspace Workspace { get; } = new();

        public void Dispose() => Workspace.Dispose();
    }
}
