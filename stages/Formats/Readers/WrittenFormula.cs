using Bilrank.Formats.Maps;
using Bilrank.Mathematics.Formulae;

namespace Bilrank.Formats.Readers;

/// <summary>A formula as a file has it, with its outputs in the file's order.</summary>
/// <param name="Formula">The coefficients.</param>
/// <param name="OnMatrices">The file's variables are entries of matrices.</param>
/// <param name="Names">The variables of typed equations.</param>
internal sealed record WrittenFormula(RationalFormula Formula, bool OnMatrices = false, VariableNames? Names = null)
{
    /// <summary>Equations in a map's own variables are matched to it by name, so they may leave out inputs and reorder outputs.</summary>
    public WrittenFormula InOrderOf(VariableNames? map)
    {
        if (Names is null || map is null || Names.Left.Except(map.Left).Any() || Names.Right.Except(map.Right).Any()
            || Names.Outputs.Except(map.Outputs).Any())
        {
            return this;
        }

        static Rational[][] Reorder(Rational[][] rows, string[] own, string[] wanted)
        {
            int[] places = Array.ConvertAll(wanted, name => Array.IndexOf(own, name));
            return Array.ConvertAll(rows, row => Array.ConvertAll(places, place => row.ElementAtOrDefault(place)));
        }

        var formula = new RationalFormula(
            new MapShape(map.Left.Length, map.Right.Length, map.Outputs.Length),
            Reorder(Formula.A, Names.Left, map.Left),
            Reorder(Formula.B, Names.Right, map.Right),
            Reorder(Formula.C, Names.Outputs, map.Outputs));
        return new WrittenFormula(formula, OnMatrices, map);
    }
}
