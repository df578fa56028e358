using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace Bilrank.Benchmarks.Kernels;

internal static class KernelsCommand
{
    public static Command Create()
    {
        var filter =
            new Argument<string>("PATTERN") { Description = "The benchmarks to run, such as '*Omega*'.", DefaultValueFactory = _ => "*" };
        var command = new Command("kernels", "Time the inner loops with BenchmarkDotNet, and show what they allocate.") { filter };
        command.SetAction(parsed =>
        {
            // In this process, since a generated project would inherit the repository's strict build settings.
            IConfig settings = DefaultConfig.Instance
                .AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
                .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "results"));
            var summaries = BenchmarkSwitcher.FromAssembly(typeof(KernelsCommand).Assembly)
                .Run(["--filter", parsed.GetRequiredValue(filter), "--memory"], settings)
                .ToList();
            return summaries.Count > 0 && summaries.All(summary => summary.Reports.All(report => report.Success)) ? 0 : 1;
        });
        return command;
    }
}
