using Bilrank.Pipeline.Commands;

return await Cli.RunAsync(args, Terminal.OfProcess());
