namespace Bilrank.Pipeline.Planning;

/// <summary>A target's answer is not what it must be, or cannot be used.</summary>
internal class BuildFailedException(string message) : Exception(message);
