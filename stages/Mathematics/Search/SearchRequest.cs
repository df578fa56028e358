namespace Bilrank.Mathematics.Search;

internal enum SearchMethod
{
    Pruned,
    BdezStab,
    Bdez,
}

/// <summary>The rules of the pruned method. Each can be switched off without changing the result.</summary>
[Flags]
internal enum SearchRules
{
    None = 0,

    /// <summary>Branch on the heaviest class first, and stop when the rest cannot supply enough forms.</summary>
    Heaviest = 1,

    /// <summary>Search with the largest side of the tensor as T.</summary>
    Slicing = 2,

    /// <summary>Branch on the splits of light codewords.</summary>
    Codewords = 4,

    /// <summary>Take one child from each orbit of a node's stabiliser.</summary>
    Symmetry = 8,

    /// <summary>Reject a node by the ranks of the elements of V, before its candidates are looked at.</summary>
    Sieve = 16,

    /// <summary>Reject a child by the weights that its parent's heavy classes could reach in it.</summary>
    Lookahead = 32,

    /// <summary>Below the split of a codeword, ignore solutions that have a lighter one.</summary>
    Floors = 64,

    /// <summary>Reject a node or a split when no code has weights as high as the ranks of its words.</summary>
    Residuals = 128,

    /// <summary>Reject a split of weight 3 or 4 whose terms lie in too few other splits.</summary>
    Neighbours = 256,

    All = Heaviest | Slicing | Codewords | Symmetry | Sieve | Lookahead | Floors | Residuals | Neighbours,
}

/// <summary>When light codewords are used. Every choice is exact.</summary>
internal enum CodewordChoice
{
    /// <summary>At each node, whichever of classes and the two bounds on codes the cost model prefers.</summary>
    Cheapest,

    /// <summary>The same without the flag bound, for which the model is least reliable.</summary>
    CheapestAnticode,

    Never,

    /// <summary>This and the next force a bound wherever it applies, so that small tensors exercise it.</summary>
    AlwaysAnticode,

    AlwaysFlag,
}

/// <summary>A request for the spaces of dimension <paramref name="Rank"/>.</summary>
/// <param name="Rank">The number of products.</param>
/// <param name="Optimal">Whether it is known that no formula is shorter.</param>
internal sealed record SearchRequest(int Rank, bool Optimal)
{
    public SearchMethod Method { get; init; }

    public SearchRules Rules { get; init; } = SearchRules.All;

    /// <summary>Null lets the search choose by sampling.</summary>
    public CodewordChoice? Codewords { get; init; }

    public bool Symmetric { get; init; }

    /// <summary>Whether to stop at the first solution.</summary>
    public bool First { get; init; }

    /// <summary>The counts of splits are those of general rank-one forms, and say nothing about symmetric ones.</summary>
    public bool UsesCodewords =>
        Method == SearchMethod.Pruned && Uses(SearchRules.Codewords) && !Symmetric && Codewords != CodewordChoice.Never;

    public bool Uses(SearchRules rule) => (Rules & rule) != 0;
}
