using Bilrank.Formats.Maps;
using Bilrank.Mathematics.Formulae;

namespace Bilrank.Formats.Writers;

/// <summary>A formula as one function from the arrays a and b to the array c. The functions of a stream can share a file.</summary>
internal static class CodeWriters
{
    public static string C(ExportedFormula exported)
    {
        int? order = exported.Ring.Field?.Order;
        string type = order switch { 2 => "uint64_t", null => exported.HasFractions ? "double" : "int64_t", _ => "int" };
        var (left, right, outputs) = exported.Formula.Shape;
        string Array(string name, int length) => length == 0 ? $"{type} *{name}" : $"{type} {name}[{length}]";

        string helper = order != 4 ? "" : "#ifndef BILRANK_F4\n#define BILRANK_F4\n"
            + $"static inline int {CodeArithmetic.F4Function}(int x, int y) {{ return {CodeArithmetic.F4Product}; }}\n#endif\n\n";
        return $"{Heading(exported, "//")}#include <stdint.h>\n\n{helper}"
            + $"void {FunctionName(exported)}(const {Array("a", left)}, const {Array("b", right)}, {Array("c", outputs)})\n{{\n"
            + (exported.Formula.Products == 0 ? "    (void)a, (void)b, (void)c;\n" : "")
            + $"{Body(exported, $"const {type}", "    ")}}}\n";
    }

    public static string CSharp(ExportedFormula exported)
    {
        int? order = exported.Ring.Field?.Order;
        string type = order switch { 2 => "ulong", null => exported.HasFractions ? "double" : "long", _ => "int" };
        string name = "Mul" + FunctionName(exported)["mul".Length..];
        string helper = order != 4 || exported.Formula.Products == 0
            ? ""
            : $"\n        static int {CodeArithmetic.F4Function}(int x, int y) => {CodeArithmetic.F4Product};\n";
        return $"{Heading(exported, "//")}public static partial class Formulae\n{{\n"
            + $"    public static void {name}(System.ReadOnlySpan<{type}> a, System.ReadOnlySpan<{type}> b, System.Span<{type}> c)\n"
            + $"    {{\n{Body(exported, type, "        ")}{helper}    }}\n}}\n";
    }

    public static string Python(ExportedFormula exported)
    {
        int? order = exported.Ring.Field?.Order;
        var arithmetic = new CodeArithmetic(order, x => $"Fraction({x.Numerator}, {x.Denominator})", remainderIsSigned: false);
        ILookup<bool, Statement> lines = Statements(exported).ToLookup(line => line.IsOutput);
        return Heading(exported, "#")
            + (exported.HasFractions ? "from fractions import Fraction\n\n\n" : "")
            + (order == 4 ? $"def {CodeArithmetic.F4Function}(x, y):\n    return {CodeArithmetic.F4Product}\n\n\n" : "")
            + $"def {FunctionName(exported)}(a, b):\n"
            + string.Concat(lines[false].Select(line => $"    {line.Name} = {arithmetic.Spell(line)}\n"))
            + $"    return [\n{string.Concat(lines[true].Select(line => $"        {arithmetic.Spell(line)},\n"))}    ]\n";
    }

    /// <summary><c>mul_mat_2_2_2</c>, with the formula's number after it in a stream.</summary>
    public static string FunctionName(ExportedFormula exported)
    {
        string name = exported.Map.IsFamily ? exported.Map.Name : Path.GetFileNameWithoutExtension(exported.Map.Name);
        string spaced = string.Concat($"mul {name} {exported.Number}".Select(c => char.IsAsciiLetterOrDigit(c) ? c : ' '));
        return string.Join('_', spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    private static string Heading(ExportedFormula exported, string commentSign)
    {
        var (left, right, outputs) = exported.Map.Names;
        string values = exported.Ring.Field?.Order switch
        {
            null => "",
            2 => $"{commentSign} Values are 0 or 1, or words whose bits are as many independent inputs.\n",
            var order => $"{commentSign} Values are 0 to {order - 1}.\n",
        };
        return exported.Heading(commentSign, withSettings: false) + values
            + $"{commentSign} a = ({string.Join(", ", left)}); b = ({string.Join(", ", right)}); c = ({string.Join(", ", outputs)})\n";
    }

    private static string Body(ExportedFormula exported, string declaration, string indent)
    {
        var arithmetic = new CodeArithmetic(exported.Ring.Field?.Order, x => $"{x.Numerator}.0 / {x.Denominator}", remainderIsSigned: true);
        return string.Concat(Statements(exported).Select(line =>
            $"{indent}{(line.IsOutput ? "" : declaration + " ")}{line.Name} = {arithmetic.Spell(line)};\n"));
    }

    private static List<Statement> Statements(ExportedFormula exported)
    {
        MapShape shape = exported.Formula.Shape;
        static string[] Cells(char array, int length) => [.. Enumerable.Range(0, length).Select(index => $"{array}[{index}]")];
        return Listing.Of(
            exported.SharedProgram(), new VariableNames(Cells('a', shape.Left), Cells('b', shape.Right), Cells('c', shape.Outputs)));
    }
}
