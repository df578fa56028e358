using Bilrank.Mathematics.Groups;

namespace Bilrank.Mathematics.Search;

/// <summary>The orbits of a group on the numbers from 0, in order of their least members.</summary>
internal sealed class OrbitPartition
{
    private readonly List<int> _starts = [0];

    /// <summary>Finds the orbits from the action of each generator.</summary>
    public OrbitPartition(int count, IEnumerable<Func<int, int>> generators)
    {
        Func<int, int>[] actions = [.. generators];
        Members = new int[count];
        bool[] seen = new bool[count];
        int listed = 0;
        for (int first = 0; first < count; first++)
        {
            if (seen[first])
            {
                continue;
            }

            (seen[first], Members[listed++]) = (true, first);
            for (int position = _starts[^1]; position < listed; position++)
            {
                foreach (Func<int, int> action in actions)
                {
                    int image = action(Members[position]);
                    if (!seen[image])
                    {
                        (seen[image], Members[listed++]) = (true, image);
                    }
                }
            }

            _starts.Add(listed);
        }
    }

    /// <summary>The numbers, orbit by orbit; each orbit starts with its least member.</summary>
    public int[] Members { get; }

    public int Count => _starts.Count - 1;

    /// <summary>Where an orbit starts in <see cref="Members"/>, or for <see cref="Count"/> where the last ends.</summary>
    public int Start(int orbit) => _starts[orbit];

    public ReadOnlySpan<int> this[int orbit] => Members.AsSpan(_starts[orbit].._starts[orbit + 1]);
}

/// <summary>Stabilisers inside a search, where null stands for a group that moves nothing.</summary>
internal static class SearchGroup
{
    /// <summary>About the nanoseconds that a stabiliser chain takes.</summary>
    public const int StabilizerWork = 40_000;

    public static Group? OrNull(Group group) => group.ActsTrivially ? null : group;

    /// <summary>The stabiliser of a point with an orbit of known size, in a group that holds <paramref name="scalars"/> scalar pairs.</summary>
    public static Group? Stabilizer<TPoint>(Group? group, int orbitSize, int scalars, TPoint point, Func<TPoint, Automorphism, TPoint> act)
        where TPoint : notnull =>
        group is null || group.Order <= (long)orbitSize * scalars ? null : OrNull(group.Orbit(point, act).Stabilizer());
}
