using Bilrank.Pipeline.Planning;
using Bilrank.Pipeline.Presentation;

namespace Bilrank.Pipeline.Recipes;

/// <summary>The methods of the search stage. A small tree takes one step; a large one is estimated, and then searched in shards.</summary>
internal sealed class DirectMethod : ISearchMethod
{
    /// <summary>
    /// The work, about 20 s of one core, up to which a tree is searched in the step that sizes it. It is part of that step's key.
    /// </summary>
    private const long Budget = 20_000_000_000;

    /// <summary>About a minute of one core: what an interruption can lose, and long beside the start of a process.</summary>
    private const double ShardWork = 6e10;

    /// <summary>A search for a first formula looks at its finds after this many shards at most.</summary>
    private const int LargestWave = 16;

    public IReadOnlyList<Stage> Stages => [Stage.Search];

    public static async Task<SearchEstimate> EstimateAsync(LevelQuery query) =>
        SearchEstimate.Of(query.Rank, (await query.Plan.RunAsync(NewStep(query, "estimate").Flag("estimate"))).Facts);

    public async Task<Level> SearchAsync(LevelQuery query)
    {
        SearchEstimate estimate;
        if (query.Request.Shards is null)
        {
            var attempt = await query.Plan.RunAsync(NewStep(query).With("budget", Budget));
            if (attempt.Kind != SearchEstimate.Kind)
            {
                return Level.Searched([attempt]);
            }

            estimate = SearchEstimate.Of(query.Rank, attempt.Facts);
        }
        else
        {
            estimate = await EstimateAsync(query);
        }

        estimate = estimate with { WorkToFinish = await WorkToAnswerAsync(query, estimate) };
        return await SearchInShardsAsync(query, estimate) with { Estimate = estimate };
    }

    private static Step NewStep(LevelQuery query, string? what = null)
    {
        var request = query.Request;
        var step = query.NewStep(Stage.Search, what).With("method", request.PickedMethod).Flag("first", request.First);
        return request.RulesOff.Aggregate(step, (partial, rule) => partial.With("without", rule));
    }

    /// <summary>
    /// A question about R ends at R, whether or not the rank is settled by then. The trees between are small beside the last.
    /// </summary>
    private static async Task<double> WorkToAnswerAsync(LevelQuery query, SearchEstimate estimate) => query.Request.Rank switch
    {
        null => estimate.WorkToFinish,
        int asked when asked == query.Rank || estimate.Work <= Budget => estimate.Work,
        int asked => estimate.Work + (await EstimateAsync(query with { Rank = asked })).Work,
    };

    private static async Task<Level> SearchInShardsAsync(LevelQuery query, SearchEstimate estimate)
    {
        var request = query.Request;
        int count = request.Shards ?? (int)Math.Clamp(Math.Ceiling(estimate.Work / ShardWork), 1, SolveRequest.MostShards);
        Step Shard(int index) =>
            NewStep(query, count == 1 ? "full search" : null).Shard(index, count).Lengthy(estimate.Work / count > Budget);

        // A search that was finished under a higher limit stays finished.
        bool begun = query.Plan.Find(Shard(count - 1)) is not null;
        if (!begun && estimate.Work > Budget && estimate.SecondsToFinish > request.MaxHours * 3600)
        {
            return Level.OutOfReach(
                $"the answer would take about {Quantities.Rounded(estimate.SecondsToFinish / 3600)} core-hours, " +
                $"past the limit of {request.MaxHours}; raise max-hours to run it");
        }

        if (!begun && estimate.Work > Budget)
        {
            query.Plan.Note(
                $"{query.Label}: {query.Bounds}. Searching r = {query.Rank}: {Quantities.Rounded((double)estimate.Nodes)} nodes, " +
                $"about {Quantities.Duration(estimate.Seconds)} on one core, in {Quantities.Count(count, "shard")}.");
        }

        return request.First
            ? await SearchUntilFoundAsync(query.Plan, count, Shard)
            : Level.Searched(await query.Plan.RunAllAsync(Enumerable.Range(0, count).Select(Shard)));
    }

    /// <summary>Runs shards in waves of fixed sizes and keeps the earliest find, so that the answer does not depend on timing.</summary>
    private static async Task<Level> SearchUntilFoundAsync(Plan plan, int count, Func<int, Step> shard)
    {
        var empty = new List<Artifact>();
        while (empty.Count < count)
        {
            int size = Math.Min(Math.Clamp(empty.Count / 4, 1, LargestWave), count - empty.Count);
            var wave = await plan.RunAllAsync(Enumerable.Range(empty.Count, size).Select(shard));
            if (wave.Select(part => Level.Searched([part])).FirstOrDefault(level => level.HasSpaces) is { } found)
            {
                return found;
            }

            empty.AddRange(wave);
        }

        return Level.Searched(empty);
    }
}
