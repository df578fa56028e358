using Bilrank.Artifacts;
using Bilrank.Artifacts.Sets;

namespace Bilrank.Verification;

/// <summary>
/// A set of kind <c>verdict</c>, with no items. Its attributes are valid, subject (the SHA-256 of the artifact), checks (those that
/// passed, one to a line) and, when it is not valid, cause.
/// </summary>
internal sealed record Verdict(string Subject, IReadOnlyList<string> Checks, string? Cause)
{
    public const string Kind = "verdict";
    public const int Version = 1;

    public bool IsValid => Cause is null;

    public void Write(Stream stream)
    {
        var facts = new Facts { { "valid", IsValid }, { "subject", Subject }, { "checks", string.Join('\n', Checks) }, { "cause", Cause } };
        new SetWriter(stream, Kind, Version, facts).Complete([]);
    }
}
