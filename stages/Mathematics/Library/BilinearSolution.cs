using System.Numerics;
using Bilrank.Mathematics.Classes;
using Bilrank.Mathematics.Formulae;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Mathematics;

/// <summary>The proven rank of a <see cref="BilinearProblem"/> and all its optimal formulae. Instances are immutable.</summary>
public sealed class BilinearSolution
{
    private readonly Target _target;
    private readonly Problem _problem;
    private readonly Classification _classification;

    internal BilinearSolution(Target target, Problem problem, int rank, Classification classification) =>
        (_target, _problem, Rank, _classification) = (target, problem, rank, classification);

    /// <summary>The fewest products that compute the map.</summary>
    public int Rank { get; }

    /// <summary>The number of spaces of dimension <see cref="Rank"/> that hold the outputs and are spanned by rank-one forms.</summary>
    public BigInteger SpaceCount => _classification.Spaces;

    /// <summary>The number of orbits of those spaces under the map's stabiliser.</summary>
    public int ClassCount => _classification.Classes.Count;

    /// <summary>The number of optimal formulae, up to the order and scale of their products, or null if too costly to count.</summary>
    public BigInteger? FormulaCount => _classification.Formulae;

    /// <summary>The number of pairs of changes of basis, one on each side, that keep the span of the outputs.</summary>
    public BigInteger StabilizerOrder => _target.Stabilizer.Order;

    internal IEnumerable<FormulaClass> Classes =>
        _classification.Classes.Select((item, index) => new FormulaClass(index + 1, Array.ConvertAll(item.Forms, _problem.Lift)));

    /// <summary>Lists every optimal formula once, lazily, class by class.</summary>
    /// <returns>The formulae, in an order that is the same on every run.</returns>
    public IEnumerable<BilinearFormula> Formulae() =>
        Classes.SelectMany(Walk().Formulae, (item, formula) => new BilinearFormula(formula, item.Id));

    /// <summary>Lists one formula from each class.</summary>
    /// <returns><see cref="ClassCount"/> formulae, in the order of their classes.</returns>
    public IEnumerable<BilinearFormula> Representatives()
    {
        OrbitWalk walk = Walk();
        return Classes.Select(item => new BilinearFormula(walk.FirstFormula(item), item.Id));
    }

    internal OrbitWalk Walk() => new(_target, _problem);
}
