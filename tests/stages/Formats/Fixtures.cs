using Bilrank.Formats.Maps;
using Bilrank.Formats.Readers;
using Bilrank.Formats.Text;
using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Stages.Tests.Formats;

/// <summary>Classical formulae typed as equations, and short ways to read text.</summary>
internal static class Fixtures
{
    public const string Karatsuba = """
        low = a0*b0
        high = a1*b1
        c0 = low
        c1 = low + high - (a0 - a1)*(b0 - b1)
        c2 = high
        """;

    public const string Strassen = """
        p1 = a11*(b12 - b22); p2 = (a11 + a12)*b22; p3 = (a21 + a22)*b11; p4 = a22*(b21 - b11)
        p5 = (a11 + a22)*(b11 + b22); p6 = (a12 - a22)*(b21 + b22); p7 = (a11 - a21)*(b11 + b12)
        c11 = p5 + p4 - p2 + p6; c12 = p1 + p2; c21 = p3 + p4; c22 = p5 + p1 - p3 - p7
        """;

    public const string Winograd = """
        s1 = a21 + a22; s2 = s1 - a11; s3 = a11 - a21; s4 = a12 - s2
        t1 = b12 - b11; t2 = b22 - t1; t3 = b22 - b12; t4 = t2 - b21
        p1 = a11*b11; p2 = a12*b21; p3 = s4*b22; p4 = a22*t4; p5 = s1*t1; p6 = s2*t2; p7 = s3*t3
        u2 = p1 + p6; u3 = u2 + p7; u4 = u2 + p5
        c11 = p1 + p2; c12 = u4 + p3; c21 = u3 - p4; c22 = u3 + p5
        """;

    /// <summary>Three coefficients by two, by evaluation at 0, 1, -1 and infinity.</summary>
    public const string Toom = """
        v0 = a0*b0; v1 = (a0 + a1 + a2)*(b0 + b1); v2 = (a0 - a1 + a2)*(b0 - b1); v3 = a2*b1
        c0 = v0; c1 = (v1 - v2)/2 - v3; c2 = (v1 + v2)/2 - v0; c3 = v3
        """;

    /// <summary>Montgomery's 13 products for five coefficients (IEEE Trans. Computers 54, 2005), over F2.</summary>
    public static Formula Montgomery()
    {
        string[] sums = ["0", "1", "3", "4", "01", "34", "04", "023", "124", "0134", "0124", "0234", "01234"];
        IEnumerable<byte[]> rows = sums.Select(sum => "01234".Select(index => (byte)(sum.Contains(index) ? 1 : 0)).ToArray());
        return Formula.For(MapFamilies.Parse("poly:5,5", Field.Of(2)), [.. rows.Select(row => new RankOneForm(row, row))])!;
    }

    /// <summary>A right formula with all kinds of coefficients: the schoolbook products in random bases.</summary>
    public static Formula Dense(BilinearMap map, SplitMix random)
    {
        Matrix left = Matrix.RandomInvertible(map.Field, map.Left, random);
        Matrix right = Matrix.RandomInvertible(map.Field, map.Right, random);
        Formula all = Formula.For(map, [.. left.RowVectors().SelectMany(_ => right.RowVectors(), (a, b) => new RankOneForm(a, b))])!;
        return Formula.For(map, [.. all.Forms.Where((_, t) => all.C.Row(t).ContainsAnyExcept((byte)0))])!;
    }

    public static InputFile File(string text, string name = "input") => new(new SourceText(name, text));

    public static MapInput ReadMap(string text, int? field = null, string name = "input") => MapInput.Read(File(text, name), field);

    public static FormulaInput ReadFormula(string text, int? field = null, string name = "input") =>
        FormulaInput.Read(File(text, name), field);

    public static BilinearMap Family(string name, int field = 2) => MapFamilies.Parse(name, Field.Of(field));

    /// <summary>One small file of each format, all for the product of two linear polynomials over F3.</summary>
    public static TheoryData<string, string> OfEveryFormat() => new()
    {
        { "m.tensor", "# two by two\nfield 3\nshape 3 2 2\n\n1 0\n0 0\n\n0 1\n-2 0\n\n0 0\n0 1\n" },
        { "m.tns", "# i j k value\n1 1 1 1.0\n1 2 2 -2\n2 1 2 1\n2 2 3 1e0\n" },
        { "m.json", "{\n \"field\": 3,\n \"slices\": [[[1, 0], [0, 0]], [[0, -2], [1, 0]], [[0, 0], [0, 1]]]\n}\n" },
        { "m.txt", "# café\n" + Karatsuba + "\n" },
        { "k.exp", "a1*b1*(c1 + c2)\na2*b2*(c2 + c3)\n(a1 - a2)*(b2 - b1)*c2\n" },
        { "k.json", "{\"m\": 3,\n \"u\": [[1, 0], [0, 1], [1, -1]],\n \"v\": [[1, 0], [0, 1], [-1, 1]],\n \"w\": [[1, 1, 0], [0, 1, 1], [0, 1, 0]]}" },
        {
            "k.mpl",
            "T := TriadSet([Triad([Matrix(1, 2, [[1, 0]]), Matrix([[1, 0]]), Matrix([[1, 1, 0]])]),\n"
            + " Triad([Matrix([[0, 1]]), Matrix([[0, 1]]), Matrix([[0, 1, 1]])]),\n"
            + " Triad([Matrix([[1, -1]]), Matrix([[-1/2, 1/2]]), Matrix([[0, 2, 0]])])]):\n"
        },
        {
            "k.sms",
            "3 2 M\n1 1 1\n2 2 1\n3 1 1\n3 2 -1\n0 0 0\n3 2 M\n1 1 1\n2 2 1\n3 1 -1\n3 2 1\n0 0 0\n"
            + "3 3 M\n1 1 1\n2 1 1\n2 2 1\n2 3 1\n3 2 1\n0 0 0\n"
        },
        { "k.uvw", "# U\n1 0 1\n0 1 -1\n#\n1 0 -1\n0 1 1\n#\n1 0 0\n1 1 1\n0 1 0\n" },
    };
}

/// <summary>A new folder that is deleted with everything in it.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("bilrank-formats-").FullName;

    public string Write(string name, string text)
    {
        string path = Path.Combine(Root, name);
        File.WriteAllText(path, text);
        return path;
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
