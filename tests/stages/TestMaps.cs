using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Stages.Tests;

/// <summary>Named and seeded random maps for tests.</summary>
internal static class TestMaps
{
    public static Field[] Fields => [Field.Of(2), Field.Of(3), Field.Of(4), Field.Of(5), Field.Of(7)];

    public static BilinearMap Named(string name, int field = 2) => MapFamilies.Parse(name, Field.Of(field));

    /// <summary>Uniform entries, so small ones are often not concise.</summary>
    public static BilinearMap Random(Field field, int left, int right, int outputs, SplitMix random) =>
        BilinearMap.FromFlattening(Matrix.Random(field, outputs, left * right, random), left, right);

    /// <summary>A random formula, whose map therefore has at most that rank.</summary>
    public static Formula Planted(Field field, int left, int right, int outputs, int products, SplitMix random) =>
        new(Matrix.Random(
            field, products, left, random), Matrix.Random(field, products, right, random), Matrix.Random(field, products, outputs, random));
}
