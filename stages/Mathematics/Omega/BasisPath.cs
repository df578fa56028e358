using System.Runtime.CompilerServices;

namespace Bilrank.Mathematics.Omega;

/// <summary>
/// A growing ordered basis of rank-one forms. For each of its lengths it holds every rank-one form of the space reduced by the forms
/// chosen so far, with a colour that records how the form relates to them.
/// </summary>
internal sealed class BasisPath<TField>
    where TField : struct, ILaneField
{
    /// <summary>A reduced vector has its remainder in the low half of a word and its coefficients on the pivots in the high half.</summary>
    private const int Half = 32;

    /// <summary>The top byte of a colour is the size of the form's first cell, so that rare forms are chosen first.</summary>
    private const uint RarityMask = 0xFF00_0000;

    private readonly int[] _chosen = new int[OmegaLimits.Dimension];
    private readonly (int Left, int Right)[] _ranks = new (int, int)[OmegaLimits.Dimension + 1];
    private RankOneSet<TField> _space = new();
    private Reduced[] _forms = [];
    private uint[] _colours = [];

    public ReadOnlySpan<int> Chosen(int depth) => _chosen.AsSpan(0, depth);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Reduced> Forms(int depth) => _forms.AsSpan(depth * _space.Count, _space.Count);

    /// <summary>Starts with the empty basis, and returns the least colour.</summary>
    public uint Start(RankOneSet<TField> space)
    {
        _space = space;
        Span<Reduced> forms = Scratch.Take(ref _forms, (space.Dimension + 1) * space.Count);
        Span<uint> colours = Scratch.Take(ref _colours, space.Count);
        for (int form = 0; form < colours.Length; form++)
        {
            colours[form] = space.Colour(form);
        }

        uint least = uint.MaxValue;
        for (int form = 0; form < colours.Length; form++)
        {
            uint colour = ((uint)Math.Min(colours.Count(colours[form]), byte.MaxValue) << 24) | (colours[form] >> 8);
            forms[form] = new Reduced(space.Left[form], space.Right[form], space.Coordinates[form], colour);
            least = Math.Min(least, colour);
        }

        return least;
    }

    /// <summary>
    /// Makes a form the basis element at a depth. Returns an invariant of the longer basis, and the least colour among the forms
    /// outside its span.
    /// </summary>
    public (uint Trace, uint LeastColour) Choose(int depth, int chosen)
    {
        _chosen[depth] = chosen;
        ReadOnlySpan<Reduced> before = Forms(depth);
        Span<Reduced> after = _forms.AsSpan((depth + 1) * before.Length, before.Length);
        (int leftRank, int rightRank) = _ranks[depth];
        var left = Pivot.For(before[chosen].Left, ref leftRank);
        var right = Pivot.For(before[chosen].Right, ref rightRank);
        _ranks[depth + 1] = (leftRank, rightRank);
        Reduce(before, after, left, right, Pivot.For(before[chosen].Coordinates));
        return Recolour(after, chosen);
    }

    /// <summary>Puts the whole basis in normal form.</summary>
    public void Normalize(Frame<TField> left, Frame<TField> right)
    {
        left.Clear();
        right.Clear();
        for (int depth = 0; depth < _space.Dimension; depth++)
        {
            int form = _chosen[depth];
            ref readonly Reduced reduced = ref Forms(depth)[form];
            AddRow(left, _space.Left[form], reduced.Left);
            AddRow(right, _space.Right[form], reduced.Right);
        }

        left.Finish();
        right.Finish();
    }

    /// <summary>A form's two points in the normal coordinates of the whole basis, in one word.</summary>
    public ulong Label(int form, Frame<TField> left, Frame<TField> right)
    {
        ref readonly Reduced reduced = ref Forms(_space.Dimension)[form];
        return (left.PointOf(reduced.Left >> Half) << Half) | right.PointOf(reduced.Right >> Half);
    }

    private static void Reduce(ReadOnlySpan<Reduced> before, Span<Reduced> after, Pivot left, Pivot right, Pivot span)
    {
        for (int i = 0; i < before.Length; i++)
        {
            ref readonly Reduced form = ref before[i];
            after[i] = new Reduced(left.Reduce(form.Left), right.Reduce(form.Right), span.Reduce(form.Coordinates), form.Colour);
        }
    }

    /// <summary>All ones for zero, else zero: the tests here are too unpredictable for branches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint ZeroMask(ulong word) => unchecked((uint)(((ulong)(uint)word - 1) >> Half));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint SupportIfSpanned(ulong reduced) => unchecked((uint)TField.Support(reduced >> Half)) & ZeroMask(reduced);

    private static void AddRow(Frame<TField> frame, ulong vector, ulong reduced)
    {
        if (unchecked((uint)reduced) != 0)
        {
            frame.AddPivot(vector);
        }
        else
        {
            frame.AddDependent(reduced >> Half);
        }
    }

    private (uint Trace, uint LeastColour) Recolour(Span<Reduced> forms, int chosen)
    {
        ReadOnlySpan<ulong> a = _space.Left, b = _space.Right;
        ulong chosenA = a[chosen], chosenB = b[chosen];
        RelationCounts<TField>.Table left = _space.LeftCounts.Current, right = _space.RightCounts.Current;
        long trace = 0, least = uint.MaxValue;
        for (int i = 0; i < forms.Length; i++)
        {
            unchecked
            {
                ref Reduced form = ref forms[i];
                uint mixed = RankOneSet<TField>.Mix(
                    left.Between(a[i], chosenA) + SupportIfSpanned(form.Left) + form.Colour,
                    right.Between(b[i], chosenB) + SupportIfSpanned(form.Right));
                form.Colour = (form.Colour & RarityMask) | (mixed >> 8);
                trace += mixed;
                long excess = (form.Colour | ZeroMask(form.Coordinates)) - least;
                least += excess & (excess >> 63);
            }
        }

        return (unchecked((uint)trace), (uint)least);
    }

    /// <summary>A rank-one form modulo the basis so far; its coordinates vanish once it lies in the span.</summary>
    internal record struct Reduced(ulong Left, ulong Right, ulong Coordinates, uint Colour);

    /// <summary>One step of Gaussian elimination: a row whose digit in the lane is -1, or a zero row that changes nothing.</summary>
    private readonly record struct Pivot(ulong Row, int Lane)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Pivot For(ulong vector) => new(Lanes<TField>.Negate(Lanes<TField>.Normalize(vector)), Lanes<TField>.TopLane(vector));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Pivot For(ulong reduced, ref int rank)
        {
            ulong remainder = unchecked((uint)reduced);
            if (remainder == 0)
            {
                return default;
            }

            ulong row = TField.Add(Lanes<TField>.Negate(reduced), Lanes<TField>.Unit(rank++) << Half);
            return new Pivot(TField.Scale(row, TField.Inverse(Lanes<TField>.TopDigit(remainder))), Lanes<TField>.TopLane(remainder));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Reduce(ulong vector) => Lanes<TField>.AddMultiple(vector, Row, Lanes<TField>.Digit(vector, Lane));
    }
}
