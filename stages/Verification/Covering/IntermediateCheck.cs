using System.Buffers.Binary;
using Bilrank.Artifacts;
using Bilrank.Artifacts.Sets;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Maps;
using Bilrank.Stages.Covering;
using Bilrank.Verification.Plain;

namespace Bilrank.Verification.Covering;

/// <summary>Checks the spaces of an intermediate set. That none is missing can be confirmed only by recomputing it.</summary>
internal static class IntermediateCheck
{
    private const int FormLength = 2 * sizeof(ushort);

    public static IEnumerable<string> Run(VerifyRequest request)
    {
        using SetReader set = SetReader.Open(request.Path, IntermediateFile.Kind, IntermediateFile.Version);
        Facts facts = set.Attributes;
        Target target = request.ReadTargetOf(facts);
        var shape = (facts.Size("field"), facts.Size("left"), facts.Size("right"));
        BilinearMap? map = Array.Find([target.Map, target.Core.Map], each => (each.Field.Order, each.Left, each.Right) == shape);
        Check.That(map is not null, "its field and shape are neither the map's nor its core's");
        string[] texts = facts.Text("forms").Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var member = new BilinearMap(map.Field, map.Left, map.Right, [.. texts.Select(form => Parse(form, map))]);
        Check.That(member.Flatten().Rank() == member.Outputs, "the forms of its member are dependent");
        Check.That(map.Flatten().Coordinates(member.Flatten()) is not null, "its member does not lie in T");
        yield return "its member is a subspace of T";

        int level = facts.Size("level");
        Check.All(set.Items(), set.Count, "space", request.Execution, item =>
        {
            Check.That(item.Length % FormLength == 0 && item.Length / FormLength <= level, "it is cut short, or has too many forms");
            RankOneForm[] forms =
            [
                .. item.Chunk(FormLength).Select(form =>
                    new RankOneForm(Vector(form, map.Field, map.Left), Vector(form.AsSpan(sizeof(ushort)), map.Field, map.Right))),
            ];
            FormSpan.CheckContains(member, "the member", forms, forms.Length, symmetric: false);
        });
        yield return $"each of its {set.Count} spaces has at most {level} independent rank-one forms and contains the member";
    }

    private static Matrix Parse(string text, BilinearMap map)
    {
        byte[] entries =
            [.. text.Where(digit => digit != '/').Select(digit => char.IsAsciiDigit(digit) ? (byte)(digit - '0') : byte.MaxValue)];
        Check.That(FormSpan.Fits(entries, map.Left * map.Right, map.Field), "a form of its member does not fit the shape and field");
        return new Matrix(map.Field, map.Left, map.Right, entries);
    }

    private static byte[] Vector(ReadOnlySpan<byte> stored, Field field, int length)
    {
        int number = BinaryPrimitives.ReadUInt16LittleEndian(stored);
        byte[] digits = new byte[length];
        for (int i = 0; i < length; i++, number /= field.Order)
        {
            digits[i] = (byte)(number % field.Order);
        }

        Check.That(number == 0, "a form does not fit the shape");
        return digits;
    }
}
