using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Mathematics.Formulae;

/// <summary>The numbers of left inputs, right inputs and outputs.</summary>
internal readonly record struct MapShape(int Left, int Right, int Outputs)
{
    public static MapShape Of(BilinearMap map) => new(map.Left, map.Right, map.Outputs);

    public override string ToString() => $"{Left} by {Right} inputs and {Outputs} outputs";
}

/// <summary>A <see cref="Formula"/> with its coefficients as people write them (see <see cref="Coefficients"/>).</summary>
internal sealed record RationalFormula(MapShape Shape, Rational[][] A, Rational[][] B, Rational[][] C)
{
    public int Products => A.Length;

    public IEnumerable<Rational> Entries => A.Concat(B).Concat(C).SelectMany(row => row);

    public static RationalFormula Of(Formula formula) => new(
        new MapShape(formula.A.Columns, formula.B.Columns, formula.C.Columns), Written(formula.A), Written(formula.B), Written(formula.C));

    public static Rational[][] Transpose(Rational[][] rows, int columns) =>
        [.. Enumerable.Range(0, columns).Select(column => Array.ConvertAll(rows, row => row[column]))];

    public Formula Reduce(Field field, Converter<Rational, byte> element)
    {
        Matrix Side(Rational[][] rows, int columns) => Matrix.FromRows(field, columns, rows.Select(row => Array.ConvertAll(row, element)));
        return new Formula(Side(A, Shape.Left), Side(B, Shape.Right), Side(C, Shape.Outputs));
    }

    /// <summary>The same formula for the transpose of its output, a row-major matrix with <paramref name="rows"/> rows.</summary>
    public RationalFormula TransposeOutput(int rows)
    {
        int columns = Shape.Outputs / rows;
        return this with { C = [.. C.Select(row => row.Select((_, k) => row[(k % rows * columns) + (k / rows)]).ToArray())] };
    }

    /// <summary>Multiplies the formula out over the rationals.</summary>
    public RationalTensor Expand()
    {
        var tensor = new RationalTensor(Shape);
        for (int t = 0; t < Products; t++)
        {
            List<Term> right = Term.Of(B[t]);
            List<Term> outputs = Term.Of(C[t]);
            foreach (var (a, b) in Term.Of(A[t]).SelectMany(_ => right, (a, b) => (a, b)))
            {
                outputs.ForEach(c => tensor[a.Index, b.Index, c.Index] += a.Factor * b.Factor * c.Factor);
            }
        }

        return tensor;
    }

    public static Rational[][] Written(Matrix side) =>
        [.. side.RowVectors().Select(row => Array.ConvertAll(row, entry => Coefficients.Write(side.Field, entry)))];
}
