using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using MessagePack;

namespace Bilrank.Artifacts.Sets;

/// <summary>
/// A set file is a sequence of MessagePack values, so that it is written and read as a stream:
/// <code>
/// ["bilrank", kind, version]      the signature
/// [0, bin32, uint32]              attributes: the payload is a map from string to string, sorted by key
/// [1, bin32, uint32] ...          items: the payload is a run of bin values; a frame closes once it holds 64 KiB
/// [2, bin32, uint32]              summary: a map again, in which "items" is the number of items
/// uint32                          the length of the summary frame, so that it is found from the end
/// </code>
/// Frames always use the five-byte encodings of bin32 and uint32. The last field is the CRC-32C of the frame's offset in the
/// file, its tag and its payload, continued from the CRC-32C of the signature. A payload has at most 16 MiB, which bounds the
/// memory that a damaged length can claim. Every byte is checked before anything is made of it.
/// </summary>
internal static class SetFormat
{
    public const string Magic = "bilrank";
    public const string ItemCount = "items";
    public const byte AttributesTag = 0;
    public const byte ItemsTag = 1;
    public const byte SummaryTag = 2;
    public const byte ArrayOfThree = 0x93;
    public const int FrameHeadLength = 7;
    public const int NumberLength = 5;
    public const int MaxPayload = 16 << 20;
    public const int FullPayload = 64 << 10;

    public static byte[] Signature(string kind, int version)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        writer.WriteArrayHeader(3);
        writer.Write(Magic);
        writer.Write(kind);
        writer.Write(version);
        writer.Flush();
        return buffer.WrittenSpan.ToArray();
    }

    public static uint Checksum(ReadOnlySpan<byte> signature, long offset, byte tag, ReadOnlySpan<byte> payload) =>
        Crc32C.Append(BitOperations.Crc32C(BitOperations.Crc32C(Crc32C.Append(uint.MaxValue, signature), (ulong)offset), tag), payload);

    /// <summary>Writes a MessagePack type code and a big-endian 32-bit number.</summary>
    public static void WriteNumber(Span<byte> target, byte code, uint value)
    {
        target[0] = code;
        BinaryPrimitives.WriteUInt32BigEndian(target[1..], value);
    }

    /// <summary>The number that <see cref="WriteNumber"/> wrote, or -1 after another type code.</summary>
    public static long ReadNumber(ReadOnlySpan<byte> source, byte code) =>
        source[0] == code ? BinaryPrimitives.ReadUInt32BigEndian(source[1..]) : -1;
}
