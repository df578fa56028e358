using Bilrank.Artifacts;
using Bilrank.Artifacts.Sets;
using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Omega;

namespace Bilrank.Stages.Omega;

/// <summary>
/// A set of kind <c>omega</c>: a level of Ω, or a shard of one. Its attributes are field, dimension, left, right (the shape, at most
/// the dimension), shard and shards. Nothing says how it was made, so a level has the same bytes whether it was generated, joined
/// from shards or cut from a larger one. An item is a class: three unsigned LEB128 numbers, which are the
/// <see cref="EchelonCode"/> of each side of its canonical basis and the order of its stabiliser.
/// </summary>
internal sealed class OmegaFile : IDisposable
{
    public const string Kind = "omega";
    public const int Version = 1;

    /// <summary>Two numbers of 64 bits and one of 128, at 7 bits to a byte.</summary>
    private const int MaxItemLength = 10 + 10 + 19;

    private readonly SetReader _set;

    /// <summary>Takes over an open set.</summary>
    public OmegaFile(SetReader set)
    {
        _set = set.Expect(Kind, Version);
        try
        {
            Level = ReadLevel(set.Attributes);
            Shard = Shard.Parse($"{set.Attributes.Text("shard")}/{set.Attributes.Text("shards")}");
        }
        catch (Exception exception) when (exception is InputException or ArtifactException)
        {
            set.Dispose();
            throw set.Damaged(exception.Message, exception);
        }
    }

    public string Name => _set.Name;

    public OmegaLevel Level { get; }

    public Shard Shard { get; }

    public long Count => _set.Count;

    /// <summary>Opens a level, and refuses a mere shard of one.</summary>
    public static OmegaFile Open(string path)
    {
        OmegaFile file = OpenShard(path);
        if (file.Shard == Shard.Whole)
        {
            return file;
        }

        file.Dispose();
        throw new ArtifactException($"{path}: only shard {file.Shard} of {file.Level}; join the shards with bilrank-omega --from");
    }

    public static OmegaFile OpenShard(string path) => new(SetReader.Open(path));

    public static Facts Describe(OmegaLevel level) => new()
    {
        { "field", level.Field.Order }, { "dimension", level.Dimension }, { "left", level.Left }, { "right", level.Right },
    };

    public static OmegaLevel ReadLevel(Facts facts) =>
        new(Field.Of(facts.Size("field")), facts.Size("dimension"), facts.Size("left"), facts.Size("right"));

    public static void Write(Stream stream, OmegaLevel level, Shard shard, IEnumerable<OmegaClass> classes)
    {
        var set = new SetWriter(stream, Kind, Version, new Facts(Describe(level)) { { "shard", shard.Index }, { "shards", shard.Count } });
        Span<byte> bytes = stackalloc byte[MaxItemLength];
        foreach (OmegaClass item in classes)
        {
            int length = Encode(item.LeftCode, bytes);
            length += Encode(item.RightCode, bytes[length..]);
            length += Encode(item.StabilizerOrder, bytes[length..]);
            set.Add(bytes[..length]);
        }

        set.Complete([]);
    }

    /// <summary>Streams the classes. Each call starts again from the first.</summary>
    public IEnumerable<OmegaClass> Classes() => _set.Items().Select(Decode);

    public void Dispose() => _set.Dispose();

    private static int Encode(UInt128 number, Span<byte> bytes)
    {
        int length = 0;
        for (; number >= 0x80; number >>= 7)
        {
            bytes[length++] = unchecked((byte)((byte)number | 0x80));
        }

        bytes[length] = (byte)number;
        return length + 1;
    }

    private OmegaClass Decode(byte[] bytes)
    {
        int position = 0;
        var item = new OmegaClass(
            (ulong)Decode(bytes, ref position, 63), (ulong)Decode(bytes, ref position, 63), Decode(bytes, ref position, 126));
        return position == bytes.Length
            && item.StabilizerOrder != 0
            && EchelonCode.IsWellFormed(Level.Field, item.LeftCode, Level.Dimension)
            && EchelonCode.IsWellFormed(Level.Field, item.RightCode, Level.Dimension)
            && Level.Holds(item)
            ? item
            : throw _set.Damaged($"an item is not a class of {Level}");
    }

    private UInt128 Decode(byte[] bytes, ref int position, int maxBits)
    {
        UInt128 number = 0;
        for (int shift = 0; shift < maxBits && position < bytes.Length; shift += 7)
        {
            byte next = bytes[position++];
            number |= (UInt128)(next & 0x7Fu) << shift;
            if (next < 0x80)
            {
                return number;
            }
        }

        throw _set.Damaged("a number in an item is cut short or too long");
    }
}
