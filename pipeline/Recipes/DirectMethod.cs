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
        SearchEstimate.Of(query.Rank, (await query.Plan.RunAsync(EstimateStep(query, Stage.Search))).Facts);

    public async Task<Level> SearchAsync(LevelQuery query)
    {
        // Shards of different versions are cut from different trees, so only a whole search carries over.
        Stage stage = query.Plan.Find(SizingStep(query, Stage.Search)) is null
            ? Stage.Search.Retired.FirstOrDefault(retired => IsFinished(query, retired)) ?? Stage.Search
            : Stage.Search;
        var sized = await query.Plan.RunAsync(SizingStep(query, stage));
        if (query.Request.Shards is null && sized.Kind != SearchEstimate.Kind)
        {
            return Level.Searched([sized]);
        }

        var estimate = SearchEstimate.Of(query.Rank, sized.Facts);
        estimate = stage.IsRetired ? estimate : estimate with { WorkToFinish = await WorkToAnswerAsync(query, estimate) };
        return await SearchInShardsAsync(query, stage, estimate) with { Estimate = estimate };
    }

    private static Step NewStep(LevelQuery query, Stage stage, string? what = null)
    {
        var request = query.Request;
        var step = query.NewStep(stage, what).With("method", request.PickedMethod).Flag("first", request.First);
        return request.RulesOff.Aggregate(step, (partial, rule) => partial.With("without", rule));
    }

    private static Step EstimateStep(LevelQuery query, Stage stage) => NewStep(query, stage, "estimate").Flag("estimate");

    /// <summary>The step that gives an estimate, or the whole search if that is small and no shards were asked for.</summary>
    private static Step SizingStep(LevelQuery query, Stage stage) =>
        query.Request.Shards is null ? NewStep(query, stage).With("budget", Budget) : EstimateStep(query, stage);

    private static int ShardCount(LevelQuery query, SearchEstimate estimate) =>
        query.Request.Shards ?? (int)Math.Clamp(Math.Ceiling(estimate.Work / ShardWork), 1, SolveRequest.MostShards);

    private static Step ShardStep(LevelQuery query, Stage stage, int index, int count) =>
        NewStep(query, stage, count == 1 ? "full search" : null).Shard(index, count);

    private static bool IsFinished(LevelQuery query, Stage stage)
    {
        var sized = query.Plan.Find(SizingStep(query, stage));
        if (sized?.Kind != SearchEstimate.Kind)
        {
            return sized is not null;
        }

        int count = ShardCount(query, SearchEstimate.Of(query.Rank, sized.Facts));
        return Enumerable.Range(0, count).All(index => query.Plan.Find(ShardStep(query, stage, index, count)) is not null);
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

    private static async Task<Level> SearchInShardsAsync(LevelQuery query, Stage stage, SearchEstimate estimate)
    {
        var request = query.Request;
        int count = ShardCount(query, estimate);
        Step Shard(int index) => ShardStep(query, stage, index, count).Lengthy(estimate.Work / count > Budget);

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
