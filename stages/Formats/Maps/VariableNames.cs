using Bilrank.Mathematics.Formulae;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Formats.Maps;

/// <summary>What a map's inputs and outputs are called when a formula is written for a person.</summary>
internal sealed record VariableNames(string[] Left, string[] Right, string[] Outputs)
{
    /// <summary>a11, a12, ... for a matrix product, and a0, a1, ... for any other map.</summary>
    public static VariableNames For(BilinearMap map) =>
        MatrixShape.Of(map) is { } shape ? ForMatrices(shape) : ForVectors(MapShape.Of(map), first: 0);

    public static VariableNames ForVectors(MapShape shape, int first)
    {
        string[] Vector(char letter, int length) => [.. Enumerable.Range(first, length).Select(index => $"{letter}{index}")];
        return new(Vector('a', shape.Left), Vector('b', shape.Right), Vector('c', shape.Outputs));
    }

    /// <summary>Row-major names from 1. With <paramref name="transposed"/>, entry (i, j) of the product is called cji.</summary>
    public static VariableNames ForMatrices(MatrixShape shape, bool transposed = false)
    {
        string gap = Math.Max(shape.P, Math.Max(shape.Q, shape.R)) > 9 ? "_" : "";
        string[] Matrix(char letter, int rows, int columns, bool turned = false) =>
        [
            .. from i in Enumerable.Range(1, rows)
               from j in Enumerable.Range(1, columns)
               select turned ? $"{letter}{j}{gap}{i}" : $"{letter}{i}{gap}{j}",
        ];
        return new(Matrix('a', shape.P, shape.Q), Matrix('b', shape.Q, shape.R), Matrix('c', shape.P, shape.R, transposed));
    }
}
