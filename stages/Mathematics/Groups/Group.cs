using System.Numerics;

namespace Bilrank.Mathematics.Groups;

/// <summary>
/// A subgroup of GL(m) × GL(n), by generators and its order, never as a list. Immutable and safe to share between threads.
/// Random elements come from fixed seeds, so every result is reproducible; they affect the time taken, never the correctness.
/// </summary>
internal sealed class Group
{
    // A random element lies in a proper subgroup at most half the time, so so many misses in a row mean a wrong order.
    private const int MaxMisses = 2000;

    private readonly Lazy<StabilizerChain> _chain;

    /// <summary>The group that <paramref name="generators"/> generate, which must have exactly <paramref name="order"/> elements.</summary>
    public Group(FormShape shape, IEnumerable<Automorphism> generators, BigInteger order)
        : this(shape, [.. generators], order, null)
    {
    }

    private Group(FormShape shape, Automorphism[] generators, BigInteger order, StabilizerChain? chain)
    {
        (Shape, Generators, Order) = (shape, generators, order);
        Movers = Array.FindAll(generators, generator => !generator.IsScalar);
        _chain = chain is null ? new(() => Grow(shape, order, ProductReplacement(), [])) : new(chain);
    }

    public FormShape Shape { get; }

    public IReadOnlyList<Automorphism> Generators { get; }

    /// <summary>The generators that move some rank-one form.</summary>
    public IReadOnlyList<Automorphism> Movers { get; }

    public BigInteger Order { get; }

    /// <summary>Whether every rank-one form, and so every space that they span, is fixed.</summary>
    public bool ActsTrivially => Movers.Count == 0;

    /// <summary>The group of a known order from which <paramref name="draw"/> takes roughly uniform elements.</summary>
    public static Group FromRandomElements(FormShape shape, BigInteger order, Func<Automorphism> draw)
    {
        List<Automorphism> generators = [];
        StabilizerChain chain = Grow(shape, order, draw, generators);
        return new Group(shape, [.. generators], order, chain);
    }

    public bool Contains(Automorphism element) => _chain.Value.Contains(element);

    public Automorphism Random(SplitMix random) => _chain.Value.Random(random);

    /// <summary>Every element, one at a time.</summary>
    public IEnumerable<Automorphism> Elements() => _chain.Value.Elements();

    /// <summary>The orbit of a point under a right action: acting by g and then by h is acting by <c>g.Then(h)</c>.</summary>
    public Orbit<TPoint> Orbit<TPoint>(
        TPoint point, Func<TPoint, Automorphism, TPoint> act, IEqualityComparer<TPoint>? comparer = null, int limit = int.MaxValue)
        where TPoint : notnull => new(this, point, act, comparer, limit);

    private static StabilizerChain Grow(FormShape shape, BigInteger order, Func<Automorphism> draw, List<Automorphism> used)
    {
        var chain = new StabilizerChain(shape);
        for (int misses = 0; chain.Order < order && misses < MaxMisses; misses++)
        {
            Automorphism element = draw();
            if (chain.Add(element))
            {
                used.Add(element);
                misses = 0;
            }
        }

        return chain.Order == order ? chain : throw new InputException($"the generators do not give a group of the stated order {order}");
    }

    /// <summary>Product replacement with an accumulator (Celler et al. 1995; Leedham-Green and Murray 2002).</summary>
    private Func<Automorphism> ProductReplacement()
    {
        var random = new SplitMix(1);
        Automorphism accumulator = Automorphism.Identity(Shape);
        Automorphism[] pool = [.. Generators, .. Generators, accumulator, accumulator];
        return () =>
        {
            int target = random.Next(pool.Length);
            pool[target] = pool[target].Then(pool[(target + 1 + random.Next(pool.Length - 1)) % pool.Length]);
            return accumulator = accumulator.Then(pool[target]);
        };
    }
}
