namespace Bilrank.Mathematics.Omega;

/// <summary>The size and cost of a level of Ω, predicted from a sample of the tree of canonical parents.</summary>
/// <param name="Classes">The expected number of classes.</param>
/// <param name="StandardError">The standard error of <paramref name="Classes"/>.</param>
/// <param name="Work">The cost of making the level from the one below, in units of about a nanosecond of one core.</param>
/// <param name="Sample">Classes of the level, each as likely as any other, from which to judge its size on disk.</param>
internal sealed record OmegaEstimate(long Classes, long StandardError, long Work, IReadOnlyList<OmegaClass> Sample)
{
    private const int Replicates = 16;

    /// <summary>Classes kept at each level of a replicate; this many give an error of a few per cent within seconds.</summary>
    private const int Width = 256;

    /// <summary>
    /// Knuth's estimator with a population in place of one path: at each level the children are thinned to evenly spaced ones from a
    /// random start, and those kept stand for the rest. That is unbiased, and independent replicates give the error.
    /// </summary>
    public static OmegaEstimate Measure(OmegaLevel level, Execution execution)
    {
        var runs = new (double Classes, double Work, List<OmegaClass> Sample)[Replicates];
        execution.For(Replicates, replicate => runs[replicate] = Descend(level, new SplitMix((ulong)replicate)));
        double mean = runs.Average(run => run.Classes);
        double variance = runs.Sum(run => (run.Classes - mean) * (run.Classes - mean)) / (Replicates - 1);
        return new OmegaEstimate(
            (long)Math.Round(mean),
            (long)Math.Round(Math.Sqrt(variance / Replicates)),
            (long)runs.Average(run => run.Work),
            [.. runs.SelectMany(run => run.Sample)]);
    }

    private static (double Classes, double Work, List<OmegaClass> Sample) Descend(OmegaLevel level, SplitMix random)
    {
        if (level.Dimension == 0)
        {
            return (1, 0, [OmegaClass.Zero]);
        }

        (double count, _, List<OmegaClass> parents) = Descend(level.Below, random);
        double weight = count / Math.Max(1, parents.Count);
        IAugmenter augmenter = OmegaGenerator.CreateAugmenter(level);
        List<OmegaClass> children = [];
        parents.ForEach(parent => augmenter.AddChildren(parent, children));
        return (weight * children.Count, weight * augmenter.Work, Thin(children, random));
    }

    private static List<OmegaClass> Thin(List<OmegaClass> classes, SplitMix random)
    {
        if (classes.Count <= Width)
        {
            return classes;
        }

        long start = random.Next(classes.Count);
        return [.. Enumerable.Range(0, Width).Select(i => classes[(int)((start + ((long)i * classes.Count)) / Width)])];
    }
}
