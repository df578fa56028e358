using System.Globalization;
using System.Numerics;
using Microsoft.Data.Sqlite;

namespace Bilrank.Artifacts.Catalogues;

/// <summary>Writes a catalogue in one transaction and a fixed order, so that equal content gives equal bytes.</summary>
internal static class CatalogueWriter
{
    /// <summary>Replaces the file at <paramref name="path"/>; <paramref name="slices"/> holds the rows of each output's matrix.</summary>
    public static void Write(string path, Facts summary, IReadOnlyList<IReadOnlyList<byte[]>> slices, IEnumerable<CatalogueClass> classes)
    {
        File.WriteAllBytes(path, []);
        try
        {
            using SqliteConnection connection = CatalogueFormat.Connect(path, SqliteOpenMode.ReadWrite);
            Execute(connection,
                $"PRAGMA page_size = {CatalogueFormat.PageSize}; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN");
            Execute(connection,
                $"PRAGMA application_id = {CatalogueFormat.ApplicationId}; PRAGMA user_version = {CatalogueFormat.Version}");
            Execute(connection, CatalogueFormat.Schema.ReplaceLineEndings("\n"));
            WriteSummary(connection, summary, slices);
            WriteClasses(connection, classes);
            Execute(connection, "COMMIT");
        }
        catch (SqliteException exception)
        {
            throw new IOException($"{path}: cannot write the catalogue: {exception.Message}", exception);
        }

        CatalogueFormat.Seal(path);
    }

    private static void WriteSummary(SqliteConnection connection, Facts summary, IReadOnlyList<IReadOnlyList<byte[]>> slices)
    {
        using var facts = new Inserter(connection, "summary", 2);
        facts.Add(CatalogueFormat.ChecksumName, CatalogueFormat.BlankChecksum);
        foreach ((string name, string value) in summary)
        {
            facts.Add(name, value);
        }

        using var rows = new Inserter(connection, "slices", 3);
        foreach ((int output, IReadOnlyList<byte[]> slice) in slices.Index())
        {
            foreach ((int row, byte[] coefficients) in slice.Index())
            {
                rows.Add(output, row, CatalogueFormat.Digits(coefficients));
            }
        }
    }

    private static void WriteClasses(SqliteConnection connection, IEnumerable<CatalogueClass> classes)
    {
        using var classRows = new Inserter(connection, "classes", 6);
        using var forms = new Inserter(connection, "forms", 4);
        using var products = new Inserter(connection, "products", 4);
        foreach (CatalogueClass item in classes)
        {
            classRows.Add(
                item.Id, Count(item.OrbitSize), Count(item.StabilizerOrder), item.Forms.Count, Count(item.FormulaCount), item.Formulae.Count);
            foreach ((int id, CatalogueForm form) in item.Forms.Index())
            {
                forms.Add(item.Id, id, CatalogueFormat.Digits(form.A), CatalogueFormat.Digits(form.B));
            }

            foreach ((int index, IReadOnlyList<CatalogueProduct> formula) in item.Formulae.Index())
            {
                foreach (CatalogueProduct product in formula)
                {
                    products.Add(item.Id, index + 1, product.Form, CatalogueFormat.Digits(product.C));
                }
            }
        }
    }

    private static object Count(BigInteger? count) =>
        count is not { } value ? DBNull.Value : value <= long.MaxValue ? (long)value : value.ToString(CultureInfo.InvariantCulture);

    private static void Execute(SqliteConnection connection, string statements)
    {
        using SqliteCommand command = connection.CreateCommand();
        command.CommandText = statements;
        command.ExecuteNonQuery();
    }

    private sealed class Inserter : IDisposable
    {
        private readonly SqliteCommand _command;

        public Inserter(SqliteConnection connection, string table, int columns)
        {
            string[] names = [.. Enumerable.Range(0, columns).Select(column => $"$p{column}")];
            _command = connection.CreateCommand();
            _command.CommandText = $"INSERT INTO {table} VALUES ({string.Join(", ", names)})";
            _command.Parameters.AddRange(names.Select(name => new SqliteParameter { ParameterName = name }));
        }

        public void Add(params ReadOnlySpan<object> values)
        {
            for (int i = 0; i < values.Length; i++)
            {
                _command.Parameters[i].Value = values[i];
            }

            _command.ExecuteNonQuery();
        }

        public void Dispose() => _command.Dispose();
    }
}
