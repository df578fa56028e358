using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Packed;

namespace Bilrank.Mathematics.Search.Pruned;

/// <summary>The action of a node's group on its classes, which it puts in order of their orbits.</summary>
internal sealed class ClassOrbits<T>
    where T : unmanaged, IPacked<T>
{
    private readonly CandidatePool<T> _pool;
    private readonly ClassList<T> _classes;
    private readonly Group _group;
    private readonly OrbitPartition _orbits;
    private readonly int[] _classOf;

    public ClassOrbits(CandidatePool<T> pool, KnownSpace<T> space, ClassList<T> classes, Group group)
    {
        (_pool, _classes, _group) = (pool, classes, group);
        int[] classOf = ClassOfEachCandidate(pool, space, classes);
        _orbits = new OrbitPartition(
            classes.Count, group.Movers.Select(pool.Action).Select(action => (Func<int, int>)(index => classOf[action(classes.Members(index)[0])])));

        // Classes in one orbit have one weight, so the heaviest stay first.
        classes.Reorder(_orbits.Members);
        int[] positions = new int[classes.Count];
        for (int position = 0; position < positions.Length; position++)
        {
            positions[_orbits.Members[position]] = position;
        }

        _classOf = Array.ConvertAll(classOf, index => index < 0 ? index : positions[index]);
    }

    /// <summary>About the nanoseconds that the constructor takes.</summary>
    public static long Work(CandidatePool<T> pool, int candidateWork, Group group) =>
        (pool.Forms.Length + 200L) * ((6 * candidateWork) + (10 * group.Movers.Count));

    /// <summary>The class with the residue of each form of the pool, or -1.</summary>
    public static int[] ClassOfEachCandidate(CandidatePool<T> pool, KnownSpace<T> space, ClassList<T> classes)
    {
        var byResidue = new Dictionary<T, int>(classes.Count);
        for (int index = 0; index < classes.Count; index++)
        {
            byResidue[classes.Value(index) >> pool.Problem.Dimension] = index;
        }

        int[] classOf = new int[pool.Forms.Length];
        for (int id = 0; id < classOf.Length; id++)
        {
            classOf[id] = byResidue.TryGetValue(space.Residue(id), out int index) ? index : -1;
        }

        return classOf;
    }

    public int[] ClassOf => _classOf;

    /// <summary>The first class of an orbit, or for the number of orbits the number of classes.</summary>
    public int Start(int orbit) => _orbits.Start(orbit);

    /// <summary>The stabiliser of the first class of an orbit.</summary>
    public Group? Stabilizer(int orbit) => SearchGroup.Stabilizer(
        _group,
        _orbits[orbit].Length,
        _pool.Problem.ScalarCount,
        Start(orbit),
        (index, element) => _classOf[_pool.Image(_classes.Members(index)[0], element)]);
}
