using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Mathematics;

/// <summary>
/// A formula for a bilinear map. Product t is (A[t] · a)(B[t] · b), and output k is the sum of C[t][k] times product t.
/// Coefficients are 0 to q - 1. Instances are immutable.
/// </summary>
public sealed class BilinearFormula
{
    private readonly Formula _formula;

    internal BilinearFormula(Formula formula, int classNumber) =>
        (_formula, ClassNumber, A, B, C) = (formula, classNumber, Rows(formula.A), Rows(formula.B), Rows(formula.C));

    /// <summary>The number of its class, from 1, as in the catalogue that the bilrank command makes.</summary>
    public int ClassNumber { get; }

    /// <summary>For each product, the coefficients of the left inputs in its first factor.</summary>
    public IReadOnlyList<IReadOnlyList<int>> A { get; }

    /// <summary>For each product, the coefficients of the right inputs in its second factor.</summary>
    public IReadOnlyList<IReadOnlyList<int>> B { get; }

    /// <summary>For each product, its coefficient in each output.</summary>
    public IReadOnlyList<IReadOnlyList<int>> C { get; }

    /// <summary>Computes the map by this formula.</summary>
    /// <param name="a">The left inputs. Over a prime field they may be any integers.</param>
    /// <param name="b">The right inputs, likewise.</param>
    /// <returns>The outputs, each 0 to q - 1.</returns>
    /// <exception cref="InputException">There are too few or too many inputs, or F4 has no such element.</exception>
    public int[] Evaluate(ReadOnlySpan<int> a, ReadOnlySpan<int> b)
    {
        byte[] products = [.. Factors(_formula.A, a, "left").Zip(Factors(_formula.B, b, "right"), (x, y) => _formula.Field.Multiply(x, y))];
        return Array.ConvertAll(_formula.C.Combine(products), output => (int)output);
    }

    private static byte[] Factors(Matrix forms, ReadOnlySpan<int> inputs, string side) => inputs.Length == forms.Columns
        ? forms.Transpose().Combine(Array.ConvertAll(inputs.ToArray(), input => BilinearProblem.Element(forms.Field, input)))
        : throw new InputException($"the formula has {forms.Columns} {side} inputs, and {inputs.Length} were given");

    private static IReadOnlyList<int>[] Rows(Matrix matrix) =>
        [.. matrix.RowVectors().Select(row => Array.ConvertAll(row, entry => (int)entry))];
}
