namespace Bilrank.Benchmarks.Estimates;

/// <summary>One level of a search whose lower levels are refuted.</summary>
/// <param name="RecordedSeconds">For a long one, the processor time that docs/results.md states for its whole request.</param>
internal sealed record EstimateCase(string Map, int Field, int Rank, double? RecordedSeconds = null)
{
    public bool Symmetric { get; init; }

    public string Name => $"{Map}/F{Field}/{Rank}{(Symmetric ? "/symmetric" : "")}";

    public static IReadOnlyList<EstimateCase> All { get; } =
    [
        new("short:5", 2, 11), new("cyclic:6", 2, 12), new("poly:6,6", 2, 17), new("poly:7,4", 2, 15), new("ext:5", 2, 13),
        new("ext:6", 2, 15), new("mat:2,2,4", 2, 14), new("mat:3,2,3", 2, 15), new("cyclic:7", 2, 13), new("poly:7,7", 2, 19),
        new("poly:8,3", 2, 15), new("short:6", 2, 13), new("short:4", 3, 8), new("mat:2,2,2", 3, 7), new("poly:6,3", 3, 10),
        new("poly:6,6", 3, 14), new("ext:5", 3, 10), new("poly:7,7", 2, 20) { Symmetric = true },
        new("short:6", 2, 14, 28), new("mat:2,3,4", 2, 19, 17), new("mat:2,3,4", 2, 20, 36 * 60), new("short:7", 2, 16, 18 * 60),
        new("poly:7,7", 2, 21, 61 * 60), new("ext:7", 2, 18, 204), new("mat:2,2,3", 3, 11, 42), new("short:5", 3, 10, 6),
        new("poly:7,7", 2, 22, 100) { Symmetric = true },
    ];
}
