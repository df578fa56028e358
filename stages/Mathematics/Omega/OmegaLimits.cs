namespace Bilrank.Mathematics.Omega;

internal static class OmegaLimits
{
    /// <summary>The greatest dimension over any field.</summary>
    public const int Dimension = 10;

    /// <summary>
    /// The greatest dimension over a field. Up to it, a stabiliser's order fits 128 bits, and so does a matrix of the level below
    /// together with its coordinates.
    /// </summary>
    public static int MaxDimension(int fieldOrder) => fieldOrder switch
    {
        2 => Dimension,
        3 => 8,
        4 => 7,
        _ => 6,
    };
}
