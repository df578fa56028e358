using System.Runtime.CompilerServices;
using Bilrank.Mathematics.Search.Walking;

namespace Bilrank.Mathematics.Search.Pruned;

internal sealed partial class PrunedTree<T>
{
    /// <summary>Branches on the heavy classes and then on the light ones or on light codewords, or on the codewords alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Branch(Node node, Func<NodeGroup?>? findGroup)
    {
        (Walker walker, ClassList<T> classes, _) = node;
        int room = _model.Room(_space.Steps);
        (int heavy, double heavyWork) = (0, 0);
        for (; heavy < classes.HeavyCount && CanSupply(classes.TotalWeight(heavy, room)); heavy++)
        {
            heavyWork += HeavyWork(classes, heavy);
        }

        int lightCount = classes.Count - classes.HeavyCount;
        bool light = lightCount > 0 && CanSupply(Math.Min(room, lightCount));
        double lightWork = light ? _model.Plain(_space.Steps, _space.Missing, lightCount) : 0;
        (NodeGroup? group, SplitPlan<T>? plan) = light ? Plan(node, findGroup, heavyWork, lightWork)
            : (heavyWork > CostModel.LeastGroupWork ? findGroup?.Invoke() : null, null);
        if (plan is not null)
        {
            (heavy, heavyWork, lightWork) = plan.HeavyFirst ? (heavy, heavyWork, plan.Work) : (0, 0, plan.Work);
            Strategy = node.Depth == 0 ? plan.ToString() : Strategy;
        }

        int sorted = light && plan is null ? classes.Count : classes.HeavyCount;
        ClassOrbits<T>? orbits = group is null ? null : new(walker, _model.CandidateWork, _pool, _space, classes, sorted, group);
        double even = heavyWork > 0 && lightWork > 0 ? CostModel.Doubt * (heavyWork + lightWork) / 2 : 0;
        double boundary = (heavyWork + even) / (heavyWork + lightWork + (2 * even) + 1);
        Fork fork = walker.Fork();
        if (heavy > 0 && walker.Enter(fork, 0, boundary))
        {
            BranchOnHeavy(node, orbits, heavy, heavyWork);
        }

        if (light && walker.Enter(fork, boundary, 1))
        {
            if (plan is null)
            {
                BranchOnLight(node, orbits);
            }
            else
            {
                BranchOnSplits(node, plan, group);
            }
        }
    }

    /// <summary>The group to use and the codewords to split, if any. Inherited floors often leave too little for a group to save.</summary>
    private (NodeGroup? Group, SplitPlan<T>? Plan) Plan(Node node, Func<NodeGroup?>? findGroup, double heavyWork, double lightWork)
    {
        SplitPlan<T>? Under(NodeGroup? group) => _planner?.Choose(node.Walker, node.Classes, group, heavyWork, lightWork);
        if (findGroup is not null && !_floors.IsEmpty && Under(null) is { } plain && plain.Work < _model.OrbitsWork)
        {
            return (null, plain);
        }

        NodeGroup? found = heavyWork + lightWork > _model.OrbitsWork ? findGroup?.Invoke() : null;
        return (found, Under(found));
    }

    // Later heavy classes have fewer others left to combine with.
    private double HeavyWork(ClassList<T> classes, int index) =>
        _model.Subtree(_space.Steps - 1, _space.Missing + 1 - classes.Weight(index))
            * (classes.HeavyCount - (index / 2.0)) / classes.HeavyCount;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BranchOnHeavy(Node node, ClassOrbits<T>? orbits, int count, double total)
    {
        (Walker walker, ClassList<T> classes, _) = node;
        Fork fork = walker.Fork();
        double before = 0;
        for (int start = 0; start < count;)
        {
            int end = orbits?.End(start) ?? start + 1;
            double after = before;
            for (int index = start; fork.Weighs && index < Math.Min(end, count); index++)
            {
                after += HeavyWork(classes, index);
            }

            if (walker.Enter(fork, before / total, after / total) && LooksPossible(walker, classes, start))
            {
                Take(node, start, orbits);
            }

            (start, before) = (end, after);
        }
    }

    private bool LooksPossible(Walker walker, ClassList<T> classes, int index)
    {
        int needed = _space.Needed - classes.Weight(index);
        return !_request.Uses(SearchRules.Lookahead) || !_model.CanLookAhead(_space.Steps, needed)
            || Lookahead.ChildCanSupply(walker, classes, index, _model.Room(_space.Steps - 1), needed);
    }

    private void BranchOnLight(Node node, ClassOrbits<T>? orbits)
    {
        (Walker walker, ClassList<T> classes, _) = node;
        (int first, int picks) = (classes.HeavyCount, _model.LightPicks(_space.Steps, _space.Missing));
        Fork fork = walker.Fork();
        for (int start = first; start < classes.Count && CanSupply(classes.Count - start) && !walker.Finished;)
        {
            int end = orbits?.End(start) ?? start + 1;
            if (walker.EnterPick(fork, start - first, end - first, classes.Count - first, picks))
            {
                Take(node, start, orbits);
            }

            start = end;
        }
    }

    /// <summary>The child that takes a class, with the classes before it dropped.</summary>
    private void Take(Node node, int index, ClassOrbits<T>? orbits)
    {
        if (!node.Walker.Follows(_pool.Forms[node.Classes.Members(index)[0]]))
        {
            return;
        }

        int dimension = _space.Dimension;
        foreach (int id in node.Classes.Members(index))
        {
            _space.Push(id);
        }

        Expand(node.Walker, node.Classes.From(index + 1), orbits?.Stabilizer(node.Walker, index), node.Depth + 1);
        _space.Truncate(dimension);
    }

    private void BranchOnSplits(Node node, SplitPlan<T> plan, NodeGroup? group)
    {
        (Walker walker, ClassList<T> classes, int depth) = node;
        int first = plan.HeavyFirst ? classes.HeavyCount : 0;

        // The forms of a light class are equal modulo R, so one serves for all, unless a group needs a set that it keeps.
        // The swap moves a split to another element of its word, and without a group each of those is a task.
        bool oneForEach = group is null && first == classes.HeavyCount;
        bool IsTerm(int id) =>
            classes.Find(_space.Residue(id, classes.Reduced)) is var index && index >= first
                && (!oneForEach || classes.Members(index)[0] == id);
        void Visit(Func<NodeGroup?>? kept) => Expand(walker, classes.From(first), kept, depth + 1);
        Splitter<T> splitter = _splittersByDepth[depth] ??= new(
            _pool, _space, _model, _request.Uses(SearchRules.Floors) ? _floors : null, _bytes is null ? null : new(_space, _bytes));
        splitter.Run(walker, plan, group, IsTerm, Visit);
    }

    private readonly record struct Node(Walker Walker, ClassList<T> Classes, int Depth);
}
