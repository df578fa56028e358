using System.Numerics;
using Bilrank.Mathematics;

namespace Bilrank.Stages.Tests.Search;

/// <summary>Results from the paper, from Barbulescu, Detrey, Estibals and Zimmermann, and from independent programs.</summary>
public class KnownResultsTests
{
    [Theory]
    [InlineData("mat:2,2,2", 7, 36, 1, 36)]
    [InlineData("mat:2,2,3", 11, 81_648, 17, 3_510_864)]
    [InlineData("mat:2,3,2", 11, 1_096_452, 196, 3_510_864)]
    [InlineData("mat:3,2,3", 15, 7_056, 1, 112_896)]
    [InlineData("short:3", 5, 12, 2, 40)]
    [InlineData("short:4", 8, 1_440, 16, 9_248)]
    [InlineData("short:5", 11, 146_944, 212, 1_707_520)]
    [InlineData("cyclic:3", 4, 3, 1, 3)]
    [InlineData("cyclic:4", 8, 1_440, 16, 9_248)]
    [InlineData("cyclic:5", 10, 2_025, 9, 2_025)]
    [InlineData("poly:2,2", 3, 1, 1, 1)]
    [InlineData("poly:3,3", 6, 3, 2, 9)]
    [InlineData("poly:4,4", 9, 4, 2, 4)]
    [InlineData("poly:5,5", 13, 27, 6, 27)]
    [InlineData("poly:8,3", 15, 5_346, 910, 169_691_760)]
    [InlineData("ext:3", 6, 105, 3, 147)]
    [InlineData("ext:4", 9, 2_025, 9, 2_025)]
    public void OverF2(string map, int rank, int spaces, int classes, int formulae) =>
        Assert.Equal((rank, spaces, classes, formulae), Solved.Optimally(TestMaps.Named(map)).Counts);

    [Theory]
    [InlineData("poly:3,3", 3, 6, 22, 1_493)]
    [InlineData("poly:6,3", 3, 10, 240, 4_272)]
    [InlineData("short:3", 3, 5, 90, 1_539)]
    [InlineData("ext:3", 3, 6, 11_843, 105_963)]
    [InlineData("short:3", 4, 5, 464, 18_432)]
    [InlineData("cyclic:3", 5, 4, 6, 120)]
    [InlineData("poly:3,3", 7, 5, 1, 56)]
    public void OverLargerFields(string map, int field, int rank, int spaces, int formulae)
    {
        Solved solved = Solved.Optimally(TestMaps.Named(map, field));
        Assert.Equal((rank, spaces, formulae), (solved.Rank, solved.Result.Spaces, solved.Result.Formulae));
    }

    [Theory]
    [InlineData("short:4", "16x2 32x6 64x1 128x5 256x2")]
    [InlineData("short:5", "128x30 256x59 512x40 1024x61 2048x22")]
    public void OrbitSizesOfTheShortProductInRandomBases(string map, string sizes)
    {
        Solved solved = Solved.Optimally(TestMaps.Named(map).InRandomBases(new SplitMix(7)));
        IEnumerable<KeyValuePair<BigInteger, int>> counts = solved.Result.Classes.CountBy(item => item.OrbitSize)
            .OrderBy(count => count.Key);
        Assert.Equal(sizes, string.Join(' ', counts.Select(count => $"{count.Key}x{count.Value}")));
    }
}
