using System.Runtime.CompilerServices;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Packed;

namespace Bilrank.Mathematics.Covering;

/// <summary>
/// Bounds the rank-one forms of a space V over F2 from above. For each a, the b with a ⊗ b in V are the kernel of a small matrix,
/// whose rows are the residues of the a ⊗ e_j. The residues are taken of 32-bit sketches of the forms and then cut to 16 bits.
/// Both steps are linear, so a kernel can only grow.
/// </summary>
internal sealed class RankOneSieve
{
    private static readonly uint[] ByteSketches = ListByteSketches();

    private readonly FormShape _shape;
    private readonly RankKernel _kernel;
    private readonly uint[] _units;
    private readonly uint[] _fixed;
    private readonly uint[] _words;
    private readonly ushort[] _ranks;
    private readonly uint[] _pivots;
    private uint[] _added = [];
    private int _stride;

    /// <summary>Makes a sieve for spaces that are a fixed one plus <paramref name="added"/> forms.</summary>
    public RankOneSieve(FormShape shape, int added, bool vectorized)
    {
        (_shape, _kernel, _ranks, _pivots) = (shape, new RankKernel(vectorized), new ushort[shape.Left.Size], new uint[added]);
        _units = [.. Enumerable.Range(0, RankKernel.Padded(shape.Length)).Select(UnitSketch)];
        (_fixed, _words) = (new uint[_units.Length], new uint[_units.Length]);
    }

    /// <summary>The image of a form under a fixed random linear map.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Sketch<T>(T form)
        where T : unmanaged, IPacked<T>
    {
        uint sketch = 0;
        for (int table = 0; !form.IsZero; table += 256, form >>= 8)
        {
            sketch ^= ByteSketches[table + form.Low(8).ToNumber()];
        }

        return sketch;
    }

    /// <summary>Sets the spaces to be asked about, and does the elimination that can run across all of them at once.</summary>
    /// <param name="forms">A basis of the part that they share.</param>
    /// <param name="sketches">For each added form in turn, its sketch in every space, <see cref="RankKernel.Padded"/>.</param>
    public void Fix<T>(ReadOnlySpan<T> forms, ReadOnlySpan<uint> sketches)
        where T : unmanaged, IPacked<T>
    {
        Span<uint> shared = stackalloc uint[forms.Length];
        for (int i = 0; i < shared.Length; i++)
        {
            shared[i] = RankKernel.Reduce(Sketch(forms[i]), shared[..i]);
        }

        Array.Resize(ref _added, sketches.Length);
        _stride = sketches.Length / Math.Max(1, _pivots.Length);
        _kernel.Reduce(_units, shared, _fixed);
        _kernel.Reduce(sketches, shared, _added);
        for (int form = 1; form < _pivots.Length; form++)
        {
            for (int earlier = 0; earlier < form; earlier++)
            {
                _kernel.ReduceEach(_added.AsSpan(form * _stride, _stride), _added.AsSpan(earlier * _stride, _stride));
            }
        }
    }

    /// <summary>At least the sum, over all a other than zero, of the dimension of the b with a ⊗ b in one of the spaces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Nullity(int space)
    {
        unchecked
        {
            (uint[] pivots, uint[] added) = (_pivots, _added);
            for (int i = 0; i < pivots.Length; i++, space += _stride)
            {
                pivots[i] = added[space];
            }

            _kernel.Reduce(_fixed, pivots, _words);
            return ((_ranks.Length - 1) * _shape.Columns) - _kernel.Ranks(_words, _shape.Columns, _ranks);
        }
    }

    private static uint UnitSketch(int index) => (uint)(SplitMix.Mix((ulong)index + 1) >> 32);

    private static uint[] ListByteSketches()
    {
        uint[] sketches = new uint[PackedVector.MaxLength / 8 * 256];
        for (int index = 0; index < sketches.Length; index++)
        {
            (int table, int bits) = Math.DivRem(index, 256);
            sketches[index] = bits == 0 ? 0 : sketches[index & (index - 1)] ^ UnitSketch((table * 8) + int.TrailingZeroCount(bits));
        }

        return sketches;
    }
}
