using System.Numerics;

namespace Bilrank.Mathematics.Groups;

/// <summary>
/// A base and strong generating set (Sims). The base is always the unit vectors of the left side and then of the right, on which
/// the action is faithful. The product of the orbit lengths never exceeds the order of the group that the added elements
/// generate, so a chain that has reached a known order is complete, however its elements were chosen.
/// </summary>
internal sealed class StabilizerChain
{
    private readonly Automorphism _identity;
    private readonly Level[] _levels;

    public StabilizerChain(FormShape shape)
    {
        _identity = Automorphism.Identity(shape);
        _levels = [.. Enumerable.Range(0, shape.Rows + shape.Columns).Select(index => new Level(index, _identity))];
    }

    public BigInteger Order { get; private set; } = 1;

    public bool Contains(Automorphism element) => Sift(ref element) == _levels.Length;

    /// <summary>Adds an element, and says whether the chain grew.</summary>
    public bool Add(Automorphism element)
    {
        int depth = Sift(ref element);
        if (depth == _levels.Length)
        {
            return false;
        }

        Automorphism inverse = element.Inverse();
        for (int index = 0; index <= depth; index++)
        {
            _levels[index].Extend(element, inverse);
        }

        Order = _levels.Aggregate(BigInteger.One, (order, level) => order * level.Orbit.Count);
        return true;
    }

    /// <summary>An element drawn uniformly.</summary>
    public Automorphism Random(SplitMix random) => _levels
        .Where(level => level.Orbit.Count > 1)
        .Aggregate(_identity, (element, level) => element.Then(level.Back[level.Orbit[random.Next(level.Orbit.Count)]]));

    public IEnumerable<Automorphism> Elements() => _levels
        .Where(level => level.Orbit.Count > 1)
        .Aggregate<Level, IEnumerable<Automorphism>>(
            [_identity],
            (elements, level) => elements.SelectMany(_ => level.Orbit, (element, point) => element.Then(level.Back[point])));

    private int Sift(ref Automorphism element)
    {
        for (int index = 0; index < _levels.Length; index++)
        {
            int image = element.Images[index];
            if (image == _identity.Images[index])
            {
                continue;
            }

            if (!_levels[index].Back.TryGetValue(image, out Automorphism? back))
            {
                return index;
            }

            element = element.Then(back);
        }

        return _levels.Length;
    }

    /// <summary>The orbit of one base vector under the elements that fix the earlier ones.</summary>
    private sealed class Level(int index, Automorphism identity)
    {
        private readonly List<(Automorphism Forward, Automorphism Inverse)> _generators = [];

        public List<int> Orbit { get; } = [identity.Images[index]];

        /// <summary>For each vector of the orbit, an element that takes it to the base vector.</summary>
        public Dictionary<int, Automorphism> Back { get; } = new() { [identity.Images[index]] = identity };

        public void Extend(Automorphism generator, Automorphism inverse)
        {
            _generators.Add((generator, inverse));
            int known = Orbit.Count;
            for (int i = 0; i < Orbit.Count; i++)
            {
                for (int g = i < known ? _generators.Count - 1 : 0; g < _generators.Count; g++)
                {
                    Automorphism forward = _generators[g].Forward;
                    int image = index < forward.Shape.Rows ? forward.Left(Orbit[i]) : forward.Right(Orbit[i]);
                    if (!Back.ContainsKey(image))
                    {
                        Back[image] = _generators[g].Inverse.Then(Back[Orbit[i]]);
                        Orbit.Add(image);
                    }
                }
            }
        }
    }
}
