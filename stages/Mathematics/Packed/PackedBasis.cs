using System.Runtime.CompilerServices;

namespace Bilrank.Mathematics.Packed;

/// <summary>
/// A stack of independent vectors, each monic and reduced by those before it, so that <see cref="Truncate"/> undoes insertions.
/// <see cref="Reduce"/> is linear and depends only on the span: it clears the leading places of the span's vectors.
/// </summary>
internal sealed class PackedBasis<T>
    where T : unmanaged, IPacked<T>
{
    private readonly T[] _vectors = new T[T.Capacity];
    private readonly int[] _pivots = new int[T.Capacity];

    public PackedBasis()
    {
    }

    public PackedBasis(IEnumerable<T> vectors)
    {
        foreach (T vector in vectors)
        {
            Insert(vector);
        }
    }

    public int Dimension { get; private set; }

    public ReadOnlySpan<T> Vectors => _vectors.AsSpan(0, Dimension);

    /// <summary>The leading place of each vector.</summary>
    public ReadOnlySpan<int> Pivots => _pivots.AsSpan(0, Dimension);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Reduce(T vector) => Reduce(vector, Dimension);

    /// <summary>Reduces by the first <paramref name="count"/> vectors alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Reduce(T vector, int count)
    {
        ReadOnlySpan<T> vectors = _vectors.AsSpan(0, count);
        ReadOnlySpan<int> pivots = _pivots.AsSpan(0, count);
        for (int i = 0; i < vectors.Length; i++)
        {
            vector = vector.Cancel(vectors[i], pivots[i]);
        }

        return vector;
    }

    public bool Contains(T vector) => Reduce(vector).IsZero;

    /// <summary>Adds a vector to the span, and says whether the dimension grew.</summary>
    public bool Insert(T vector)
    {
        vector = Reduce(vector);
        if (vector.IsZero)
        {
            return false;
        }

        _vectors[Dimension] = vector.Monic();
        _pivots[Dimension++] = vector.Leading;
        return true;
    }

    public void Truncate(int dimension) => Dimension = dimension;

    /// <summary>The fully reduced basis by increasing leading place: equal spans give equal arrays.</summary>
    public T[] Canonical()
    {
        T[] basis = Vectors.ToArray();
        int[] pivots = Pivots.ToArray();
        Array.Sort(pivots, basis);
        for (int i = 0; i < basis.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                basis[i] = basis[i].Cancel(basis[j], pivots[j]);
            }
        }

        return basis;
    }
}
