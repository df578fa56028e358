using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Packed;

namespace Bilrank.Mathematics.Covering;

/// <summary>The paper's HasRankOneBasis, for many spaces that extend one space W of rank-one forms. One instance serves one thread.</summary>
internal abstract class RankOneTest<T>(FormShape shape)
    where T : unmanaged, IPacked<T>
{
    private readonly PackedBasis<T> _space = new();
    private readonly PackedBasis<T> _spanned = new();
    private readonly List<RankOne> _found = [];
    private RankOne[] _basis = [];

    protected FormShape Shape => shape;

    /// <summary>The dimension of W.</summary>
    protected int Fixed => _basis.Length;

    /// <summary>Sets W, by a rank-one basis.</summary>
    public void Fix(RankOne[] basis)
    {
        _basis = basis;
        _space.Truncate(0);
        foreach (RankOne form in basis)
        {
            _space.Insert(shape.Pack<T>(form));
        }

        Prepare(_space);
    }

    /// <summary>A rank-one basis of W plus some forms; null if there is none, or if the forms are not independent of W.</summary>
    /// <param name="forms">The forms to add.</param>
    /// <param name="sketches">Over F2, the <see cref="RankOneSieve.Sketch"/> of each.</param>
    public RankOne[]? HasRankOneBasis(ReadOnlySpan<T> forms, ReadOnlySpan<uint> sketches)
    {
        _space.Truncate(Fixed);
        if (!MayPass(_space, sketches))
        {
            return null;
        }

        foreach (T form in forms)
        {
            if (!_space.Insert(form))
            {
                return null;
            }
        }

        _found.Clear();
        Find(_space, _found);
        return _found.Count >= forms.Length ? SelectBasis() : null;
    }

    protected abstract void Prepare(PackedBasis<T> w);

    /// <summary>False only if W plus the sketched forms surely fails.</summary>
    protected virtual bool MayPass(PackedBasis<T> w, ReadOnlySpan<uint> sketches) => true;

    /// <summary>Adds rank-one forms of the space: enough to span it together with W, if its rank-one forms do.</summary>
    protected abstract void Find(PackedBasis<T> space, List<RankOne> found);

    private RankOne[]? SelectBasis()
    {
        _spanned.Truncate(0);
        foreach (T form in _space.Vectors[..Fixed])
        {
            _spanned.Insert(form);
        }

        int kept = 0;
        for (int i = 0; i < _found.Count; i++)
        {
            _found[kept] = _found[i];
            kept += _spanned.Insert(shape.Pack<T>(_found[i])) ? 1 : 0;
        }

        return _spanned.Dimension == _space.Dimension ? [.. _basis, .. _found[..kept]] : null;
    }
}
