using System.CommandLine;
using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Omega;
using Bilrank.Stages.Hosting;
using Bilrank.Stages.Omega;

var host = new StageHost(
    "omega",
    "Lists the classes of D-dimensional spaces spanned by rank-one forms, each with the order of its stabiliser.",
    "--dimension 6 --previous omega5 --out omega6");
var dimension = host.Add(new Option<int>("--dimension") { Description = "The dimension of the spaces.", Required = true, HelpName = "D" });
var field = host.Add(new Option<int?>("--field") { Description = "The field: 2 (default), 3, 4, 5 or 7.", HelpName = "Q" });
var shape = host.Add(new Option<string>("--shape") { Description = "Keep to the spaces that fit M rows and N columns.", HelpName = "MxN" });
var previous = host.Add(new Option<string>("--previous") { Description = "The level below (default: compute it too).", HelpName = "FILE" });
var shard = host.Add(new Option<string>("--shard") { Description = "Make only part I, from 0, of N.", HelpName = "I/N" });
var from = host.Add(new Option<string[]>("--from")
{
    Description = "Compute nothing: join the shards of this level, or cut it from one of a larger shape. Repeat for each file.",
    HelpName = "FILE",
});
var estimate = host.Add(new Option<bool>("--estimate") { Description = "Only predict the size and the cost, from a sample." });

return host.Run(args, context =>
{
    var level = OmegaLevel.Within(Field.Of(context.Get(field) ?? 2), context.Require(dimension), context.Get(shape));
    Shard part = context.Get(shard) is { } text ? Shard.Parse(text) : Shard.Whole;
    string[] sources = context.Get(from) ?? [];
    bool extends = context.Get(previous) is not null || part != Shard.Whole;
    if (context.Get(estimate) ? extends || sources.Length > 0 : extends && sources.Length > 0)
    {
        throw new InputException("--estimate and --from go neither with each other nor with --previous or --shard");
    }

    if (context.Get(estimate))
    {
        context.Write(stream => OmegaEstimateFile.Write(stream, level, OmegaEstimate.Measure(level, context.Execution)));
        return StageHost.Success;
    }

    IEnumerable<OmegaClass> classes = sources.Length > 0
        ? OmegaSources.Gather(level, sources)
        : OmegaSources.Extend(level, context.Get(previous), part, context.Execution);
    context.Write(stream => OmegaFile.Write(stream, level, part, classes));
    return StageHost.Success;
});
