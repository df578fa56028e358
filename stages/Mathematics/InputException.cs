namespace Bilrank.Mathematics;

/// <summary>Input that is malformed or past a stated limit. The message names the place and the cause.</summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the exception from a message that can be shown to a user as it is.</summary>
    /// <param name="message">The place and the cause.</param>
    /// <param name="innerException">The failure that revealed the bad input, if any.</param>
    public InputException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}
