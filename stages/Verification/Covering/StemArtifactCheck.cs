using Bilrank.Artifacts;
using Bilrank.Artifacts.Sets;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Maps;
using Bilrank.Stages.Covering;
using Bilrank.Verification.Plain;

namespace Bilrank.Verification.Covering;

internal static class StemArtifactCheck
{
    /// <summary>Subspaces of T to put in echelon form: up to 20 s, which no solve waits for.</summary>
    private const long Budget = 10_000_000;

    public static IEnumerable<string> Run(VerifyRequest request)
    {
        using SetReader set = SetReader.Open(request.Path, StemFile.Kind, StemFile.Version);
        Facts facts = set.Attributes;
        Target target = request.ReadTargetOf(facts);
        BilinearMap map = target.Map;
        Check.Equal(facts.Size("members"), set.Count, "the number of members");
        Matrix basis = map.Flatten().RowBasis();
        Matrix[] members =
        [
            .. Check.Each(set.Items().Index(), set.Count, "member", request.Execution, entry =>
                basis.Coordinates(Forms(entry.Item, facts.Text($"member{entry.Index}.ranks"), map))!).Select(entry => entry.Result),
        ];
        yield return $"each of its {members.Length} members is a subspace of T whose forms have the stated ranks";

        BilinearMap space = BilinearMap.FromFlattening(basis, map.Left, map.Right);
        Matrix[] moves =
        [
            .. target.Stabilizer.Generators.Select(pair => basis.Coordinates(space.Transform(pair.X, pair.Y).Flatten())
                ?? throw new CheckFailedException("a generator of the target does not keep T")),
        ];
        var search = new EscapeSearch(map.Field, basis.Rows, moves, Budget * request.Effort);
        if (search.Find(members) is { } escape)
        {
            Matrix outputs = map.Flatten().Coordinates(escape * basis)!;
            throw new CheckFailedException($"it is not a stem: the basis of T with the output coefficients {outputs} escapes it");
        }

        if (!search.GaveUp)
        {
            yield return "it is a stem: every basis of T has a subset that spans a member, up to Stab(T)";
        }
    }

    /// <summary>A member's forms, one flattened matrix in each row.</summary>
    private static Matrix Forms(byte[] item, string statedRanks, BilinearMap map)
    {
        int count = item.Length / Math.Max(1, map.Outputs);
        Check.That(FormSpan.Fits(item, count * map.Outputs, map.Field), "it is not a list of combinations of the outputs");
        Matrix forms = new Matrix(map.Field, count, map.Outputs, item) * map.Flatten();
        Check.That(forms.Rank() == count, "its forms are dependent");
        IEnumerable<int> ranks = forms.RowVectors().Select(form => new Matrix(map.Field, map.Left, map.Right, form).Rank());
        Check.Equal(statedRanks, string.Join(", ", ranks), "the list of ranks");
        return forms;
    }
}
