using System.Security.Cryptography;
using Bilrank.Artifacts;
using Bilrank.Artifacts.Sets;
using Bilrank.Stages.Codecs;
using Bilrank.Stages.Omega;

namespace Bilrank.Verification;

/// <summary>Artifacts that hold only facts. No proof rests on a prediction, so an estimate need only be consistent.</summary>
internal static class SummaryChecks
{
    public static IEnumerable<string> SearchEstimate(VerifyRequest request)
    {
        Facts facts = Read(request, SearchFile.EstimateKind, SearchFile.EstimateVersion);
        Check.That(facts.Number("nodes") >= 0 && facts.Number("work") >= 0, "it predicts a negative cost");
        Check.That(facts.Number("workToFinish") >= facts.Number("work"), "it predicts less work to finish than for its own rank");
        yield return "the predictions are consistent";

        if (request.TargetPath is not null)
        {
            int lower = request.ReadTargetOf(facts).Bounds.Lower;
            Check.That(!(facts.FindNumber("upperBound") < lower), "its upper bound is below the target's lower bound");
            yield return "it names its target, whose lower bound it respects";
        }
    }

    public static IEnumerable<string> OmegaEstimate(VerifyRequest request)
    {
        Facts facts = Read(request, OmegaEstimateFile.Kind, OmegaEstimateFile.Version);
        OmegaFile.ReadLevel(facts);
        Check.That(
            facts.Number("classes") >= 0 && facts.Number("standardError") >= 0 && facts.Number("work") >= 0,
            "it predicts a negative size or cost");
        Check.That(facts.Number("bytes") > facts.Number("classes"), "it predicts fewer bytes than classes");
        yield return "the predictions are consistent";
    }

    public static IEnumerable<string> EarlierVerdict(VerifyRequest request)
    {
        Facts facts = Read(request, Verdict.Kind, Verdict.Version);
        string subject = facts.Text("subject");
        Check.That(subject.Length == 2 * SHA256.HashSizeInBytes && subject.All(char.IsAsciiHexDigitLower), "its subject is not a hash");
        Check.That(facts.Flag("valid"), $"it records a failed check: {facts.Find("cause")}");
        Check.That(facts.Text("checks").Length > 0, "it names no check");
        yield return "it is a positive verdict that names its subject and its checks";
    }

    private static Facts Read(VerifyRequest request, string kind, int version)
    {
        using SetReader set = SetReader.Open(request.Path, kind, version);
        Check.That(!set.Items().Any(), "it holds items, which this kind never has");
        return new Facts(set.Attributes.Concat(set.Summary));
    }
}
