using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Mathematics.Formulae;

/// <summary>A formula with the shortest program that was found for it.</summary>
internal sealed record RankedFormula(int Class, Formula Formula, FormulaProgram Program);

/// <summary>The formulae with the fewest additions, best first.</summary>
/// <param name="Best">The formulae.</param>
/// <param name="Examined">How many formulae were compared.</param>
/// <param name="LowerBound">No formula has fewer additions; null unless every formula was compared.</param>
internal sealed record Ranking(IReadOnlyList<RankedFormula> Best, long Examined, int? LowerBound)
{
    public bool IsProven => Best.Count > 0 && LowerBound == Best[0].Program.Additions;
}

/// <summary>
/// Ranks formulae over whole orbits by their additions. The measure is the number of additions and subtractions in three straight-line
/// programs, for the left factors, the right factors and the outputs, with multiplications by constants free. By Tellegen's principle
/// the outputs cost as much as the rows of C taken as linear forms, plus the products, less the outputs.
/// </summary>
internal sealed class AdditionRanking(OrbitWalk walk)
{
    private const int FormulaePerTurn = 256;

    // One hard set of forms may take this fraction of the work before it is left to the heuristic.
    private const int ShareOfOneSet = 200;

    private readonly BilinearMap _map = walk.Map;
    private readonly SideCosts[] _sides =
        [new(walk.Map.Field, walk.Map.Left), new(walk.Map.Field, walk.Map.Right), new(walk.Map.Field, walk.Map.Outputs)];

    private readonly int _liveOutputs = walk.Map.Slices.Count(slice => !slice.IsZero);
    private readonly List<Candidate> _best = [];
    private long _ownWork;
    private long _examined;
    private long _workPerSet;
    private int _wanted;
    private int _leastUnsettled;

    private long Work => _ownWork + _sides[0].Work + _sides[1].Work + _sides[2].Work;

    /// <summary>A formula is of interest only with fewer additions than this.</summary>
    private int Threshold => _best.Count < _wanted ? int.MaxValue / 2 : _best[^1].Additions;

    /// <summary>Compares the formulae of the classes, which take turns, until all are seen or the work is spent.</summary>
    /// <param name="classes">The classes.</param>
    /// <param name="wanted">How many formulae to keep.</param>
    /// <param name="work">In about nanoseconds of one core. The result depends on this number, never on the clock.</param>
    /// <param name="cancellation">Stops the comparison.</param>
    public Ranking Rank(IEnumerable<FormulaClass> classes, int wanted, long work, CancellationToken cancellation = default)
    {
        _best.Clear();
        (_examined, _workPerSet, _wanted, _leastUnsettled) = (0, work / ShareOfOneSet, wanted, int.MaxValue);
        long limit = Work + work;
        bool Spent() => Work > limit && _best.Count == wanted;

        using IEnumerator<FormulaClass> waiting = classes.GetEnumerator();
        Queue<IEnumerator<bool>> started = [];
        IEnumerator<bool>? NextTurn() =>
            waiting.MoveNext() ? Scan(waiting.Current, Spent).GetEnumerator() : started.TryDequeue(out var next) ? next : null;

        while (NextTurn() is { } scan)
        {
            cancellation.ThrowIfCancellationRequested();
            if (scan.MoveNext())
            {
                if (Spent())
                {
                    return Result(complete: false);
                }

                started.Enqueue(scan);
            }
        }

        return Result(complete: true);
    }

    private Ranking Result(bool complete)
    {
        RankedFormula[] best = [.. _best.Select(Finish).OrderBy(ranked => ranked.Program.Additions)];
        return new Ranking(best, _examined, complete && best.Length > 0 ? Math.Min(_leastUnsettled, best[0].Program.Additions) : null);
    }

    private RankedFormula Finish(Candidate candidate)
    {
        var (formula, ring) = (candidate.Formula, Coefficients.Of(_map.Field));
        var chained = new FormulaProgram(
            _sides[0].Program(candidate.Costs[0], formula.A),
            _sides[1].Program(candidate.Costs[1], formula.B),
            _sides[2].Program(candidate.Costs[2], formula.C).Transpose(ring));
        return new RankedFormula(candidate.Class, formula, chained.Shortest(FormulaProgram.Shared(RationalFormula.Of(formula), ring)));
    }

    /// <summary>Goes through a class, pausing before a formula whenever its turn is over.</summary>
    private IEnumerable<bool> Scan(FormulaClass item, Func<bool> spent)
    {
        List<Basis> bases = [];
        using IEnumerator<int[]> unlisted = walk.Bases(item).GetEnumerator();
        bool ListAnother()
        {
            if (!unlisted.MoveNext())
            {
                return false;
            }

            bases.Add(NewBasis(item, unlisted.Current));
            return true;
        }

        long turnEnd = _examined + FormulaePerTurn;
        foreach (MovedSpace space in walk.Spaces(item.Forms))
        {
            _ownWork += walk.WorkPerSpace(item.Forms.Count);
            int[] left = [.. space.A.RowVectors().Select(_sides[0].Number)];
            int[] right = [.. space.B.RowVectors().Select(_sides[1].Number)];
            for (int index = 0; index < bases.Count || ListAnother(); index++)
            {
                if (_examined >= turnEnd || spent())
                {
                    yield return true;
                    turnEnd = _examined + FormulaePerTurn;
                }

                Consider(item.Id, space, bases[index], CostOf(0, left, bases[index]), CostOf(1, right, bases[index]));
            }
        }
    }

    // Proportional rows of C stay so throughout an orbit, and only as many as there are outputs can be unit vectors.
    private Basis NewBasis(FormulaClass item, int[] forms)
    {
        _ownWork += 2000 + (3L * forms.Length * _map.Left * _map.Right * (forms.Length + _map.Outputs));
        Matrix c = walk.FormulaOf(item, forms).C;
        byte[][] used = [.. c.RowVectors().Where(row => row.AsSpan().ContainsAnyExcept((byte)0))];
        return new Basis(
            forms, c, used.Length - _liveOutputs, Math.Max(0, used.Select(_sides[2].Number).Distinct().Count() - _liveOutputs));
    }

    private SideCost CostOf(int side, int[] numbers, Basis basis)
    {
        Span<int> chosen = stackalloc int[basis.Forms.Length];
        for (int i = 0; i < chosen.Length; i++)
        {
            chosen[i] = numbers[basis.Forms[i]];
        }

        return _sides[side].Of(chosen);
    }

    // A formula is passed over only when a proven lower bound on its additions reaches the threshold.
    private void Consider(int id, MovedSpace space, Basis basis, SideCost left, SideCost right)
    {
        _examined++;
        int room = Threshold - 1 - basis.Offset;
        if (left.Lower + right.Lower + basis.OutputFloor > room)
        {
            return;
        }

        _ownWork += 200 + (2L * basis.C.Entries.Length * _map.Outputs);
        SideCost outputs = _sides[2].Of([.. (basis.C * space.Z).RowVectors().Select(_sides[2].Number)]);
        SideCost[] costs = [left, right, outputs];
        int Lower() => left.Lower + right.Lower + outputs.Lower;
        for (int side = 0; side < costs.Length; side++)
        {
            _sides[side].Refine(costs[side], room - Lower() + costs[side].Lower, _workPerSet);
        }

        if (Lower() > room)
        {
            return;
        }

        int additions = costs.Sum(cost => cost.Upper!.Value) + basis.Offset;
        _leastUnsettled = Math.Min(_leastUnsettled, Lower() + basis.Offset);
        if (additions < Threshold)
        {
            int place = _best.FindLastIndex(other => other.Additions <= additions) + 1;
            _best.Insert(place, new Candidate(id, space.Move(basis.Forms, basis.C), costs, additions));
            _best.RemoveRange(Math.Min(_wanted, _best.Count), Math.Max(0, _best.Count - _wanted));
        }
    }

    /// <summary>A formula of a representative. Its outputs cost <paramref name="Offset"/> more than the rows of C do.</summary>
    private sealed record Basis(int[] Forms, Matrix C, int Offset, int OutputFloor);

    private sealed record Candidate(int Class, Formula Formula, SideCost[] Costs, int Additions);
}
