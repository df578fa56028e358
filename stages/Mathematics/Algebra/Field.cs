using System.Numerics;
using System.Runtime.InteropServices;

namespace Bilrank.Mathematics.Algebra;

/// <summary>
/// Plain, table-driven arithmetic in F2, F3, F4, F5 or F7. Elements are 0 to q - 1; in F4 their bits are coefficients over F2.
/// There is one instance for each order, so fields compare by reference.
/// </summary>
internal sealed class Field
{
    private const int Stride = 8;
    private static readonly Field?[] Fields = [null, null, new(2), new(3), new(4), new(5), null, new(7)];

    private readonly byte[] _sum = new byte[Stride * Stride];
    private readonly byte[] _product = new byte[Stride * Stride];
    private readonly byte[] _negative = new byte[Stride];
    private readonly byte[] _inverse = new byte[Stride];

    private Field(int order)
    {
        Order = order;
        for (int x = 0; x < order; x++)
        {
            for (int y = 0; y < order; y++)
            {
                // The units of F4 are cyclic of order 3, and 1, 2, 3 are the powers 0, 1, 2 of a generator.
                int sum = order == 4 ? x ^ y : (x + y) % order;
                int product = order == 4 && x * y != 0 ? 1 + ((x + y - 2) % 3) : x * y % order;
                _sum[(x * Stride) + y] = (byte)sum;
                _product[(x * Stride) + y] = (byte)product;
                _negative[x] = sum == 0 ? (byte)y : _negative[x];
                _inverse[x] = product == 1 ? (byte)y : _inverse[x];
            }
        }
    }

    public int Order { get; }

    public int Characteristic => Order == 4 ? 2 : Order;

    /// <summary>A generator of the multiplicative group.</summary>
    public byte Primitive => Order switch { 2 => 1, 7 => 3, _ => 2 };

    public static Field Of(int order) =>
        (order >= 0 && order < Fields.Length ? Fields[order] : null)
        ?? throw new InputException($"field {order} is not supported; the fields are 2, 3, 4, 5 and 7");

    public byte Add(int x, int y) => _sum[(x * Stride) + y];

    public byte Subtract(int x, int y) => Add(x, _negative[y]);

    public byte Multiply(int x, int y) => _product[(x * Stride) + y];

    public byte Negate(int x) => _negative[x];

    public byte Inverse(int x) => x != 0 ? _inverse[x] : throw new DivideByZeroException();

    /// <summary>The image of an integer under the ring map from Z, so 0 or 1 in F4.</summary>
    public byte FromInteger(BigInteger value) => (byte)(((value % Characteristic) + Characteristic) % Characteristic);

    /// <summary>Adds <paramref name="factor"/> times <paramref name="source"/> to <paramref name="target"/>.</summary>
    public void AddMultiple(Span<byte> target, ReadOnlySpan<byte> source, int factor)
    {
        int done = 0;
        if (factor == 1 && Characteristic == 2)
        {
            // Sums are exclusive ors, so eight entries go at once.
            Span<ulong> sums = MemoryMarshal.Cast<byte, ulong>(target[..source.Length]);
            ReadOnlySpan<ulong> terms = MemoryMarshal.Cast<byte, ulong>(source);
            for (int i = 0; i < terms.Length; i++)
            {
                sums[i] ^= terms[i];
            }

            done = terms.Length * sizeof(ulong);
        }

        for (int i = done; factor != 0 && i < source.Length; i++)
        {
            target[i] = Add(target[i], Multiply(factor, source[i]));
        }
    }

    public void Scale(Span<byte> vector, int factor)
    {
        foreach (ref byte entry in vector)
        {
            entry = Multiply(factor, entry);
        }
    }

    /// <summary>The multiple of a vector whose last nonzero entry is 1: the representative of its projective point.</summary>
    public byte[] Monic(ReadOnlySpan<byte> vector)
    {
        byte[] result = vector.ToArray();
        int last = vector.LastIndexOfAnyExcept((byte)0);
        Scale(result, last < 0 ? 1 : Inverse(vector[last]));
        return result;
    }

    /// <summary>The order of GL(<paramref name="dimension"/>).</summary>
    public BigInteger GeneralLinearOrder(int dimension)
    {
        BigInteger order = 1;
        for (int i = 0; i < dimension; i++)
        {
            order *= BigInteger.Pow(Order, dimension) - BigInteger.Pow(Order, i);
        }

        return order;
    }

    public override string ToString() => $"F{Order}";
}
