namespace Bilrank.Mathematics.Formulae;

/// <summary>A formula as three linear programs: the left factors from a, the right factors from b, the outputs from the products.</summary>
internal sealed record FormulaProgram(LinearProgram Left, LinearProgram Right, LinearProgram Outputs)
{
    public int Additions => Left.Additions + Right.Additions + Outputs.Additions;

    /// <summary>Every factor and output written out in full.</summary>
    public static FormulaProgram Plain(RationalFormula formula) => new(
        LinearProgram.Plain(formula.A, formula.Shape.Left),
        LinearProgram.Plain(formula.B, formula.Shape.Right),
        LinearProgram.Plain(RationalFormula.Transpose(formula.C, formula.Shape.Outputs), formula.Products));

    /// <summary>Shares common subexpressions greedily. This is quick, and works over the rationals too.</summary>
    public static FormulaProgram Shared(RationalFormula formula, Coefficients ring) => new(
        Shared(formula.A, formula.Shape.Left, ring),
        Shared(formula.B, formula.Shape.Right, ring),
        Shared(formula.C, formula.Shape.Outputs, ring).Transpose(ring));

    /// <summary>The shorter program of each side. Both must be for one formula.</summary>
    public FormulaProgram Shortest(FormulaProgram other) =>
        new(Shorter(Left, other.Left), Shorter(Right, other.Right), Shorter(Outputs, other.Outputs));

    private static LinearProgram Shared(Rational[][] rows, int inputs, Coefficients ring) => Shorter(
        PairSharing.Program(rows, inputs, ring),
        PairSharing.Program(RationalFormula.Transpose(rows, inputs), rows.Length, ring).Transpose(ring));

    private static LinearProgram Shorter(LinearProgram first, LinearProgram second) => second.Additions < first.Additions ? second : first;
}
