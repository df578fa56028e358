namespace Bilrank.Mathematics.Groups;

/// <summary>The orbit of one point under a <see cref="Group"/>, with a Schreier tree.</summary>
internal sealed class Orbit<TPoint>
    where TPoint : notnull
{
    private readonly Group _group;
    private readonly Func<TPoint, Automorphism, TPoint> _act;
    private readonly List<TPoint> _points;
    private readonly Dictionary<TPoint, int> _positions;
    private readonly List<(int Parent, int Generator)> _tree = [(-1, -1)];

    public Orbit(Group group, TPoint start, Func<TPoint, Automorphism, TPoint> act, IEqualityComparer<TPoint>? comparer, int limit)
    {
        (_group, _act, _points) = (group, act, [start]);
        _positions = new Dictionary<TPoint, int>(comparer) { [start] = 0 };
        for (int position = 0; position < _points.Count; position++)
        {
            if (position > limit)
            {
                throw new InputException($"an orbit of this map's group is past the limit of {limit} points");
            }

            for (int generator = 0; generator < group.Generators.Count; generator++)
            {
                TPoint image = act(_points[position], group.Generators[generator]);
                if (_positions.TryAdd(image, _points.Count))
                {
                    _points.Add(image);
                    _tree.Add((position, generator));
                }
            }
        }
    }

    /// <summary>The points, the starting one first.</summary>
    public IReadOnlyList<TPoint> Points => _points;

    public bool Contains(TPoint point) => _positions.ContainsKey(point);

    /// <summary>An element that takes the starting point to <paramref name="point"/>.</summary>
    public Automorphism Transporter(TPoint point)
    {
        Automorphism element = Automorphism.Identity(_group.Shape);
        for (int position = _positions[point]; position > 0; position = _tree[position].Parent)
        {
            element = _group.Generators[_tree[position].Generator].Then(element);
        }

        return element;
    }

    /// <summary>The subgroup that fixes the starting point. Its order is known beforehand, by the orbit-stabiliser theorem.</summary>
    public Group Stabilizer()
    {
        if (_points.Count == 1)
        {
            return _group;
        }

        var random = new SplitMix(2);
        return Group.FromRandomElements(_group.Shape, _group.Order / _points.Count, () =>
        {
            Automorphism element = _group.Random(random);
            return element.Then(Transporter(_act(_points[0], element)).Inverse());
        });
    }
}
