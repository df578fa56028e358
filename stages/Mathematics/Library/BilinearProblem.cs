using Bilrank.Mathematics.Classes;
using Bilrank.Mathematics.Maps;
using Bilrank.Mathematics.Search;

namespace Bilrank.Mathematics;

/// <summary>
/// A bilinear map over F2, F3, F4, F5 or F7 whose rank is asked for. Elements are written 0 to q - 1; in F4 their bits are
/// coefficients over F2. Instances are immutable.
/// </summary>
public sealed class BilinearProblem
{
    private readonly BilinearMap _map;

    private BilinearProblem(BilinearMap map) => _map = map;

    /// <summary>The order q of the field.</summary>
    public int Field => _map.Field.Order;

    /// <summary>The number of left inputs.</summary>
    public int Left => _map.Left;

    /// <summary>The number of right inputs.</summary>
    public int Right => _map.Right;

    /// <summary>The number of outputs.</summary>
    public int Outputs => _map.Outputs;

    /// <summary>Makes a named map. Polynomials start at the constant term, and matrices are row-major.</summary>
    /// <param name="name">
    /// <c>poly:M,N</c>, <c>short:N</c>, <c>cyclic:N</c>, <c>negacyclic:N</c>, <c>ext:N</c>, <c>mod:X^4+X+1</c> or <c>mat:P,Q,R</c>.
    /// </param>
    /// <param name="field">The order of the field.</param>
    /// <returns>The map.</returns>
    /// <exception cref="InputException">The name or the field is not one of these.</exception>
    public static BilinearProblem Parse(string name, int field = 2)
    {
        ArgumentNullException.ThrowIfNull(name);
        return new BilinearProblem(MapFamilies.Parse(name, Algebra.Field.Of(field)));
    }

    /// <summary>Makes a map from its coefficients.</summary>
    /// <param name="field">The order of the field.</param>
    /// <param name="left">The number of left inputs.</param>
    /// <param name="right">The number of right inputs.</param>
    /// <param name="outputs">The number of outputs.</param>
    /// <param name="coefficient">
    /// For (i, j, k), the coefficient of a[i] b[j] in output k. Over a prime field it may be any integer, and is reduced.
    /// </param>
    /// <returns>The map.</returns>
    /// <exception cref="InputException">The field is not supported, a size is outside 0 to 256, or F4 has no such element.</exception>
    public static BilinearProblem FromCoefficients(int field, int left, int right, int outputs, Func<int, int, int, int> coefficient)
    {
        ArgumentNullException.ThrowIfNull(coefficient);
        var arithmetic = Algebra.Field.Of(field);
        return new BilinearProblem(
            BilinearMap.FromEntries(arithmetic, left, right, outputs, (i, j, k) => Element(arithmetic, coefficient(i, j, k))));
    }

    /// <summary>
    /// Proves the rank and classifies every optimal formula, in this process. Nothing is cached, and the time grows so steeply with the
    /// map that only <paramref name="cancellationToken"/> bounds it.
    /// </summary>
    /// <param name="threads">The most threads to use, or null for one on each core. The result does not depend on it.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>The rank, the counts and the formulae.</returns>
    /// <exception cref="InputException">The map is past the limits of a search.</exception>
    /// <exception cref="OperationCanceledException">The search was stopped.</exception>
    public BilinearSolution Solve(int? threads = null, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads ?? 1, nameof(threads));
        var execution = new Execution(threads ?? Environment.ProcessorCount, Cancellation: cancellationToken);
        var target = Target.Of(_map);
        var problem = Problem.Of(target, optimal: true);
        for (int rank = target.Bounds.Lower; ; rank++)
        {
            SearchResult found = new DirectSearch(target, new SearchRequest(rank, Optimal: true), execution).Run(Shard.Whole);
            if (Classification.Of(problem, found.Spaces, execution) is { Classes.Count: > 0 } classification)
            {
                return new BilinearSolution(target, problem, rank, classification);
            }
        }
    }

    internal static byte Element(Algebra.Field field, int value) =>
        field.Order == field.Characteristic ? field.FromInteger(value)
        : value >= 0 && value < field.Order ? (byte)value
        : throw new InputException($"{value} is not an element of {field}, whose elements are written 0 to {field.Order - 1}");
}
