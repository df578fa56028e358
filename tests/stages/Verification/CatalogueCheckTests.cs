using Bilrank.Artifacts;
using Bilrank.Artifacts.Catalogues;
using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Classes;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Maps;
using Bilrank.Mathematics.Search;
using Bilrank.Stages.Codecs;
using Bilrank.Stages.Tests.Omega;
using Bilrank.Verification;

namespace Bilrank.Stages.Tests.Verification;

public sealed class CatalogueCheckTests : IDisposable
{
    private readonly ArtifactFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("short:4", 2, 8, false)]
    [InlineData("short:4", 2, 7, false)]
    [InlineData("mat:2,2,2", 2, 7, false)]
    [InlineData("poly:3,3", 2, 6, true)]
    [InlineData("short:3", 3, 5, false)]
    [InlineData("ext:2", 4, 3, false)]
    [InlineData("cyclic:3", 5, 4, false)]
    [InlineData("poly:3,2", 7, 4, false)]
    public void AcceptsWhatClassifyMakes(string map, int field, int rank, bool symmetric) =>
        Assert.Null(Verifier.Verify(Solve(TestMaps.Named(map, field), new SearchRequest(rank, true) { Symmetric = symmetric })).Cause);

    [Fact]
    public void AcceptsTheZeroMapAndUnusedInputsAtAndAboveTheRank()
    {
        var field = Field.Of(3);
        BilinearMap zero = BilinearMap.FromEntries(field, 2, 2, 1, (_, _, _) => 0);
        BilinearMap padded = BilinearMap.FromEntries(field, 3, 2, 3, (i, j, _) => i == j ? 1 : 0).InRandomBases(new SplitMix(3));
        (BilinearMap Map, int Rank, bool Optimal)[] cases = [(zero, 0, true), (zero, 1, false), (padded, 2, true), (padded, 3, false)];
        Assert.All(cases, item => Assert.Null(Verifier.Verify(Solve(item.Map, new SearchRequest(item.Rank, item.Optimal))).Cause));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void RejectsAnyOneCoefficientChanged(int field)
    {
        VerifyRequest request = Solve(TestMaps.Named("poly:2,2", field), new SearchRequest(3, true));
        static byte[][] Vectors(CatalogueClass item) =>
            [.. item.Forms.SelectMany(form => new[] { form.A, form.B }), .. item.Formulae[^1].Select(product => product.C)];
        int count = 0;
        Assert.Null(Alter(request, (_, classes) => count = Vectors(classes[0]).Sum(vector => vector.Length)));
        Assert.All(Enumerable.Range(0, count), position => Assert.NotNull(Alter(request, (_, classes) =>
        {
            (byte[] vector, int index) = Vectors(classes[0]).SelectMany(vector => vector.Select((_, i) => (vector, i))).ElementAt(position);
            vector[index] = (byte)((vector[index] + 1) % field);
        })));
    }

    [Fact]
    public void NamesWhatIsFalse()
    {
        VerifyRequest request = Solve(TestMaps.Named("short:3"), new SearchRequest(5, true));
        void Expect(string cause, Action<Facts, List<CatalogueClass>> change) =>
            Assert.Contains(cause, Alter(request, change), StringComparison.Ordinal);
        void ExpectOfClass(string cause, Func<CatalogueClass, CatalogueClass> change) => Expect(cause, (_, classes) =>
        {
            int index = classes.FindIndex(item => item.Forms.Count > 5);
            classes[index] = change(classes[index]);
        });

        Expect("gets output 1 wrong", (_, classes) => classes[0].Formulae[0][2].C[1] ^= 1);
        Expect("number of spaces", (facts, _) => facts.Add("spaces", 13));
        Expect("number of formulae", (facts, _) => facts.Add("formulae", 41));
        Expect("number of classes", (_, classes) => classes.RemoveAt(1));
        Expect("order of Stab(T)", (facts, _) => facts.Add("stabilizerOrder", 64));
        Expect("same orbit", (_, classes) => classes[1] = classes[0] with { Id = 2 });
        ExpectOfClass("group's order", item => item with { OrbitSize = item.OrbitSize + 1 });
        ExpectOfClass("its orbit", item => item with { OrbitSize = item.OrbitSize / 2, StabilizerOrder = item.StabilizerOrder * 2 });
        ExpectOfClass("of its formulae", item => item with { FormulaCount = item.FormulaCount - 1, Formulae = [item.Formulae[0]] });
        ExpectOfClass("formula is listed twice", item => item with { Formulae = [item.Formulae[0], item.Formulae[0]] });
        ExpectOfClass("form is listed twice", item => item with { Forms = [.. item.Forms, item.Forms[0]] });
        ExpectOfClass("its rank-one forms", item =>
            item with { Forms = [.. item.Formulae[0].Select(product => item.Forms[product.Form])] });
        string other = WriteTarget(Target.Of(TestMaps.Named("cyclic:3")));
        Assert.Contains("not the target's", Verifier.Verify(request with { TargetPath = other }).Cause, StringComparison.Ordinal);
        Assert.Throws<InputException>(() => Verifier.Verify(request with { TargetPath = null }));
    }

    [Fact]
    public void AcceptsTheTargetsOfRandomMaps()
    {
        var random = new SplitMix(11);
        foreach (Field field in TestMaps.Fields)
        {
            for (int trial = 0; trial < 6; trial++)
            {
                var target = Target.Of(TestMaps.Random(field, 1 + random.Next(3), 1 + random.Next(3), random.Next(4), random));
                Assert.Null(Verifier.Verify(new VerifyRequest(WriteTarget(target), Execution.Serial)).Cause);
            }
        }
    }

    [Fact]
    public void NamesWhatIsFalseInATarget()
    {
        var target = Target.Of(TestMaps.Named("poly:2,2"));
        (IReadOnlyList<MatrixPair> generators, _) = target.Stabilizer;
        void Expect(string cause, Target altered) =>
            Assert.Contains(
                cause, Verifier.Verify(new VerifyRequest(WriteTarget(altered), Execution.Serial)).Cause, StringComparison.Ordinal);

        Expect("does not keep T", target with { Stabilizer = new([generators[0] with { X = Matrix.Identity(Field.Of(2), 2) }], 6) });
        Expect("does not divide", target with { Stabilizer = new(generators, 5) });
        Expect("order 6, not 12", target with { Stabilizer = new(generators, 12) });
        Expect("found to be 6", target with { Stabilizer = new([], 1) });
        Expect("does not follow", target with { Bounds = new(4, 4) });
    }

    [Fact]
    public void ChecksShardsEstimatesAndVerdicts()
    {
        var target = Target.Of(TestMaps.Named("short:3", 3));
        string targetPath = WriteTarget(target);
        var search = new SearchRequest(5, true);
        SpacesHeader header = SearchFile.Header(TargetFile.Hash(targetPath), search, Shard.Whole);
        RankOneForm[] space = [.. new DirectSearch(target, search, Execution.Serial).Run(Shard.Whole).Spaces.First()];
        Verdict Verify(Action<Stream> write) =>
            Verifier.Verify(new VerifyRequest(_folder.Write(write), Execution.Serial) { TargetPath = targetPath });
        Verdict Spaces(SpacesHeader stated, RankOneForm[] forms) =>
            Verify(stream => SpacesFile.Write(stream, stated, [space, forms], () => new Facts { { "complete", true } }));

        Verdict good = Spaces(header, space), bad = Spaces(header, [space[1], .. space[1..]]);
        Assert.Null(good.Cause);
        Assert.StartsWith("space 2: the dimension", bad.Cause, StringComparison.Ordinal);
        Assert.Contains("hash of its target", Spaces(header with { Target = "00" }, space).Cause, StringComparison.Ordinal);
        Assert.Contains("range", Spaces(header with { Shard = new Shard(2, 2) }, space).Cause, StringComparison.Ordinal);
        Assert.Equal((true, false), (Verify(good.Write).IsValid, Verify(bad.Write).IsValid));

        var forecast = new DirectSearch(target, search, Execution.Serial).Forecast();
        Assert.Null(Verify(stream => SearchFile.WriteEstimate(stream, header, forecast)).Cause);
        Assert.NotNull(Verify(stream => SearchFile.WriteEstimate(stream, header, forecast with { UpperBound = 1 })).Cause);
    }

    private string WriteTarget(Target target) => _folder.Write(stream => TargetFile.Write(stream, target));

    private VerifyRequest Solve(BilinearMap map, SearchRequest search)
    {
        var target = Target.Of(map);
        var problem = Problem.Of(target, search.Optimal, search.Symmetric);
        var spaces = new DirectSearch(target, search, Execution.Serial).Run(Shard.Whole).Spaces;
        string path = _folder.NewPath();
        CatalogueFile.Write(path, target, problem, search.Rank, complete: true, Classification.Of(problem, spaces, Execution.Serial));
        return new VerifyRequest(path, Execution.Serial) { TargetPath = WriteTarget(target) };
    }

    /// <summary>The cause for which a changed copy of a catalogue is rejected.</summary>
    private string Alter(VerifyRequest request, Action<Facts, List<CatalogueClass>> change)
    {
        using CatalogueReader catalogue = CatalogueReader.Open(request.Path);
        List<CatalogueClass> classes = [.. catalogue.Classes()];
        change(catalogue.Summary, classes);
        string path = _folder.NewPath();
        CatalogueWriter.Write(path, catalogue.Summary, catalogue.Slices(), classes);
        return Verifier.Verify(request with { Path = path }).Cause;
    }
}
