using System.Text.Json;
using Bilrank.Formats.Text;
using Bilrank.Mathematics.Formulae;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Formats.Maps;

/// <summary>A map in JSON: <c>{"field": 2, "slices": [...]}</c> with a matrix for each output, or that list alone.</summary>
internal static class JsonMapFormat
{
    public static RationalTensor Read(JsonInput json, NumberReader numbers)
    {
        JsonInput list = json.Value.ValueKind == JsonValueKind.Array
            ? json
            : json.Find("slices") ?? json.Find("tensor")
                ?? throw json.Place.Error("expected a map with the key \"slices\", or a formula with the keys \"u\", \"v\" and \"w\"");
        JsonInput[] slices = list.Items(BilinearMap.MaxSide);
        JsonInput[] first = slices[0].Items(BilinearMap.MaxSide);
        var shape = new MapShape(first.Length, first[0].Items(BilinearMap.MaxSide).Length, slices.Length);
        Rational[][][] entries = Array.ConvertAll(
            slices, slice => Array.ConvertAll(slice.Items(shape.Left, shape.Left), row => row.Numbers(numbers, shape.Right)));
        return RationalTensor.FromEntries(shape, (i, j, k) => entries[k][i][j]);
    }
}
