namespace Bilrank.Mathematics.Omega;

/// <summary>
/// One side of an ordered rank-one basis in normal form. The vectors that are independent of those before them (the pivots) become
/// the unit vectors. Over fields other than F2 that leaves a scalar free for each pivot, which the other vectors then fix in turn:
/// the first one to join two groups of pivots gets equal coefficients on them. One scalar stays free for each final group.
/// </summary>
internal sealed class Frame<TField>
    where TField : struct, ILaneField
{
    private readonly ulong[] _pivots = new ulong[OmegaLimits.Dimension];
    private readonly ulong[] _others = new ulong[OmegaLimits.Dimension];
    private readonly int[] _scales = new int[OmegaLimits.Dimension];
    private readonly int[] _groups = new int[OmegaLimits.Dimension];
    private int _rows;

    public int Rank { get; private set; }

    /// <summary>The <see cref="EchelonCode"/> of the rows; complete after <see cref="Finish"/>.</summary>
    public ulong Code { get; private set; }

    public void Clear() => (Rank, _rows, Code) = (0, 0, 0);

    public void AddPivot(ulong vector)
    {
        Code |= 1UL << _rows++;
        _scales[Rank] = 1;
        _groups[Rank] = Rank;
        _pivots[Rank++] = vector;
    }

    /// <summary>Adds a vector by its coefficients on the pivots so far.</summary>
    public void AddDependent(ulong coefficients)
    {
        _others[_rows++] = coefficients;
        if (TField.Order != 2)
        {
            JoinGroups(coefficients);
        }
    }

    public void Finish()
    {
        int shift = EchelonCode.PivotBits;
        for (int row = 0, rank = 0; row < _rows; row++)
        {
            if (EchelonCode.IsPivot(Code, row))
            {
                rank++;
                continue;
            }

            Code |= PointOf(_others[row]) << shift;
            shift += rank * TField.Bits;
        }
    }

    /// <summary>The point, in normal coordinates, with the given coefficients on the pivots.</summary>
    public ulong PointOf(ulong coefficients)
    {
        if (TField.Order == 2)
        {
            return coefficients;
        }

        ulong scaled = 0;
        for (int lane = 0; lane < Rank; lane++)
        {
            scaled |= (ulong)ScaledDigit(coefficients, lane) << (lane * TField.Bits);
        }

        return Lanes<TField>.Normalize(scaled);
    }

    /// <summary>The vector of the original space that becomes a unit vector.</summary>
    public ulong Axis(int lane) => TField.Scale(_pivots[lane], TField.Inverse(_scales[lane]));

    /// <summary>The group of a pivot, named by one of its members.</summary>
    public int Group(int lane) => _groups[lane];

    public int GroupCount()
    {
        int count = 0;
        for (int lane = 0; lane < Rank; lane++)
        {
            count += _groups[lane] == lane ? 1 : 0;
        }

        return count;
    }

    private int ScaledDigit(ulong coefficients, int lane) => Lanes<TField>.Multiply(Lanes<TField>.Digit(coefficients, lane), _scales[lane]);

    private void JoinGroups(ulong coefficients)
    {
        int top = Lanes<TField>.TopLane(coefficients);
        for (int lane = 0; lane < top; lane++)
        {
            int group = _groups[lane];
            if (group == _groups[top] || Lanes<TField>.Digit(coefficients, lane) == 0)
            {
                continue;
            }

            int factor = Lanes<TField>.Multiply(ScaledDigit(coefficients, top), TField.Inverse(ScaledDigit(coefficients, lane)));
            for (int member = 0; member < Rank; member++)
            {
                if (_groups[member] == group)
                {
                    _scales[member] = Lanes<TField>.Multiply(_scales[member], factor);
                    _groups[member] = _groups[top];
                }
            }
        }
    }
}
