using System.Diagnostics;
using System.Text.RegularExpressions;
using Bilrank.Pipeline.Tests.Support;
using Bilrank.Pipeline.Text;

namespace Bilrank.Pipeline.Tests.Execution.Slurm;

public sealed partial class SlurmTests(SlurmCluster cluster) : IClassFixture<SlurmCluster>, IDisposable
{
    /// <summary>Three tasks that note their job and then wait, each for its own file.</summary>
    private const string Waiting = """
        targets:
          it:
            for: {n: 1..3}
            command: |
              echo ${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID >> HERE/ran-$(n)
              until test -e HERE/go-$(n); do sleep 0.05; done; echo $(n) > out
            outputs: out

        """;

    private const string Quick = "slurm: {poll: 200ms}\n";

    private readonly Workspace _workspace = Stores.Unbuilt();

    public void Dispose() => _workspace.Dispose();

    [SkippableFact]
    public async Task ShardsGoAsArraysUnderTheLimitAndGiveTheLocalHashes()
    {
        cluster.SkipIfAbsent();
        using var local = new Workspace();
        const string Targets = """
            targets:
              it: {solve: "poly:3,3", rank: 6, shards: 6}
              odd: {command: [sh, -c, 'printf %s "$0" > "an \"out\" \$put"', "it's $HOME `x`"], outputs: ['an "out" $put']}

            """;
        local.WritePipeline(Targets);
        _workspace.WritePipeline(Targets + "slurm: {partition: other, time: 90s, memory: 1.5G, cpus: 2, local: [target, verify]}");
        string store = _workspace.PathOf("a \"store\" 100%a $x");
        var build = (await Build("--store", store, "--json").EndAsync()).Succeeded();
        Assert.Equal(
            (await local.BuildAsync()).Json.Items("steps").Select(step => $"{step["name"]} {step["outputs"]}").Order(),
            build.Json.Items("steps").Select(step => $"{step["name"]} {step["outputs"]}").Order());

        Assert.Contains($"sent {SlurmCluster.ArrayLimit} tasks", build.Error);
        Assert.Contains($"sent {6 - SlurmCluster.ArrayLimit} tasks", build.Error);
        string[] tasks = await TasksAsync(build, "%P %l %m %c");
        Assert.Equal(Enumerable.Repeat("other 2:00 1.50G 2", build.Steps("ran").Length - 2), tasks);
        Assert.Empty(Directory.GetFileSystemEntries(Path.Join(store, "jobs")));
    }

    [SkippableFact]
    public async Task AProofIsMadeAndRefereedShardByShardWithTheLocalBytes()
    {
        cluster.SkipIfAbsent();
        using var local = new Workspace();
        string[] prove = ["prove", "short:4", "--at-least", "8", "--shards", "2", "--json"];
        var there = (await cluster.Start(_workspace.Folder, [Processes.Bilrank, .. prove, "--executor", "slurm"]).EndAsync()).Succeeded();
        Assert.Equal((string)(await local.RunAsync(prove)).Json["artifact"], (string)there.Json["artifact"]);
        Assert.Equal(8, (int)there.Json["refereed"]);
        Assert.Contains("bilrank-prove-", there.Error);
        Assert.Contains("bilrank-referee-", there.Error);
    }

    [SkippableFact]
    public async Task AKilledTaskIsTriedAgainAndAFailedOneIsNot()
    {
        cluster.SkipIfAbsent();
        _workspace.WritePipeline(Waiting + "  bad: {command: echo >> HERE/ran-bad; echo the cause; exit 3, outputs: out}\n" + Quick);
        var bilrank = await StartWaitingAsync("--json");
        await cluster.LinesAsync("scancel", Runs("1")[0]);
        await Processes.UntilAsync(
            () => Runs("1").Length + Runs("2").Length + Runs("3").Length + Runs("bad").Length == 5, "a second attempt");
        Release(1, 2, 3);
        var build = await bilrank.EndAsync();
        Assert.Equal(["it-1", "it-2", "it-3"], build.Steps("ran"));
        Assert.Contains("attempt 2 of 3", build.Error);
        Assert.Contains("bad failed: exit code 3\n  | the cause", build.Error);
        Assert.Single(Runs("bad"));
    }

    [SkippableFact]
    public async Task AnInterruptionCancelsTheJobsAndKeepsWhatHasFinished()
    {
        cluster.SkipIfAbsent();
        _workspace.WritePipeline(Waiting);
        var bilrank = await StartWaitingAsync();
        Release(1);
        await Processes.UntilAsync(() => _workspace.Hashes().Length == 1, "the first task");
        Processes.Signal(bilrank.Id, Processes.Terminate);
        var build = await bilrank.EndAsync();
        Assert.Equal(130, build.Code);
        await Processes.UntilAsync(() => Processes.Inside(_workspace.StoreFolder).Count == 0, "the tasks to end");
        Assert.DoesNotContain("RUNNING", await TasksAsync(build, "%T"));
        Assert.Empty(Directory.GetFileSystemEntries(_workspace.Open().JobRoot));
        Assert.Equal(["it-1"], (await _workspace.BuildAsync("--dry-run")).Steps("cached"));
    }

    [SkippableFact]
    public async Task AfterItsOwnDeathItPicksUpFinishedAndRunningTasksAndResendsLostOnes()
    {
        cluster.SkipIfAbsent();
        _workspace.WritePipeline(Waiting + Quick);
        var first = await StartWaitingAsync();
        first.Kill();
        await first.EndAsync();
        Release(1);
        await cluster.LinesAsync("scancel", Runs("3")[0]);
        (await _workspace.OnPipelineAsync("gc")).Succeeded();

        var second = Build("--json");
        await Processes.UntilAsync(() => Runs("3").Length == 2 || second.HasExited, "the lost task to be sent again");
        Release(2, 3);
        var build = (await second.EndAsync()).Succeeded();
        Assert.Contains("picking up 3 Slurm tasks", build.Error);
        Assert.Equal([1, 1, 2], [Runs("1").Length, Runs("2").Length, Runs("3").Length]);
        Assert.Empty(Directory.GetFileSystemEntries(_workspace.Open().JobRoot));
        await _workspace.AssertSoundAsync();
    }

    [SkippableFact]
    public async Task OnlySoManyTasksAreQueuedAndThoseCancelledInTheQueueAreNoticed()
    {
        cluster.SkipIfAbsent();
        _workspace.WritePipeline(Waiting + "retries: 0\nslurm: {partition: stopped, max-queued: 2, poll: 200ms}");
        var bilrank = Build();
        for (int arrays = 0; arrays < 2;)
        {
            if (JobName().Match(await bilrank.StandardError.ReadLineAsync()) is { Success: true } sent)
            {
                await cluster.LinesAsync("scancel", $"--name={sent.Value}");
                arrays++;
            }
        }

        var build = await bilrank.EndAsync();
        Assert.Equal((1, 3), (build.Code, build.Error.Split("failed: its Slurm task ended as CANCELLED").Length - 1));
    }

    [SkippableFact]
    public async Task ARefusalIsReportedOnceInSlurmsWords()
    {
        cluster.SkipIfAbsent();
        _workspace.WritePipeline(Waiting + "slurm: {partition: nowhere}");
        var build = await Build().EndAsync();
        Assert.Equal(1, build.Code);
        Assert.Single(build.Error.Split('\n'), line => line.Contains("cannot submit to Slurm") && line.Contains("nowhere"));
    }

    [SkippableFact]
    public async Task AnOutageOfTheControllerIsWaitedOutAndAnArrayWhoseAnswerWasLostIsNotSentAgain()
    {
        cluster.SkipIfAbsent();

        // The first call finds nobody at the controller's port. The second gets through, but its answer is lost.
        _workspace.Write("away.conf", File.ReadAllText(cluster.ConfigurationFile) + "SlurmctldPort=6999\nMessageTimeout=1\n");
        string sbatch = Shell.Quote(Processes.Find("sbatch"));
        string wrapper = _workspace.Write("sbatch", $"""
            #!/bin/sh
            echo >> calls
            [ "$(wc -l < calls)" = 1 ] && SLURM_CONF=$PWD/away.conf exec {sbatch} "$@"
            {sbatch} "$@" && echo 'sbatch: error: Batch job submission failed: Socket timed out on send/recv operation' >&2
            exit 1
            """);
        (await Processes.Start("/", ["chmod", "+x", wrapper]).EndAsync()).Succeeded();
        _workspace.WritePipeline(Waiting + Quick + "retries: 0");
        Release(1, 2, 3);
        var build = (await BuildAfter("PATH=$PWD:$PATH").EndAsync()).Succeeded();
        Assert.Contains("Unable to contact slurm controller", build.Error);
        Assert.Equal(2, File.ReadAllLines(_workspace.PathOf("calls")).Length);
        Assert.Equal(3, (await TasksAsync(build, "%i")).Length);
    }

    [SkippableFact]
    public async Task AJobPastItsPartitionsTimeLimitIsWithdrawnAndNamesTheKeyToChange()
    {
        cluster.SkipIfAbsent();
        _workspace.WritePipeline(Waiting + "slurm: {partition: brief, time: 2h, poll: 200ms}");
        var build = await Build().EndAsync();
        Assert.Equal(1, build.Code);
        Assert.Single(build.Error.Split('\n'), line => line.Contains("never start the job in partition brief: PartitionTimeLimit"));
        Assert.Contains("change 'time' or 'partition'", build.Error);
        Assert.Equal(["CANCELLED"], (await TasksAsync(build, "%T")).Distinct());
        Assert.Empty(Directory.GetFileSystemEntries(_workspace.Open().JobRoot));
    }

    [SkippableFact]
    public async Task AStoreThatOnlyTheLoginNodeSeesIsNamed()
    {
        cluster.SkipIfAbsent();
        _workspace.WritePipeline(Waiting + "retries: 0\nslurm: {latency: 1s, poll: 200ms}");
        Directory.CreateDirectory(_workspace.StoreFolder);
        var build = await BuildAfter("mount -t tmpfs none .bilrank", "unshare", "-m").EndAsync();
        Assert.Equal(1, build.Code);
        Assert.Contains($"node {Environment.MachineName} cannot see the store {_workspace.StoreFolder};", build.Error);
    }

    /// <summary>Slurm has no limit under a minute, so the job's end is moved to now; the controller looks every 30 s.</summary>
    [SkippableFact]
    public async Task KillsAtTheTimeAndMemoryLimitsAreNamedAndKeepNothing()
    {
        cluster.SkipIfAbsent();
        _workspace.WritePipeline("""
            retries: 0
            slurm: {time: 1, memory: 30M, poll: 200ms}
            targets:
              slow:
                command: trap 'exit 0' TERM; echo half > out; echo $SLURM_JOB_ID > HERE/id; mv HERE/id HERE/ran-slow; sleep 600 & wait
                outputs: out
              large: {command: "echo half > out; { head -c 80000000 /dev/zero; sleep 600; } | tail -c 80000000 > /dev/null", outputs: out}
            """);
        var bilrank = Build();
        await Processes.UntilAsync(() => bilrank.HasExited || Runs("slow").Length > 0, "the task to start");
        await cluster.LinesAsync("scontrol", "update", $"JobId={Runs("slow")[0]}", "EndTime=now+1");
        var build = await bilrank.EndAsync();
        Assert.Contains("slow failed: Slurm ended it at its time limit", build.Error);
        Assert.Contains("large failed: Slurm killed it, which it does at its memory limit", build.Error);
        Assert.Equal((1, 0), (build.Code, _workspace.Hashes().Length));
    }

    [GeneratedRegex("bilrank-[a-z]+-[0-9a-f]{12}")]
    private static partial Regex JobName();

    private Process Build(params string[] args) =>
        cluster.Start(_workspace.Folder, [Processes.Bilrank, "build", "--executor", "slurm", .. args]);

    private Process BuildAfter(string line, params string[] launcher) =>
        cluster.Start(
            _workspace.Folder, [.. launcher, "/bin/sh", "-c", $"{line} && exec \"$0\" build --executor slurm", Processes.Bilrank]);

    private async Task<Process> StartWaitingAsync(params string[] args)
    {
        var bilrank = Build(args);
        await Processes.UntilAsync(
            () => bilrank.HasExited || Enumerable.Range(1, 3).All(n => Runs($"{n}").Length > 0), "the tasks to start");
        return bilrank;
    }

    private string[] Runs(string task) =>
        File.Exists(_workspace.PathOf($"ran-{task}")) ? File.ReadAllLines(_workspace.PathOf($"ran-{task}")) : [];

    private void Release(params int[] tasks) => Array.ForEach(tasks, task => _workspace.Write($"go-{task}", ""));

    private Task<string[]> TasksAsync(Run build, string format) => cluster.LinesAsync(
        "squeue", "-h", "-r", "-t", "all", "-o", format,
        "-n", string.Join(',', JobName().Matches(build.Error).Select(match => match.Value)));
}
