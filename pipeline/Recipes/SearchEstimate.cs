using System.Numerics;
using System.Text.Json.Nodes;
using Bilrank.Artifacts;
using Bilrank.Pipeline.Presentation;

namespace Bilrank.Pipeline.Recipes;

/// <summary>The facts of an <c>estimate</c> artifact. A unit of work is about a nanosecond of one core.</summary>
/// <param name="Rank">The dimension whose tree was sampled.</param>
/// <param name="Nodes">Its nodes.</param>
/// <param name="Work">Its work.</param>
/// <param name="WorkToFinish">The work until the user's question is answered, this tree's included.</param>
/// <param name="UpperBound">The length of a formula that was found on the way.</param>
internal sealed record SearchEstimate(int Rank, BigInteger Nodes, double Work, double WorkToFinish, int? UpperBound)
{
    public const string Kind = "estimate";

    private const double WorkPerSecond = 1e9;

    public double Seconds => Work / WorkPerSecond;

    public double SecondsToFinish => WorkToFinish / WorkPerSecond;

    public static SearchEstimate Of(int rank, Facts facts) => new(
        rank,
        facts.Number("nodes"),
        Finite(facts.Number("work")),
        Finite(facts.Number("workToFinish")),
        (int?)facts.FindNumber("upperBound"));

    public JsonObject ToJson() => new()
    {
        ["rank"] = Rank,
        ["nodes"] = JsonValues.Integer(Nodes),
        ["coreSeconds"] = Seconds,
        ["coreSecondsToFinish"] = SecondsToFinish,
    };

    private static double Finite(BigInteger work) => Math.Min((double)work, 1e300);
}
