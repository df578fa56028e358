using System.Text.Json.Nodes;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Omega;

namespace Bilrank.Pipeline.Report;

/// <summary>The paper's picture of Ω_1 to Ω_3 over F2, computed: each class, and the classes one level down that lie in it.</summary>
internal static class OmegaNesting
{
    private const int Levels = 3;

    /// <summary>
    /// A list for each level. A class has its basis as the matrices u and v, and the positions of its subspaces' classes.
    /// </summary>
    public static JsonArray ToJson()
    {
        var canonizer = new OmegaCanonizer(Field.Of(2));
        var (levels, below) = (new JsonArray(), new List<OmegaClass>());
        for (int dimension = 1; dimension <= Levels; dimension++)
        {
            var level = OmegaLevel.Whole(Field.Of(2), dimension);
            List<OmegaClass> classes = [.. OmegaGenerator.Generate(level)];
            levels.Add((JsonNode)new JsonArray([.. classes.Select(item => new JsonObject
            {
                ["u"] = level.Basis(item).U.ToString(),
                ["v"] = level.Basis(item).V.ToString(),
                ["below"] = Positions(Hyperplanes(canonizer, level, item), below),
            })]));
            below = classes;
        }

        return levels;
    }

    private static JsonArray Positions(IEnumerable<OmegaClass> some, List<OmegaClass> all) =>
        [.. some.Select(item => all.IndexOf(item)).Order().Select(position => (JsonNode)position)];

    /// <summary>Over F2 any one or two distinct forms are independent, so every such choice of rank-one forms spans a hyperplane.</summary>
    private static IEnumerable<OmegaClass> Hyperplanes(OmegaCanonizer canonizer, OmegaLevel level, OmegaClass item)
    {
        var (u, v) = canonizer.Structure(level, item).RankOnes;
        static Matrix Pick(Matrix rows, uint chosen) =>
            Matrix.FromRows(rows.Field, rows.Columns, rows.RowVectors().Where((_, row) => (chosen >> row & 1) == 1));
        return Enumerable.Range(1, (1 << u.Rows) - 1).Select(chosen => (uint)chosen)
            .Where(chosen => uint.PopCount(chosen) == level.Dimension - 1)
            .Select(chosen => canonizer.Canonize(Pick(u, chosen), Pick(v, chosen))).Distinct();
    }
}
