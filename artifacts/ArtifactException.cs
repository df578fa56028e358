namespace Bilrank.Artifacts;

/// <summary>An artifact that is damaged, of the wrong kind, or of a format newer than this release reads.</summary>
internal sealed class ArtifactException(string message, Exception? innerException = null) : Exception(message, innerException)
{
    /// <summary>Whether a later release wrote the file, which is then sound and must be left alone.</summary>
    public bool IsTooNew { get; init; }
}
