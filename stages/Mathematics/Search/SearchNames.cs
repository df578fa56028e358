namespace Bilrank.Mathematics.Search;

/// <summary>The names by which users choose methods and rules.</summary>
internal static class SearchNames
{
    public static OrderedDictionary<string, SearchMethod> Methods => new()
    {
        ["pruned"] = SearchMethod.Pruned,
        ["bdez-stab"] = SearchMethod.BdezStab,
        ["bdez"] = SearchMethod.Bdez,
    };

    public static OrderedDictionary<string, SearchRules> Rules => new()
    {
        ["heaviest"] = SearchRules.Heaviest,
        ["slicing"] = SearchRules.Slicing,
        ["codewords"] = SearchRules.Codewords,
        ["symmetry"] = SearchRules.Symmetry,
        ["sieve"] = SearchRules.Sieve,
        ["lookahead"] = SearchRules.Lookahead,
        ["floors"] = SearchRules.Floors,
    };
}
