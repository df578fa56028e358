using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Omega;
using Bilrank.Stages.Omega;

namespace Bilrank.Verification.Omega;

/// <summary>
/// Audits a level of Ω against the level below. If that one is complete, the classes are distinct and their stabiliser orders are
/// right, then the <see cref="DoubleCount"/> proves this one complete.
/// </summary>
internal sealed class OmegaCheck(OmegaFile file, VerifyRequest request)
{
    /// <summary>The test for repeats keeps two words for each class in memory.</summary>
    private const long MostClasses = 1 << 28;

    /// <summary>About this many stabiliser orders are recomputed, evenly spaced; the double count weighs all of them.</summary>
    private const int OrderSample = 200;

    private readonly OmegaLevel _level = file.Level;

    public static IEnumerable<string> Run(VerifyRequest request)
    {
        using OmegaFile file = OmegaFile.OpenShard(request.Path);
        using OmegaFile? below = OpenBelow(file, request.PreviousPath);
        foreach (string check in new OmegaCheck(file, request).Checks(below))
        {
            yield return check;
        }
    }

    private static OmegaFile? OpenBelow(OmegaFile file, string? path)
    {
        if (file.Count > MostClasses)
        {
            throw new InputException($"{file.Name}: {file.Count} classes are past the limit of {MostClasses} for an audit");
        }

        if (file.Shard != Shard.Whole || file.Level.Dimension <= 1)
        {
            return null;
        }

        OmegaLevel needed = file.Level.Below;
        OmegaFile below = OmegaFile.Open(path ?? throw new InputException($"{file.Name}: give {needed} as --previous to check it against"));
        if (below.Level.Includes(needed))
        {
            return below;
        }

        below.Dispose();
        throw new InputException($"{path}: holds {below.Level}, which does not include {needed}");
    }

    private static PlainSpace Expand(OmegaLevel level, OmegaClass item)
    {
        (Matrix u, Matrix v) = level.Basis(item);
        return new PlainSpace(u, v);
    }

    private IEnumerable<string> Checks(OmegaFile? below)
    {
        var count = new DoubleCount(_level);
        ulong[] fingerprints = Survey(count);
        yield return $"each of the {file.Count} classes is spanned by {_level.Dimension} independent rank-one forms within the shape";

        CheckDistinct(fingerprints);
        yield return "no two classes are equivalent";

        yield return $"the stabiliser orders of {CheckOrders()} classes were recomputed";

        if (file.Shard == Shard.Whole && _level.Dimension == 0)
        {
            Check.Equal(file.Count, 1, "the number of classes");
        }
        else if (file.Shard == Shard.Whole)
        {
            OmegaLevel lower = _level.Below;
            IEnumerable<OmegaClass> parents = below?.Classes().Where(lower.Holds) ?? [OmegaClass.Zero];
            Execution quiet = request.Execution with { Progress = null };
            foreach ((OmegaClass item, int forms) in Check.Each(parents, 0, "class below", quiet, item => Expand(lower, item).Count))
            {
                count.AddBelow(item, forms);
            }

            count.Compare();
            yield return "the double count against the level below holds in every shape, so no class is missing";
        }
    }

    private ulong[] Survey(DoubleCount count)
    {
        List<ulong> fingerprints = new((int)Math.Clamp(file.Count, 0, new FileInfo(request.Path).Length));
        var surveyed = Check.Each(file.Classes(), file.Count, "class", request.Execution, item =>
        {
            PlainSpace space = Expand(_level, item);
            return (space.Fingerprint, space.CountHyperplanePairs());
        });
        foreach ((OmegaClass item, (ulong fingerprint, long pairs)) in surveyed)
        {
            fingerprints.Add(fingerprint);
            count.AddAbove(item, pairs);
        }

        return [.. fingerprints];
    }

    /// <summary>Equivalent classes have equal fingerprints, so only those need the test of equivalence.</summary>
    private void CheckDistinct(ulong[] fingerprints)
    {
        ulong[] sorted = [.. fingerprints];
        Array.Sort(sorted);
        HashSet<ulong> shared = [.. sorted.Where((fingerprint, index) => index > 0 && sorted[index - 1] == fingerprint)];
        IEnumerable<(int Index, OmegaClass Item)[]> groups = file.Classes().Index()
            .Where(entry => shared.Contains(fingerprints[entry.Index]))
            .GroupBy(entry => fingerprints[entry.Index], (_, group) => group.ToArray());
        foreach ((_, string? repeat) in Check.Each(groups, 0, "group", request.Execution with { Progress = null }, FindRepeat))
        {
            Check.That(repeat is null, repeat!);
        }
    }

    private string? FindRepeat((int Index, OmegaClass Item)[] group)
    {
        PlainSpace[] spaces = Array.ConvertAll(group, entry => Expand(_level, entry.Item));
        for (int later = 1; later < spaces.Length; later++)
        {
            int earlier = Array.FindIndex(spaces, 0, later, new PlainEquivalence(spaces[later]).IsEquivalentTo);
            if (earlier >= 0)
            {
                return $"class {group[later].Index + 1} repeats class {group[earlier].Index + 1}: they are equivalent";
            }
        }

        return null;
    }

    private long CheckOrders()
    {
        long stride = Math.Max(1, file.Count / (OrderSample * request.Effort));
        Check.All(file.Classes().Index(), 0, "class", request.Execution with { Progress = null }, entry =>
        {
            if (entry.Index % stride == 0)
            {
                Check.Equal(
                    entry.Item.StabilizerOrder, new PlainEquivalence(Expand(_level, entry.Item)).StabilizerOrder(), "its stabiliser order");
            }
        });
        return (file.Count + stride - 1) / stride;
    }
}
