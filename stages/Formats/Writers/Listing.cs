using System.Text;
using Bilrank.Formats.Expressions;
using Bilrank.Formats.Maps;
using Bilrank.Mathematics.Formulae;

namespace Bilrank.Formats.Writers;

/// <summary>A multiple of a named value.</summary>
internal sealed record NamedTerm(string Name, Rational Factor);

/// <summary>One line of a program: a sum, or with <paramref name="Times"/> the product of two sums.</summary>
internal sealed record Statement(string Name, List<NamedTerm> Sum, List<NamedTerm>? Times = null, bool IsOutput = false);

/// <summary>Lays a program out as named statements, which the writers of text, LaTeX and code then spell.</summary>
internal static class Listing
{
    /// <summary>Shared sums of a are s1, s2, ..., those of b are t, the products m, and their shared sums u.</summary>
    public static List<Statement> Of(FormulaProgram program, VariableNames names)
    {
        HashSet<string> taken = [.. names.Left.Concat(names.Right).Concat(names.Outputs).Select(VariableSides.Stem)];
        string Fresh(string stem) => taken.Contains(stem) ? Fresh(stem + stem[0]) : stem;

        List<Statement> statements = [];
        List<List<NamedTerm>> left = Append(statements, program.Left, names.Left, Fresh("s"));
        List<List<NamedTerm>> right = Append(statements, program.Right, names.Right, Fresh("t"));
        string[] products = [.. left.Select((_, t) => $"{Fresh("m")}{t + 1}")];
        statements.AddRange(products.Select((name, t) => new Statement(name, left[t], right[t])));
        List<List<NamedTerm>> outputs = Append(statements, program.Outputs, products, Fresh("u"));
        statements.AddRange(outputs.Select((sum, k) => new Statement(names.Outputs[k], sum, IsOutput: true)));
        return statements;
    }

    /// <summary>Spells a sum with + and -. <paramref name="multiple"/> spells a positive factor other than 1 with its name.</summary>
    public static string Spell(List<NamedTerm> sum, Func<Rational, string, string> multiple, string plus = " + ", string minus = " - ")
    {
        var text = new StringBuilder();
        foreach (var (name, factor) in sum)
        {
            text.Append(text.Length == 0 ? (factor.Sign < 0 ? "-" : "") : factor.Sign < 0 ? minus : plus);
            text.Append(factor.Magnitude == 1 ? name : multiple(factor.Magnitude, name));
        }

        return text.Length == 0 ? "0" : text.ToString();
    }

    /// <summary>A spelled sum as a factor: in brackets unless it is a bare name.</summary>
    public static string AsFactor(List<NamedTerm> sum, string spelled) => sum is [var only] && only.Factor == 1 ? spelled : $"({spelled})";

    private static List<List<NamedTerm>> Append(List<Statement> statements, LinearProgram program, string[] inputs, string stem)
    {
        string[] names = [.. inputs, .. program.Steps.Select((_, step) => $"{stem}{step + 1}")];

        // A positive term goes first, which saves a negation.
        List<NamedTerm> Named(List<Term> sum)
        {
            int first = sum.FindIndex(term => term.Factor.Sign > 0);
            return [.. sum.Index().OrderBy(x => x.Index != first).Select(x => new NamedTerm(names[x.Item.Index], x.Item.Factor))];
        }

        statements.AddRange(program.Steps.Select((sum, step) => new Statement(names[inputs.Length + step], Named(sum))));
        return [.. program.Results.Select(Named)];
    }
}
