using Bilrank.Mathematics.Algebra;

namespace Bilrank.Mathematics.Omega;

/// <summary>What a class's canonical representative holds, and what keeps it.</summary>
/// <param name="RankOnes">Every rank-one form up to a scalar: row i of U times row i of V.</param>
/// <param name="Generators">Generators of the stabiliser in the class's own shape, which act by u → uX and v → vY.</param>
internal sealed record OmegaStructure((Matrix U, Matrix V) RankOnes, IReadOnlyList<(Matrix X, Matrix Y)> Generators);

/// <summary>Canonical forms and stabilisers of single spaces, in plain matrices. One instance serves one thread.</summary>
internal sealed class OmegaCanonizer(Field field)
{
    private readonly IKernel _kernel = field.Order switch
    {
        2 => new Kernel<Lanes2>(field),
        3 => new Kernel<Lanes3>(field),
        4 => new Kernel<Lanes4>(field),
        5 => new Kernel<Lanes5>(field),
        _ => new Kernel<Lanes7>(field),
    };

    private interface IKernel
    {
        OmegaClass Canonize(Matrix u, Matrix v);

        OmegaStructure Structure();
    }

    /// <summary>The class of the span of independent rank-one forms, form t being row t of u times row t of v.</summary>
    public OmegaClass Canonize(Matrix u, Matrix v)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(u.Rows, v.Rows);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(u.Rows, OmegaLimits.MaxDimension(field.Order));
        return _kernel.Canonize(Concise(u), Concise(v));
    }

    public OmegaStructure Structure(OmegaLevel level, OmegaClass item)
    {
        (Matrix u, Matrix v) = level.Basis(item);
        _kernel.Canonize(u, v);
        return _kernel.Structure();
    }

    private static Matrix Concise(Matrix vectors) => vectors.Transpose().RowBasis().Transpose();

    private sealed class Kernel<TField>(Field field) : IKernel
        where TField : struct, ILaneField
    {
        private readonly RankOneSet<TField> _space = new();
        private readonly CanonicalSearch<TField> _search = new();

        public OmegaClass Canonize(Matrix u, Matrix v)
        {
            _space.Load(Pack(u), Pack(v), u.Columns, v.Columns);
            return _search.Run(_space);
        }

        public OmegaStructure Structure()
        {
            _search.AddScalings();
            var generators = new (Matrix, Matrix)[_search.Automorphisms.Count];
            for (int number = 0; number < generators.Length; number++)
            {
                generators[number] = (Generator(number, Side.Left, _space.LeftLength), Generator(number, Side.Right, _space.RightLength));
            }

            Matrix u = EchelonCode.ToMatrix(field, _space.Left, _space.LeftLength);
            return new OmegaStructure((u, EchelonCode.ToMatrix(field, _space.Right, _space.RightLength)), generators);
        }

        private static ulong[] Pack(Matrix vectors)
        {
            ulong[] rows = new ulong[vectors.Rows];
            for (int row = 0; row < vectors.Rows; row++)
            {
                for (int column = 0; column < vectors.Columns; column++)
                {
                    rows[row] |= vectors[row, column] * Lanes<TField>.Unit(column);
                }
            }

            return rows;
        }

        /// <summary>Solves source · X = image by one elimination on both.</summary>
        private Matrix Generator(int number, Side side, int length)
        {
            Span<ulong> source = _search.Automorphisms.Source(number, side)[..length];
            Span<ulong> image = _search.Automorphisms.Image(number, side)[..length];
            Span<ulong> rows = stackalloc ulong[length];
            for (int pivot = 0; pivot < length; pivot++)
            {
                int lane = Lanes<TField>.TopLane(source[pivot]);
                int scalar = TField.Inverse(Lanes<TField>.TopDigit(source[pivot]));
                (source[pivot], image[pivot]) = (TField.Scale(source[pivot], scalar), TField.Scale(image[pivot], scalar));
                for (int row = 0; row < length; row++)
                {
                    int factor = row == pivot ? 0 : Lanes<TField>.Digit(Lanes<TField>.Negate(source[row]), lane);
                    source[row] = Lanes<TField>.AddMultiple(source[row], source[pivot], factor);
                    image[row] = Lanes<TField>.AddMultiple(image[row], image[pivot], factor);
                }
            }

            for (int row = 0; row < length; row++)
            {
                rows[Lanes<TField>.TopLane(source[row])] = image[row];
            }

            return EchelonCode.ToMatrix(field, rows, length);
        }
    }
}
