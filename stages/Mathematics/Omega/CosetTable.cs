using System.Numerics;

namespace Bilrank.Mathematics.Omega;

/// <summary>
/// The rank-one forms that can extend a space H of shape m × n, grouped by the extension that they give. A candidate is a pair of
/// points, each either within the shape or the next unit vector (any other point outside is equivalent to it); its number is
/// left point × <see cref="Columns"/> + right point.
/// </summary>
internal sealed class CosetTable<TField>
    where TField : struct, ILaneField
{
    /// <summary>Ends a list of candidates, and is the leader of those that lie in H.</summary>
    public const int None = -1;

    private readonly WideVector<TField>[] _units = new WideVector<TField>[OmegaLimits.Dimension * OmegaLimits.Dimension];
    private Candidate[] _candidates = [];
    private int[] _slots = [];
    private ulong[] _low = [];
    private ulong[] _high = [];
    private RankOneSet<TField> _space = new();
    private int _leftPoints;
    private int _rightPoints;
    private int _slotShift;

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    /// <summary>The first candidate that gives the same extension.</summary>
    public int Leader(int candidate) => _candidates[candidate].Leader;

    /// <summary>Whether a leader is the only rank-one form that its extension gains. False is always a safe answer.</summary>
    public bool IsAlone(int row, int column)
    {
        if (row < _leftPoints && column < _rightPoints)
        {
            return _candidates[(row * Columns) + column].Next == None;
        }

        return !_space.Left.Contains(Lanes<TField>.Point(row)) && !_space.Right.Contains(Lanes<TField>.Point(column));
    }

    /// <summary>Groups the candidates of the span of left[t] ⊗ right[t], whose extensions must fit the given shape.</summary>
    public void Load(RankOneSet<TField> space, ReadOnlySpan<ulong> left, ReadOnlySpan<ulong> right, int maxLeft, int maxRight)
    {
        _space = space;
        _leftPoints = Lanes<TField>.PointCount(space.LeftLength);
        _rightPoints = Lanes<TField>.PointCount(space.RightLength);
        Rows = _leftPoints + (space.LeftLength < maxLeft ? 1 : 0);
        Columns = _rightPoints + (space.RightLength < maxRight ? 1 : 0);
        Span<Candidate> candidates = Scratch.Take(ref _candidates, Rows * Columns);
        for (int candidate = 0; candidate < candidates.Length; candidate++)
        {
            candidates[candidate].Leader = candidate;
        }

        int slotBits = BitOperations.Log2((uint)candidates.Length) + 2;
        _slotShift = 64 - slotBits;
        Scratch.Take(ref _slots, 1 << slotBits).Fill(None);
        ReduceUnits(left, right);
        for (int row = 0; row < _leftPoints; row++)
        {
            GroupRow(row);
        }
    }

    /// <summary>Makes <paramref name="child"/>, which starts with the forms of H, the extension by a leader.</summary>
    public void Extend(RankOneSet<TField> child, int row, int column)
    {
        bool isNewRow = row == _leftPoints, isNewColumn = column == _rightPoints;
        int leftLength = _space.LeftLength + (isNewRow ? 1 : 0);
        child.Truncate(_space.Count, _space.Dimension + 1, leftLength, _space.RightLength + (isNewColumn ? 1 : 0));
        if (isNewRow || isNewColumn)
        {
            AddOutside(child, Lanes<TField>.Point(row), Lanes<TField>.Point(column));
            return;
        }

        for (int member = (row * Columns) + column; member != None; member = _candidates[member].Next)
        {
            (int a, int b) = Math.DivRem(member, Columns);
            child.Add(Lanes<TField>.Point(a), Lanes<TField>.Point(b), _candidates[member].Coordinates);
        }
    }

    /// <summary>If a is outside the shape, the new rank-one forms are the (a + a') ⊗ b with a' ⊗ b in H; and likewise for b.</summary>
    private void AddOutside(RankOneSet<TField> child, ulong a, ulong b)
    {
        ulong added = Lanes<TField>.Unit(_space.Dimension);
        child.Add(a, b, added);
        for (int form = 0; form < _space.Count; form++)
        {
            bool sameLeft = _space.Left[form] == a, sameRight = _space.Right[form] == b;
            for (int scalar = 1; (sameLeft || sameRight) && scalar < TField.Order; scalar++)
            {
                child.Add(
                    sameLeft ? a : Lanes<TField>.AddMultiple(a, _space.Left[form], scalar),
                    sameRight ? b : Lanes<TField>.AddMultiple(b, _space.Right[form], scalar),
                    Lanes<TField>.AddMultiple(added, _space.Coordinates[form], scalar));
            }
        }
    }

    /// <summary>Splits each unit matrix into coordinates in H (the first lanes) and a remainder (the lanes after them).</summary>
    private void ReduceUnits(ReadOnlySpan<ulong> left, ReadOnlySpan<ulong> right)
    {
        int dimension = _space.Dimension, n = _space.RightLength;
        Span<WideVector<TField>> units = _units.AsSpan(0, _space.LeftLength * n);
        for (int entry = 0; entry < units.Length; entry++)
        {
            units[entry] = WideVector<TField>.At(dimension + entry, 1);
        }

        for (int t = 0; t < dimension; t++)
        {
            var relation = WideVector<TField>.At(t, (ulong)TField.MinusOne);
            for (int column = 0; column < n; column++)
            {
                relation = relation.Add(ReduceColumn(left[t], column).Scale(Lanes<TField>.Digit(right[t], column)));
            }

            int lane = relation.TopLane;
            relation = relation.Scale(Lanes<TField>.Multiply(TField.MinusOne, TField.Inverse(relation.TopDigit)));
            foreach (ref WideVector<TField> unit in units)
            {
                unit = unit.Add(relation.Scale(unit.Digit(lane)));
            }
        }
    }

    /// <summary>The split of the matrix that has the vector a in one column.</summary>
    private WideVector<TField> ReduceColumn(ulong a, int column)
    {
        WideVector<TField> sum = default;
        for (int row = 0; row < _space.LeftLength; row++)
        {
            sum = sum.Add(_units[(row * _space.RightLength) + column].Scale(Lanes<TField>.Digit(a, row)));
        }

        return sum;
    }

    private void GroupRow(int row)
    {
        int n = _space.RightLength;
        Span<ulong> lowBasis = stackalloc ulong[n], highBasis = stackalloc ulong[n];
        for (int column = 0; column < n; column++)
        {
            (lowBasis[column], highBasis[column]) = ReduceColumn(Lanes<TField>.Point(row), column);
        }

        Span<ulong> low = Scratch.Take(ref _low, Lanes<TField>.VectorCount(n));
        Span<ulong> high = Scratch.Take(ref _high, low.Length);
        Lanes<TField>.Span(lowBasis, low);
        Lanes<TField>.Span(highBasis, high);
        ulong added = Lanes<TField>.Unit(_space.Dimension);
        for (int column = 0; column < _rightPoints; column++)
        {
            int index = Lanes<TField>.Index(Lanes<TField>.Point(column));
            var remainder = new WideVector<TField>(low[index] & ~(added - 1), high[index]);
            int number = (row * Columns) + column;
            if (remainder.IsZero)
            {
                _candidates[number].Leader = None;
                continue;
            }

            int scalar = remainder.TopDigit;
            Insert(number, remainder.Scale(TField.Inverse(scalar)), (low[index] & (added - 1)) | TField.Scale(added, scalar));
        }
    }

    private void Insert(int number, WideVector<TField> remainder, ulong coordinates)
    {
        ref Candidate candidate = ref _candidates[number];
        (candidate.Remainder, candidate.Coordinates, candidate.Next) = (remainder, coordinates, None);
        int slot = unchecked((int)(((remainder.Low + (remainder.High * 0xBF58_476D_1CE4_E5B9)) * 0x9E37_79B9_7F4A_7C15) >> _slotShift));
        for (int mask = (1 << (64 - _slotShift)) - 1; _slots[slot] != None; slot = (slot + 1) & mask)
        {
            ref Candidate leader = ref _candidates[_slots[slot]];
            if (leader.Remainder.Low == remainder.Low && leader.Remainder.High == remainder.High)
            {
                (candidate.Leader, candidate.Next, leader.Next) = (leader.Leader, leader.Next, number);
                return;
            }
        }

        _slots[slot] = number;
    }

    private struct Candidate
    {
        public WideVector<TField> Remainder;
        public ulong Coordinates;
        public int Leader;
        public int Next;
    }
}
