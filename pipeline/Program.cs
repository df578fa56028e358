using Bilrank.Pipeline;
using Bilrank.Pipeline.Commands;
using Bilrank.Pipeline.Execution.Hosting;

if (args is [WorkerHost.Argument])
{
    return WorkerHost.Serve();
}

using var profile = StartProfile.Play(args);
return await Application.RunAsync(args, Terminal.OfProcess());
