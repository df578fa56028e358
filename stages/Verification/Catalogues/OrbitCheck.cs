using System.Runtime.InteropServices;
using Bilrank.Artifacts.Catalogues;
using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Maps;
using Bilrank.Verification.Plain;

namespace Bilrank.Verification.Catalogues;

/// <summary>
/// Enumerates the orbits of classes under the target's generators, for as long as a budget lasts. A space is the sorted list of
/// the numbers of its rank-one forms. The target has no generators for the smaller group of a symmetric search.
/// </summary>
internal sealed class OrbitCheck(Target target, bool symmetric, int effort)
{
    /// <summary>Images of spaces to compute: some tens of milliseconds.</summary>
    private const long Budget = 20_000;

    private readonly IReadOnlyList<MatrixPair> _generators = target.Stabilizer.Generators;
    private readonly Dictionary<RankOneForm, int> _numbers = [];
    private readonly List<(RankOneForm Form, int?[] Images)> _forms = [];
    private readonly Dictionary<int[], int> _owners = new(SequenceComparer<int>.Instance);
    private long _budget = symmetric ? 0 : Budget * effort;

    public int Enumerated { get; private set; }

    public void Add(CatalogueClass item)
    {
        int[] space = [.. item.Forms.Select(form => Number(form.A, form.B)).Order()];
        int moves = Math.Max(1, _generators.Count);
        if (item.OrbitSize * moves > _budget)
        {
            Claim(space, item.Id);
            return;
        }

        _budget -= (long)item.OrbitSize * moves;
        HashSet<int[]> orbit = Closure.Of(space, _generators.Count, Move, (long)item.OrbitSize, SequenceComparer<int>.Instance);
        if (orbit.Count != item.OrbitSize)
        {
            string size = orbit.Count > item.OrbitSize ? "more" : $"{orbit.Count}";
            throw new CheckFailedException($"class {item.Id}: its orbit is stated to have {item.OrbitSize} spaces but has {size}");
        }

        foreach (int[] member in orbit)
        {
            Claim(member, item.Id);
        }

        Enumerated++;
    }

    private void Claim(int[] space, int id)
    {
        if (!_owners.TryAdd(space, id))
        {
            throw new CheckFailedException($"classes {_owners[space]} and {id} are the same orbit");
        }
    }

    private int[] Move(int[] space, int generator)
    {
        int[] image = new int[space.Length];
        for (int i = 0; i < image.Length; i++)
        {
            ((byte[] a, byte[] b), int?[] images) = _forms[space[i]];
            image[i] = images[generator] ??= Number(_generators[generator].X.Combine(a), _generators[generator].Y.Combine(b));
        }

        Array.Sort(image);
        return image;
    }

    private int Number(byte[] a, byte[] b)
    {
        Field field = target.Map.Field;
        var form = new RankOneForm(field.Monic(a), field.Monic(b));
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(_numbers, form, out bool known);
        if (!known)
        {
            number = _forms.Count;
            _forms.Add((form, new int?[_generators.Count]));
        }

        return number;
    }
}
