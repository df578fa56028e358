using System.Numerics;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Mathematics.Classes;

/// <summary>The classes among some spaces, with their counts. It depends only on the set of classes met.</summary>
internal sealed class Classification
{
    /// <summary>The most classes that are held; each takes a few hundred bytes.</summary>
    public const int MaxClasses = 20_000_000;

    /// <summary>The steps allowed for counting the formulae of one space: some seconds.</summary>
    public const long CountingBudget = 20_000_000;

    private const int Batch = 1 << 16;

    private Classification(SpaceClass[] classes, BigInteger?[] formulaCounts)
    {
        (Classes, FormulaCounts) = (classes, formulaCounts);
        Spaces = classes.Aggregate(BigInteger.Zero, (sum, item) => sum + item.OrbitSize);
        Formulae = classes.Zip(formulaCounts).Aggregate((BigInteger?)0, (sum, pair) => sum + (pair.First.OrbitSize * pair.Second));
    }

    /// <summary>The classes, in the order of <see cref="SpaceClass.CompareTo"/>.</summary>
    public IReadOnlyList<SpaceClass> Classes { get; }

    /// <summary>The formulae of one space of each class; null from the first class on that is past the budget.</summary>
    public IReadOnlyList<BigInteger?> FormulaCounts { get; }

    public BigInteger Spaces { get; }

    public BigInteger? Formulae { get; }

    /// <summary>Classifies spaces that are each given by a rank-one basis in the user's coordinates.</summary>
    public static Classification Of(Problem problem, IEnumerable<IReadOnlyList<RankOneForm>> spaces, Execution execution)
    {
        using var classifiers = new ThreadLocal<Classifier>(() => Classifier.For(problem));
        HashSet<SpaceClass> distinct = [];
        foreach (IReadOnlyList<RankOneForm>[] batch in spaces.Chunk(Batch))
        {
            var found = new SpaceClass[batch.Length];
            (execution with { Progress = null }).For(batch.Length, i => found[i] = Classify(problem, classifiers.Value!, batch[i]));
            distinct.UnionWith(found);
            CheckCount(distinct.Count);
        }

        SpaceClass[] classes = [.. distinct.Order()];
        return new Classification(classes, CountFormulae(problem, classes, execution));
    }

    public static void CheckCount(int classes)
    {
        if (classes > MaxClasses)
        {
            throw new InputException($"the solutions fall into more classes than the limit of {MaxClasses}; --first gives one of them");
        }
    }

    private static SpaceClass Classify(Problem problem, Classifier classifier, IReadOnlyList<RankOneForm> space)
    {
        RankOne[] basis = [.. space.Select(problem.Lower).OfType<RankOne>()];
        bool allowed = basis.Length == space.Count && (!problem.Symmetric || basis.All(form => form.A == form.B));
        return (allowed ? classifier.Classify(basis) : null)
            ?? throw new InputException("a space is not a solution: its forms are dependent, of the wrong kind, or do not span the target");
    }

    private static BigInteger?[] CountFormulae(Problem problem, SpaceClass[] classes, Execution execution)
    {
        var counts = new BigInteger?[classes.Length];
        bool gaveUp = false;
        execution.For(classes.Length, () => Classifier.For(problem), (classifier, i) =>
        {
            if (!Volatile.Read(ref gaveUp) && (counts[i] = classifier.CountFormulae(classes[i].Forms, CountingBudget)) is null)
            {
                Volatile.Write(ref gaveUp, true);
            }
        });

        // Which classes were skipped depends on timing; the first that is past the budget does not.
        Classifier serial = Classifier.For(problem);
        int first = Enumerable.Range(0, classes.Length)
            .FirstOrDefault(i => (counts[i] ??= serial.CountFormulae(classes[i].Forms, CountingBudget)) is null, classes.Length);
        counts.AsSpan(first).Clear();
        return counts;
    }
}
