using System.Globalization;

namespace Bilrank.Mathematics;

/// <summary>Part <paramref name="Index"/>, from 0, of a computation split into <paramref name="Count"/> parts.</summary>
internal readonly record struct Shard(int Index, int Count)
{
    public const int MaxCount = 1_000_000;

    public static Shard Whole => new(0, 1);

    /// <summary>Reads <c>I/N</c>.</summary>
    public static Shard Parse(string text)
    {
        string[] parts = text.Split('/');
        return parts.Length == 2
            && int.TryParse(parts[0], NumberStyles.None, CultureInfo.InvariantCulture, out int index)
            && int.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out int count)
            && index < count && count <= MaxCount
            ? new Shard(index, count)
            : throw new InputException($"shard '{text}': expected I/N with 0 <= I < N <= {MaxCount}, such as 0/4");
    }

    public override string ToString() => $"{Index}/{Count}";
}
