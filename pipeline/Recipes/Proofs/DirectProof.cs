using Bilrank.Pipeline.Planning;
using Bilrank.Pipeline.Text;
using Bilrank.Proving.Files;
using Bilrank.Stages.Codecs;

namespace Bilrank.Pipeline.Recipes.Proofs;

/// <summary>Proves a bound on the map itself, and has the referee check the proof shard by shard.</summary>
internal sealed class DirectProof(ProveRecipe question)
{
    /// <summary>Shards start in waves of growing size, so that a formula in an early one ends a false bound soon.</summary>
    private const int FirstWave = 4;

    private const string ByTree = "a tree of cases";

    private MapSource Map => question.Map;

    private int AtLeast => question.AtLeast;

    private double MaxHours => question.MaxHours;

    private ProofSteps Steps => new(Map, AtLeast, question.Shards);

    public async Task<Outcome> MakeAsync(Plan plan)
    {
        if (question.Misfit is { } cause)
        {
            return question.Stop(cause);
        }

        var made = await plan.RunAsync(Steps.First(plan));
        if (made.IsPending)
        {
            await plan.RunAsync(Steps.Referee(plan, made, 0, 1));
        }

        bool wasPlanned = made.Kind == PlanFile.Kind;
        (made, bool isFinal) = await Steps.ImproveAsync(plan, made, MaxHours);
        if (!isFinal)
        {
            return OutOfReach(ProofSteps.WorkOf(made));
        }

        if (made.Kind != PlanFile.Kind)
        {
            // Only a table turns a plan into a proof.
            string words = wasPlanned ? "a table of restrictions" : question.Cheap?.Words ?? ByTree;
            return await ConcludeAsync(plan, [await RefereeAsync(plan, made, 0, 1)], words);
        }

        int count = Steps.ShardCount(made);
        if (!await ProofSteps.IsInReachAsync(plan, ProofSteps.WorkOf(made), MaxHours, Steps.Shard(made, count - 1)))
        {
            return OutOfReach(ProofSteps.WorkOf(made));
        }

        if (ProofSteps.IsRough(made) && plan.Find(Steps.Shard(made, count - 1)) is null)
        {
            plan.Note($"{Map.Name}: proving at least {AtLeast} products and refereeing that take about " +
                $"{Quantities.Duration(SecondsOf(ProofSteps.WorkOf(made)))} on one core, in {Quantities.Count(count, "shard")}.");
        }

        List<Part> parts = [];
        while (parts.Count < count && !parts.Exists(part => part.Verdict is null))
        {
            // The shards that have run here say more than the samples did. What is finished stays, for a run with a higher limit.
            double[] times = [.. parts.Where(part => part.Made.Producer?.State == StepState.Ran)
                .Select(part => Allowance.TimeOf(part.Made) ?? 0)];
            if (times.Length > 0 && times.Sum() + (times.Average() * (count - parts.Count)) > MaxHours * ProofSteps.WorkPerHour)
            {
                return OutOfReach(times.Average() * count);
            }

            int size = plan.IsDryRun ? count : Math.Min(Math.Max(FirstWave, 4 * parts.Count), count - parts.Count);
            parts.AddRange(await Task.WhenAll(Enumerable.Range(parts.Count, size)
                .Select(async index => await RefereeAsync(plan, await plan.RunAsync(Steps.Shard(made, index)), index, count))));
        }

        return await ConcludeAsync(plan, parts, ByTree);
    }

    private static double SecondsOf(double work) => work / ProofSteps.WorkPerHour * 3600;

    private async Task<Part> RefereeAsync(Plan plan, Artifact made, int index, int count) =>
        new(made, !made.IsPending && made.Kind == FormulaFile.Kind ? null : await plan.RunAsync(Steps.Referee(plan, made, index, count)));

    private async Task<Outcome> ConcludeAsync(Plan plan, List<Part> parts, string words)
    {
        if (parts.Find(part => part.Verdict is null)?.Made is { } formula)
        {
            await plan.RunAsync(Map.AddTo(new Step($"{Map.Name}/verify formula", Stage.Verify).Operand(formula), plan));
            return question.Disproved(formula);
        }

        var proof = parts.Count == 1 ? parts[0].Made : await plan.RunAsync(Steps.Join(parts.Select(part => part.Made)));
        foreach ((int index, Part part) in parts.Index())
        {
            question.Expect(part.Verdict!, proof, index, parts.Count, "nothing");
        }

        return question.Proved(proof, parts.Count, words);
    }

    private Outcome OutOfReach(double work) => question.OutOfReach(SecondsOf(work));

    /// <summary>What a step made, and the referee's verdict on it; none for a formula.</summary>
    private sealed record Part(Artifact Made, Artifact? Verdict);
}
