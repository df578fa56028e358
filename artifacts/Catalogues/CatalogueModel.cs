using System.Numerics;

namespace Bilrank.Artifacts.Catalogues;

/// <summary>A rank-one form, by the coefficients of its two linear forms.</summary>
internal sealed record CatalogueForm(byte[] A, byte[] B);

/// <summary>One product of a formula: a form of its class, by position, and its coefficient in each output.</summary>
internal sealed record CatalogueProduct(int Form, byte[] C);

/// <summary>One orbit of spaces, by its canonical representative.</summary>
/// <param name="Id">The class's number, from 1.</param>
/// <param name="OrbitSize">The number of spaces in the class.</param>
/// <param name="StabilizerOrder">The order of the subgroup of Stab(T) that keeps the representative.</param>
/// <param name="FormulaCount">The number of formulae of one space, or null when they were too costly to count.</param>
/// <param name="Forms">Every rank-one form of the representative.</param>
/// <param name="Formulae">Its first few formulae; the others are the remaining bases among <paramref name="Forms"/>.</param>
internal sealed record CatalogueClass(
    int Id,
    BigInteger OrbitSize,
    BigInteger StabilizerOrder,
    BigInteger? FormulaCount,
    IReadOnlyList<CatalogueForm> Forms,
    IReadOnlyList<IReadOnlyList<CatalogueProduct>> Formulae);
