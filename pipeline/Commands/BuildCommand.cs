using System.CommandLine;
using Bilrank.Pipeline.Planning;
using Bilrank.Pipeline.Presentation;
using Bilrank.Pipeline.Sharing;

namespace Bilrank.Pipeline.Commands;

internal static class BuildCommand
{
    public static Command Create()
    {
        var pipeline = new PipelineArguments();
        var dryRun = new Option<bool>("--dry-run", "-n") { Description = "Say which steps would run, and why, without running any." };
        var executors = new ExecutorOption();
        var offline = new Option<bool>("--offline") { Description = "Do not consult the pipeline file's remote." };
        return Cli.Command(
                "build",
                "Build targets of a pipeline file.",
                "build",
                "build paper -j 8",
                "build -f other.yaml --dry-run",
                "build frontier --executor slurm")
            .With(pipeline.Targets, pipeline.File, dryRun, executors.Option, offline)
            .Handle(async context =>
            {
                if (context.Get(dryRun))
                {
                    return Print(context, await pipeline.DryRunAsync(context), WriteDryRun);
                }

                var file = pipeline.Load(context);
                var goals = pipeline.Goals(context, file);
                await using var executor = executors.Create(context, () => file);
                using var remote = file.Remote is null || context.Get(offline) ? null : new RemoteCache(context.Store, file.Remote);
                return Print(context, await Builds.RunAsync(context, goals, executor, remote), BuildText.WriteResults);
            });
    }

    /// <summary>Prints a build of targets, as JSON or else by <paramref name="writeText"/>, and gives the exit code.</summary>
    public static int Print(CommandContext context, Build build, Action<Build, TextWriter> writeText)
    {
        if (context.Json)
        {
            context.WriteJson(BuildJson.OfTargets(build));
        }
        else
        {
            writeText(build, context.Out);
        }

        return ExitCode.Of(build);
    }

    private static void WriteDryRun(Build build, TextWriter output)
    {
        BuildText.WriteWouldRun(build, output);
        output.WriteLine(BuildText.Summary(build));
    }
}
