using System.Buffers;
using MessagePack;

namespace Bilrank.Artifacts.Sets;

/// <summary>
/// Reads a set in the layout of <see cref="SetFormat"/>, one frame at a time. Damage gives an <see cref="ArtifactException"/>.
/// </summary>
internal sealed class SetReader : IDisposable
{
    private const int MaxSignatureLength = 64;

    private readonly Stream _stream;
    private readonly byte[] _signature;
    private readonly long _itemsStart;
    private readonly long _summaryStart;

    /// <summary>Takes over a seekable stream; <paramref name="name"/> stands in messages.</summary>
    public SetReader(Stream stream, string name)
    {
        (_stream, Name) = (stream, name);
        try
        {
            (Kind, Version) = ReadSignature();
            _signature = SetFormat.Signature(Kind, Version);
            _itemsStart = _signature.Length;
            if (!ReadBytes(0, _signature.Length).AsSpan().SequenceEqual(_signature))
            {
                throw Damaged("its signature is malformed");
            }

            Attributes = ParseFacts(ReadFrame(ref _itemsStart, SetFormat.AttributesTag));
            long end = stream.Length - SetFormat.NumberLength;
            long position = _summaryStart = end - SetFormat.ReadNumber(ReadBytes(end, SetFormat.NumberLength), MessagePackCode.UInt32);
            Summary = ParseFacts(ReadFrame(ref position, SetFormat.SummaryTag));
            Count = position == end && _summaryStart >= _itemsStart && long.TryParse(Summary.Find(SetFormat.ItemCount), out long count)
                ? count
                : throw Damaged("its summary is malformed");
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public string Name { get; }

    public string Kind { get; }

    public int Version { get; }

    public Facts Attributes { get; }

    public Facts Summary { get; }

    public long Count { get; }

    public static SetReader Open(string path) => new(File.OpenRead(path), path);

    /// <summary>Opens a set that must be of one kind, in a format version up to <paramref name="newestVersion"/>.</summary>
    public static SetReader Open(string path, string kind, int newestVersion) => Open(path).Expect(kind, newestVersion);

    /// <summary>Returns this reader if it is of the kind and a known version; otherwise closes it and throws.</summary>
    public SetReader Expect(string kind, int newestVersion)
    {
        if (Kind == kind && Version <= newestVersion)
        {
            return this;
        }

        Dispose();
        throw new ArtifactException(Kind != kind
            ? $"{Name}: expected an artifact of kind '{kind}', found '{Kind}'"
            : $"{Name}: '{kind}' format version {Version} is newer than version {newestVersion}, which this release reads; "
                + "upgrade bilrank")
        {
            IsTooNew = Kind == kind,
        };
    }

    /// <summary>Streams the items. Each call starts again from the first.</summary>
    public IEnumerable<byte[]> Items()
    {
        long count = 0;
        long position = _itemsStart;
        while (position < _summaryStart)
        {
            foreach (byte[] item in ParseItems(ReadFrame(ref position, SetFormat.ItemsTag)))
            {
                count++;
                yield return item;
            }
        }

        if (count != Count || position != _summaryStart)
        {
            throw Damaged($"it holds {count} items and claims {Count}");
        }
    }

    /// <summary>The error for content that passed its checksum but makes no sense.</summary>
    public ArtifactException Damaged(string cause, Exception? inner = null) => new($"{Name}: the artifact is damaged: {cause}", inner);

    public void Dispose() => _stream.Dispose();

    private static bool IsMalformed(Exception exception) =>
        exception is MessagePackSerializationException or EndOfStreamException or OverflowException;

    private (string Kind, int Version) ReadSignature()
    {
        var reader = new MessagePackReader(ReadBytes(0, Math.Min(MaxSignatureLength, _stream.Length)));
        try
        {
            if (reader.ReadArrayHeader() == 3 && reader.ReadString() == SetFormat.Magic && reader.ReadString() is { } kind)
            {
                return (kind, reader.ReadInt32());
            }
        }
        catch (Exception exception) when (IsMalformed(exception))
        {
            // Reported below, like any other file that does not start with the signature.
        }

        throw new ArtifactException($"{Name}: not a bilrank artifact, or damaged in its first bytes");
    }

    private byte[] ReadFrame(ref long position, byte tag)
    {
        byte[] head = ReadBytes(position, SetFormat.FrameHeadLength);
        long length = SetFormat.ReadNumber(head.AsSpan(2), MessagePackCode.Bin32);
        if (head[0] != SetFormat.ArrayOfThree || head[1] != tag || length is < 0 or > SetFormat.MaxPayload)
        {
            throw Damaged($"it is cut short, or the frame at byte {position} is malformed");
        }

        byte[] payload = ReadBytes(position + head.Length, length);
        long stated = SetFormat.ReadNumber(ReadBytes(position + head.Length + length, SetFormat.NumberLength), MessagePackCode.UInt32);
        if (stated != SetFormat.Checksum(_signature, position, tag, payload))
        {
            throw Damaged($"the frame at byte {position} fails its checksum");
        }

        position += head.Length + length + SetFormat.NumberLength;
        return payload;
    }

    private byte[] ReadBytes(long position, long count)
    {
        if (position < 0 || position + count > _stream.Length)
        {
            throw Damaged($"it is cut short at byte {_stream.Length}, or a length in it is wrong");
        }

        byte[] bytes = new byte[count];
        _stream.Position = position;
        _stream.ReadExactly(bytes);
        return bytes;
    }

    private Facts ParseFacts(byte[] payload)
    {
        var reader = new MessagePackReader(payload);
        var facts = new Facts();
        try
        {
            for (int left = reader.ReadMapHeader(); left > 0; left--)
            {
                facts.Add(reader.ReadString() ?? "", reader.ReadString());
            }
        }
        catch (Exception exception) when (IsMalformed(exception))
        {
            throw Damaged("its facts are malformed", exception);
        }

        return facts;
    }

    private List<byte[]> ParseItems(byte[] payload)
    {
        var reader = new MessagePackReader(payload);
        List<byte[]> items = [];
        try
        {
            while (!reader.End)
            {
                items.Add(reader.ReadBytes()?.ToArray() ?? throw Damaged("an item is nil"));
            }
        }
        catch (Exception exception) when (IsMalformed(exception))
        {
            throw Damaged("an item is malformed", exception);
        }

        return items;
    }
}
