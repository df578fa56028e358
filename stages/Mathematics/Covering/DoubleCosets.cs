using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Maps;
using Bilrank.Mathematics.Packed;

namespace Bilrank.Mathematics.Covering;

/// <summary>
/// Cuts a transversal by the group A that keeps W and fixes the stem member. A permutes the images of T, and two images in one orbit
/// give equivalent solutions. So an image is skipped when some element of A takes it to one with a lower key. The image of least key
/// in an orbit is never skipped, whatever the key and however few elements are tried. Safe to share between threads.
/// </summary>
internal sealed class DoubleCosets<T>
    where T : unmanaged, IPacked<T>
{
    private const int MaxElements = 1024;

    private readonly T[] _member;
    private readonly T _probe;

    /// <summary>Elements of A, each as the images of the unit forms.</summary>
    private readonly T[][] _elements;

    public DoubleCosets(StemMember member, RankOne[] w)
    {
        FormShape shape = member.Shape;
        var random = new SplitMix(3);
        _member = [.. member.Tuple.Slices.Select(form => PackedVector.Pack<T>(form.Entries))];
        _probe = PackedVector.Pack<T>(Matrix.Random(shape.Field, shape.Rows, shape.Columns, random).Entries);

        Matrix[] forms = [.. w.Select(form => Matrix.Outer(shape.Field, shape.Left.ToEntries(form.A), shape.Right.ToEntries(form.B)))];
        Group group = _member.Aggregate(
            Stabilizer.Of(new BilinearMap(shape.Field, shape.Rows, shape.Columns, forms)).ToGroup(shape),
            (whole, form) => whole.Orbit(form, (point, g) => g.Apply(point)).Stabilizer());
        IEnumerable<Automorphism> elements = group.Order <= MaxElements
            ? group.Elements().OrderBy(_ => random.Next())
            : Enumerable.Range(0, MaxElements).Select(_ => group.Random(random));
        _elements = [.. elements.Where(g => !g.IsScalar).Select(g => Enumerable.Range(0, shape.Length).Select(i => g.Apply(T.Unit(i, 1))).ToArray())];
    }

    /// <summary>Whether the image of T that these forms span with the member must be tested.</summary>
    public bool Keeps(ReadOnlySpan<T> forms, PackedBasis<T> scratch)
    {
        scratch.Truncate(0);
        foreach (T form in _member)
        {
            scratch.Insert(form);
        }

        ulong key = Key(forms, null, scratch);
        foreach (T[] element in _elements)
        {
            if (Key(forms, element, scratch) < key)
            {
                return false;
            }
        }

        return true;
    }

    private static T Apply(T[] element, T form)
    {
        T image = default;
        for (int i = 0; i < element.Length; i++)
        {
            image += element[i].Scale(form[i]);
        }

        return image;
    }

    // A residue depends only on the space, not on its basis.
    private ulong Key(ReadOnlySpan<T> forms, T[]? element, PackedBasis<T> space)
    {
        space.Truncate(_member.Length);
        foreach (T form in forms)
        {
            space.Insert(element is null ? form : Apply(element, form));
        }

        return SplitMix.Mix(space.Reduce(_probe).Fold());
    }
}
