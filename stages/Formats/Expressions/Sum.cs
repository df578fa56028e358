using Bilrank.Mathematics.Formulae;

namespace Bilrank.Formats.Expressions;

/// <summary>
/// The value of an expression: a constant, multiples of variables, and multiples of products of two linear forms, which stay
/// unexpanded and go by number. A term that cancels is kept with the factor zero, so that its variable is still known.
/// </summary>
internal sealed class Sum
{
    public Rational Constant { get; set; }

    public Dictionary<string, Rational> Variables { get; } = [];

    public Dictionary<int, Rational> Products { get; } = [];

    public bool IsConstant => Variables.Count == 0 && Products.Count == 0;

    public bool IsLinearForm => Constant.IsZero && Products.Count == 0;

    public bool IsBilinear => Constant.IsZero && Variables.Values.All(factor => factor.IsZero);
}
