using Bilrank.Mathematics.Maps;

namespace Bilrank.Mathematics.Search;

/// <summary>What a search is expected to cost, and what lies beyond it.</summary>
/// <param name="Size">The tree at the requested rank.</param>
/// <param name="UpperBound">The length of the shortest formula known.</param>
/// <param name="WorkToFinish">The work expected until the rank is settled, if that formula is optimal.</param>
/// <param name="Description">What the search would pick.</param>
internal sealed record SearchForecast(SearchSize Size, int UpperBound, double WorkToFinish, string Description)
{
    public static SearchForecast Of(Target target, DirectSearch search)
    {
        SearchSize size = search.Estimate(2048);
        return new SearchForecast(size, target.Bounds.Upper, size.Work, search.Description);
    }
}
