using System.Numerics;
using System.Runtime.CompilerServices;
using Bilrank.Mathematics.Search.Walking;

namespace Bilrank.Mathematics.Search.Pruned;

/// <summary>
/// Refutes a node over F2 from a <see cref="FloorTable"/> alone. Take forms that complete R to a basis of a solution. The elements of
/// V in their span are a code with one element from each word, and each weighs at least its floor. The search guesses a lightest
/// element and its weight, which <see cref="AnticodeBound"/> limits, and goes on with the code outside that support, which has one
/// dimension less. A code here is a linear map that need not be injective: a word that vanishes weighs 0, so the bound still holds.
/// The search only ever proves that there is no code: out of budget, it admits the node.
/// </summary>
internal sealed class ResidualSearch
{
    private const int TrialWork = 60;
    private const int ScanWork = 8;

    // A search may cost these shares of the work that a refutation would save. One that runs longer than the cap seldom refutes.
    private const double NodeShare = 0.25;
    private const double SplitShare = 0.1;
    private const double MaxWork = 2e5;

    private const int MaxDimension = 32;
    private const int MaxLength = ByteRankKernel.MaxSide * ByteRankKernel.MaxSide;

    private readonly byte[][] _tablesByDimension = [.. Enumerable.Repeat(Array.Empty<byte>(), MaxDimension)];
    private readonly AnticodeBound[,] _bounds = new AnticodeBound[MaxLength + 1, MaxDimension];
    private double _budget;
    private long _work;

    /// <summary>False if no code of the length and dimension has the floors. <paramref name="saving"/> sets the budget.</summary>
    public bool Admits(Walker walker, ReadOnlySpan<byte> floors, int dimension, int length, double saving)
    {
        (_work, _budget) = (floors.Length / 32, Math.Min(MaxWork, NodeShare * saving));
        Span<byte> copy = Table(dimension, floors.Length);
        floors.CopyTo(copy);
        bool admits = Search(copy, dimension, length, 1);
        walker.Charge(_work);
        return admits;
    }

    /// <summary>
    /// The same for the codes in which <paramref name="element"/> has exactly a weight, which must be within Singleton's bound. Other
    /// words may be lighter.
    /// </summary>
    public bool AdmitsSplit(Walker walker, ReadOnlySpan<byte> floors, int dimension, int length, int element, int weight, double saving)
    {
        (_work, _budget) = (0, Math.Min(MaxWork, SplitShare * saving));
        bool admits = FoldWork(floors) > _budget || SearchResidual(floors, dimension, length, element, weight, 0);
        walker.Charge(_work);
        return admits;
    }

    private static long FoldWork(ReadOnlySpan<byte> floors) => TrialWork + (floors.Length / 16);

    /// <summary>
    /// No word is lighter than <paramref name="least"/>. A guess that fails raises its element's floor for the later ones.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Search(Span<byte> floors, int dimension, int length, int least)
    {
        (int most, int spare) = Bound(length, dimension);
        int shift = BitOperations.Log2((uint)floors.Length) - dimension;
        int words = 0;
        for (int index = FloorTable.Next(floors, 1 << shift, most); index >= 0;)
        {
            (words, _work) = (words + 1, _work + ScanWork);
            if (dimension == 1 || _work + ((words - spare) * FoldWork(floors)) > _budget)
            {
                return true;
            }

            index = FloorTable.Next(floors, ((index >> shift) + 1) << shift, most);
        }

        for (int weight = least; weight <= most && words > 0; weight++)
        {
            for (int element = FloorTable.Next(floors, 1 << shift, weight), word = element >> shift; element >= 0;)
            {
                // If the lightest words weigh the most that they can, there are more of them than the spare ones.
                (words, word) = (weight == most && element >> shift != word ? words - 1 : words, element >> shift);
                if (weight == most && words <= spare)
                {
                    break;
                }

                if (SearchResidual(floors, dimension, length, element, weight, weight))
                {
                    return true;
                }

                floors[element] = (byte)(weight + 1);
                element = FloorTable.Next(floors, element + 1, weight);
            }
        }

        return false;
    }

    /// <summary>The weight is within Singleton's bound, so the residual code is no shorter than its dimension.</summary>
    private bool SearchResidual(ReadOnlySpan<byte> floors, int dimension, int length, int element, int weight, int least)
    {
        if (dimension == 1 || _work > _budget)
        {
            return true;
        }

        _work += FoldWork(floors);
        Span<byte> residual = Table(dimension - 1, floors.Length / 2);
        FloorTable.Fold(floors, element, weight, least, residual);
        return Search(residual, dimension - 1, length - weight, FloorTable.Outside(least, least, weight));
    }

    private AnticodeBound Bound(int length, int dimension) => _bounds[length, dimension].Weight > 0
        ? _bounds[length, dimension]
        : _bounds[length, dimension] = AnticodeBound.Of(2, length, length - dimension);

    private Span<byte> Table(int dimension, int size)
    {
        ref byte[] table = ref _tablesByDimension[dimension];
        return (table.Length >= size ? table : table = new byte[size]).AsSpan(0, size);
    }
}
