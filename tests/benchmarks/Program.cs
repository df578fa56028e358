using System.CommandLine;
using Bilrank.Benchmarks.Kernels;
using Bilrank.Benchmarks.Runs;

return new RootCommand("Benchmarks of bilrank's kernels and of whole runs.")
{
    KernelsCommand.Create(),
    RunsCommand.Create(),
}.Parse(args).Invoke();
