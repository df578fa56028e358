using System.Numerics;
using Bilrank.Artifacts;
using Bilrank.Artifacts.Catalogues;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Maps;
using Bilrank.Verification.Plain;

namespace Bilrank.Verification.Catalogues;

/// <summary>The checks on one class of a catalogue that need no other class.</summary>
internal sealed class ClassCheck(BilinearMap map, Facts facts, int effort)
{
    /// <summary>Formulae are counted again when there are at most this many ways to choose one from the forms.</summary>
    private const int MostSubsets = 300;

    private readonly int _products = facts.Size("products");
    private readonly bool _symmetric = facts.Flag("symmetric");
    private readonly BigInteger _groupOrder = facts.Number("stabilizerOrder");

    /// <summary>Returns whether the class's formulae were counted again.</summary>
    public bool Run(CatalogueClass item)
    {
        Check.That(item.OrbitSize > 0, "its orbit is empty");
        Check.Equal(_groupOrder, item.OrbitSize * item.StabilizerOrder, "the group's order (orbit size times stabiliser order)");
        RankOneForm[] forms = [.. item.Forms.Select(form => new RankOneForm(form.A, form.B))];
        byte[][] matrices = FormSpan.CheckContains(map, "T", forms, _products, _symmetric);
        Check.That(
            forms.DistinctBy(form => new RankOneForm(map.Field.Monic(form.A), map.Field.Monic(form.B))).Count() == forms.Length,
            "a form is listed twice");
        Check.Equal(forms.Length, FormSpan.CountRankOnes(map.Field, forms, _symmetric), "the number of its rank-one forms");

        Check.That(item.Formulae.Count > 0, "it lists no formula");
        HashSet<string> bases = [];
        foreach ((int number, IReadOnlyList<CatalogueProduct> formula) in item.Formulae.Index())
        {
            if (FormulaFault(formula, matrices) is { } fault)
            {
                throw new CheckFailedException($"formula {number + 1} of {item.Formulae.Count} {fault}");
            }

            Check.That(bases.Add(string.Join(' ', formula.Select(product => product.Form).Order())), "a formula is listed twice");
        }

        return item.FormulaCount is { } count && CheckCount(count, item.Formulae.Count, matrices);
    }

    private static BigInteger Binomial(int n, int k) =>
        Enumerable.Range(0, Math.Min(k, n - k)).Aggregate(BigInteger.One, (product, i) => product * (n - i) / (i + 1));

    /// <summary>The number of ways to extend a span by <paramref name="missing"/> independent vectors from a list.</summary>
    private static long CountBases(RowSpace span, ReadOnlySpan<byte[]> vectors, int missing)
    {
        long count = missing == 0 ? 1 : 0;
        for (int next = 0; missing > 0 && next <= vectors.Length - missing; next++)
        {
            if (span.Add(vectors[next]))
            {
                count += CountBases(span, vectors[(next + 1)..], missing - 1);
                span.Truncate(span.Dimension - 1);
            }
        }

        return count;
    }

    private string? FormulaFault(IReadOnlyList<CatalogueProduct> formula, byte[][] matrices)
    {
        if (formula.Count != _products
            || formula.Any(product =>
                product.Form < 0 || product.Form >= matrices.Length || !FormSpan.Fits(product.C, map.Outputs, map.Field)))
        {
            return $"is not {_products} of its forms with a coefficient for each output";
        }

        var span = new RowSpace(map.Field, map.Left * map.Right);
        if (!formula.All(product => span.Add(matrices[product.Form])))
        {
            return "has dependent products";
        }

        for (int output = 0; output < map.Outputs; output++)
        {
            byte[] sum = span.Pad([]);
            for (int i = 0; i < formula.Count; i++)
            {
                span.AddMultiple(sum, matrices[formula[i].Form], formula[i].C[output]);
            }

            if (!sum.AsSpan().StartsWith(map.Slices[output].Entries))
            {
                return $"gets output {output} wrong";
            }
        }

        return null;
    }

    private bool CheckCount(BigInteger count, int listed, byte[][] matrices)
    {
        BigInteger subsets = Binomial(matrices.Length, _products);
        Check.That(count >= listed && count > matrices.Length - _products && count <= subsets, "its count of formulae is impossible");
        if (subsets > MostSubsets * effort)
        {
            return false;
        }

        // A set of forms is a basis exactly when the others are one in the dual, whose vectors are the columns of the relations.
        Matrix relations = Matrix.FromRows(map.Field, matrices.FirstOrDefault()?.Length ?? 0, matrices).Transpose().Kernel();
        long found = CountBases(new RowSpace(map.Field, relations.Rows), [.. relations.Transpose().RowVectors()], relations.Rows);
        Check.Equal(count, found, "the number of its formulae");
        return true;
    }
}
