using System.Numerics;
using Bilrank.Artifacts;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Maps;
using Bilrank.Stages.Codecs;
using Bilrank.Verification.Plain;

namespace Bilrank.Verification.Targets;

internal static class TargetCheck
{
    /// <summary>Multiplications of field elements allowed for each recomputation of the group: some tens of milliseconds.</summary>
    private const long Budget = 8_000_000;

    public static IEnumerable<string> Run(VerifyRequest request)
    {
        Target target = TargetFile.Read(request.Path);
        Facts facts = ArtifactInfo.Read(request.Path).Facts;
        BilinearMap map = target.Map;
        var span = RowSpace.Of(map.Field, map.Left * map.Right, map.Flatten().RowVectors());
        Check.Equal(facts.Size("dimension"), span.Dimension, "the dimension of T");
        Check.Equal(facts.Size("coreLeft"), map.Rotate().Flatten().Rank(), "the left side of the core");
        Check.Equal(facts.Size("coreRight"), map.Rotate().Rotate().Flatten().Rank(), "the right side of the core");
        yield return "the dimensions of T and of its core";

        IReadOnlyList<MatrixPair> generators = target.Stabilizer.Generators;
        Check.All(generators, generators.Count, "generator", request.Execution, pair =>
        {
            Check.That(pair.X.Rank() == map.Left && pair.Y.Rank() == map.Right, "it is not invertible");
            Check.That(Keeps(map, span, pair.X, pair.Y), "it does not keep T");
        });
        yield return $"each of the {generators.Count} generators keeps T";

        foreach (string check in CheckOrder(target, span, Budget * request.Effort))
        {
            yield return check;
        }

        Check.That(target.Bounds.Lower <= target.Bounds.Upper, "its lower bound is above its upper bound");
        if (LowerBoundCheck.Confirms(map, target.Bounds.Lower, request.Effort))
        {
            yield return $"the lower bound {target.Bounds.Lower} follows from the ranks of the slices";
        }
    }

    private static IEnumerable<string> CheckOrder(Target target, RowSpace span, long budget)
    {
        (BilinearMap map, (IReadOnlyList<MatrixPair> generators, BigInteger order), _) = target;
        Field field = map.Field;
        BigInteger all = field.GeneralLinearOrder(map.Left) * field.GeneralLinearOrder(map.Right);
        Check.That(order > 0 && all % order == 0, "the order of Stab(T) does not divide that of GL(m) x GL(n)");
        yield return "the order of Stab(T) divides that of GL(m) x GL(n)";

        // The constant stands for the cost of making the matrices at all.
        long productCost = 200 + ((long)map.Left * map.Left * map.Left) + ((long)map.Right * map.Right * map.Right);
        if (order * generators.Count * productCost <= budget)
        {
            int size = Closure.Of(
                (X: Matrix.Identity(field, map.Left), Y: Matrix.Identity(field, map.Right)),
                generators.Count,
                (pair, index) => (pair.X * generators[index].X, pair.Y * generators[index].Y),
                (long)order).Count;
            Check.That(size == order, $"the generators give a group of order {(size > order ? "above " + order : size)}, not {order}");
            yield return $"the generators give a group of order {order}";
        }

        if (all * Math.Max(1, map.Outputs) * productCost <= budget)
        {
            Matrix[] rights = [.. Invertible(field, map.Right)];
            Check.Equal(order, Invertible(field, map.Left).Sum(x => rights.Count(y => Keeps(map, span, x, y))), "the order of Stab(T)");
            yield return "no other pair in GL(m) x GL(n) keeps T";
        }
    }

    private static bool Keeps(BilinearMap map, RowSpace span, Matrix x, Matrix y)
    {
        Matrix transposed = x.Transpose();
        return map.Slices.All(slice => span.Contains((transposed * slice * y).Entries));
    }

    private static IEnumerable<Matrix> Invertible(Field field, int size)
    {
        var entries = VectorSpace.Of(field, size * size);
        return Enumerable.Range(0, entries.Size)
            .Select(code => new Matrix(field, size, size, entries.ToEntries(code)))
            .Where(matrix => matrix.Rank() == size);
    }
}
