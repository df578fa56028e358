namespace Bilrank;

/// <summary>Published formulae, typed as equations.</summary>
internal static class ClassicalFormulae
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

    /// <summary>
    /// Hopcroft and Kerr's construction (1971) over F2: two products for each diagonal entry, each time in another of three ways, and three
    /// more for each pair of entries off the diagonal.
    /// </summary>
    public const string HopcroftKerr = """
        p1 = a12*(b11 + b21)
        p2 = (a11 + a12)*b11
        p3 = (a21 + a22)*b22
        p4 = a21*(b12 + b22)
        p5 = a32*b23
        p6 = a31*b13
        p7 = (a12 + a22)*(b21 + b22)
        p8 = (a11 + a21)*(b11 + b12)
        p9 = (a12 + a21)*(b11 + b22)
        p10 = (a11 + a12 + a31 + a32)*(b21 + b23)
        p11 = (a11 + a31)*(b11 + b13 + b21 + b23)
        p12 = (a11 + a12 + a31)*(b11 + b21 + b23)
        p13 = (a22 + a32)*(b12 + b13 + b22 + b23)
        p14 = (a21 + a22 + a31 + a32)*(b12 + b13)
        p15 = (a21 + a22 + a32)*(b12 + b13 + b22)
        c11 = p1 + p2; c12 = p2 + p4 + p8 + p9; c13 = p1 + p6 + p11 + p12
        c21 = p1 + p3 + p7 + p9; c22 = p3 + p4; c23 = p4 + p5 + p13 + p15
        c31 = p2 + p5 + p10 + p12; c32 = p3 + p6 + p14 + p15; c33 = p5 + p6
        """;

    /// <summary>Montgomery's 13 products for five coefficients (IEEE Trans. Computers 54, 2005), over F2.</summary>
    public const string Montgomery = """
        p0 = a0*b0
        p1 = a1*b1
        p3 = a3*b3
        p4 = a4*b4
        p01 = (a0 + a1)*(b0 + b1)
        p34 = (a3 + a4)*(b3 + b4)
        p04 = (a0 + a4)*(b0 + b4)
        p023 = (a0 + a2 + a3)*(b0 + b2 + b3)
        p124 = (a1 + a2 + a4)*(b1 + b2 + b4)
        p0134 = (a0 + a1 + a3 + a4)*(b0 + b1 + b3 + b4)
        p0124 = (a0 + a1 + a2 + a4)*(b0 + b1 + b2 + b4)
        p0234 = (a0 + a2 + a3 + a4)*(b0 + b2 + b3 + b4)
        p01234 = (a0 + a1 + a2 + a3 + a4)*(b0 + b1 + b2 + b3 + b4)
        c0 = p0
        c1 = p0 + p1 + p01
        c2 = p0 + p4 + p01 + p04 + p124 + p0124
        c3 = p4 + p34 + p04 + p0134 + p0234 + p01234
        c4 = p0 + p1 + p3 + p4 + p01 + p34 + p023 + p124 + p01234
        c5 = p0 + p01 + p04 + p0134 + p0124 + p01234
        c6 = p0 + p4 + p34 + p04 + p023 + p0234
        c7 = p3 + p4 + p34
        c8 = p4
        """;
}
