using Bilrank.Artifacts.Sets;
using MessagePack;

namespace Bilrank.Artifacts.Tests.Sets;

public class SetTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(5_000)]
    public void ItemsAndFactsComeBackAcrossFrames(int count)
    {
        byte[][] items = [.. Enumerable.Range(0, count).Select(i => Enumerable.Repeat((byte)(i % 251), i % 300).ToArray())];
        using var set = new SetReader(new MemoryStream(Write(items)), "test");
        Assert.Equal(("sample", 2, "é", count), (set.Kind, set.Version, set.Attributes.Text("name"), set.Summary.Size("items")));
        Assert.Equal(items, set.Items());
    }

    [Fact]
    public void ASetIsPlainMessagePack()
    {
        var reader = new MessagePackReader(Write([[1, 2], []]));
        int values = 0;
        for (; !reader.End; values++)
        {
            reader.Skip();
        }

        Assert.Equal(5, values);
    }

    private static byte[] Write(byte[][] items)
    {
        using var stream = new MemoryStream();
        var writer = new SetWriter(stream, "sample", 2, new Facts { { "name", "é" } });
        Array.ForEach(items, item => writer.Add(item));
        writer.Complete([]);
        return stream.ToArray();
    }
}
