using Bilrank.Mathematics.Algebra;
using Bilrank.Verification.Plain;

namespace Bilrank.Verification.Covering;

/// <summary>Looks for a basis of T of which no subset spans an image of a stem's member. Elements of T are their coordinates.</summary>
/// <param name="field">The field.</param>
/// <param name="dimension">The dimension of T.</param>
/// <param name="moves">The generators of Stab(T), acting on rows of coordinates.</param>
/// <param name="budget">How many subspaces to look at before giving up.</param>
internal sealed class EscapeSearch(Field field, int dimension, Matrix[] moves, long budget)
{
    private readonly HashSet<Matrix> _covered = [];
    private readonly HashSet<int> _sizes = [];
    private long _left = budget;

    /// <summary>Whether the budget ran out, so that finding nothing proves nothing.</summary>
    public bool GaveUp => _left < 0;

    public Matrix? Find(IReadOnlyList<Matrix> members)
    {
        foreach (Matrix member in members)
        {
            _covered.UnionWith(Orbit(member));
            _sizes.Add(member.Rows);
        }

        _left -= (long)Math.Min(Math.Pow(field.Order, dimension), int.MaxValue);
        if (GaveUp || _sizes.Contains(0))
        {
            return null;
        }

        // A basis that holds an element of an orbit has an image that holds its first one. After that the orbit can be left out.
        List<byte[]> points = [.. FormSpan.Points(field, dimension).Select(point => point.ToArray()).Where(point => !IsCovered([point]))];
        while (points.Count > 0 && !GaveUp)
        {
            if (Complete([points[0]], points) is { } basis)
            {
                return basis;
            }

            HashSet<Matrix> orbit = Orbit(Rows([points[0]]));
            points.RemoveAll(point => orbit.Contains(Span([point])));
        }

        return dimension == 0 ? Rows([]) : null;
    }

    /// <summary>Completes a list that escapes, from elements that escape together with all of it but its last.</summary>
    private Matrix? Complete(byte[][] chosen, IEnumerable<byte[]> offered)
    {
        if (chosen.Length == dimension)
        {
            return Rows(chosen);
        }

        var span = RowSpace.Of(field, dimension, chosen);
        byte[][][] subsets = [.. _sizes.Where(size => size >= 2).SelectMany(size => Subsets(chosen[..^1], size - 2))];
        byte[][] next =
            [.. offered.Where(point => !span.Contains(point) && !subsets.Any(subset => IsCovered([.. subset, chosen[^1], point])))];

        // The next element must leave enough after it to span T.
        int last = next.Length;
        while (last > 0 && span.Dimension < dimension)
        {
            span.Add(next[--last]);
        }

        _left--;
        for (int first = 0; span.Dimension == dimension && first <= last && !GaveUp; first++)
        {
            if (Complete([.. chosen, next[first]], next.Skip(first + 1)) is { } basis)
            {
                return basis;
            }
        }

        return null;
    }

    private static IEnumerable<byte[][]> Subsets(byte[][] items, int size) => size == 0
        ? [[]]
        : Enumerable.Range(0, items.Length).SelectMany(last =>
            Subsets(items[..last], size - 1).Select(rest => (byte[][])[.. rest, items[last]]));

    private HashSet<Matrix> Orbit(Matrix subspace)
    {
        HashSet<Matrix> orbit = Closure.Of(subspace.RowBasis(), moves.Length, (item, index) => (item * moves[index]).RowBasis(), _left);
        _left -= orbit.Count;
        return orbit;
    }

    private bool IsCovered(byte[][] elements) => _left-- < 0 || _covered.Contains(Span(elements));

    private Matrix Span(byte[][] elements) => Rows(elements).RowBasis();

    private Matrix Rows(byte[][] elements) => Matrix.FromRows(field, dimension, elements);
}
