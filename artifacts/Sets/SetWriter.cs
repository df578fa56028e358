using System.Buffers;
using MessagePack;

namespace Bilrank.Artifacts.Sets;

/// <summary>Streams a set in the layout of <see cref="SetFormat"/>. The file is valid only after <see cref="Complete"/>.</summary>
internal sealed class SetWriter
{
    private readonly Stream _stream;
    private readonly byte[] _signature;
    private readonly ArrayBufferWriter<byte> _payload = new();
    private long _offset;

    /// <summary>Starts a set on a stream that the caller keeps and closes.</summary>
    public SetWriter(Stream stream, string kind, int version, Facts attributes)
    {
        _stream = stream;
        _signature = SetFormat.Signature(kind, version);
        Write(_signature);
        WriteFacts(SetFormat.AttributesTag, attributes);
    }

    public long Count { get; private set; }

    public void Add(ReadOnlySpan<byte> item)
    {
        var writer = new MessagePackWriter(_payload);
        writer.Write(item);
        writer.Flush();
        Count++;
        if (_payload.WrittenCount >= SetFormat.FullPayload)
        {
            WriteFrame(SetFormat.ItemsTag);
        }
    }

    public void Complete(Facts summary)
    {
        if (_payload.WrittenCount > 0)
        {
            WriteFrame(SetFormat.ItemsTag);
        }

        long start = _offset;
        WriteFacts(SetFormat.SummaryTag, new Facts(summary) { { SetFormat.ItemCount, Count } });
        WriteNumber(MessagePackCode.UInt32, (uint)(_offset - start));
        _stream.Flush();
    }

    private void WriteFacts(byte tag, Facts facts)
    {
        var writer = new MessagePackWriter(_payload);
        writer.WriteMapHeader(facts.Count);
        foreach ((string name, string value) in facts)
        {
            writer.Write(name);
            writer.Write(value);
        }

        writer.Flush();
        WriteFrame(tag);
    }

    private void WriteFrame(byte tag)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(_payload.WrittenCount, SetFormat.MaxPayload);
        uint checksum = SetFormat.Checksum(_signature, _offset, tag, _payload.WrittenSpan);
        Write([SetFormat.ArrayOfThree, tag]);
        WriteNumber(MessagePackCode.Bin32, (uint)_payload.WrittenCount);
        Write(_payload.WrittenSpan);
        WriteNumber(MessagePackCode.UInt32, checksum);
        _payload.ResetWrittenCount();
    }

    private void WriteNumber(byte code, uint value)
    {
        Span<byte> bytes = stackalloc byte[SetFormat.NumberLength];
        SetFormat.WriteNumber(bytes, code, value);
        Write(bytes);
    }

    private void Write(ReadOnlySpan<byte> bytes)
    {
        _stream.Write(bytes);
        _offset += bytes.Length;
    }
}
