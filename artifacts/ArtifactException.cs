namespace Bilrank.Artifacts;

/// <summary>An artifact that is damaged, of the wrong kind, or of a format newer than this release reads.</summary>
internal sealed class ArtifactException(string message, Exception? innerException = null) : Exception(message, innerException);
