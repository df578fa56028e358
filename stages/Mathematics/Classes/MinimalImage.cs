using System.Numerics;
using Bilrank.Mathematics.Groups;

namespace Bilrank.Mathematics.Classes;

/// <summary>
/// The least image of a set of rank-one forms under a group, with sets compared as sorted lists (Linton, "Finding the smallest
/// image of a set", 2004). The next member of the least image is the least point to which the stabiliser of the earlier members
/// can take a member; every way to get there is kept, and counted. It depends on the group alone, not on its generators.
/// An instance caches the stabilisers that it meets, and is for one thread.
/// </summary>
internal sealed class MinimalImage(Group group)
{
    // Below this order, trying each element is cheaper than orbits and a further stabiliser.
    private const int SmallOrder = 48;

    // So many are sorted as they come. The framework's sort is not compiled ahead, and a short run would spend a tenth of its time there.
    private const int ShortSet = 32;

    private readonly Node _root = new(group);

    /// <summary>The least image, and the number of elements that keep the set.</summary>
    public (RankOne[] Image, BigInteger StabilizerOrder) Of(IEnumerable<RankOne> forms)
    {
        long[] start = [.. forms.Select(Encode)];
        Array.Sort(start);
        var images = new Dictionary<long[], BigInteger>(SequenceComparer<long>.Instance) { [start] = 1 };
        Node node = _root;
        int settled = 0;
        for (; node.Elements is null && settled < start.Length; settled++)
        {
            long least = Least(node, images, settled);
            images = MoveTo(least, node, images, settled);
            node = node.Child(least);
        }

        (long[] best, BigInteger ways) = (start, 0);
        long[] image = new long[start.Length];
        Automorphism[] elements = node.Elements ?? [Automorphism.Identity(group.Shape)];
        foreach ((long[] set, BigInteger count) in images)
        {
            foreach (Automorphism element in elements)
            {
                Apply(element, set, image, settled);
                int order = ways.IsZero ? -1 : image.AsSpan().SequenceCompareTo(best);
                (best, ways) = order < 0 ? ([.. image], count) : (best, order == 0 ? ways + count : ways);
            }
        }

        return (Array.ConvertAll(best, Decode), ways * node.Group.Order / elements.Length);
    }

    private static long Encode(RankOne form) => ((long)form.A << 32) + form.B;

    private static RankOne Decode(long point) => new((int)(point >> 32), (int)(point & int.MaxValue));

    private static long Apply(long point, Automorphism element) => Encode(element.Apply(Decode(point)));

    /// <summary>For an element that fixes the settled members. They stay the least, since no other can be moved below them.</summary>
    private static void Apply(Automorphism element, long[] set, long[] image, int settled)
    {
        Array.Copy(set, image, settled);
        bool inserts = set.Length - settled <= ShortSet;
        for (int i = settled; i < set.Length; i++)
        {
            (long point, int place) = (Apply(set[i], element), i);
            for (; inserts && place > settled && image[place - 1] > point; place--)
            {
                image[place] = image[place - 1];
            }

            image[place] = point;
        }

        if (!inserts)
        {
            image.AsSpan(settled).Sort();
        }
    }

    private static long Least(Node node, Dictionary<long[], BigInteger> images, int settled)
    {
        long least = long.MaxValue;
        foreach (long[] set in images.Keys)
        {
            foreach (long point in set.AsSpan(settled))
            {
                least = Math.Min(least, node.Locate(point).Least);
            }
        }

        return least;
    }

    private static Dictionary<long[], BigInteger> MoveTo(long least, Node node, Dictionary<long[], BigInteger> images, int settled)
    {
        var moved = new Dictionary<long[], BigInteger>(SequenceComparer<long>.Instance);
        foreach ((long[] set, BigInteger count) in images)
        {
            foreach (long point in set.AsSpan(settled))
            {
                if (node.Locate(point).Least == least)
                {
                    long[] image = new long[set.Length];
                    Apply(node.ToLeast(point), set, image, settled);
                    moved[image] = moved.GetValueOrDefault(image) + count;
                }
            }
        }

        return moved;
    }

    /// <summary>The stabiliser of some first members, with the orbits of it that have been needed.</summary>
    private sealed class Node(Group group)
    {
        private readonly Dictionary<long, (long Least, Orbit<long> Orbit)> _orbits = [];
        private readonly Dictionary<long, Automorphism> _toLeast = [];
        private readonly Dictionary<long, Node> _children = [];

        public Group Group => group;

        /// <summary>Every element of a small group, or one for all when they are scalars; null for a large group.</summary>
        public Automorphism[]? Elements { get; } =
            group.ActsTrivially ? [Automorphism.Identity(group.Shape)] : group.Order <= SmallOrder ? [.. group.Elements()] : null;

        public (long Least, Orbit<long> Orbit) Locate(long point)
        {
            if (!_orbits.TryGetValue(point, out (long, Orbit<long>) found))
            {
                Orbit<long> orbit = group.Orbit(point, Apply);
                long least = orbit.Points.Min();
                orbit = least == point ? orbit : group.Orbit(least, Apply);
                found = (least, orbit);
                foreach (long member in orbit.Points)
                {
                    _orbits[member] = found;
                }
            }

            return found;
        }

        public Automorphism ToLeast(long point) =>
            _toLeast.TryGetValue(point, out Automorphism? element)
                ? element
                : _toLeast[point] = Locate(point).Orbit.Transporter(point).Inverse();

        public Node Child(long least) =>
            _children.TryGetValue(least, out Node? child) ? child : _children[least] = new Node(Locate(least).Orbit.Stabilizer());
    }
}
