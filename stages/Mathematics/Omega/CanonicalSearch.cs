namespace Bilrank.Mathematics.Omega;

/// <summary>
/// The canonical form and the stabiliser of a space, by individualisation and refinement (after McKay) on the tree of its ordered
/// rank-one bases. A node's children are the forms of least colour outside its span. The canonical leaf has the least sequence of
/// traces and then the least normal form. Leaves are compared by their whole normal forms, so the result is exact.
/// </summary>
internal sealed class CanonicalSearch<TField>
    where TField : struct, ILaneField
{
    private const int NoJump = int.MaxValue;

    private readonly BasisPath<TField> _path = new();
    private readonly uint[] _bestTraces = new uint[OmegaLimits.Dimension];
    private readonly int[] _bestBasis = new int[OmegaLimits.Dimension];
    private (Frame<TField> Left, Frame<TField> Right) _leaf = (new(), new());
    private (Frame<TField> Left, Frame<TField> Right) _best = (new(), new());
    private ulong[] _labels = [];
    private bool[] _marks = [];
    private int _forms;
    private int _dimension;
    private int _knownTraces;
    private bool _hasBest;

    /// <summary>With the scalings of <see cref="AddScalings"/>, these generate the stabiliser of the last space.</summary>
    public AutomorphismList Automorphisms { get; } = new();

    /// <summary>Names of the last space's forms that are canonical up to its stabiliser.</summary>
    public ReadOnlySpan<ulong> Labels => _labels.AsSpan(0, _forms);

    /// <summary>The number of forms reduced so far, in all searches.</summary>
    public long Steps { get; private set; }

    public OmegaClass Run(RankOneSet<TField> space)
    {
        (_forms, _dimension, _knownTraces, _hasBest) = (space.Count, space.Dimension, 0, false);
        Scratch.Take(ref _labels, _forms);
        Scratch.Take(ref _marks, _forms * (_dimension + 1));
        Automorphisms.Clear(_forms);
        Explore(0, _path.Start(space));
        return new OmegaClass(_best.Left.Code, _best.Right.Code, StabilizerOrder());
    }

    /// <summary>Whether two forms that belong to every rank-one basis, and so are fixed by the scalings, lie in one orbit.</summary>
    public bool InOneOrbit(int form, int other)
    {
        Orbit(form, []);
        return _marks[other];
    }

    /// <summary>
    /// Completes the generators with the maps that scale one group of the canonical frame. They fix each form of the canonical basis
    /// up to a scalar; their permutations of the other forms are not recorded.
    /// </summary>
    public void AddScalings()
    {
        if (TField.Order != 2)
        {
            AddScalings(Side.Left, _best.Left);
            AddScalings(Side.Right, _best.Right);
        }
    }

    /// <summary>Searches below a node, and returns the depth to go back to if the node is found equivalent to an earlier one.</summary>
    private int Explore(int depth, uint colour)
    {
        if (depth == _dimension)
        {
            return VisitLeaf();
        }

        ReadOnlySpan<BasisPath<TField>.Reduced> forms = _path.Forms(depth);
        int previous = -1;
        bool isFirstPair = true;
        Span<bool> done = _marks.AsSpan(depth * _forms, _forms);
        for (int form = 0; form < forms.Length; form++)
        {
            if (forms[form].Colour != colour || forms[form].Coordinates == 0)
            {
                continue;
            }

            if (previous >= 0)
            {
                if (isFirstPair)
                {
                    done.Clear();
                    isFirstPair = false;
                }

                // An automorphism that fixes the path carries a finished subtree onto this one, leaf for leaf.
                if (!done[previous])
                {
                    done[previous] = true;
                    Automorphisms.Close(done, _path.Chosen(depth));
                }

                if (done[form])
                {
                    continue;
                }
            }

            previous = form;
            int jump = Descend(depth, form);
            if (jump < depth)
            {
                return jump;
            }
        }

        return NoJump;
    }

    private int Descend(int depth, int form)
    {
        Steps += _forms;
        (uint trace, uint colour) = _path.Choose(depth, form);
        if (depth >= _knownTraces || trace < _bestTraces[depth])
        {
            (_bestTraces[depth], _knownTraces, _hasBest) = (trace, depth + 1, false);
        }

        // Traces are invariants, so no leaf below a greater trace is canonical or equivalent to the canonical one.
        return trace > _bestTraces[depth] ? NoJump : Explore(depth + 1, colour);
    }

    private int VisitLeaf()
    {
        _path.Normalize(_leaf.Left, _leaf.Right);
        int order = _hasBest ? (_leaf.Left.Code, _leaf.Right.Code).CompareTo((_best.Left.Code, _best.Right.Code)) : -1;
        if (order == 0)
        {
            AddAutomorphism();
            return _path.Chosen(_dimension).CommonPrefixLength(_bestBasis);
        }

        if (order < 0)
        {
            (_best, _leaf, _hasBest) = (_leaf, _best, true);
            _path.Chosen(_dimension).CopyTo(_bestBasis);
            for (int form = 0; form < _forms; form++)
            {
                _labels[form] = _path.Label(form, _best.Left, _best.Right);
            }
        }

        return NoJump;
    }

    private void AddAutomorphism()
    {
        int number = AddMap(_leaf.Left, _leaf.Right);
        Span<int> permutation = Automorphisms.Permutation(number);
        for (int form = 0; form < _forms; form++)
        {
            permutation[form] = Labels.IndexOf(_path.Label(form, _leaf.Left, _leaf.Right));
        }
    }

    private void AddScalings(Side side, Frame<TField> frame)
    {
        for (int group = 0; group < frame.Rank; group++)
        {
            if (frame.Group(group) != group)
            {
                continue;
            }

            Span<ulong> image = Automorphisms.Image(AddMap(_best.Left, _best.Right), side);
            for (int lane = 0; lane < frame.Rank; lane++)
            {
                image[lane] = TField.Scale(image[lane], frame.Group(lane) == group ? TField.Primitive : 1);
            }
        }
    }

    /// <summary>Records the pair of linear maps that take the given frames to the best ones.</summary>
    private int AddMap(Frame<TField> left, Frame<TField> right)
    {
        int number = Automorphisms.Add();
        CopyAxes(left, Automorphisms.Source(number, Side.Left));
        CopyAxes(_best.Left, Automorphisms.Image(number, Side.Left));
        CopyAxes(right, Automorphisms.Source(number, Side.Right));
        CopyAxes(_best.Right, Automorphisms.Image(number, Side.Right));
        return number;
    }

    private static void CopyAxes(Frame<TField> frame, Span<ulong> axes)
    {
        for (int lane = 0; lane < frame.Rank; lane++)
        {
            axes[lane] = frame.Axis(lane);
        }
    }

    /// <summary>The product of the orbit sizes along the canonical basis, times the scalings that fix all of it.</summary>
    private UInt128 StabilizerOrder()
    {
        UInt128 order = UInt128.One;
        for (int depth = 0; Automorphisms.Count > 0 && depth < _dimension; depth++)
        {
            order *= (uint)Orbit(_bestBasis[depth], _bestBasis.AsSpan(0, depth));
        }

        for (int group = TField.Order == 2 ? 0 : _best.Left.GroupCount() + _best.Right.GroupCount(); group > 0; group--)
        {
            order *= (uint)(TField.Order - 1);
        }

        return order;
    }

    private int Orbit(int form, ReadOnlySpan<int> fixedForms)
    {
        Span<bool> marks = _marks.AsSpan(0, _forms);
        marks.Clear();
        marks[form] = true;
        return Automorphisms.Close(marks, fixedForms);
    }
}
