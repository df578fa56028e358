namespace Bilrank.Mathematics.Omega;

/// <summary>
/// Automorphisms of a <see cref="RankOneSet{TField}"/>. Each is kept as a permutation of the rank-one forms and, for each side, as
/// a basis followed by its image.
/// </summary>
internal sealed class AutomorphismList
{
    private const int Width = OmegaLimits.Dimension;

    private int[] _permutations = [];
    private ulong[] _bases = [];
    private int[] _queue = [];
    private int _forms;

    public int Count { get; private set; }

    public void Clear(int forms) => (Count, _forms) = (0, forms);

    /// <summary>Makes room for one more automorphism, and returns its number.</summary>
    public int Add()
    {
        Scratch.Take(ref _permutations, (Count + 1) * _forms);
        Scratch.Take(ref _bases, (Count + 1) * 4 * Width);
        return Count++;
    }

    public Span<int> Permutation(int number) => _permutations.AsSpan(number * _forms, _forms);

    public Span<ulong> Source(int number, Side side) => _bases.AsSpan(((4 * number) + (2 * (int)side)) * Width, Width);

    public Span<ulong> Image(int number, Side side) => _bases.AsSpan(((4 * number) + (2 * (int)side) + 1) * Width, Width);

    /// <summary>Closes a set of forms under the automorphisms that fix the given forms, and returns its new size.</summary>
    public int Close(Span<bool> marked, ReadOnlySpan<int> fixedForms)
    {
        Span<int> queue = Scratch.Take(ref _queue, _forms + Count);
        Span<int> usable = queue[_forms..];
        int size = 0, usableCount = 0;
        for (int number = 0; number < Count; number++)
        {
            if (Fixes(Permutation(number), fixedForms))
            {
                usable[usableCount++] = number * _forms;
            }
        }

        for (int form = 0; form < marked.Length; form++)
        {
            if (marked[form])
            {
                queue[size++] = form;
            }
        }

        for (int next = 0; next < size; next++)
        {
            foreach (int start in usable[..usableCount])
            {
                int image = _permutations[start + queue[next]];
                if (!marked[image])
                {
                    marked[image] = true;
                    queue[size++] = image;
                }
            }
        }

        return size;
    }

    private static bool Fixes(ReadOnlySpan<int> permutation, ReadOnlySpan<int> forms)
    {
        foreach (int form in forms)
        {
            if (permutation[form] != form)
            {
                return false;
            }
        }

        return true;
    }
}

internal enum Side
{
    Left,
    Right,
}
