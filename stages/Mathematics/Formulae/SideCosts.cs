using Bilrank.Mathematics.Algebra;

namespace Bilrank.Mathematics.Formulae;

/// <summary>What is known of the fewest additions that compute one set of linear forms.</summary>
internal sealed class SideCost(int[] points)
{
    /// <summary>The forms, by their numbers in <see cref="SideCosts"/>, without repeats or unit vectors.</summary>
    public int[] Points { get; } = points;

    /// <summary>A proven bound. Each form takes an addition of its own.</summary>
    public int Lower { get; set; } = points.Length;

    /// <summary>The additions of a program that was found, or null before any.</summary>
    public int? Upper { get; set; }

    public int[]? Chain { get; set; }
}

/// <summary>Numbers the linear forms on one side of a map, and remembers the cost of each set of them.</summary>
internal sealed class SideCosts(Field field, int dimension)
{
    private readonly AdditionChain? _chains =
        Math.Pow(field.Order, dimension) <= AdditionChain.MaxVectors ? new(VectorSpace.Of(field, dimension)) : null;

    private readonly int _workPerOperation = field.Characteristic == 2 ? 5 : 16;
    private readonly Dictionary<byte[], int> _numbers = new(SequenceComparer<byte>.Instance);
    private readonly List<(byte[] Monic, bool IsFree)> _forms = [];
    private readonly Dictionary<int[], SideCost> _costs = new(SequenceComparer<int>.Instance);
    private long _otherWork;

    /// <summary>The work done so far, in about nanoseconds of one core.</summary>
    public long Work => _otherWork + ((_chains?.Work ?? 0) * _workPerOperation);

    /// <summary>A number that two vectors share exactly when they are proportional.</summary>
    public int Number(byte[] vector)
    {
        _otherWork += 60;
        if (_numbers.TryGetValue(vector, out int number))
        {
            return number;
        }

        byte[] monic = field.Monic(vector);
        if (!_numbers.TryGetValue(monic, out number))
        {
            number = _numbers[monic] = _forms.Count;
            _forms.Add((monic, dimension - monic.AsSpan().Count((byte)0) <= 1));
        }

        return _numbers[vector] = number;
    }

    /// <summary>The cost of the forms with these numbers, which are reordered.</summary>
    public SideCost Of(Span<int> numbers)
    {
        _otherWork += 300;
        numbers.Sort();
        int count = 0;
        foreach (int number in numbers)
        {
            if (!_forms[number].IsFree && (count == 0 || numbers[count - 1] != number))
            {
                numbers[count++] = number;
            }
        }

        int[] points = numbers[..count].ToArray();
        return _costs.TryGetValue(points, out SideCost? cost) ? cost : _costs[points] = new SideCost(points);
    }

    /// <summary>Raises the lower bound past <paramref name="most"/>, or else finds a program: the shortest, if the work allows.</summary>
    public void Refine(SideCost cost, int most, long work)
    {
        while (cost.Upper is null && cost.Lower <= most)
        {
            if (_chains is null)
            {
                Rational[][] rows = [.. cost.Points.Select(p => Array.ConvertAll(_forms[p].Monic, x => Coefficients.Write(field, x)))];
                cost.Upper = PairSharing.Program(rows, dimension, Coefficients.Of(field)).Additions;
                _otherWork += 300L * rows.Length * dimension * dimension;
                return;
            }

            int[] targets = Array.ConvertAll(cost.Points, point => _chains.Space.FromEntries(_forms[point].Monic));
            cost.Chain = _chains.Search(targets, cost.Lower - targets.Length, work / _workPerOperation, out bool finished)
                ?? (finished ? null : _chains.Greedy(targets));
            cost.Upper = cost.Chain?.Length;
            cost.Lower += cost.Chain is null ? 1 : 0;
            _otherWork += 300;
        }
    }

    /// <summary>The program behind the upper bound of a cost, for rows that are its forms in any order and scale.</summary>
    public LinearProgram Program(SideCost cost, Matrix rows) => cost.Chain is { } chain
        ? _chains!.ToProgram(chain, rows)
        : PairSharing.Program(RationalFormula.Written(rows), dimension, Coefficients.Of(field));
}
