using Bilrank.Formats.Text;
using Bilrank.Mathematics.Formulae;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Formats.Maps;

/// <summary>FROSTT's <c>.tns</c>: lines <c>i j k value</c> counted from 1, here for left input i, right input j and output k.</summary>
internal static class TnsFormat
{
    public static RationalTensor Read(SourceText source, NumberReader numbers)
    {
        Dictionary<(int I, int J, int K), (Rational Value, int Line)> entries = [];
        MapShape shape = default;
        foreach (SourceLine line in source.Lines)
        {
            string[] cells = line.Cells();
            if (cells.Length != 4)
            {
                throw line.Place.Error(
                    $"expected 'i j k value': a bilinear map has three modes, and this line has {Math.Max(cells.Length - 1, 0)}");
            }

            int Index(int mode) => NumberReader.Whole(cells[mode], line.Place, "an index", 1, BilinearMap.MaxSide);
            var (i, j, k) = (Index(0), Index(1), Index(2));
            if (!entries.TryAdd((i, j, k), (numbers.Read(cells[3], line.Place), line.Place.Line)))
            {
                throw line.Place.Error($"the entry {i} {j} {k} was already given on line {entries[(i, j, k)].Line}");
            }

            shape = new MapShape(Math.Max(shape.Left, i), Math.Max(shape.Right, j), Math.Max(shape.Outputs, k));
        }

        var tensor = new RationalTensor(shape);
        foreach (var ((i, j, k), (value, _)) in entries)
        {
            tensor[i - 1, j - 1, k - 1] = value;
        }

        return tensor;
    }
}
