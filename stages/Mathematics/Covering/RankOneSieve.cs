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
    private int _pivotCount;

    /// <summary>Makes a sieve for spaces that are a fixed one plus <paramref name="added"/> forms.</summary>
    public RankOneSieve(FormShape shape, int added, bool vectorized)
    {
        (_shape, _kernel, _ranks) = (shape, new RankKernel(vectorized), new ushort[shape.Left.Size]);
        (_units, _fixed) = (new uint[RankKernel.Padded(shape.Length)], new uint[RankKernel.Padded(shape.Length)]);
        (_words, _pivots) = (new uint[_units.Length + RankKernel.Padded(added)], new uint[shape.Length]);
        for (int i = 0; i < shape.Length; i++)
        {
            _units[i] = UnitSketch(i);
        }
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

    /// <summary>Sets the part of V that the next calls share.</summary>
    public void Fix<T>(ReadOnlySpan<T> forms)
        where T : unmanaged, IPacked<T>
    {
        _units.CopyTo(_fixed, 0);
        for (_pivotCount = 0; _pivotCount < forms.Length; _pivotCount++)
        {
            uint sketch = Sketch(forms[_pivotCount]);
            foreach (uint pivot in _pivots.AsSpan(0, _pivotCount))
            {
                sketch = Math.Min(sketch, sketch ^ pivot);
            }

            _kernel.Reduce(_fixed, _pivots[_pivotCount] = sketch);
        }
    }

    /// <summary>At least the sum, over all a other than zero, of the dimension of the b with a ⊗ b in V.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Nullity(ReadOnlySpan<uint> sketches)
    {
        Span<uint> words = _words;
        Span<uint> added = words[_fixed.Length..];
        _fixed.CopyTo(words);
        sketches.CopyTo(added);
        foreach (uint pivot in _pivots.AsSpan(0, _pivotCount))
        {
            _kernel.Reduce(added, pivot);
        }

        for (int i = 0; i < sketches.Length; i++)
        {
            _kernel.Reduce(words, added[i]);
        }

        return ((_ranks.Length - 1) * _shape.Columns) - _kernel.Ranks(words, _shape.Columns, _ranks);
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
