using System.Security.Cryptography;
using Bilrank.Artifacts;
using Bilrank.Artifacts.Sets;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Stages.Codecs;

/// <summary>
/// The set of kind <c>target</c>. Its first <c>outputs</c> items are the slices, row-major with a byte for each entry. Each further
/// item is a generator of Stab(T): X and then Y in the same form. The map's name is not stored, so equal tensors share their steps.
/// </summary>
internal static class TargetFile
{
    public const string Kind = "target";
    public const int Version = 1;

    public static void Write(Stream stream, Target target)
    {
        var attributes = new Facts(ShapeFacts(target.Map))
        {
            { "dimension", target.Core.Independent().Outputs },
            { "coreLeft", target.Core.Map.Left },
            { "coreRight", target.Core.Map.Right },
            { "stabilizerOrder", target.Stabilizer.Order },
            { "lowerBound", target.Bounds.Lower },
            { "upperBound", target.Bounds.Upper },
        };
        var writer = new SetWriter(stream, Kind, Version, attributes);
        foreach (Matrix slice in target.Map.Slices)
        {
            writer.Add(slice.Entries);
        }

        foreach (MatrixPair generator in target.Stabilizer.Generators)
        {
            writer.Add([.. generator.X.Entries, .. generator.Y.Entries]);
        }

        writer.Complete([]);
    }

    public static Target Read(string path)
    {
        using SetReader set = SetReader.Open(path, Kind, Version);
        Facts facts = set.Attributes;
        (Field field, int left, int right, int outputs) = ReadShape(facts);
        byte[][] items = [.. set.Items()];
        if (items.Length < outputs
            || items.Index().Any(entry => !Fits(entry.Item, entry.Index < outputs ? left * right : (left * left) + (right * right), field)))
        {
            throw set.Damaged("a slice or a generator does not fit the map's shape and field");
        }

        var map = new BilinearMap(field, left, right, [.. items[..outputs].Select(item => new Matrix(field, left, right, item))]);
        MatrixPair[] generators =
        [
            .. items[outputs..].Select(
                item => new MatrixPair(new(field, left, left, item[..(left * left)]), new(field, right, right, item[(left * left)..]))),
        ];
        return new Target(
            map, new Stabilizer(generators, facts.Number("stabilizerOrder")), new(facts.Size("lowerBound"), facts.Size("upperBound")));
    }

    /// <summary>The SHA-256 by which other artifacts name the target that they belong to.</summary>
    public static string Hash(string path) => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)));

    public static Facts ShapeFacts(BilinearMap map) =>
        new() { { "field", map.Field.Order }, { "left", map.Left }, { "right", map.Right }, { "outputs", map.Outputs } };

    public static (Field Field, int Left, int Right, int Outputs) ReadShape(Facts facts)
    {
        (int left, int right, int outputs) = (facts.Size("left"), facts.Size("right"), facts.Size("outputs"));
        BilinearMap.CheckShape(left, right, outputs);
        return (Field.Of(facts.Size("field")), left, right, outputs);
    }

    /// <summary>Whether stored bytes are <paramref name="length"/> elements of a field.</summary>
    public static bool Fits(ReadOnlySpan<byte> entries, int length, Field field) =>
        entries.Length == length && !entries.ContainsAnyExceptInRange((byte)0, (byte)(field.Order - 1));
}
