using System.Runtime.InteropServices;

namespace Bilrank.Mathematics.Omega;

/// <summary>
/// Decides whether H is the canonical parent of an extension W. That parent is the hyperplane that leaves out the fewest rank-one
/// forms (such a one is spanned by those that it keeps); then the one whose omitted colours have the least sum; then the first in
/// the order of the canonical labels. The choice depends on the class of W alone, so each class comes from exactly one class of H.
/// A hyperplane is given by a functional, whose weight is the number of forms that it leaves out.
/// </summary>
internal sealed class ParentRule<TField>
    where TField : struct, ILaneField
{
    private readonly List<(int Weight, ulong Functional)> _light = [];
    private readonly List<(ulong A, ulong B)> _essential = [];
    private readonly List<ulong> _rivals = [];
    private readonly RankOneSet<TField> _hyperplane = new();
    private RankOneSet<TField> _parent = new();
    private OmegaClass _parentClass;
    private ulong[] _sortedLabels = [];
    private ulong[] _sortedForms = [];

    /// <summary>The functional whose kernel is H.</summary>
    private ulong Own => Lanes<TField>.Unit(_parent.Dimension);

    public void Load(RankOneSet<TField> parent, OmegaClass parentClass)
    {
        (_parent, _parentClass) = (parent, parentClass);
        _light.Clear();
        _essential.Clear();

        // If H has a functional of weight w and W gains k forms, one of its q extensions to W has weight at most w + k - k / q.
        // So H loses to it unless k <= q w, and heavier functionals than that never matter.
        int limit = parent.Count;
        for (int point = 0, points = Lanes<TField>.PointCount(parent.Dimension); point < points; point++)
        {
            ulong functional = Lanes<TField>.Point(point);
            int weight = Weight(functional, parent.Coordinates);
            limit = Math.Min(limit, TField.Order * weight);
            if (weight <= limit)
            {
                _light.Add((weight, functional));
            }

            if (weight == 1)
            {
                int form = OmittedForm(functional, parent);
                _essential.Add((parent.Left[form], parent.Right[form]));
            }
        }

        _light.Sort();
    }

    /// <summary>
    /// A quick part of <see cref="MayBeParent"/> for an extension that gains a ⊗ b and no other rank-one form. Every form that H
    /// cannot do without is then a rival to it, and the colours follow from the tables of H.
    /// </summary>
    public bool LosesAtOnce(ulong a, ulong b)
    {
        if (_parent.Count >= RelationCounts<TField>.MostPoints)
        {
            return false;
        }

        RelationCounts<TField>.Table left = _parent.LeftCounts.Current, right = _parent.RightCounts.Current;
        uint own = RankOneSet<TField>.Mix(left.AtWith(a, a), right.AtWith(b, b));
        foreach ((ulong rivalA, ulong rivalB) in CollectionsMarshal.AsSpan(_essential))
        {
            if (RankOneSet<TField>.Mix(left.AtWith(rivalA, a), right.AtWith(rivalB, b)) < own)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Applies the rules of weight and colour. When true, the child's relations have been counted.</summary>
    public bool MayBeParent(RankOneSet<TField> child)
    {
        if (!FindRivals(child.Coordinates[_parent.Count..]))
        {
            return false;
        }

        child.CountRelationsFrom(_parent);
        uint own = OmittedColours(Own, child);
        int kept = 0;
        for (int i = 0; i < _rivals.Count; i++)
        {
            uint colours = OmittedColours(_rivals[i], child);
            if (colours < own)
            {
                return false;
            }

            _rivals[kept] = _rivals[i];
            kept += colours == own ? 1 : 0;
        }

        CollectionsMarshal.SetCount(_rivals, kept);
        return true;
    }

    /// <summary>
    /// Settles the ties of <see cref="MayBeParent"/>, after the search has run on the child. A child that gains several forms is
    /// accepted whenever its parent is equivalent to H, so it may be accepted twice from that one H.
    /// </summary>
    public bool IsParent(RankOneSet<TField> child, CanonicalSearch<TField> search)
    {
        ulong winner = _rivals.Count == 0 ? Own : FirstByLabels(child, search.Labels);
        if (winner == Own)
        {
            return true;
        }

        if (child.Count == _parent.Count + 1)
        {
            return search.InOneOrbit(_parent.Count, OmittedForm(winner, child));
        }

        _hyperplane.LoadHyperplane(child, winner);
        return search.Run(_hyperplane) == _parentClass;
    }

    private static int Weight(ulong functional, ReadOnlySpan<ulong> forms)
    {
        int weight = 0;
        foreach (ulong form in forms)
        {
            weight += TField.Dot(functional, form) != 0 ? 1 : 0;
        }

        return weight;
    }

    private static int OmittedForm(ulong functional, RankOneSet<TField> space)
    {
        int form = 0;
        while (TField.Dot(functional, space.Coordinates[form]) == 0)
        {
            form++;
        }

        return form;
    }

    private static uint OmittedColours(ulong functional, RankOneSet<TField> space)
    {
        uint sum = 0;
        ReadOnlySpan<ulong> forms = space.Coordinates;
        for (int form = 0; form < forms.Length; form++)
        {
            if (TField.Dot(functional, forms[form]) != 0)
            {
                sum = unchecked(sum + space.Colour(form));
            }
        }

        return sum;
    }

    /// <summary>Lists the other hyperplanes as light as H, or returns false on meeting a lighter one.</summary>
    private bool FindRivals(ReadOnlySpan<ulong> gained)
    {
        _rivals.Clear();
        foreach ((int oldWeight, ulong restriction) in CollectionsMarshal.AsSpan(_light))
        {
            if (oldWeight > gained.Length)
            {
                break;
            }

            for (int scalar = 0; scalar < TField.Order; scalar++)
            {
                ulong functional = restriction | TField.Scale(Own, scalar);
                int weight = oldWeight + Weight(functional, gained);
                if (weight < gained.Length)
                {
                    return false;
                }

                if (weight == gained.Length)
                {
                    _rivals.Add(functional);
                }
            }
        }

        return true;
    }

    /// <summary>Takes the forms in the order of their labels, each time keeping the hyperplanes that hold the form, if any do.</summary>
    private ulong FirstByLabels(RankOneSet<TField> child, ReadOnlySpan<ulong> labels)
    {
        _rivals.Add(Own);
        Span<ulong> rivals = CollectionsMarshal.AsSpan(_rivals);
        Span<ulong> keys = Scratch.Take(ref _sortedLabels, labels.Length);
        Span<ulong> forms = Scratch.Take(ref _sortedForms, labels.Length);
        labels.CopyTo(keys);
        child.Coordinates.CopyTo(forms);
        keys.Sort(forms);
        for (int form = 0; rivals.Length > 1; form++)
        {
            int kept = 0;
            foreach (ulong rival in rivals)
            {
                if (TField.Dot(rival, forms[form]) == 0)
                {
                    rivals[kept++] = rival;
                }
            }

            rivals = kept == 0 ? rivals : rivals[..kept];
        }

        return rivals[0];
    }
}
