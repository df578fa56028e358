using Bilrank.Mathematics.Formulae;

namespace Bilrank.Formats.Writers;

/// <summary>Spells statements with the operators that C, C# and Python share.</summary>
/// <param name="order">The order of the field, or null for the rationals.</param>
/// <param name="fraction">Spells a positive fraction that is not whole.</param>
/// <param name="remainderIsSigned">Whether % keeps the sign of a negative number, as in C.</param>
internal sealed class CodeArithmetic(int? order, Func<Rational, string> fraction, bool remainderIsSigned)
{
    /// <summary>The name of the product in F4, which the code must define as <see cref="F4Product"/> of x and y.</summary>
    public const string F4Function = "f4_mul";

    public const string F4Product = "((y & 1) * x) ^ ((y >> 1) * ((x << 1) ^ ((x >> 1) * 7)))";

    public string Spell(Statement statement)
    {
        string sum = Sum(statement.Sum);
        string value = statement.Times is not { } times ? sum
            : order == 4 ? $"{F4Function}({sum}, {Sum(times)})"
            : $"{Listing.AsFactor(statement.Sum, sum)} {(order == 2 ? '&' : '*')} {Listing.AsFactor(times, Sum(times))}";

        // Every value is reduced as it is made, so none can overflow. Only outputs need to be brought to 0 .. p - 1.
        return order is null or 2 or 4 ? value
            : statement.IsOutput && remainderIsSigned ? $"(({value}) % {order} + {order}) % {order}"
            : statement.Times is null ? $"({value}) % {order}"
            : $"{value} % {order}";
    }

    private string Sum(List<NamedTerm> sum) => order is 2 or 4
        ? Listing.Spell(sum, (factor, name) => $"{F4Function}({factor}, {name})", plus: " ^ ")
        : Listing.Spell(sum, (factor, name) => $"{(factor.IsInteger ? $"{factor}" : fraction(factor))} * {name}");
}
