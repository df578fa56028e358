using System.Text;
using Bilrank.Artifacts.Store;

namespace Bilrank.Artifacts.Tests.Store;

public sealed class ArtifactStoreTests : IDisposable
{
    private const string HashOfAbc = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

    private readonly string _folder = Directory.CreateTempSubdirectory("bilrank-store-").FullName;

    private string Root => Path.Join(_folder, "store");

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public void ABlobIsNamedByItsSha256()
    {
        using var store = new ArtifactStore(Root);
        var hash = store.Add("abc"u8);
        Assert.Equal(HashOfAbc, hash.Hex);
        Assert.Equal("abc", File.ReadAllText(Path.Join(Root, "cas", "ba", HashOfAbc)));
        Assert.Equal([hash], store.Blobs.List("ba78"));
        Assert.Empty(store.Blobs.List("ba79"));
    }

    [Fact]
    public void ReadingCreatesNothingAndScratchIsRemoved()
    {
        using (var store = new ArtifactStore(Root))
        {
            Assert.Null(store.ReadRecord(ContentHash.Of("x")));
            Assert.Empty(store.AllResults());
            Assert.False(Directory.Exists(Root));
            store.Add("abc"u8);
        }

        Assert.Empty(Directory.GetFileSystemEntries(Path.Join(Root, "tmp")));
    }

    [Fact]
    public void DamageIsSeenAndAddingTheBlobAgainMendsIt()
    {
        using var store = new ArtifactStore(Root);
        var hash = store.Add("abc"u8);
        store.Blobs.Delete(hash);
        Assert.Equal(BlobState.Missing, store.Check(hash));
        File.WriteAllText(store.Blobs.PathOf(hash), "abd");
        Assert.Equal(BlobState.Damaged, store.Check(hash));
        store.Add("abc"u8);
        Assert.Equal(BlobState.Intact, store.Check(hash));
    }

    [Fact]
    public void ARecordIsRefusedUntilItsOutputsAreThere()
    {
        using var store = new ArtifactStore(Root);
        Assert.Throws<ArtifactException>(() => store.Write(Record()));
        store.Add("abc"u8);
        store.Write(Record());
        Assert.Equal(Record().ToBytes(), store.ReadRecord(Record().Key)!.ToBytes());
    }

    [Fact]
    public void TheKeyFollowsItsDocumentedSpelling()
    {
        string spelling = $"14:bilrank step 16:search1:19:parameter4:rank1:74:flag7:optimal5:input6:target64:{HashOfAbc}6:output3:out";
        Assert.Equal(ContentHash.Of(spelling), Record().Key);
    }

    [Fact]
    public void KeysDifferWhereverDefinitionsDo()
    {
        StepDefinition[] definitions =
        [
            new("s", 1, [new("a", "bc")], [], ["out"]),
            new("s", 1, [new("ab", "c")], [], ["out"]),
            new("s", 2, [new("a", "bc")], [], ["out"]),
            new("t", 1, [new("a", "bc")], [], ["out"]),
            new("s", 1, [new("a", "")], [], ["out"]),
            new("s", 1, [new("a", null)], [], ["out"]),
            new("s", 1, [new("a", HashOfAbc)], [], ["out"]),
            new("s", 1, [], [new("a", ContentHash.Parse(HashOfAbc))], ["out"]),
            new("s", 1, [new("a", "bc")], [], ["other"]),
        ];
        Assert.Distinct(definitions.Select(definition => definition.Key));
    }

    [Fact]
    public void ARecordCutAtAnyByteOrAlteredInItsDefinitionIsRefused()
    {
        byte[] bytes = Record().ToBytes();
        for (int length = 0; length < bytes.Length; length++)
        {
            Assert.Throws<ArtifactException>(() => StepRecord.Parse(bytes.AsMemory(0, length), "record"));
        }

        Assert.Contains("key", Assert.Throws<ArtifactException>(() => ParseEdited("\"7\"", "\"8\"")).Message);
    }

    [Fact]
    public void NewerFormatsAreRefusedByName()
    {
        Assert.Contains("format 2", Assert.Throws<ArtifactException>(() => ParseEdited("\"format\":1", "\"format\":2")).Message);
        File.WriteAllText(Path.Join(_folder, "format"), "bilrank store 2\n");
        Assert.Contains("layout 2", Assert.Throws<ArtifactException>(() => new ArtifactStore(_folder)).Message);
    }

    [Fact]
    public void ATargetsResultIsReplacedButAQuestionsEarlierAnswerIsKept()
    {
        using var store = new ArtifactStore(Root);
        foreach (string answer in new[] { "old", "new" })
        {
            store.Write(new ResultRecord("target", IsTarget: true, true, ContentHash.Of(answer), "{}", []));
            store.Write(new ResultRecord("my.tensor", IsTarget: false, true, ContentHash.Of(answer), "{}", []));
        }

        Assert.Equal(ContentHash.Of("new"), Assert.Single(store.AllResults(), result => result.IsTarget).Artifact);
        Assert.Equal(2, store.AllResults().Count(result => !result.IsTarget));
    }

    private static StepRecord ParseEdited(string from, string to) =>
        StepRecord.Parse(Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(Record().ToBytes()).Replace(from, to)), "record");

    private static StepRecord Record()
    {
        var abc = ContentHash.Parse(HashOfAbc);
        var definition = new StepDefinition("search", 1, [new("rank", "7"), new("optimal", null)], [new("target", abc)], ["out"]);
        return new StepRecord("Ω \"search\"", definition, [new StepOutput("out", abc, 3)], Milliseconds: 12, Threads: 2);
    }
}
