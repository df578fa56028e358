using System.Security.Cryptography;
using Bilrank.Artifacts;
using Bilrank.Artifacts.Sets;
using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Omega;
using Bilrank.Stages.Omega;

namespace Bilrank.Stages.Tests.Omega;

public sealed class OmegaFileTests : IDisposable
{
    private readonly ArtifactFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    /// <summary>A change here needs a new version of the omega stage and of the format, whose classes are canonical forms.</summary>
    [Theory]
    [InlineData(2, 7, "5ef63f0eb5c41a68")]
    [InlineData(3, 5, "fca0213906580d94")]
    [InlineData(4, 5, "cdaf4ac2fa8d22fb")]
    [InlineData(5, 4, "815f61aba36e80c6")]
    [InlineData(7, 4, "08dd79d04994a79f")]
    public void BytesArePinnedAndSmallAndReadBack(int order, int dimension, string hashPrefix)
    {
        var level = OmegaLevel.Whole(Field.Of(order), dimension);
        OmegaClass[] classes = [.. OmegaGenerator.Generate(level)];
        string path = _folder.Write(level, classes);
        using OmegaFile file = OmegaFile.Open(path);
        Assert.Equal(level, file.Level);
        Assert.Equal(classes, file.Classes());
        Assert.InRange(new FileInfo(path).Length, 1, 24 * classes.Length);
        Assert.Equal(hashPrefix, Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)))[..16]);
    }

    [Theory]
    [InlineData(2, 6, 4, 5)]
    [InlineData(3, 5, 4, 3)]
    [InlineData(4, 4, 4, 4)]
    public void ThreadsShardsAndCuttingGiveTheSameBytes(int order, int dimension, int left, int right)
    {
        var level = new OmegaLevel(Field.Of(order), dimension, left, right);
        var whole = OmegaLevel.Whole(level.Field, dimension);
        string[] previous = [_folder.Write(level.Below), _folder.Write(whole.Below), null];
        string[] shards =
        [
            .. Enumerable.Range(0, 11).Reverse().Select(index => new Shard(index, 11)).Select(shard =>
                _folder.Write(level, OmegaSources.Extend(level, previous[shard.Index % 3], shard, Execution.Serial), shard)),
        ];
        IEnumerable<OmegaClass>[] ways =
        [
            OmegaSources.Extend(level, previous[0], Shard.Whole, new Execution(3)),
            OmegaSources.Gather(level, shards),
            OmegaSources.Gather(level, [_folder.Write(whole)]),
        ];
        byte[] expected = File.ReadAllBytes(_folder.Write(level));
        Assert.All(ways, classes => Assert.Equal(expected, File.ReadAllBytes(_folder.Write(level, classes))));
    }

    [Fact]
    public void RefusesSourcesThatWouldLoseClasses()
    {
        var level = OmegaLevel.Whole(Field.Of(2), 4);
        var narrow = new OmegaLevel(level.Field, 4, 2, 4);
        string half = _folder.Write(level, [], new Shard(0, 2));
        Assert.Throws<InputException>(() => OmegaSources.Gather(level, [half]));
        Assert.Throws<InputException>(() => OmegaSources.Gather(level, [half, half]));
        Assert.Throws<InputException>(() => OmegaSources.Gather(narrow, [half, _folder.Write(narrow, [], new Shard(1, 2))]));
        Assert.Throws<InputException>(() => OmegaSources.Gather(level, [_folder.Write(narrow)]));
        Assert.Throws<InputException>(() => OmegaSources.Extend(level, _folder.Write(narrow.Below), Shard.Whole, Execution.Serial));
        Assert.Throws<ArtifactException>(() => OmegaSources.Extend(OmegaLevel.Whole(level.Field, 5), half, Shard.Whole, Execution.Serial));
    }

    [Theory]
    [InlineData("")]
    [InlineData("0303")]
    [InlineData("030300")]
    [InlineData("03030100")]
    [InlineData("070301")]
    [InlineData("010301")]
    [InlineData("81180301")]
    [InlineData("83080301")]
    [InlineData("FFFFFFFFFFFFFFFFFFFF010301")]
    public void AMalformedItemIsDamage(string item)
    {
        string path = _folder.Write(stream =>
        {
            var facts = new Facts(OmegaFile.Describe(OmegaLevel.Whole(Field.Of(3), 2))) { { "shard", 0 }, { "shards", 1 } };
            var set = new SetWriter(stream, OmegaFile.Kind, OmegaFile.Version, facts);
            set.Add(Convert.FromHexString(item));
            set.Complete([]);
        });
        using OmegaFile file = OmegaFile.Open(path);
        Assert.Throws<ArtifactException>(() => file.Classes().ToList());
    }
}
