namespace Bilrank.Mathematics.Formulae;

/// <summary>Paar's greedy search for common subexpressions (1997), with multiples: name the most frequent x + c y, and repeat.</summary>
internal static class PairSharing
{
    public static LinearProgram Program(Rational[][] rows, int inputs, Coefficients ring)
    {
        List<Term>[] sums = [.. rows.Select(Term.Of)];
        List<List<Term>> steps = [];
        while (MostFrequent(sums, ring) is var (first, second, ratio))
        {
            foreach (List<Term> sum in sums)
            {
                Rational factor = sum.Find(term => term.Index == first).Factor;
                if (!factor.IsZero && sum.Remove(new Term(second, ring.Multiply(factor, ratio))))
                {
                    sum.Remove(new Term(first, factor));
                    sum.Add(new Term(inputs + steps.Count, factor));
                }
            }

            steps.Add([new Term(first, 1), new Term(second, ratio)]);
        }

        return new LinearProgram(inputs, steps, sums).Inline(ring);
    }

    private static (int First, int Second, Rational Ratio)? MostFrequent(List<Term>[] sums, Coefficients ring)
    {
        Dictionary<(int, int, Rational), int> counts = [];
        ((int, int, Rational)? Pair, int Count) best = (null, 1);
        foreach (List<Term> sum in sums)
        {
            for (int i = 0; i < sum.Count; i++)
            {
                for (int j = i + 1; j < sum.Count; j++)
                {
                    var pair = (sum[i].Index, sum[j].Index, ring.Divide(sum[j].Factor, sum[i].Factor));
                    int count = counts[pair] = counts.GetValueOrDefault(pair) + 1;
                    best = count > best.Count ? (pair, count) : best;
                }
            }
        }

        return best.Pair;
    }
}
