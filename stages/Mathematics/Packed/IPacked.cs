namespace Bilrank.Mathematics.Packed;

/// <summary>
/// A vector over one small field, held in bit planes. <c>default</c> is the zero vector. An algorithm that is generic over this
/// interface is compiled once for each field. An m by n form has its entry (i, j) at index i n + j.
/// </summary>
internal interface IPacked<TSelf> : IEquatable<TSelf>
    where TSelf : unmanaged, IPacked<TSelf>
{
    /// <summary>The order of the field, a constant to the compiler.</summary>
    static abstract int Order { get; }

    /// <summary>The number of entries.</summary>
    static abstract int Capacity { get; }

    bool IsZero { get; }

    /// <summary>The index of the last nonzero entry, or -1.</summary>
    int Leading { get; }

    int this[int index] { get; }

    static abstract TSelf operator +(TSelf x, TSelf y);

    static abstract TSelf operator -(TSelf x, TSelf y);

    /// <summary>Moves each entry up by <paramref name="count"/> places, which is less than the capacity.</summary>
    static abstract TSelf operator <<(TSelf x, int count);

    static abstract TSelf operator >>(TSelf x, int count);

    /// <summary>The vector with <paramref name="value"/> at <paramref name="index"/> and zeros elsewhere.</summary>
    static abstract TSelf Unit(int index, int value);

    TSelf Scale(int factor);

    /// <summary>The first <paramref name="count"/> entries, fewer than the capacity, and zeros after them.</summary>
    TSelf Low(int count);

    /// <summary>The planes folded into one word, to be mixed further by a hash table.</summary>
    ulong Fold();
}
