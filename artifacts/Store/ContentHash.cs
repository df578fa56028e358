using System.Security.Cryptography;
using System.Text;

namespace Bilrank.Artifacts.Store;

/// <summary>A SHA-256 digest, as 64 lower-case hexadecimal digits. It is always safe to use as a file name.</summary>
internal readonly record struct ContentHash
{
    public const int Digits = 64;

    private ContentHash(string hex) => Hex = hex;

    public string Hex { get; }

    /// <summary>Enough digits to tell artifacts apart in a message.</summary>
    public string Short => Hex[..12];

    public static ContentHash Of(ReadOnlySpan<byte> bytes) => new(Convert.ToHexStringLower(SHA256.HashData(bytes)));

    public static ContentHash Of(string text) => Of(Encoding.UTF8.GetBytes(text));

    public static ContentHash Of(Stream stream)
    {
        const int LargestBuffer = 1 << 20;
        using var digest = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] buffer = GC.AllocateUninitializedArray<byte>(
            stream.CanSeek ? (int)Math.Clamp(stream.Length, 1, LargestBuffer) : LargestBuffer);
        for (int read; (read = stream.Read(buffer)) > 0;)
        {
            digest.AppendData(buffer, 0, read);
        }

        return new(Convert.ToHexStringLower(digest.GetHashAndReset()));
    }

    public static ContentHash OfFile(string path)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, bufferSize: 0);
        return Of(stream);
    }

    public static bool IsPrefix(string text) => text.Length is > 0 and <= Digits && text.All(char.IsAsciiHexDigitLower);

    public static bool TryParse(string? text, out ContentHash hash)
    {
        bool valid = text is { Length: Digits } && IsPrefix(text);
        hash = valid ? new(text!) : default;
        return valid;
    }

    public static ContentHash Parse(string? text) =>
        TryParse(text, out var hash) ? hash : throw new FormatException("a hash is 64 lower-case hexadecimal digits");

    public override string ToString() => Hex;
}
