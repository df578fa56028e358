namespace Bilrank.Pipeline.Planning;

/// <summary>Ends a recipe in a dry run, at the point where its next steps depend on an artifact that is not built yet.</summary>
internal sealed class PendingException(Artifact artifact) : Exception($"{artifact.Label} is not built yet")
{
    public Artifact Artifact => artifact;
}
