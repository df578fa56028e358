using System.CommandLine;
using Bilrank.Artifacts.Remotes;
using Bilrank.Artifacts.Store;
using Bilrank.Mathematics;
using Bilrank.Pipeline.Presentation;

namespace Bilrank.Pipeline.Commands;

internal static class PushCommand
{
    public static Command Create()
    {
        var arguments = new RemoteArguments();
        var names = new Argument<string[]>("REF") { Description = "Built targets, solved maps or hashes (default: all in the store)." };
        var force = new Option<bool>("--force") { Description = "Send even what the remote has, to mend wrong bytes there." };
        return Cli.Command(
                "push",
                "Send results, with all that is needed to audit them, to a remote.",
                "push /shared/bilrank",
                "push proof.zip short:5",
                "push https://cache.example.org/bilrank paper")
            .With(arguments.Remote, names, arguments.File, force)
            .Handle(async context =>
            {
                var options = arguments.Read(context) with { MaxBytes = long.MaxValue };
                context.ProtectExistingStore();
                List<ResultRecord> results = context.Get(names) is [_, ..] chosen
                    ? await Selection.ResolveAsync(context, chosen, arguments.Pipeline(context))
                    : [.. context.Store.AllResults()];
                using var remote = results.Count > 0
                    ? options.Open(forWriting: true)
                    : throw new InputException($"{context.Store.Root} holds no results; build or solve something first");
                var push = new Push(context.Store, remote) { Force = context.Get(force) };
                await push.SendAsync(results, context.Cancellation);
                if (context.Json)
                {
                    context.WriteJson(RemoteArguments.ToJson(remote.Name, push, results.Select(result => result.Name)));
                }
                else
                {
                    context.Out.WriteLine(
                        $"Pushed {Quantities.Count(results.Count, "result")} to {remote.Name}: {RemoteArguments.Moved(push)}.");
                }

                return ExitCode.Success;
            });
    }
}
