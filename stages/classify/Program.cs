using System.CommandLine;
using Bilrank.Mathematics.Classes;
using Bilrank.Mathematics.Maps;
using Bilrank.Stages.Codecs;
using Bilrank.Stages.Hosting;

var host = new StageHost(
    "classify",
    "Makes the SQLite catalogue of a search: one canonical space for each class, orbit sizes and formulae.",
    "--target short4.target --rank 8 --optimal --spaces short4.spaces --out short4.sqlite");
var options = new SearchOptions(host);
var spaces = host.Add(
    new Option<string[]>("--spaces") { Description = "A shard of the search; give each once.", Required = true, HelpName = "FILE" });
return host.Run(args, context =>
{
    string path = context.Require(options.Target);
    Target target = TargetFile.Read(path);
    int rank = options.Rank(context);
    var problem = Problem.Of(target, context.Get(options.Optimal), context.Get(options.Symmetric));
    var shards = new ShardSet(context.Require(spaces), TargetFile.Hash(path), rank, problem.Optimal, problem.Symmetric);
    var classification = Classification.Of(problem, shards.Spaces(target.Map), context.Execution);
    context.WriteFile(file => CatalogueFile.Write(file, target, problem, rank, shards.Complete, classification));
    return StageHost.Success;
});
