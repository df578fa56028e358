namespace Bilrank.Mathematics.Omega;

/// <summary>The orbits of a space's stabiliser on its extensions, marked as they are met.</summary>
internal sealed class CosetOrbits<TField>(CosetTable<TField> cosets)
    where TField : struct, ILaneField
{
    private readonly Stack<int> _pending = new();
    private int[] _images = [];
    private ulong[] _sources = [];
    private ulong[] _targets = [];
    private bool[] _marked = [];
    private int _generators;

    private int Stride => cosets.Rows + cosets.Columns;

    public bool IsMarked(int leader) => _marked[leader];

    public void Load(RankOneSet<TField> space, AutomorphismList generators)
    {
        _generators = generators.Count;
        Scratch.Take(ref _marked, cosets.Rows * cosets.Columns).Clear();
        Span<int> images = Scratch.Take(ref _images, _generators * Stride);
        for (int number = 0; number < _generators; number++)
        {
            Span<int> both = images.Slice(number * Stride, Stride);
            PermutePoints(generators, number, Side.Left, space.LeftLength, both[..cosets.Rows]);
            PermutePoints(generators, number, Side.Right, space.RightLength, both[cosets.Rows..]);
        }
    }

    public void MarkOrbit(int leader)
    {
        _marked[leader] = true;
        _pending.Push(leader);
        while (_pending.TryPop(out int candidate))
        {
            (int row, int column) = Math.DivRem(candidate, cosets.Columns);
            for (int start = 0; start < _generators * Stride; start += Stride)
            {
                int image = cosets.Leader((_images[start + row] * cosets.Columns) + _images[start + cosets.Rows + column]);
                if (!_marked[image])
                {
                    _marked[image] = true;
                    _pending.Push(image);
                }
            }
        }
    }

    private void PermutePoints(AutomorphismList generators, int number, Side side, int length, Span<int> images)
    {
        Span<ulong> sources = Scratch.Take(ref _sources, Lanes<TField>.VectorCount(length));
        Span<ulong> targets = Scratch.Take(ref _targets, sources.Length);
        Lanes<TField>.Span(generators.Source(number, side)[..length], sources);
        Lanes<TField>.Span(generators.Image(number, side)[..length], targets);

        // The point outside the shape, if there is one, is last and stays in place.
        images[^1] = images.Length - 1;
        for (int index = 1; index < sources.Length; index++)
        {
            images[Lanes<TField>.PointNumber(sources[index])] = Lanes<TField>.PointNumber(targets[index]);
        }
    }
}
