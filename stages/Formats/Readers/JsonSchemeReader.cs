using System.Text.Json;
using Bilrank.Formats.Text;
using Bilrank.Mathematics.Formulae;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Formats.Readers;

/// <summary>
/// A scheme in JSON: <c>u</c>, <c>v</c> and <c>w</c> with a row for each product, their number <c>m</c>, and for a matrix product its
/// sizes <c>n</c> (one number if square). Other maps may state a <c>shape</c> as in <c>.tensor</c>.
/// </summary>
internal static class JsonSchemeReader
{
    public static WrittenFormula Read(JsonInput json, NumberReader numbers)
    {
        int products = json.Find("m")?.Whole("the number of products", 0, InputLimits.Products)
            ?? json.Get("u").Items(InputLimits.Products, least: 0).Length;
        JsonInput[][] sides = Array.ConvertAll(["u", "v", "w"], key => json.Get(key).Items(products, products));
        int Width(int side) => products == 0 ? 0 : sides[side][0].Items(BilinearMap.MaxSide).Length;

        MatrixShape? matrices = json.Find("n") is { } n ? ReadMatrices(n) : null;
        MapShape shape = matrices?.Sides ?? (json.Find("shape") is { } stated && ThreeSizes(stated, least: 0) is var sizes
            ? new MapShape(sizes[1], sizes[2], sizes[0])
            : new MapShape(Width(0), Width(1), Width(2)));
        Sizes.CheckFormula(shape, products, json.Place);
        Rational[][] Rows(int side, int width) => Array.ConvertAll(sides[side], row => row.Numbers(numbers, width));
        return new WrittenFormula(
            new RationalFormula(shape, Rows(0, shape.Left), Rows(1, shape.Right), Rows(2, shape.Outputs)), matrices is not null);
    }

    private static MatrixShape ReadMatrices(JsonInput n)
    {
        int[] sizes = n.Value.ValueKind == JsonValueKind.Array
            ? ThreeSizes(n, least: 1)
            : [.. Enumerable.Repeat(n.Whole("a size", 1, BilinearMap.MaxSide), 3)];
        return new MatrixShape(sizes[0], sizes[1], sizes[2]);
    }

    private static int[] ThreeSizes(JsonInput list, int least) =>
        Array.ConvertAll(list.Items(3, 3), size => size.Whole("a size", least, BilinearMap.MaxSide));
}
