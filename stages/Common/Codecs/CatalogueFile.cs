using System.Numerics;
using Bilrank.Artifacts;
using Bilrank.Artifacts.Catalogues;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Classes;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Stages.Codecs;

/// <summary>Between a classification and its SQLite catalogue.</summary>
internal static class CatalogueFile
{
    /// <summary>About how many formulae are written out, shared evenly among the classes, each of which gets at least one.</summary>
    public const int ListedFormulae = 4096;

    public static void Write(string path, Target target, Problem problem, int rank, bool complete, Classification classification)
    {
        BigInteger order = problem.Symmetric ? problem.Group.Order : target.Stabilizer.Order;
        string tooCostly = $"counting those of one space takes over {Classification.CountingBudget} steps";
        var summary = new Facts(TargetFile.ShapeFacts(target.Map))
        {
            { "products", rank },
            { "optimal", problem.Optimal },
            { "symmetric", problem.Symmetric },
            { "complete", complete },
            { "stabilizerOrder", order },
            { "classes", classification.Classes.Count },
            { "spaces", classification.Spaces },
            { "formulae", classification.Formulae },
            { "formulaeReason", classification.Formulae is null ? tooCostly : null },
        };
        Classifier classifier = Classifier.For(problem);
        int listed = Math.Max(1, ListedFormulae / Math.Max(1, classification.Classes.Count));
        IEnumerable<CatalogueClass> classes = classification.Classes.Select((item, index) =>
        {
            RankOneForm[] forms = Array.ConvertAll(item.Forms, problem.Lift);
            return new CatalogueClass(
                index + 1,
                item.OrbitSize,
                order / item.OrbitSize,
                classification.FormulaCounts[index],
                Array.ConvertAll(forms, form => new CatalogueForm(form.A, form.B)),
                [.. classifier.Formulae(item.Forms).Take(listed).Select(basis => Products(target.Map, forms, basis))]);
        });
        CatalogueWriter.Write(path, summary, [.. target.Map.Slices.Select(slice => slice.RowVectors().ToList())], classes);
    }

    /// <summary>The map whose formulae a catalogue lists.</summary>
    public static BilinearMap ReadMap(CatalogueReader catalogue)
    {
        (Field field, int left, int right, int outputs) = TargetFile.ReadShape(catalogue.Summary);
        byte[] entries = [.. catalogue.Slices().SelectMany(rows => rows.SelectMany(row => row))];
        return TargetFile.Fits(entries, outputs * left * right, field)
            ? BilinearMap.FromFlattening(new Matrix(field, outputs, left * right, entries), left, right)
            : throw new ArtifactException("the catalogue is damaged: its slices do not fit its shape and field");
    }

    /// <summary>One of the formulae that a class lists.</summary>
    public static Formula ReadFormula(BilinearMap map, CatalogueClass item, int index)
    {
        IReadOnlyList<CatalogueProduct> products = item.Formulae[index];
        return new Formula(
            Matrix.FromRows(map.Field, map.Left, products.Select(product => item.Forms[product.Form].A)),
            Matrix.FromRows(map.Field, map.Right, products.Select(product => item.Forms[product.Form].B)),
            Matrix.FromRows(map.Field, map.Outputs, products.Select(product => product.C)));
    }

    private static CatalogueProduct[] Products(BilinearMap map, RankOneForm[] forms, int[] basis) =>
        [.. basis.Zip(
            Formula.For(map, Array.ConvertAll(basis, i => forms[i]))!.C.RowVectors(), (form, c) => new CatalogueProduct(form, c))];
}
