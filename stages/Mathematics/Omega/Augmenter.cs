using System.Runtime.InteropServices;

namespace Bilrank.Mathematics.Omega;

/// <summary>Lists the classes whose canonical parent is a given class. One instance serves one thread.</summary>
internal interface IAugmenter
{
    /// <summary>The work done so far, in units of about a nanosecond.</summary>
    long Work { get; }

    /// <summary>Appends the children, in increasing order. The parent must fit the shape.</summary>
    void AddChildren(OmegaClass parent, List<OmegaClass> children);
}

/// <summary>
/// Canonical augmentation (McKay, "Isomorph-free exhaustive generation", 1998) in place of the global isomorphism tests of Covanov's
/// IterativeQuotientsComputation: one extension is tried from each orbit of the parent's stabiliser, and kept if the
/// <see cref="ParentRule{TField}"/> leads back to that parent. A parent lies inside its child, so a bound on the shape loses nothing.
/// </summary>
internal sealed class Augmenter<TField> : IAugmenter
    where TField : struct, ILaneField
{
    private readonly OmegaLevel _level;
    private readonly RankOneSet<TField> _parent = new();
    private readonly RankOneSet<TField> _child = new();
    private readonly CanonicalSearch<TField> _search = new();
    private readonly CosetTable<TField> _cosets = new();
    private readonly ParentRule<TField> _rule = new();
    private readonly CosetOrbits<TField> _orbits;
    private long _candidates;

    public Augmenter(OmegaLevel level)
    {
        _level = level;
        _orbits = new CosetOrbits<TField>(_cosets);
    }

    /// <summary>Fitted to Ω_9 over F2 on one server core; within a factor of 2 for the last levels over F3 and F4.</summary>
    public long Work => ((100 * _candidates) + (30 * _search.Steps)) * (TField.Order - 1);

    public void AddChildren(OmegaClass parent, List<OmegaClass> children)
    {
        Load(parent);
        int start = children.Count;
        for (int row = 0, candidate = 0; row < _cosets.Rows; row++)
        {
            for (int column = 0; column < _cosets.Columns; column++, candidate++)
            {
                if (_cosets.Leader(candidate) != candidate || _orbits.IsMarked(candidate) || LosesAtOnce(row, column))
                {
                    continue;
                }

                // Extensions in one orbit of the parent's stabiliser are equivalent, with the same verdict.
                _orbits.MarkOrbit(candidate);
                Try(row, column, children);
            }
        }

        SortDistinct(children, start);
    }

    private static void SortDistinct(List<OmegaClass> classes, int start)
    {
        Span<OmegaClass> added = CollectionsMarshal.AsSpan(classes)[start..];
        added.Sort();
        int kept = 0;
        foreach (OmegaClass item in added)
        {
            if (kept == 0 || added[kept - 1] != item)
            {
                added[kept++] = item;
            }
        }

        CollectionsMarshal.SetCount(classes, start + kept);
    }

    private void Load(OmegaClass parent)
    {
        Span<ulong> left = stackalloc ulong[_level.Dimension - 1], right = stackalloc ulong[_level.Dimension - 1];
        EchelonCode.Decode(parent.LeftCode, TField.Bits, left);
        EchelonCode.Decode(parent.RightCode, TField.Bits, right);
        _parent.Load(left, right, parent.Left, parent.Right);
        bool isDependent = _parent.Left.Contains(0UL);
        if (isDependent || _search.Run(_parent) != parent)
        {
            throw new InputException("the level below holds a class that is not in canonical form, so this release did not make it");
        }

        _cosets.Load(_parent, left, right, _level.Left, _level.Right);
        _candidates += _cosets.Rows * _cosets.Columns;
        _rule.Load(_parent, parent);
        _search.AddScalings();
        _orbits.Load(_parent, _search.Automorphisms);
        _child.Truncate(0, _level.Dimension, parent.Left, parent.Right);
        for (int form = 0; form < _parent.Count; form++)
        {
            _child.Add(_parent.Left[form], _parent.Right[form], _parent.Coordinates[form]);
        }
    }

    private bool LosesAtOnce(int row, int column) =>
        _cosets.IsAlone(row, column) && _rule.LosesAtOnce(Lanes<TField>.Point(row), Lanes<TField>.Point(column));

    private void Try(int row, int column, List<OmegaClass> children)
    {
        _cosets.Extend(_child, row, column);
        if (!_rule.MayBeParent(_child))
        {
            return;
        }

        OmegaClass child = _search.Run(_child);
        if (_rule.IsParent(_child, _search))
        {
            children.Add(child);
        }
    }
}
