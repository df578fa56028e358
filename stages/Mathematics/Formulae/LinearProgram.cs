namespace Bilrank.Mathematics.Formulae;

/// <summary>A multiple of the value with this index.</summary>
internal sealed record Term(int Index, Rational Factor)
{
    /// <summary>The nonzero entries of a vector.</summary>
    public static List<Term> Of(IEnumerable<Rational> vector) =>
        [.. vector.Select((factor, index) => new Term(index, factor)).Where(term => !term.Factor.IsZero)];

    /// <summary>The vectors with these entries.</summary>
    public static Rational[][] Dense(IEnumerable<List<Term>> rows, int length) =>
    [
        .. rows.Select(row =>
        {
            var vector = new Rational[length];
            row.ForEach(term => vector[term.Index] = term.Factor);
            return vector;
        }),
    ];
}

/// <summary>
/// A straight-line program for a linear map. Values are numbered with the inputs first and then the steps; each step and each
/// result is a sum of multiples of earlier values. A sum of n terms costs n - 1 additions, and multiples are free.
/// </summary>
internal sealed record LinearProgram(int Inputs, IReadOnlyList<List<Term>> Steps, IReadOnlyList<List<Term>> Results)
{
    public int Additions => Steps.Concat(Results).Sum(sum => Math.Max(sum.Count - 1, 0));

    /// <summary>Every constant in the program.</summary>
    public IEnumerable<Rational> Factors => Steps.Concat(Results).SelectMany(sum => sum, (_, term) => term.Factor);

    /// <summary>The program that computes each row by itself.</summary>
    public static LinearProgram Plain(Rational[][] rows, int inputs) => new(inputs, [], [.. rows.Select(Term.Of)]);

    /// <summary>The same program with other constants, such as their residues.</summary>
    public LinearProgram WithFactors(Func<Rational, Rational> change)
    {
        List<Term> Changed(List<Term> sum) => [.. sum.Select(x => x with { Factor = change(x.Factor) }).Where(x => !x.Factor.IsZero)];
        return new LinearProgram(Inputs, [.. Steps.Select(Changed)], [.. Results.Select(Changed)]);
    }

    /// <summary>The same program with input <c>order[i]</c> in place i. A place with -1 is idle.</summary>
    public LinearProgram WithInputs(int[] order)
    {
        int[] places = [.. Enumerable.Range(0, Inputs).Select(input => Array.IndexOf(order, input))];
        List<Term> Moved(List<Term> sum) =>
            sum.ConvertAll(x => x with { Index = x.Index < Inputs ? places[x.Index] : x.Index - Inputs + order.Length });
        return new LinearProgram(order.Length, [.. Steps.Select(Moved)], [.. Results.Select(Moved)]);
    }

    /// <summary>
    /// The program for the transposed matrix, which has every edge reversed (Tellegen's principle). If no input or result is idle,
    /// its additions are these, plus the number of results, less the number of inputs.
    /// </summary>
    public LinearProgram Transpose(Coefficients ring)
    {
        List<Term>[] uses = [.. Enumerable.Range(0, Inputs + Steps.Count).Select(_ => new List<Term>())];
        foreach (var (index, sum) in Results.Concat(Steps.Reverse()).Index())
        {
            sum.ForEach(term => uses[term.Index].Add(term with { Index = index }));
        }

        return new LinearProgram(Results.Count, [.. uses.Skip(Inputs).Reverse()], uses[..Inputs]).Inline(ring);
    }

    /// <summary>Writes each step that is used once, or adds nothing, into the sums that use it, and drops those never used.</summary>
    public LinearProgram Inline(Coefficients ring)
    {
        int[] uses = CountUses();
        List<List<Term>> values = [.. Enumerable.Range(0, Inputs).Select(index => new List<Term> { new(index, 1) })];
        List<List<Term>> kept = [];
        foreach (List<Term> sum in Steps.Select(step => Substitute(step, values, ring)))
        {
            if (uses[values.Count] > 1 && sum.Count > 1)
            {
                // A step that is all subtractions is turned round, so that it needs no negation.
                Rational sign = sum.TrueForAll(term => term.Factor.Sign < 0) ? -1 : 1;
                values.Add([new Term(Inputs + kept.Count, sign)]);
                kept.Add(sum.ConvertAll(term => term with { Factor = sign * term.Factor }));
            }
            else
            {
                values.Add(sum);
            }
        }

        return new LinearProgram(Inputs, kept, [.. Results.Select(result => Substitute(result, values, ring))]);
    }

    /// <summary>A sum with <paramref name="values"/> in place of its indices, and like terms gathered.</summary>
    public static List<Term> Substitute(List<Term> sum, List<List<Term>> values, Coefficients ring) =>
    [
        .. sum.SelectMany(outer => values[outer.Index], (outer, inner) => inner with { Factor = ring.Multiply(outer.Factor, inner.Factor) })
            .GroupBy(term => term.Index, term => term.Factor, (index, factors) => new Term(index, factors.Aggregate(ring.Add)))
            .Where(term => !term.Factor.IsZero)
            .OrderBy(term => term.Index),
    ];

    private int[] CountUses()
    {
        int[] uses = new int[Inputs + Steps.Count];
        foreach (Term term in Results.SelectMany(result => result))
        {
            uses[term.Index]++;
        }

        for (int step = Steps.Count - 1; step >= 0; step--)
        {
            int live = Math.Sign(uses[Inputs + step]);
            Steps[step].ForEach(term => uses[term.Index] += live);
        }

        return uses;
    }
}
