using Bilrank.Mathematics.Algebra;

namespace Bilrank.Mathematics.Formulae;

/// <summary>
/// Addition chains for a set of linear forms: lists of projective points, each on a line through two points that are earlier in the
/// list or are unit vectors, which contain every target. The shortest chain is the shortest linear program when multiples are free.
/// A point of a chain that is no target is an <i>extra</i>.
/// </summary>
internal sealed class AdditionChain
{
    public const int MaxVectors = 1 << 16;

    private readonly VectorSpace _space;
    private readonly int _order;

    // The unit vectors and then the chain; _known holds all their nonzero multiples.
    private readonly List<int> _points = [];
    private readonly bool[] _known;
    private readonly bool[] _tried;
    private readonly List<int> _triedInOrder = [];
    private int[] _targets = [];
    private long _workLimit;

    public AdditionChain(VectorSpace space)
    {
        (_space, _order, _known, _tried) = (space, space.Field.Order, new bool[space.Size], new bool[space.Size]);
        for (int i = 0; i < space.Dimension; i++)
        {
            Append(space.Unit(i));
        }
    }

    public VectorSpace Space => _space;

    /// <summary>Vector operations done so far.</summary>
    public long Work { get; private set; }

    /// <summary>Searches exhaustively for a chain with at most so many extras.</summary>
    /// <param name="targets">Distinct monic vectors, none a unit vector.</param>
    /// <param name="extras">The most extras.</param>
    /// <param name="work">The most work to do.</param>
    /// <param name="finished">False if the work ran out, and then a null result proves nothing.</param>
    public int[]? Search(int[] targets, int extras, long work, out bool finished)
    {
        (_targets, _workLimit) = (targets, Work + work);
        bool found = Extend(0, extras);
        finished = found || Work <= _workLimit;
        return TakeChain() is var chain && found ? chain : null;
    }

    /// <summary>
    /// The heuristic of Boyar and Peralta (2010): add the point that most lowers the total distance to the targets, where the distance
    /// of a vector is the fewest known points that it is a combination of. Ties go to the most uneven distances.
    /// </summary>
    public int[] Greedy(int[] targets)
    {
        _targets = targets;
        byte[] distance = new byte[_space.Size];
        for (int v = 1; v < distance.Length; v++)
        {
            distance[v] = (byte)(distance[v / _order] + Math.Sign(v % _order));
        }

        for (int done = _points.Count; !Close(0); Append(Sums().MinBy(point => Score(point, distance))))
        {
            for (; done < _points.Count; done++)
            {
                Shorten(distance, _points[done]);
            }
        }

        return TakeChain();
    }

    /// <summary>The program that computes <paramref name="rows"/> along a chain that holds them.</summary>
    public LinearProgram ToProgram(int[] chain, Matrix rows)
    {
        Field field = _space.Field;
        List<int> values = [.. _points];
        List<List<Term>> steps = [];
        foreach (int point in chain)
        {
            var (first, second, factor, value) = (
                from j in Enumerable.Range(0, values.Count)
                from i in Enumerable.Range(0, j)
                from c in Enumerable.Range(1, _order - 1)
                select (i, j, c, Value: _space.Add(values[i], _space.Scale(values[j], c)))).First(sum => _space.Monic(sum.Value) == point);
            steps.Add([new Term(first, 1), new Term(second, Coefficients.Write(field, (byte)factor))]);
            values.Add(value);
        }

        List<Term> Result(int vector) =>
        [
            .. from i in Enumerable.Range(0, values.Count)
               from c in Enumerable.Range(1, _order - 1)
               where _space.Scale(values[i], c) == vector
               select new Term(i, Coefficients.Write(field, (byte)c)),
        ];
        return new LinearProgram(_space.Dimension, steps, [.. rows.RowVectors().Select(row => Result(_space.FromEntries(row)))])
            .Inline(Coefficients.Of(field));
    }

    // An extra that has failed is left out of its later siblings' subtrees. That loses no chain: one that used it there could take it
    // first instead, since it is already within reach, and would have been found in its own subtree.
    private bool Extend(int firstNew, int extras)
    {
        if (Close(firstNew))
        {
            return true;
        }

        var (count, tried) = (_points.Count, _triedInOrder.Count);
        for (int j = 1; j < count && extras > 0 && Work <= _workLimit; j++)
        {
            Work += j * (_order - 1);
            for (int pair = 0; pair < j * (_order - 1); pair++)
            {
                int point = Sum(j, pair);
                if (_known[point] || _tried[point])
                {
                    continue;
                }

                Append(point);
                if (Extend(count, extras - 1))
                {
                    return true;
                }

                Truncate(count);
                _tried[point] = true;
                _triedInOrder.Add(point);
            }
        }

        ForgetTried(tried);
        return false;
    }

    // Adds every target that is one addition away, and says whether all are known. No chain is lost: each must hold the target
    // somewhere, and having it sooner never hurts. Only the points from firstNew on can have brought a target within reach.
    private bool Close(int firstNew)
    {
        bool complete = _targets.Length == 0;
        for (int next = firstNew; next < _points.Count && !complete; next++)
        {
            complete = true;
            Work += _targets.Length * (_order - 1);
            foreach (int target in _targets)
            {
                for (int c = 1; c < _order && !_known[target]; c++)
                {
                    if (_known[_space.Add(target, _space.Scale(_points[next], c))])
                    {
                        Append(target);
                    }
                }

                complete &= _known[target];
            }
        }

        return complete;
    }

    /// <summary>Point j plus a multiple of an earlier point; <paramref name="pair"/> numbers the two choices together.</summary>
    private int Sum(int j, int pair) => _order == 2
        ? _points[j] ^ _points[pair]
        : _space.Monic(_space.Add(_points[j], _space.Scale(_points[pair / (_order - 1)], 1 + (pair % (_order - 1)))));

    private IEnumerable<int> Sums() => Enumerable.Range(0, _points.Count)
        .SelectMany(j => Enumerable.Range(0, j * (_order - 1)), Sum)
        .Where(point => !_known[point]);

    private (int Total, int Evenness) Score(int point, byte[] distance)
    {
        (int Total, int Evenness) score = default;
        Work += 4 + (_targets.Length * (_order - 1));
        foreach (int target in _targets)
        {
            int shortest = DistanceWith(distance, target, point);
            score = (score.Total + shortest, score.Evenness - (shortest * shortest));
        }

        return score;
    }

    private void Shorten(byte[] distance, int point)
    {
        Work += distance.Length * (_order - 1);
        for (int v = 0; v < distance.Length; v++)
        {
            distance[v] = (byte)DistanceWith(distance, v, point);
        }
    }

    private int DistanceWith(byte[] distance, int vector, int point)
    {
        int shortest = distance[vector];
        for (int c = 1; c < _order; c++)
        {
            shortest = Math.Min(shortest, 1 + distance[_space.Add(vector, _space.Scale(point, c))]);
        }

        return shortest;
    }

    private int[] TakeChain()
    {
        int[] chain = [.. _points[_space.Dimension..]];
        Truncate(_space.Dimension);
        ForgetTried(0);
        return chain;
    }

    private void Append(int point)
    {
        _points.Add(point);
        Mark(point, true);
    }

    private void Truncate(int count)
    {
        for (; _points.Count > count; _points.RemoveAt(_points.Count - 1))
        {
            Mark(_points[^1], false);
        }
    }

    private void ForgetTried(int count)
    {
        for (; _triedInOrder.Count > count; _triedInOrder.RemoveAt(_triedInOrder.Count - 1))
        {
            _tried[_triedInOrder[^1]] = false;
        }
    }

    private void Mark(int point, bool known)
    {
        for (int c = 1; c < _order; c++)
        {
            _known[_space.Scale(point, c)] = known;
        }
    }
}
