using System.CommandLine;
using Bilrank.Mathematics;

namespace Bilrank.Stages.Hosting;

/// <summary>The options that say which spaces are meant, the same for every stage that finds or classifies them.</summary>
internal sealed class SearchOptions(StageHost host)
{
    private readonly Option<int> _rank = host.Add(
        new Option<int>("--rank") { Description = "The number of products.", Required = true, HelpName = "R" });

    public Option<string> Target { get; } = host.Add(
        new Option<string>("--target") { Description = "The target artifact.", Required = true, HelpName = "FILE" });

    public Option<bool> Optimal { get; } = host.Add(
        new Option<bool>("--optimal") { Description = "It is known that R - 1 products cannot do." });

    public Option<bool> Symmetric { get; } = host.Add(
        new Option<bool>("--symmetric") { Description = "Only products with one linear form on both sides." });

    public int Rank(StageContext context) =>
        context.Require(_rank) is >= 0 and int rank ? rank : throw new InputException("--rank: the number of products cannot be negative");
}
