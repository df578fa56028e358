using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Classes;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Mathematics.Formulae;

/// <summary>
/// A space by all its rank-one forms, a row of <paramref name="A"/> and <paramref name="B"/> each, as the image of a class's
/// representative. A formula of the representative moves here with the same rows, and with its C multiplied by <paramref name="Z"/>.
/// </summary>
internal sealed record MovedSpace(Matrix A, Matrix B, Matrix Z)
{
    public int Weight => A.Entries.Length + B.Entries.Length - A.Entries.Count((byte)0) - B.Entries.Count((byte)0);

    public Formula Move(int[] basis, Matrix c) => new(Rows(A, basis), Rows(B, basis), c * Z);

    private static Matrix Rows(Matrix matrix, int[] rows) =>
        Matrix.FromRows(matrix.Field, matrix.Columns, rows.Select(row => matrix.Row(row).ToArray()));
}

/// <summary>A class by its number and all the rank-one forms of its representative, in the user's coordinates.</summary>
internal sealed record FormulaClass(int Id, IReadOnlyList<RankOneForm> Forms);

/// <summary>Lists the spaces and formulae of a class lazily, heading for the spaces with the sparsest forms. For one thread.</summary>
internal sealed class OrbitWalk
{
    private readonly Problem _problem;
    private readonly Classifier _classifier;
    private readonly (Matrix X, Matrix Y, Matrix Z)[] _moves;

    public OrbitWalk(Target target, Problem problem)
    {
        (Map, _problem, _classifier) = (target.Map, problem, Classifier.For(problem));

        // The group acts on the working coordinates. Every form lies in their span, so what happens outside it does not matter.
        Matrix InUserCoordinates(Matrix move, Matrix core) =>
            problem.Optimal ? core.Solve(Matrix.Identity(Map.Field, core.Rows))! * move * core : move;

        // Moving a formula's forms gives a formula for the moved slices, and the slices are combinations of those.
        _moves =
        [
            .. from pair in problem.Group.Movers.Select(mover => mover.ToMatrices())
               let x = InUserCoordinates(pair.X, target.Core.Left)
               let y = InUserCoordinates(pair.Y, target.Core.Right)
               select (x, y, Map.Transform(x, y).Flatten().Coordinates(Map.Flatten())!.Transpose()),
        ];
    }

    public BilinearMap Map { get; }

    /// <summary>The formulae of the representative, as positions among its forms.</summary>
    public IEnumerable<int[]> Bases(FormulaClass item) => _classifier.Formulae([.. item.Forms.Select(form => _problem.Lower(form)!.Value)]);

    public Formula FormulaOf(FormulaClass item, int[] basis) => Formula.For(Map, Array.ConvertAll(basis, index => item.Forms[index]))!;

    public Formula FirstFormula(FormulaClass item) => FormulaOf(item, Bases(item).First());

    /// <summary>Every formula of every space of the class, once. Memory grows with the orbit, not with the formulae.</summary>
    public IEnumerable<Formula> Formulae(FormulaClass item) =>
        from space in Spaces(item.Forms)
        from basis in Bases(item)
        select space.Move(basis, FormulaOf(item, basis).C);

    /// <summary>The work of finding the neighbours of one space, in about nanoseconds of one core.</summary>
    public long WorkPerSpace(int forms) =>
        1000 + (_moves.Length * forms * (200L + (2 * ((Map.Left * Map.Left) + (Map.Right * Map.Right)))));

    /// <summary>Each space of the orbit once, the representative first.</summary>
    /// <param name="forms">Every rank-one form of the representative.</param>
    public IEnumerable<MovedSpace> Spaces(IReadOnlyList<RankOneForm> forms)
    {
        Field field = Map.Field;
        var first = new MovedSpace(
            Matrix.FromRows(field, Map.Left, forms.Select(form => form.A)),
            Matrix.FromRows(field, Map.Right, forms.Select(form => form.B)),
            Matrix.Identity(field, Map.Outputs));
        HashSet<byte[]> seen = new(SequenceComparer<byte>.Instance) { Key(first.A, first.B) };
        PriorityQueue<MovedSpace, (int Weight, int Age)> queue = new([(first, default)]);
        while (queue.TryDequeue(out MovedSpace? space, out _))
        {
            yield return space;
            foreach (var (x, y, z) in _moves)
            {
                var (a, b) = (space.A * x, space.B * y);
                if (seen.Add(Key(a, b)))
                {
                    var next = new MovedSpace(a, b, space.Z * z);
                    queue.Enqueue(next, (next.Weight, seen.Count));
                }
            }
        }
    }

    /// <summary>The monic forms in order, which determine the space.</summary>
    private static byte[] Key(Matrix a, Matrix b)
    {
        byte[][] forms = new byte[a.Rows][];
        for (int row = 0; row < forms.Length; row++)
        {
            forms[row] = [.. a.Field.Monic(a.Row(row)), .. b.Field.Monic(b.Row(row))];
        }

        Array.Sort(forms, (first, second) => first.AsSpan().SequenceCompareTo(second));
        byte[] key = new byte[a.Entries.Length + b.Entries.Length];
        for (int row = 0; row < forms.Length; row++)
        {
            forms[row].CopyTo(key, row * forms[row].Length);
        }

        return key;
    }
}
