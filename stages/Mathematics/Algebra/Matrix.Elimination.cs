namespace Bilrank.Mathematics.Algebra;

internal sealed partial class Matrix
{
    public int Rank() => Clone().Eliminate(Columns).Count;

    /// <summary>The nonzero rows of the reduced row echelon form: the canonical basis of the row space.</summary>
    public Matrix RowBasis()
    {
        Matrix echelon = Clone();
        int rank = echelon.Eliminate(Columns).Count;
        return new Matrix(Field, rank, Columns, echelon._entries[..(rank * Columns)]);
    }

    /// <summary>A basis, as rows, of the vectors x with this · x = 0. Their last nonzero places increase.</summary>
    public Matrix Kernel()
    {
        Matrix echelon = Clone();
        List<int> pivots = echelon.Eliminate(Columns);
        var kernel = new Matrix(Field, Columns - pivots.Count, Columns);
        int next = 0;
        foreach (int free in Enumerable.Range(0, Columns).Except(pivots))
        {
            kernel[next, free] = 1;
            for (int row = 0; row < pivots.Count; row++)
            {
                kernel[next, pivots[row]] = Field.Negate(echelon[row, free]);
            }

            next++;
        }

        return kernel;
    }

    /// <summary>The inverse, or null for a singular matrix.</summary>
    public Matrix? Inverse() => Rows == Columns ? Solve(Identity(Field, Rows)) : null;

    /// <summary>An X with this · X = <paramref name="right"/>, its free unknowns zero, or null if there is none.</summary>
    public Matrix? Solve(Matrix right)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Rows, Rows);
        Matrix system = FromRows(Field, Columns + right.Columns, RowVectors().Zip(right.RowVectors(), (x, y) => (byte[])[.. x, .. y]));
        List<int> pivots = system.Eliminate(Columns);
        if (system.Entries[(pivots.Count * system.Columns)..].ContainsAnyExcept((byte)0))
        {
            return null;
        }

        var solution = new Matrix(Field, Columns, right.Columns);
        for (int row = 0; row < pivots.Count; row++)
        {
            system.Row(row)[Columns..].CopyTo(solution.Row(pivots[row]));
        }

        return solution;
    }

    /// <summary>
    /// The coordinates of the rows of <paramref name="vectors"/> over the rows of this matrix, or null outside their span.
    /// </summary>
    public Matrix? Coordinates(Matrix vectors) => Transpose().Solve(vectors.Transpose())?.Transpose();

    /// <summary>These independent rows, followed by the unit vectors that make them a basis of the whole space.</summary>
    public Matrix CompleteBasis()
    {
        List<int> pivots = Clone().Eliminate(Columns);
        return FromRows(Field, Columns, RowVectors().Concat(Identity(Field, Columns).RowVectors().Where((_, i) => !pivots.Contains(i))));
    }

    /// <summary>Gauss-Jordan elimination in place, with pivots in the first <paramref name="width"/> columns, which it returns.</summary>
    private List<int> Eliminate(int width)
    {
        List<int> pivots = [];
        for (int column = 0; column < width && pivots.Count < Rows; column++)
        {
            int top = pivots.Count;
            int source = top;
            while (source < Rows && this[source, column] == 0)
            {
                source++;
            }

            if (source == Rows)
            {
                continue;
            }

            Span<byte> pivot = Row(top)[column..];
            Field.AddMultiple(pivot, Row(source)[column..], source == top ? 0 : 1);
            Field.Scale(pivot[0] == 1 ? [] : pivot, Field.Inverse(pivot[0]));
            for (int row = 0; row < Rows; row++)
            {
                if (row != top && this[row, column] != 0)
                {
                    Field.AddMultiple(Row(row)[column..], pivot, Field.Negate(this[row, column]));
                }
            }

            pivots.Add(column);
        }

        return pivots;
    }
}
