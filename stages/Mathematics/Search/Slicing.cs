using System.Collections.Concurrent;
using Bilrank.Mathematics.Classes;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Mathematics.Search;

/// <summary>
/// A problem and the rotation of it that is searched. A formula is a set of triples (a, b, c), and with no shorter formula its
/// products of any two sides are independent. So the optimal formulae of the rotations match one to one, as do their groups,
/// and carrying back every formula of one space of each class meets every class of the original.
/// </summary>
internal sealed class Slicing
{
    private readonly int _rotations;
    private readonly BilinearMap _rotated;

    private Slicing(Problem original, int rotations)
    {
        (Original, _rotations, _rotated) = (original, rotations, Rotate(original.Map, rotations));
        Searched = rotations == 0 ? original : Problem.Of(Target.Of(_rotated), optimal: true);
    }

    public Problem Original { get; }

    public Problem Searched { get; }

    /// <summary>The side of the user's map that plays the part of T.</summary>
    public char Side => "cab"[_rotations];

    public static Slicing AsGiven(Problem problem) => new(problem, 0);

    /// <summary>The depth of the search is the rank less dim T, so the largest side is cheapest. The given one wins ties.</summary>
    public static Slicing Cheapest(Problem problem)
    {
        int[] dimensions = [problem.Dimension, problem.Shape.Rows, problem.Shape.Columns];
        return new Slicing(problem, problem.Optimal && !problem.Symmetric ? Array.IndexOf(dimensions, dimensions.Max()) : 0);
    }

    /// <summary>A basis, in the user's coordinates, for each class to which <paramref name="found"/> leads, or just the first.</summary>
    public IEnumerable<RankOneForm[]> CarryBack(SpaceClass[] found, bool first, Execution execution)
    {
        Classifier classifier = Classifier.For(Original);
        return (_rotations == 0 ? found : CarryClasses(found, first ? 1 : int.MaxValue, execution)).Order()
            .Select(item => Array.ConvertAll(classifier.Formulae(item.Forms).First(), i => Original.Lift(item.Forms[i])));
    }

    private static BilinearMap Rotate(BilinearMap map, int times) => times == 0 ? map : Rotate(map.Rotate(), times - 1);

    private ICollection<SpaceClass> CarryClasses(SpaceClass[] found, int formulaeOfEach, Execution execution)
    {
        var carried = new ConcurrentDictionary<SpaceClass, bool>();
        (Classifier From, Classifier To) Classifiers() => (Classifier.For(Searched), Classifier.For(Original));
        (execution with { Progress = null }).For(found.Length, Classifiers, (classifiers, index) =>
        {
            RankOne[] forms = found[index].Forms;
            foreach (int[] basis in classifiers.From.Formulae(forms).Take(formulaeOfEach))
            {
                SpaceClass image = classifiers.To.Classify(CarryFormula(Array.ConvertAll(basis, i => forms[i])))
                    ?? throw new InputException("--optimal does not hold: a shorter formula exists");
                Classification.CheckCount(carried.TryAdd(image, true) ? carried.Count : 0);
            }
        });
        return carried.Keys;
    }

    private RankOne[] CarryFormula(RankOne[] basis)
    {
        Formula formula = Formula.For(_rotated, Array.ConvertAll(basis, Searched.Lift))!;
        formula = _rotations == 1 ? formula.Rotate().Rotate() : formula.Rotate();
        FormShape shape = Original.Shape;
        return [.. formula.Forms.Select(form => shape.Monic(shape.Left.FromEntries(form.A), shape.Right.FromEntries(form.B)))];
    }
}
